package certificate

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

var everything = testnet.Features{NegativeWeights: true, Origin: true, Symmetry: true, OwnPeriods: true, Sides: true}

func check(t tester, n *tension.Network, c *Certificate) Bound {
	t.Helper()
	p, err := New(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	bound, err := p.Check(t.Context(), c, 2)
	if err != nil {
		t.Fatal(err)
	}
	return bound
}

// arbitrary draws closed walks between any events, on any grid, with shares that are mostly plausible.
func arbitrary(t *rapid.T, n *tension.Network) *Certificate {
	between := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "number") }
	c := &Certificate{Grid: n.Period}
	if between(0, 2) == 0 {
		c.Grid = between(1, n.Period)
	}
	for range between(0, 3) {
		cycle := make(Cycle, between(1, 4))
		for i := range cycle {
			cycle[i] = Step{From: between(0, len(n.Events)-1), First: between(-9, 9)}
			for range c.Grid - max(0, between(-3*c.Grid, c.Grid)) {
				share := float64(between(-40, 200)) / 7
				if between(0, 50) == 50 {
					share = rapid.SampledFrom([]float64{1e300, -1e300, 1 << 34, math.NaN(), math.Inf(-1)}).Draw(t, "share")
				}
				cycle[i].Shares = append(cycle[i].Shares, share)
			}
		}
		for i := range cycle {
			cycle[i].To = cycle[(i+1)%len(cycle)].From
		}
		c.Cycles = append(c.Cycles, cycle)
	}
	return c
}

// least is the optimum by enumeration, where an activity with a negative weight may last whole periods longer.
func least(n *tension.Network) float64 {
	best := math.Inf(1)
	for times := range testnet.Timetables(n) {
		if !testnet.Valid(n, times) {
			continue
		}
		x := n.Tensions(times)
		best = min(best, n.ObjectiveFor(x, n.WeightedSlack(x)))
		for i, a := range n.Activities {
			if a.Weight+a.Price < 0 {
				x[i] += (a.Upper - x[i]) / n.Modulus(i) * n.Modulus(i)
			}
		}
		best = min(best, n.ObjectiveFor(x, n.WeightedSlack(x)))
	}
	return best
}

func TestNoCertificateProvesTooMuch(t *testing.T) {
	for range 10 {
		rapid.Check(t, func(t *rapid.T) {
			n := testnet.Small(everything).Draw(t, "network")
			for i := range n.Activities {
				n.Activities[i].Weight *= rapid.SampledFrom([]float64{1, 1, 1, 1, 0.1, 1e-7, 1e9, 1e17}).Draw(t, "factor")
			}
			noise := 0.0 // of the enumeration's own sums
			for _, a := range n.Activities {
				noise += 1e-14 * (math.Abs(a.Weight) + 10)
			}
			if bound, optimum := check(t, n, arbitrary(t, n)), least(n); bound.Value > optimum+noise {
				t.Fatalf("bound %v, but the optimum is %v", bound.Value, optimum)
			}
		})
	}
}

func TestEveryGridGivesATrueBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := &tension.Network{Period: rapid.IntRange(8, 40).Draw(t, "period"), Events: make([]tension.Event, 3)}
		n.Events[0].Origin = true
		for i := range 4 {
			lower, span := rapid.IntRange(0, 50).Draw(t, "lower"), rapid.IntRange(0, 40).Draw(t, "span")
			n.Activities = append(n.Activities, tension.Activity{Tail: i % 3, Head: (i + 1) % 3, Lower: lower, Upper: lower + span, Weight: float64(rapid.IntRange(-2, 9).Draw(t, "weight"))})
		}
		grid := rapid.IntRange(1, n.Period).Draw(t, "grid")
		if bound, optimum := check(t, n, &Certificate{Grid: grid}), least(n); bound.Value > optimum {
			t.Fatalf("bound %v, but the optimum is %v", bound.Value, optimum)
		}
	})
}

