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
}

// tabulate returns the problem's terms as a graph.
func (p *Problem) tabulate(ctx context.Context, grid int) *graph {
	g, zeros := &graph{tables: make([]map[int]table, len(p.network.Events))}, p.zeros(grid)
	for e := range g.tables {
		g.tables[e] = map[int]table{}
	}
	for _, t := range p.terms {
		if ctx.Err() != nil {
			break
		}
		g.add(t.tail, t.head, t.tabulate(p.network.Period, grid, zeros))
	}
	return g
}

// add adds costs by the time of v less that of u. It may keep and change them.
func (g *graph) add(u, v int, costs table) {
	if u > v {
		slices.Reverse(costs[1:])
	}
	sums := g.tables[u][v]
	switch {
	case u == v:
		g.constant = plus(g.constant, costs[0])
	case sums == nil:
		g.tables[u][v], g.tables[v][u] = costs, costs
	default:
		for d, cost := range costs {
			sums[d] = plus(sums[d], cost)
		}
	}
}

// between returns the costs by the time of v less that of u.
func (g *graph) between(u, v int) table {
	if u > v {
		return g.tables[u][v].reversed()
	}
	return g.tables[u][v]
}

func (g *graph) neighbours(v int) []int { return slices.Sorted(maps.Keys(g.tables[v])) }

// reduce eliminates events for as long as that loses nothing.
func (g *graph) reduce(ctx context.Context) {
	queue := make([]int, len(g.tables))
	for v := range queue {
		queue[v] = v
	}
	for ; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		queue = append(queue, g.eliminate(queue[0])...)
	}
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
		distance := g.between(v, anchor).only()
		for _, w := range around {
			g.add(anchor, w, g.between(v, w).from(distance))
		}
	case len(around) == 2:
		g.add(around[0], around[1], chain(g.between(around[0], v), g.between(v, around[1])))
	case len(around) == 1:
		g.constant = plus(g.constant, slices.Min(g.tables[v][around[0]]))
	}
	for _, w := range around {
		delete(g.tables[w], v)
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
	g := p.tabulate(ctx, grid)
	g.reduce(ctx)
	cost := func(units int64) float64 {
		if units == forbidden {
			return math.Inf(1)
		}
		return float64(units) * p.unit
	}
	for u := 0; u < len(g.tables) && ctx.Err() == nil; u++ {
		for _, v := range g.neighbours(u) {
			if u < v {
				edge := Edge{u, v, make([]float64, grid)}
				for d, units := range g.tables[u][v] {
					edge.Costs[d] = cost(units)
				}
				edges = append(edges, edge)
			}
		}
	}
	return edges, cost(g.constant), ctx.Err()
}
