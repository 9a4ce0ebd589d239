package lines

import (
	"slices"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
)

// Tree is a set of nodes with no arcs among them but its branches, and loops.
type Tree struct {
	Root int
	// Branches lead away from the root, each after the one to its From.
	Branches []Branch
	// Hidden are the nodes that no branch names, in the order in which to place them.
	Hidden []Hidden
}

// Hidden is a node that has no arcs but two edges of its tree, which therefore
// merge into one branch. Its best time follows from those of its neighbours.
type Hidden struct {
	Node, from, to int32
	// The merged branch is at least offset long, and the node at least earliest after from, less
	// two periods. That spares Place a division.
	offset, earliest int32
	// delays has how much later it is, for each delay of the merged branch.
	delays [maxMergedTaps]uint8
}

// Place sets the hidden node's time. The merged branch must be within its bounds.
func (h *Hidden) Place(t reduce.Times, period int) {
	k := cyclic.Mod(int(t[h.to]-t[h.from]-h.offset), period)
	t[h.Node] = int32(cyclic.Mod(int(t[h.from]+h.earliest+int32(h.delays[k])), period))
}

// maxMergedTaps bounds a merged branch, so that a [Hidden] fills one cache line.
const maxMergedTaps = 44

// forest has the edges of a partition's trees at each node.
type forest struct {
	*partition
	at [][]*edge
	// outside counts each node's arcs that are not part of an edge.
	outside []int
}

func newForest(p *partition) forest {
	f := forest{p, make([][]*edge, len(p.part)), make([]int, len(p.part))}
	for v, arcs := range p.incidence {
		f.outside[v] = len(arcs)
	}
	for _, e := range p.used {
		for _, v := range [2]int{e.From, e.To} {
			f.at[v] = append(f.at[v], e)
			f.outside[v] -= e.arcs
		}
	}
	return f
}

// tree roots the part at its centre: the processor overlaps the work on two short chains.
func (f forest) tree(nodes []int, hide bool) Tree {
	t := Tree{Root: nodes[0]}
	if hide {
		for _, v := range nodes {
			if h, ok := f.hide(v); ok {
				t.Hidden = append(t.Hidden, h)
			} else {
				t.Root = v
			}
		}
		slices.Reverse(t.Hidden)
	}
	if far := f.branchesFrom(t.Root); len(far) > 0 {
		t.Root = middle(f.branchesFrom(far[len(far)-1].To))
	}
	t.Branches = f.branchesFrom(t.Root)
	return t
}

// branchesFrom lists the branches breadth first.
func (f forest) branchesFrom(root int) []Branch {
	queue := []Branch{{From: -1, To: root}}
	for i := 0; i < len(queue); i++ {
		v, parent := queue[i].To, queue[i].From
		for _, e := range f.at[v] {
			if e.From != parent && e.To != parent {
				queue = append(queue, e.from(v))
			}
		}
	}
	return queue[1:]
}

// middle returns the node halfway from the root to the last of the branches.
func middle(branches []Branch) int {
	path := []int{branches[len(branches)-1].To}
	for _, b := range slices.Backward(branches) {
		if b.To == path[len(path)-1] {
			path = append(path, b.From)
		}
	}
	return path[len(path)/2]
}

// hide merges the two edges at v, by min-plus convolution, if v has nothing else.
func (f forest) hide(v int) (h Hidden, ok bool) {
	if len(f.at[v]) != 2 || f.outside[v] > 0 {
		return h, false
	}
	before, after := f.at[v][0], f.at[v][1]
	if len(before.Steps) > 1 || len(after.Steps) > 1 {
		return h, false
	}
	first, second := before.from(before.From+before.To-v), after.from(v)
	taps := len(first.Steps[0].Costs) + len(second.Steps[0].Costs) - 1
	if taps > min(maxMergedTaps, f.graph.Periods[v]) {
		return h, false
	}
	period := f.graph.Periods[v]
	h = Hidden{
		Node: int32(v), from: int32(first.From), to: int32(second.To),
		offset: int32(cyclic.Mod(first.Offset+second.Offset, period)), earliest: int32(cyclic.Mod(first.Offset, period) - 2*period),
	}
	costs := slices.Repeat([]int64{Forbidden}, taps)
	for i, a := range first.Steps[0].Costs {
		for j, b := range second.Steps[0].Costs {
			if a != Forbidden && b != Forbidden && a+b < costs[i+j] {
				costs[i+j], h.delays[i+j] = a+b, uint8(i)
			}
		}
	}
	merged := &edge{Branch: Branch{first.From, second.To, int(h.offset), []Step{{1, costs}}, true}}
	f.replace(first.From, before, merged)
	f.replace(second.To, after, merged)
	return h, true
}

func (f forest) replace(v int, old, merged *edge) {
	f.at[v][slices.Index(f.at[v], old)] = merged
}
