package exact

import (
	"slices"

	"heur/internal/search/reduce"
)

// plan returns the steps of the elimination, with their tables still empty, their
// work, and whether they are within the budget.
func plan(g *reduce.Graph) (buckets []*bucket, work float64, affordable bool) {
	if max(g.Nodes(), len(g.Arcs)) > maxSize {
		return nil, 0, false
	}
	order, scopes := minimumDegree(g)
	if len(order) < g.Nodes() {
		return nil, 0, false
	}
	turn := make([]int, g.Nodes())
	for i, v := range order {
		turn[v], buckets = i, append(buckets, &bucket{node: v, period: choices(g, v), relative: true})
	}
	for i := range g.Arcs {
		a := &g.Arcs[i]
		v, w := movingEnds(g, a)
		if turn[w] < turn[v] {
			v, w = w, v
		}
		buckets[turn[v]].addArc(g, a, w)
	}
	cells := 0.0
	for i, b := range buckets {
		scope := scopes[i]
		slices.SortFunc(scope, func(v, w int) int { return turn[v] - turn[w] })
		if len(scope) > 1 || len(scope) == 1 && !b.relative { // a constant changes no choice
			b.result = newTable(g, scope, b.relative)
			buckets[turn[scope[0]]].add(b.result)
		}
		bucketWork, bucketCells := b.price()
		work, cells = work+bucketWork, cells+bucketCells
	}
	return buckets, work, work <= maxWork && cells <= maxCells
}

// choices returns the number of times that v can have.
func choices(g *reduce.Graph, v int) int {
	if g.Mirrored && v == 0 {
		return 1
	}
	return g.Periods[v]
}

// movingEnds returns the ends of a, with the other end in place of the clock's zero.
func movingEnds(g *reduce.Graph, a *reduce.Arc) (v, w int) {
	v, w = min(a.Tail, a.Head), max(a.Tail, a.Head)
	if g.Mirrored && v == 0 {
		return w, w
	}
	return v, w
}
