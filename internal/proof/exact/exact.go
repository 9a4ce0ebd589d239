// Package exact proves the optimum of a graph that is small or nearly a tree, by
// bucket elimination (Dechter, "Bucket Elimination: A Unifying Framework for
// Reasoning").
//
// Eliminating a node replaces the cost tables that mention it by one table over
// its neighbours, which holds the least cost for each choice of their times. The
// work is known beforehand, so a graph that is too hard is declined at once.
package exact

import (
	"context"
	"slices"

	"heur/internal/search/reduce"
)

// Outcome is what [Solve] has established.
type Outcome int

// The outcomes.
const (
	// Declined says that the graph is beyond the budget, or that the context ended.
	Declined Outcome = iota
	Optimal
	Infeasible
)

// The budget.
const (
	// maxWork counts additions, of which this many take about 0.2 s.
	maxWork = 200_000_000
	// maxCells counts the entries of all tables: 48 MB.
	maxCells = 6_000_000
	// maxSize bounds the nodes and the arcs, so that even the planning is quick.
	maxSize = 20_000
)

// Solve returns the best valid times if the outcome is [Optimal], and nil otherwise.
func Solve(ctx context.Context, g *reduce.Graph) (reduce.Times, Outcome) {
	t, outcome, _ := solve(ctx, g)
	return t, outcome
}

// solve also returns the work done.
func solve(ctx context.Context, g *reduce.Graph) (reduce.Times, Outcome, float64) {
	buckets, work, affordable := plan(g)
	if !affordable {
		return nil, Declined, work
	}
	t, row := make(reduce.Times, g.Nodes()), make([]int64, g.Period)
	for _, b := range buckets {
		if !b.eliminate(ctx, t, row) {
			return nil, Declined, work
		}
	}
	for _, b := range slices.Backward(buckets) {
		first, costs := b.costs(t, row)
		least := slices.Min(costs)
		if least == impossible {
			return nil, Infeasible, work
		}
		t[b.node] = int32((first + slices.Index(costs, least)) % b.period)
	}
	return t, Optimal, work
}
