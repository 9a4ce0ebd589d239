package tension_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

func TestCheckAgreesWithTheDefinition(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.All).Filter(func(n *tension.Network) bool { return len(n.Events) < 5 }).Draw(t, "network")
		if err := n.Validate(); err != nil {
			t.Fatal(err)
		}
		for timetable := range testnet.Timetables(n) {
			if got := n.Check(timetable); got.Valid() != testnet.Valid(n, timetable) {
				t.Fatalf("timetable %v: verdict %+v", timetable, got)
			}
		}
	})
}

func TestTensionsAreValidExactlyIfATimetableHasThem(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.All).Draw(t, "network")
		for i := range n.Activities { // so that cycles and symmetry decide
			n.Activities[i].Upper += n.Period
		}
		times := rapid.SliceOfN(rapid.IntRange(0, n.Period), len(n.Events), len(n.Events)).Draw(t, "times")
		x := n.Tensions(times)
		if len(x) > 0 && rapid.Bool().Draw(t, "disturb") {
			i := rapid.IntRange(0, len(x)-1).Draw(t, "activity")
			x[i] = n.Activities[i].Lower + rapid.IntRange(0, n.Modulus(i)-1).Draw(t, "slack")
		}
		exists := false
		for timetable := range testnet.Timetables(n) {
			exists = exists || testnet.Valid(n, timetable) && slices.Equal(n.Tensions(timetable), x)
		}
		timetable, verdict := n.CheckTensions(x)
		if verdict.Valid() != exists {
			t.Fatalf("tensions %v: verdict %+v, but a timetable exists: %v", x, verdict, exists)
		}
		if exists && (!testnet.Valid(n, timetable) || !slices.Equal(n.Tensions(timetable), x)) {
			t.Fatalf("timetable %v does not have the tensions %v", timetable, x)
		}
		if verdict.Cycle != nil {
			checkBrokenCycle(t, n, x, verdict.Cycle)
		}
	})
}

func checkBrokenCycle(t *rapid.T, n *tension.Network, x tension.Tensions, cycle *tension.Cycle) {
	var froms, tos []int
	sum := 0
	for _, step := range cycle.Steps {
		a := n.Activities[step.Activity]
		if step.Forward {
			froms, tos, sum = append(froms, a.Tail), append(tos, a.Head), sum+x[step.Activity]
		} else {
			froms, tos, sum = append(froms, a.Head), append(tos, a.Tail), sum-x[step.Activity]
		}
	}
	if closed := slices.Equal(tos, append(froms[1:], froms[0])); !closed || sum != cycle.Sum || sum%cycle.Modulus == 0 {
		t.Fatalf("%+v is not a broken cycle of %v", cycle, x)
	}
}

// Periods 6, 10 and 15 have no spanning tree whose cycles suffice for all primes at once.
func TestCoprimePeriodsNeedNoCommonTree(t *testing.T) {
	n := &tension.Network{Period: 30, Events: []tension.Event{{Period: 6}, {Period: 10}, {Period: 15}}}
	for e := range 3 {
		n.Activities = append(n.Activities, tension.Activity{Tail: e, Head: (e + 1) % 3, Upper: 30})
	}
	x := tension.Tensions{1, 3, 2}
	if timetable, verdict := n.CheckTensions(x); !verdict.Valid() || !slices.Equal(n.Tensions(timetable), x) {
		t.Errorf("got %v, %+v", timetable, verdict)
	}
}

func TestDurationsOutsideTheirBoundsAreNamed(t *testing.T) {
	n := &tension.Network{Period: 10, Events: make([]tension.Event, 2), Activities: []tension.Activity{
		{Head: 1, Lower: 2, Upper: 4, Weight: 2}, {Head: 1, Lower: 14, Upper: 20}, {Head: 1, Lower: 0, Upper: 9},
	}}
	x := tension.Tensions{3, 13, 13}
	if _, verdict := n.CheckTensions(x); !slices.Equal(verdict.Activities, []int{1, 2}) || verdict.Cycle != nil {
		t.Errorf("verdict %+v", verdict)
	}
	if slack, duration := n.WeightedSlack(x), n.WeightedDuration(x); slack != 2 || duration != 6 {
		t.Errorf("slack %v and duration %v, want 2 and 6", slack, duration)
	}
}

func TestValidateNamesTheCause(t *testing.T) {
	for want, spoil := range map[string]func(*tension.Network){
		"period 0 is not":          func(n *tension.Network) { n.Period = 0 },
		"does not divide":          func(n *tension.Network) { n.Events[0].Period = 7 },
		"already has an origin":    func(n *tension.Network) { n.Events[0].Origin, n.Events[1].Origin = true, true },
		"joins events 0 and 2":     func(n *tension.Network) { n.Activities[0].Head = 2 },
		"f:3: activity a: upper":   func(n *tension.Network) { n.Activities[0].Upper = -1 },
		"bounds 0 and 1000000001":  func(n *tension.Network) { n.Activities[0].Upper = tension.MaxBound + 1 },
		"weight NaN":               func(n *tension.Network) { n.Activities[0].Weight = math.NaN() },
		"already has a mirror":     func(n *tension.Network) { n.Symmetry = &tension.Symmetry{Pairs: [][2]int{{0, 1}, {1, 1}}} },
		"symmetry needs one":       func(n *tension.Network) { n.Symmetry, n.Events[0].Period = &tension.Symmetry{}, 5 },
		"-1 passengers is not bet": func(n *tension.Network) { n.Demand = &tension.Demand{Trips: []tension.Trip{{Passengers: -1}}} },
	} {
		n := &tension.Network{Period: 10, Events: make([]tension.Event, 2)}
		n.Activities = []tension.Activity{{ID: "a", Head: 1, Source: tension.Source{File: "f", Line: 3}}}
		spoil(n)
		if err := n.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
