package modsimplex

// none stands for no node.
const none = -1

// forest is the spanning tree structure. Its arcs are at a bound, and each root
// hangs from an imaginary ground by an artificial arc, which makes it one tree.
type forest []vertex

type vertex struct {
	// force is what the subtree gains by being one unit later: the dual variable
	// of the arc to the parent. Below a root, that arc's bound holds against it.
	force                 int64
	parent                int32
	up                    half // this node's side of the arc to its parent
	child, next, previous int32
}

func newForest(n int) forest {
	f := make(forest, n)
	for v := range f {
		f[v] = vertex{parent: none, child: none}
	}
	return f
}

// link hangs the root v from parent.
func (f forest) link(v, parent int32, up half) {
	x, sibling := &f[v], f[parent].child
	x.parent, x.up, x.next, x.previous = parent, up, sibling, none
	if sibling != none {
		f[sibling].previous = v
	}
	f[parent].child = v
}

// cut makes v a root.
func (f forest) cut(v int32) {
	x := &f[v]
	if x.previous == none {
		f[x.parent].child = x.next
	} else {
		f[x.previous].next = x.next
	}
	if x.next != none {
		f[x.next].previous = x.previous
	}
	x.parent = none
}

// rehang turns the subtree of top over so that v is its root, and hangs it from
// parent by an arc that carries force. The arc above top leaves the forest.
func (f forest) rehang(top, v, parent int32, up half, force int64) {
	for {
		old := f[v]
		if old.parent != none {
			f.cut(v)
		}
		f.link(v, parent, up)
		f[v].force = force
		if v == top {
			return
		}
		v, parent, up, force = old.parent, v, old.up.opposite(), -old.force
	}
}

// descend appends to nodes all their descendants, each after its parent.
func (f forest) descend(nodes []int32) []int32 {
	for i := 0; i < len(nodes); i++ {
		for c := f[nodes[i]].child; c != none; c = f[c].next {
			nodes = append(nodes, c)
		}
	}
	return nodes
}
