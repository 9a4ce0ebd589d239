package basis

import (
	"cmp"
	"slices"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/traverse"

	"heur/tension"
)

// Forest is a rooted spanning forest. The origin, if there is one, is a root.
type Forest struct {
	// Order lists the events, parents before children.
	Order []int
	// Chords are the activities outside the forest.
	Chords []int

	network *tension.Network
	entry   []link // to each event from its parent, which is link.to
	depth   []int
}

// Parent returns an event's parent and the step from there, unless it is a root.
func (f *Forest) Parent(e int) (parent int, step tension.Step, ok bool) {
	return f.entry[e].to, f.entry[e].Step, f.depth[e] > 0
}

// Cycle crosses a chord forward and returns through the forest.
func (f *Forest) Cycle(chord int) Cycle {
	up, down := Cycle{{Activity: chord, Forward: true}}, Cycle(nil)
	for head, tail := f.network.Activities[chord].Head, f.network.Activities[chord].Tail; head != tail; {
		if f.depth[head] >= f.depth[tail] {
			up, head = append(up, reverse(f.entry[head].Step)), f.entry[head].to
		} else {
			down, tail = append(down, f.entry[tail].Step), f.entry[tail].to
		}
	}
	slices.Reverse(down)
	return append(up, down...)
}

func reverse(s tension.Step) tension.Step {
	return tension.Step{Activity: s.Activity, Forward: !s.Forward}
}

// MinimumForest returns the spanning forest of least total cost.
func MinimumForest(n *tension.Network, cost func(activity int) float64) *Forest {
	g := newGraph(n)
	return g.root(g.kruskal(func(a, b int) int { return cmp.Compare(cost(a), cost(b)) }))
}

// graph is a network without directions.
type graph struct {
	*tension.Network
	links [][]link // at each event, small spans first, loops left out
	spans []int
}

// link is a step and the event at its other end.
type link struct {
	tension.Step
	to int
}

func newGraph(n *tension.Network) *graph {
	g := &graph{n, make([][]link, len(n.Events)), make([]int, len(n.Activities))}
	for i, a := range n.Activities {
		g.spans[i] = MaxSlack(n, i)
		if a.Tail != a.Head {
			g.links[a.Tail] = append(g.links[a.Tail], link{tension.Step{Activity: i, Forward: true}, a.Head})
			g.links[a.Head] = append(g.links[a.Head], link{tension.Step{Activity: i}, a.Tail})
		}
	}
	for _, links := range g.links {
		slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(g.spans[a.Activity], g.spans[b.Activity]) })
	}
	return g
}

func (g *graph) hasOwnPeriods() bool {
	return slices.ContainsFunc(g.Events, func(e tension.Event) bool { return e.Period != 0 && e.Period != g.Period })
}

// byDegree returns the events, those with the most activities first.
func (g *graph) byDegree() []int {
	return sortedIndices(len(g.Events), func(a, b int) int { return cmp.Compare(len(g.links[b]), len(g.links[a])) })
}

// leastSpanTree puts long periods before small spans, which gives a sharp
// tree if the events' periods allow one.
func (g *graph) leastSpanTree() []int {
	return g.kruskal(func(a, b int) int {
		return cmp.Or(cmp.Compare(g.Modulus(b), g.Modulus(a)), cmp.Compare(g.spans[a], g.spans[b]))
	})
}

// kruskal returns the minimum spanning forest by an order of the activities. Ties
// go by the network's order, so that an export repeats to the byte.
func (g *graph) kruskal(compare func(a, b int) int) []int {
	order := sortedIndices(len(g.Activities), compare)
	ranked := simple.NewWeightedUndirectedGraph(0, 0)
	for rank, a := range order {
		tail, head := simple.Node(g.Activities[a].Tail), simple.Node(g.Activities[a].Head)
		if tail != head && !ranked.HasEdgeBetween(tail.ID(), head.ID()) {
			ranked.SetWeightedEdge(simple.WeightedEdge{F: tail, T: head, W: float64(rank)})
		}
	}
	forest := simple.NewWeightedUndirectedGraph(0, 0)
	path.Kruskal(forest, ranked)
	var tree []int
	for _, edge := range gonum.WeightedEdgesOf(forest.WeightedEdges()) {
		tree = append(tree, order[int(edge.Weight())])
	}
	return tree
}

// root makes a forest of the activities in tree, whose order does not matter.
func (g *graph) root(tree []int) *Forest {
	f := &Forest{network: g.Network, entry: make([]link, len(g.Events)), depth: make([]int, len(g.Events))}
	branches := subgraph{g, make([]bool, len(g.Activities))}
	for _, a := range tree {
		branches.has[a] = true
	}
	for a, inTree := range branches.has {
		if !inTree {
			f.Chords = append(f.Chords, a)
		}
	}
	var search traverse.BreadthFirst
	search.Visit = func(e gonum.Node) { f.Order = append(f.Order, int(e.ID())) }
	search.Traverse = func(edge gonum.Edge) bool {
		if !search.Visited(edge.To()) {
			parent, child := int(edge.From().ID()), int(edge.To().ID())
			f.entry[child], f.depth[child] = link{branches.step(child, parent), parent}, f.depth[parent]+1
		}
		return true
	}
	first := max(g.Origin(), 0)
	for k := range g.Events {
		if root := simple.Node((first + k) % len(g.Events)); !search.Visited(root) {
			search.Walk(branches, root, nil)
		}
	}
	return f
}

// subgraph is a [traverse.Graph] of some activities. Unlike gonum's own graphs, it lists neighbours in a fixed order.
type subgraph struct {
	*graph
	has []bool
}

func (s subgraph) From(id int64) gonum.Nodes {
	var neighbours []gonum.Node
	for _, l := range s.links[id] {
		if s.has[l.Activity] {
			neighbours = append(neighbours, simple.Node(l.to))
		}
	}
	return iterator.NewOrderedNodes(neighbours)
}

func (subgraph) Edge(from, to int64) gonum.Edge {
	return simple.Edge{F: simple.Node(from), T: simple.Node(to)}
}

// step returns the step that leads to an event from one of its neighbours.
func (s subgraph) step(to, from int) tension.Step {
	i := slices.IndexFunc(s.links[to], func(l link) bool { return l.to == from && s.has[l.Activity] })
	return reverse(s.links[to][i].Step)
}

func sortedIndices(count int, compare func(a, b int) int) []int {
	indices := make([]int, count)
	for i := range indices {
		indices[i] = i
	}
	slices.SortStableFunc(indices, compare)
	return indices
}
