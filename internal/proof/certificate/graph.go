package certificate

import (
	"context"
	"maps"
	"math"
	"slices"
)

// graph is a constant, plus a table for each pair of neighbouring events.
type graph struct {
	constant int64
	// tables[u][v] is by the time of the later of the two in the network's list, less that of the other. It is tables[v][u] too.
	tables []map[int]table
	// pairs counts the tables.
	pairs   int
	scratch table
}

func newGraph(events, grid int) *graph {
	return &graph{tables: make([]map[int]table, events), scratch: make(table, grid)}
}

// add adds costs by the time of v less that of u. It may change them.
func (g *graph) add(u, v int, costs table) {
	if u > v {
		costs.reverse()
	}
	sums := g.tables[u][v]
	switch {
	case u == v:
		g.constant = plus(g.constant, costs[0])
	case sums == nil:
		for _, e := range []int{u, v} {
			if g.tables[e] == nil {
				g.tables[e] = map[int]table{}
			}
		}
		sums = slices.Clone(costs)
		g.tables[u][v], g.tables[v][u] = sums, sums
		g.pairs++
	default:
		for d, cost := range costs {
			sums[d] = plus(sums[d], cost)
		}
	}
}

// take removes a pair, and returns its costs by the time of v less that of u.
func (g *graph) take(u, v int) table {
	costs := g.tables[u][v]
	delete(g.tables[u], v)
	delete(g.tables[v], u)
	g.pairs--
	if u > v {
		costs.reverse()
	}
	return costs
}

func (g *graph) neighbours(v int) []int { return slices.Sorted(maps.Keys(g.tables[v])) }

// reduce adds the problem's terms to g, and eliminates events for as long as that loses nothing. It goes event by
// event, so that few tables exist at once. It stops, and returns false, if there are more than mostPairs or ctx ends.
func (p *Problem) reduce(ctx context.Context, g *graph, mostPairs int) bool {
	// The terms whose earlier event is v are a linked list from first[v]. Links count from 1.
	first, next := make([]int32, len(g.tables)), make([]int32, len(p.terms))
	for i, t := range p.terms {
		v := min(t.tail, t.head)
		next[i], first[v] = first[v], int32(i+1)
	}
	zeros := p.zeros(len(g.scratch))
	var waiting []int
	for v := range g.tables {
		for i := first[v]; i > 0; i = next[i-1] {
			t := p.terms[i-1]
			t.tabulate(g.scratch, p.network.Period, zeros)
			g.add(t.tail, t.head, g.scratch)
			if g.pairs > mostPairs || ctx.Err() != nil {
				return false
			}
		}
		for waiting = append(waiting, v); len(waiting) > 0 && ctx.Err() == nil; {
			u := waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
			if u <= v { // a later event may still lack terms
				waiting = append(waiting, g.eliminate(u)...)
			}
		}
	}
	return ctx.Err() == nil
}

// eliminate removes v if it is at a fixed distance from a neighbour or has at most two, and returns the neighbours if so.
func (g *graph) eliminate(v int) []int {
	anchor := -1
	for w, costs := range g.tables[v] {
		if w > anchor && costs.only() >= 0 {
			anchor = w
		}
	}
	if anchor < 0 && len(g.tables[v]) > 2 {
		return nil
	}
	around := g.neighbours(v)
	switch {
	case anchor >= 0 && len(g.tables[anchor]) < len(around):
		return []int{anchor} // it is quicker to move the anchor's few neighbours
	case anchor >= 0:
		fixed := g.take(v, anchor)
		distance := fixed.only()
		g.constant = plus(g.constant, fixed[distance])
		for w := range g.tables[v] {
			g.scratch.rotate(g.take(v, w), distance)
			g.add(anchor, w, g.scratch)
		}
	case len(around) == 2:
		g.scratch.chain(g.take(around[0], v), g.take(v, around[1]))
		g.add(around[0], around[1], g.scratch)
	case len(around) == 1:
		g.constant = plus(g.constant, slices.Min(g.take(v, around[0])))
	}
	g.tables[v] = nil
	return around
}

// least returns the constant plus the least entry of each table.
func (g *graph) least() int64 {
	sum := g.constant
	for u, tables := range g.tables {
		for v, costs := range tables {
			if u < v {
				sum = plus(sum, slices.Min(costs))
			}
		}
	}
	return sum
}

// Edge is a pair of events, with a cost for each difference: the time of To less that of From.
// One that no valid timetable has costs +Inf.
type Edge struct {
	From, To int
	Costs    []float64
}

// Edges returns what the check has left on a grid after its eliminations, for cycles to take shares
// from. The costs and the constant beside them are in the unit of shares. It fails only if ctx ends.
func (p *Problem) Edges(ctx context.Context, grid int) (edges []Edge, constant float64, err error) {
	g := newGraph(len(p.network.Events), grid)
	p.reduce(ctx, g, math.MaxInt)
	edges = make([]Edge, 0, g.pairs)
	cost := func(units int64) float64 {
		if units == forbidden {
			return math.Inf(1)
		}
		return float64(units) * p.unit
	}
	for u := 0; u < len(g.tables) && ctx.Err() == nil; u++ {
		for _, v := range g.neighbours(u) {
			edge := Edge{u, v, make([]float64, grid)}
			for d, units := range g.take(u, v) {
				edge.Costs[d] = cost(units)
			}
			edges = append(edges, edge)
		}
	}
	return edges, cost(g.constant), ctx.Err()
}
