package reduce_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/search/reduce"
	"heur/internal/testnet"
	"heur/tension"
)

// stretched multiplies all times, so that there is a common factor to divide out.
func stretched(n *tension.Network, factor int) {
	n.Period *= factor
	for e := range n.Events {
		n.Events[e].Period *= factor
	}
	for i := range n.Activities {
		n.Activities[i].Lower *= factor
		n.Activities[i].Upper *= factor
	}
}

func TestReductionKeepsValidityAndTheOptimum(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.All).Draw(t, "network")
		if len(n.Events) < 5 && rapid.Bool().Draw(t, "stretch") {
			stretched(n, 2)
		}
		r := reduce.New(n)
		best, found := reduce.Cost{}, false
		var slack float64
		for times := range testnet.Times(r.Graph) {
			cost, lifted := r.Graph.Cost(times), r.Lift(times)
			valid := cost.Violations == 0 && !r.Contradictory
			if valid != testnet.Valid(n, lifted) {
				t.Fatalf("times %v: valid in the graph is %v, but not so as %v", times, valid, lifted)
			}
			if valid && (!found || cost.Less(best)) {
				best, found, slack = cost, true, n.WeightedSlack(n.Tensions(lifted))
			}
		}
		if want, feasible := testnet.Optimum(n); found != feasible || slack != want {
			t.Fatalf("the graph's optimum is %v (feasible %v), want %v (%v)", slack, found, want, feasible)
		}
		for timetable := range testnet.Timetables(n) {
			if testnet.Valid(n, timetable) && r.Graph.Cost(r.Project(timetable)).Violations > 0 {
				t.Fatalf("the valid timetable %v projects to an invalid one", timetable)
			}
		}
	})
}

func triangle(weights ...float64) *tension.Network {
	n := &tension.Network{Period: 60, Events: make([]tension.Event, 3)}
	for i, w := range weights {
		n.Activities = append(n.Activities, tension.Activity{Tail: i, Head: (i + 1) % 3, Lower: 5, Upper: 64, Weight: w})
	}
	return n
}

func TestCommonFactorIsDividedOut(t *testing.T) {
	if g := reduce.New(triangle(1, 1, 1)).Graph; g.Period != 12 {
		t.Errorf("period %d, want 12", g.Period)
	}
}

func TestWeightsKeepTheirRatioWithoutOverflow(t *testing.T) {
	for _, unit := range []float64{1e-200, 0.001, 1, tension.MaxWeight / 3} {
		arcs := reduce.New(triangle(unit, 2*unit, 3*unit)).Graph.Arcs
		if ratio := float64(arcs[2].Weight) / float64(arcs[0].Weight); math.Abs(ratio-3) > 1e-9 {
			t.Errorf("unit %g: ratio %v, want 3", unit, ratio)
		}
		if total := 60 * 6 * float64(arcs[0].Weight); total > 1<<60 {
			t.Errorf("unit %g: costs reach %g", unit, total)
		}
	}
}

func TestFractionsOfPassengersAreNotRounded(t *testing.T) {
	n := triangle(1.0/3, 1e7+0.1, 2.0/7)
	n.Period = tension.MaxPeriod
	for i := range n.Activities {
		n.Activities[i].Upper = n.Period
	}
	g := reduce.New(n).Graph
	if got := [3]int64{g.Arcs[0].Weight, g.Arcs[1].Weight, g.Arcs[2].Weight}; g.Rounded || got != [3]int64{70, 2_100_000_021, 60} {
		t.Errorf("the weights are %v, rounded: %v", got, g.Rounded)
	}
}
