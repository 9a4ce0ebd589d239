package exact_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/proof/exact"
	"heur/internal/search/reduce"
	"heur/internal/testnet"
)

func TestSolveFindsTheOptimumOfTheNetwork(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.All).Draw(t, "network")
		want, feasible := testnet.Optimum(n)
		r := reduce.New(n)
		times, outcome := exact.Solve(context.Background(), r.Graph)
		if outcome == exact.Declined || (outcome == exact.Optimal && !r.Contradictory) != feasible {
			t.Fatalf("outcome %v, but feasible is %v", outcome, feasible)
		}
		if !feasible {
			return
		}
		timetable := r.Lift(times)
		if got := n.WeightedSlack(n.Tensions(timetable)); got != want || !testnet.Valid(n, timetable) {
			t.Fatalf("timetable %v has slack %v, want %v and valid", timetable, got, want)
		}
	})
}

func TestSolveAgreesWithEnumerationOnDenseGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	seen := map[exact.Outcome]int{}
	for range 1000 {
		g := testnet.DenseGraph(random)
		best := reduce.Cost{Violations: 1}
		for times := range testnet.Times(g) {
			if cost := g.Cost(times); cost.Less(best) {
				best = cost
			}
		}
		times, outcome := exact.Solve(t.Context(), g)
		seen[outcome]++
		if (outcome == exact.Optimal) != (best.Violations == 0) || outcome == exact.Optimal && (g.Cost(times) != best || g.Mirrored && times[0] != 0) {
			t.Fatalf("%+v: outcome %v with times %v, but the best cost is %v", g, outcome, times, best)
		}
	}
	if seen[exact.Optimal] < 100 || seen[exact.Infeasible] < 100 || seen[exact.Declined] > 0 {
		t.Errorf("outcomes %v", seen)
	}
}

// mesh joins each node to the width nodes before it, with arcs that have no slack when node v is at time v.
func mesh(nodes, width, period int) *reduce.Graph {
	g := &reduce.Graph{Period: period, Periods: slices.Repeat([]int{period}, nodes)}
	for v := range nodes {
		for w := max(v-width, 0); w < v; w++ {
			g.Arcs = append(g.Arcs, reduce.Arc{Tail: w, Head: v, Lower: (v - w) % period, Span: period - 1, Modulus: period, Weight: 1})
		}
	}
	return g
}

func TestTheBudgetDecides(t *testing.T) {
	for _, c := range []struct {
		nodes, width, period int
		want                 exact.Outcome
	}{
		{5, 4, 60, exact.Optimal},
		{1000, 2, 60, exact.Optimal},
		{2, 1, 86_400, exact.Optimal},
		{0, 0, 60, exact.Optimal},
		{6, 5, 60, exact.Declined},
		{1000, 3, 60, exact.Declined},
		{3, 2, 86_400, exact.Declined},
		{100, 99, 2, exact.Declined},
	} {
		g := mesh(c.nodes, c.width, c.period)
		times, outcome := exact.Solve(t.Context(), g)
		if outcome != c.want || outcome == exact.Optimal && g.Cost(times) != (reduce.Cost{}) {
			t.Errorf("%+v: outcome %v with times %v", c, outcome, times)
		}
	}
}

func TestAnEndedContextDeclines(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, outcome := exact.Solve(ctx, mesh(5, 4, 60)); outcome != exact.Declined {
		t.Errorf("outcome %v", outcome)
	}
}

func BenchmarkNearTheBudget(b *testing.B) { benchmark(b, mesh(150, 3, 60), exact.Optimal) }
func BenchmarkDeclined(b *testing.B)      { benchmark(b, mesh(3000, 6, 60), exact.Declined) }

func benchmark(b *testing.B, g *reduce.Graph, want exact.Outcome) {
	for b.Loop() {
		if _, outcome := exact.Solve(b.Context(), g); outcome != want {
			b.Fatalf("outcome %v", outcome)
		}
	}
}
