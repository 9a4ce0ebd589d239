package sat

import (
	"cmp"
	"slices"

	"heur/internal/search/reduce"
	"heur/tension"
)

// trackWork is spent at most on looking for an overfull track: some tens of milliseconds.
const trackWork = 1 << 23

// Overfull reports whether it finds events that must all keep apart, by more
// than the period holds. The network is then infeasible. Clause learning takes
// exponential time to prove that, for it is the pigeonhole principle.
func Overfull(n *tension.Network) bool {
	return overfullTrack(graphOf(n, Core{Activities: binding(n)})) != nil
}

// spacing says that node to comes at least ahead after another node, and at least behind before it.
type spacing struct {
	to, ahead, behind, arc int32
}

// overfullTrack returns the arcs, in ascending order, of a clique in which the
// least gaps from each node to the next add up to more than the period. It grows
// cliques greedily, and returns nil if none is overfull.
func overfullTrack(g *reduce.Graph) []int {
	t := tracks{period: g.Period, spacings: spacingsOf(g), tried: make([]bool, g.Nodes()), score: make([]int, g.Nodes())}
	for root := 0; root < g.Nodes() && t.work < trackWork; root++ {
		if t.tried[root] {
			continue
		}
		if arcs := t.grow(t.candidates(int32(root))); arcs != nil {
			slices.Sort(arcs)
			return arcs
		}
	}
	return nil
}

// spacingsOf lists for each node the widest spacing to each other one, in the order of those.
func spacingsOf(g *reduce.Graph) [][]spacing {
	at := make([][]spacing, g.Nodes())
	for i, a := range g.Arcs {
		ahead, behind := int32(a.Lower), int32(a.Modulus-a.Lower-a.Span)
		if a.Form == reduce.Difference && a.Modulus == g.Period && a.Tail != a.Head && min(ahead, behind) > 0 {
			at[a.Tail] = append(at[a.Tail], spacing{int32(a.Head), ahead, behind, int32(i)})
			at[a.Head] = append(at[a.Head], spacing{int32(a.Tail), behind, ahead, int32(i)})
		}
	}
	for v := range at {
		slices.SortFunc(at[v], func(p, q spacing) int {
			return int(cmp.Or(p.to-q.to, min(q.ahead, q.behind)-min(p.ahead, p.behind), p.arc-q.arc))
		})
		at[v] = slices.CompactFunc(at[v], func(p, q spacing) bool { return p.to == q.to })
	}
	return at
}

type tracks struct {
	period   int
	spacings [][]spacing
	tried    []bool // of each node: it was in a clique
	score    []int  // scratch space
	work     int
}

// candidates returns root and then its neighbours, those that share the most neighbours with it first.
func (t *tracks) candidates(root int32) []int32 {
	nodes := []int32{root}
	for _, s := range t.spacings[root] {
		nodes, t.score[s.to] = append(nodes, s.to), 0
	}
	for _, v := range nodes[1:] {
		t.work += len(t.spacings[v])
		for _, s := range t.spacings[v] {
			t.score[s.to]++
		}
	}
	slices.SortStableFunc(nodes[1:], func(v, w int32) int { return t.score[w] - t.score[v] })
	return nodes
}

// grow adds each candidate that keeps apart from all before it, and returns the arcs as soon as they are too many.
func (t *tracks) grow(candidates []int32) (arcs []int) {
	var clique, gaps []int32 // gaps[i] is the least time from clique[i] to the next
	for _, v := range candidates {
		spacings := t.toAll(v, clique)
		if len(spacings) < len(clique) {
			continue
		}
		own, total := int32(t.period), 0
		for i, s := range spacings {
			own, gaps[i], arcs = min(own, s.ahead), min(gaps[i], s.behind), append(arcs, int(s.arc))
			total += int(gaps[i])
		}
		if total+int(own) > t.period {
			return arcs
		}
		clique, gaps, t.tried[v] = append(clique, v), append(gaps, own), true
	}
	return nil
}

// toAll returns the spacings from v to the given nodes, up to the first that it lacks.
func (t *tracks) toAll(v int32, nodes []int32) (spacings []spacing) {
	for _, w := range nodes {
		t.work += 8
		i, found := slices.BinarySearchFunc(t.spacings[v], w, func(s spacing, w int32) int { return int(s.to - w) })
		if !found {
			break
		}
		spacings = append(spacings, t.spacings[v][i])
	}
	return spacings
}
