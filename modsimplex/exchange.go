package modsimplex

import (
	"math/rand/v2"
	"slices"

	"heur/internal/search/reduce"
)

// cutTree is a spanning forest of arcs at a bound, laid out for pricing its fundamental cuts.
type cutTree struct {
	forest
	order   []int32 // parents before children
	size    []int32 // of each subtree
	heavy   []int32 // each node's largest child
	group   []int32 // union-find
	chosen  []bool  // for each arc
	waiting []int32 // arcs
}

func newCutTree(g *reduce.Graph) cutTree {
	n := g.Nodes()
	return cutTree{
		forest: newForest(n), size: make([]int32, n), heavy: make([]int32, n), group: make([]int32, n),
		chosen: make([]bool, len(g.Arcs)),
	}
}

// exchange prices every fundamental cut of a random spanning tree at every shift.
// An exchange shifts a subtree until another arc reaches a bound, and can take
// the place of the arc above the subtree.
//
// The subtrees along a path of largest children are nested, so one row serves
// them all, and a node enters O(log n) rows. The best exchange of each path is
// made at once, and later paths are priced on the result.
func (s *Simplex) exchange(rng *rand.Rand) {
	s.chooseTree(rng)
	s.layOutTree()
	t := &s.tree
	for _, leaf := range slices.Backward(t.order) {
		if t.heavy[leaf] == none && !s.meter.stopped {
			s.accept(s.pricePath(leaf), &s.Moves.Exchange)
		}
	}
}

// pricePath returns the best exchange on the path of largest children that ends in leaf.
func (s *Simplex) pricePath(leaf int32) (best offer) {
	t := &s.tree
	s.clearCut()
	for v := leaf; ; v = t.forest[v].parent {
		s.include(v)
		s.scratch = s.scratch[:0]
		for c := t.forest[v].child; c != none; c = t.forest[c].next {
			if c != t.heavy[v] {
				s.scratch = append(s.scratch, c)
			}
		}
		if s.scratch = t.descend(s.scratch); !s.includeAll(s.scratch) {
			return best
		}
		s.Moves.Exchange.Tries++
		best = s.price(best)
		if parent := t.forest[v].parent; parent == none || t.heavy[parent] != v || s.meter.stopped {
			return best
		}
	}
}

// chooseTree picks arcs at a bound by Kruskal's algorithm in random order, the
// narrow ones first: a cut that crosses few of those has many valid shifts.
func (s *Simplex) chooseTree(rng *rand.Rand) {
	t := &s.tree
	clear(t.chosen)
	for v := range t.group {
		t.group[v] = int32(v)
	}
	for _, narrow := range []bool{true, false} {
		t.waiting = t.waiting[:0]
		for i := range s.graph.Arcs {
			a := &s.graph.Arcs[i]
			if (2*a.Span < a.Modulus) == narrow && (s.slack(i) == 0 || s.slack(i) == a.Span) {
				t.waiting = append(t.waiting, int32(i))
			}
		}
		rng.Shuffle(len(t.waiting), func(i, j int) { t.waiting[i], t.waiting[j] = t.waiting[j], t.waiting[i] })
		for _, i := range t.waiting {
			a := &s.graph.Arcs[i]
			if u, v := t.find(int32(a.Tail)), t.find(int32(a.Head)); u != v {
				t.group[u], t.chosen[i] = v, true
			}
		}
	}
}

func (t *cutTree) find(v int32) int32 {
	for t.group[v] != v {
		t.group[v] = t.group[t.group[v]]
		v = t.group[v]
	}
	return v
}

// layOutTree roots the chosen arcs and finds each node's largest child.
func (s *Simplex) layOutTree() {
	t := &s.tree
	t.order = t.order[:0]
	for v := range t.forest {
		t.forest[v], t.size[v], t.heavy[v] = vertex{parent: none, child: none}, 1, none
		if t.group[v] == int32(v) {
			t.order = append(t.order, int32(v))
		}
	}
	for i := 0; i < len(t.order); i++ {
		v := t.order[i]
		for _, e := range s.at(v) {
			if t.chosen[e.half.arc()] && e.other != t.forest[v].parent {
				t.link(e.other, v, e.half.opposite())
				t.order = append(t.order, e.other)
			}
		}
	}
	for _, v := range slices.Backward(t.order) {
		if parent := t.forest[v].parent; parent != none {
			t.size[parent] += t.size[v]
			if h := t.heavy[parent]; h == none || t.size[v] > t.size[h] {
				t.heavy[parent] = v
			}
		}
	}
}
