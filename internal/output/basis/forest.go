package basis

import (
	"cmp"
	"slices"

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

// kruskal takes each activity in turn unless it closes a cycle. Ties go by the
// network's order, so that an export repeats to the byte.
func (g *graph) kruskal(compare func(a, b int) int) []int {
	leader := make([]int, len(g.Events))
	for e := range leader {
		leader[e] = e
	}
	find := func(e int) int {
		for ; leader[e] != e; e = leader[e] {
			leader[e] = leader[leader[e]]
		}
		return e
	}
	var tree []int
	for _, a := range sortedIndices(len(g.Activities), compare) {
		if tail, head := find(g.Activities[a].Tail), find(g.Activities[a].Head); tail != head {
			leader[tail], tree = head, append(tree, a)
		}
	}
	return tree
}

// root makes a forest of the activities in tree.
func (g *graph) root(tree []int) *Forest {
	f := &Forest{network: g.Network, entry: make([]link, len(g.Events)), depth: make([]int, len(g.Events))}
	inTree, seen := make([]bool, len(g.Activities)), make([]bool, len(g.Events))
	for _, a := range tree {
		inTree[a] = true
	}
	for a := range inTree {
		if !inTree[a] {
			f.Chords = append(f.Chords, a)
		}
	}
	first := max(g.Origin(), 0)
	for k := range g.Events {
		next := len(f.Order)
		if root := (first + k) % len(g.Events); !seen[root] {
			seen[root], f.Order = true, append(f.Order, root)
		}
		for ; next < len(f.Order); next++ {
			e := f.Order[next]
			for _, l := range g.links[e] {
				if inTree[l.Activity] && !seen[l.to] {
					seen[l.to], f.Order = true, append(f.Order, l.to)
					f.entry[l.to], f.depth[l.to] = link{l.Step, e}, f.depth[e]+1
				}
			}
		}
	}
	return f
}

func sortedIndices(count int, compare func(a, b int) int) []int {
	indices := make([]int, count)
	for i := range indices {
		indices[i] = i
	}
	slices.SortStableFunc(indices, compare)
	return indices
}
