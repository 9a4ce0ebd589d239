package matching

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/files/netfile"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
	"heur/internal/testnet"
	"heur/internal/testnet/synth"
)

func start(g *reduce.Graph, seed uint64) reduce.Times {
	return build(context.Background(), g, rand.New(rand.NewPCG(seed, 0)))
}

// Where the arcs form a forest but for parallel ones, each merge decides one
// independent part of the cost.
func TestForestsAreSolvedExactly(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g := reduce.New(testnet.Small(testnet.Features{NegativeWeights: true, OwnPeriods: true}).Draw(t, "network")).Graph
		parent := map[int]int{}
		g.Arcs = slices.DeleteFunc(g.Arcs, func(a reduce.Arc) bool {
			low, high := min(a.Tail, a.Head), max(a.Tail, a.Head)
			if _, known := parent[high]; !known {
				parent[high] = low
			}
			return parent[high] != low
		})
		times := start(g, 1)
		for v, time := range times {
			if time < 0 || int(time) >= g.Periods[v] {
				t.Fatalf("node %d has the time %d", v, time)
			}
		}
		for other := range testnet.Times(g) {
			if g.Cost(other).Less(g.Cost(times)) {
				t.Fatalf("%v costs %v, but %v costs %v", times, g.Cost(times), other, g.Cost(other))
			}
		}
	})
}

// Once a merge has tied a cluster to the clock's zero or to itself, later ones must not undo it.
func TestMirroredForestsAreSolvedExactly(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		below := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "number") }
		const period = 6
		g := &reduce.Graph{Period: period, Periods: slices.Repeat([]int{period}, 2+below(4)), Mirrored: true}
		for v := 1; v < g.Nodes(); v++ {
			a := reduce.Arc{Tail: below(v + 1), Head: v, Form: reduce.Form(below(3)), Modulus: period}
			a.Lower, a.Span, a.Weight = below(period), below(period), int64(below(9))
			if a.Tail != a.Head || a.Form != reduce.Difference {
				g.Arcs = append(g.Arcs, a)
			}
		}
		times := start(g, 1)
		if times[0] != 0 {
			t.Fatal("the clock's zero has moved")
		}
		for other := range testnet.Times(g) {
			if g.Cost(other).Less(g.Cost(times)) {
				t.Fatalf("%v costs %v, but %v costs %v", times, g.Cost(times), other, g.Cost(other))
			}
		}
	})
}

func TestHeadwayOutweighsChange(t *testing.T) {
	g := &reduce.Graph{Period: 60, Periods: []int{60, 60}, Arcs: []reduce.Arc{
		{Tail: 0, Head: 1, Lower: 1, Span: 59, Modulus: 60, Weight: 1 << 40},
		{Tail: 0, Head: 1, Lower: 3, Span: 54, Modulus: 60},
	}}
	if got := g.Cost(start(g, 1)); got != (reduce.Cost{Slack: 2 << 40}) {
		t.Errorf("cost %v", got)
	}
}

func TestStarIsMergedInFewRounds(t *testing.T) {
	var pairs []pair
	for leaf := 1; leaf < 800; leaf++ {
		pairs = append(pairs, pair{0, leaf, float64(leaf)})
	}
	if chosen := match(pairs, 800); len(chosen) != 800/tuning.MatchingProgress || chosen[0].second != 799 {
		t.Errorf("chose %d pairs, first %v", len(chosen), chosen[0])
	}
}

func TestSeedsAndCancellation(t *testing.T) {
	n, _, err := synth.Hidden(synth.Size{Period: 60, Lines: 40, Drives: 10, Changes: 600}, 1)
	if err != nil {
		t.Fatal(err)
	}
	g := reduce.New(n).Graph
	first := start(g, 1)
	if g.Cost(first).Violations > 0 {
		t.Errorf("lines without headways got the cost %v", g.Cost(first))
	}
	if !slices.Equal(first, start(g, 1)) {
		t.Error("the same seed gave another timetable")
	}
	if g.Cost(first) == g.Cost(start(g, 2)) {
		t.Error("another seed gave the same cost")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if !slices.Equal(build(ctx, g, rand.New(rand.NewPCG(1, 0))), make(reduce.Times, g.Nodes())) {
		t.Error("clusters moved after the context had ended")
	}
}

func BenchmarkStart(b *testing.B) {
	for _, name := range []string{"pesplib/R1L1.txt", "pesplib/R4L4.txt", "pesplib/BL1.txt", "multiperiod/Stuttgart"} {
		b.Run(name, func(b *testing.B) {
			in, err := netfile.Read(testnet.Shared(b, "data/"+name), 0)
			if err != nil {
				b.Fatal(err)
			}
			g := reduce.New(in.Network).Graph
			var slack, violations float64
			for seed := uint64(0); b.Loop(); seed++ {
				cost := g.Cost(start(g, seed))
				slack, violations = slack+float64(cost.Slack), violations+float64(cost.Violations)
			}
			b.ReportMetric(slack/float64(b.N), "slack")
			b.ReportMetric(violations/float64(b.N), "violations")
		})
	}
}
