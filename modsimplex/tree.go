package modsimplex

import (
	"math/rand/v2"
	"slices"
)

// tree is a spanning forest, laid out for pricing its fundamental cuts. Each root
// hangs from the ground by an artificial arc, whose cut is the root's whole tree.
// The clock's zero is part of the ground.
//
// The subtrees along a path of largest children are nested, so one row of prices
// serves them all, and a node enters O(log n) rows.
type tree struct {
	*adjacency
	// order has each node after its descendants, and its largest child's first among
	// those. So the subtrees along a path are order[leaf:top+1] for growing tops.
	order []int32
	// leaves has the place in order of each path's leaf, and next the place of each
	// place's parent if that is on the same path, or none.
	leaves, next []int32

	place []int32 // of each node in order
	up    []half  // each node's side of the arc to its parent, or none
	// sign is the direction in which each node goes when a subtree shifts, so that
	// the tree's arcs keep their slacks. It is -1 only under symmetry.
	sign []int8

	// What it takes to make the tree.
	group               []int32 // union-find; a root has minus its size
	chosen              []bool  // for each arc
	parent, size, heavy []int32
	queue               []int32
}

func newTree(n *adjacency) *tree {
	ints := func() []int32 { return make([]int32, n.nodes()) }
	return &tree{
		adjacency: n, order: ints(), next: ints(), place: ints(), up: make([]half, n.nodes()),
		sign:  slices.Repeat([]int8{1}, int(n.nodes())),
		group: ints(), chosen: make([]bool, len(n.graph.Arcs)), parent: ints(), size: ints(), heavy: ints(),
	}
}

// reset removes all arcs.
func (t *tree) reset() {
	clear(t.chosen)
	for v := range t.group {
		t.group[v] = -1
	}
}

// join is a step of Kruskal's algorithm. It adds an arc, unless that closes a cycle or makes a tree of more than limit nodes.
func (t *tree) join(arc, limit int32) {
	a := &t.graph.Arcs[arc]
	small, large := t.find(int32(a.Tail)), t.find(int32(a.Head))
	if small == large || min(small, large) < t.firstFree || -t.group[small]-t.group[large] > limit {
		return
	}
	if t.group[small] < t.group[large] {
		small, large = large, small
	}
	t.group[large] += t.group[small]
	t.group[small], t.chosen[arc] = large, true
}

func (t *tree) find(v int32) int32 {
	for t.group[v] >= 0 {
		v = t.group[v]
	}
	return v
}

// layOut gives each tree a random root, and finds its paths.
func (t *tree) layOut(rng *rand.Rand) {
	t.chooseRoots(rng)
	for i := 0; i < len(t.queue); i++ {
		v := t.queue[i]
		t.size[v], t.heavy[v] = 1, none
		for _, e := range t.at(v) {
			if t.chosen[e.half.arc()] && e.half != t.up[v] {
				t.parent[e.other], t.up[e.other], t.sign[e.other] = v, e.half.opposite(), -e.rate*e.otherRate*t.sign[v]
				t.queue = append(t.queue, e.other)
			}
		}
	}
	for _, v := range slices.Backward(t.queue) {
		if parent := t.parent[v]; parent != none {
			t.size[parent] += t.size[v]
			if h := t.heavy[parent]; h == none || t.size[v] > t.size[h] {
				t.heavy[parent] = v
			}
		}
	}
	t.number()
}

// chooseRoots starts the queue with a random node of each tree. It uses up the union-find structure.
func (t *tree) chooseRoots(rng *rand.Rand) {
	skip := t.size
	for v := t.firstFree; v < t.nodes(); v++ {
		if t.group[v] < 0 {
			skip[v] = rng.Int32N(-t.group[v])
		}
	}
	t.queue = t.queue[:0]
	for v := t.firstFree; v < t.nodes(); v++ {
		group := t.find(v)
		if skip[group] == 0 {
			t.parent[v], t.up[v], t.sign[v] = none, none, 1
			t.queue = append(t.queue, v)
		}
		skip[group]--
	}
}

// number puts the nodes in order, from the roots down.
func (t *tree) number() {
	// The places for a node's smaller children are given out from its own downwards.
	free, top := t.group, t.nodes()
	t.leaves = t.leaves[:0]
	for _, v := range t.queue {
		place, next := int32(0), int32(none)
		switch parent := t.parent[v]; {
		case parent == none:
			place = top - 1
			top -= t.size[v]
		case t.heavy[parent] == v:
			place, next = t.place[parent]-t.size[parent]+t.size[v], t.place[parent]
		default:
			place = free[parent] - 1
			free[parent] -= t.size[v]
		}
		t.order[place], t.next[place], t.place[v], free[v] = v, next, place, place
	}
	for place := t.nodes() - 1; place >= t.firstFree; place-- {
		if t.size[t.order[place]] == 1 {
			t.leaves = append(t.leaves, place)
		}
	}
}