// Three events always fall to the eliminations, so the bound is the optimum.
func TestEliminationsLoseNothing(t *testing.T) {
	small := testnet.Small(testnet.Features{NegativeWeights: true, OwnPeriods: true}).Filter(func(n *tension.Network) bool { return len(n.Events) <= 3 })
	rapid.Check(t, func(t *rapid.T) {
		n := small.Draw(t, "network")
		if bound, optimum := check(t, n, &Certificate{}), least(n); bound.Value != optimum {
			t.Fatalf("bound %v, but the optimum is %v", bound.Value, optimum)
		}
	})
}

func TestAGridThatTheBoundsKeepToLosesNothing(t *testing.T) {
	n := &tension.Network{Period: 86_400, Events: make([]tension.Event, 2), Activities: []tension.Activity{
		{Tail: 0, Head: 1, Lower: 3600, Upper: 7200, Weight: 3}, {Tail: 1, Head: 0, Lower: 10_800, Upper: 97_199, Weight: 5},
	}}
	if bound := check(t, n, &Certificate{Grid: 24}); bound.Value != 3*3600+5*68_400 || bound.Relaxations != nil {
		t.Errorf("on a grid of hours, got %v", bound)
	}
	if bound := check(t, n, &Certificate{Grid: 25}); !slices.Equal(bound.Relaxations, []string{"times are rounded to 1/25 of the period"}) {
		t.Errorf("on a grid of 25, got %v", bound)
	}
}

func TestAHugeWeightLeavesTheOthersExact(t *testing.T) {
	n := &tension.Network{Period: 20, Events: make([]tension.Event, 3), Activities: []tension.Activity{
		{Tail: 0, Head: 1, Upper: 9, Weight: 0.5}, {Tail: 1, Head: 0, Lower: 11, Upper: 20, Weight: 70}, {Tail: 1, Head: 2, Upper: 3, Weight: 1e18},
	}}
	if bound := check(t, n, &Certificate{}); bound.Value != 4.5 {
		t.Errorf("got %v, want 4.5", bound.Value)
	}
}

func TestRoutedPassengersCountAtTheirLeast(t *testing.T) {
	n := &tension.Network{
		Period: 10, Events: []tension.Event{{Kind: tension.Departure, Stop: "Ash"}, {Kind: tension.Arrival, Stop: "Elm"}},
		Activities: []tension.Activity{
			{Kind: tension.Drive, Tail: 0, Head: 1, Lower: 3, Upper: 6, Weight: 1000}, {Tail: 1, Head: 0, Lower: 2, Upper: 5, Price: 7},
		},
	}
	for _, journeys := range []*tension.Journeys{nil, {}} {
		n.Demand = &tension.Demand{Trips: []tension.Trip{{From: "Ash", To: "Elm", Passengers: 20}}, Journeys: journeys}
		fastest, _ := n.Objective(tension.Timetable{0, 3})
		want := fastest - 7*5 + 7*2 // the quickest ride, and the least that the price can come to
		bound := check(t, n, &Certificate{})
		if bound.Value > want || bound.Value < want-1e-6 || len(bound.Relaxations) != 1 {
			t.Errorf("journeys %v: got %v, want %v and one relaxation", journeys, bound, want)
		}
	}
}

func TestCheckRefusesAMalformedCertificate(t *testing.T) {
	p, _ := New(t.Context(), triangle())
	for want, c := range map[string]*Certificate{
		"has a gap":     {Cycles: []Cycle{{{From: 0, To: 1}}}},
		"passes event":  {Cycles: []Cycle{{{From: 7, To: 7}}}},
		"a grid of 11":  {Grid: 11},
		"has 11 shares": {Cycles: []Cycle{{{Shares: make([]float64, 11)}}}},
	} {
		if _, err := p.Check(t.Context(), c, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// tester is what [testing.T] and [rapid.T] have in common.
type tester interface {
	rapid.TB
	Context() context.Context
}
