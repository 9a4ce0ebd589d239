package sweep

import (
	"testing"

	"heur/tension"
)

func TestOnlyLikeObjectivesAreCompared(t *testing.T) {
	stick := func(routed bool, change func(*tension.Network)) yardstick {
		n := &tension.Network{
			Period:     10,
			Events:     []tension.Event{{ID: "a"}, {ID: "b"}},
			Activities: []tension.Activity{{Head: 1, Lower: 2, Upper: 5, Weight: 3}, {Tail: 1, Lower: 4, Upper: 9, Price: 0.1}},
		}
		if routed {
			n.Demand = &tension.Demand{Trips: []tension.Trip{{From: "A", To: "B", Passengers: 7}}}
		}
		change(n)
		return yardstickOf(plain(n))
	}
	for name, c := range map[string]struct {
		change        func(*tension.Network)
		fixed, routed bool
	}{
		"an upper bound":    {func(n *tension.Network) { n.Activities[0].Upper++ }, true, true},
		"a free constraint": {func(n *tension.Network) { n.Activities = append(n.Activities, tension.Activity{Head: 1}) }, true, true},
		"a limit":           {func(n *tension.Network) { n.Limits = []tension.Limit{{}} }, true, true},
		"a turnaround":      {func(n *tension.Network) { n.Activities[1].Lower, n.Offset = 7, 0.3 }, true, true},
		"a lower bound":     {func(n *tension.Network) { n.Activities[0].Lower++ }, false, true},
		"a weight":          {func(n *tension.Network) { n.Activities[0].Weight++ }, false, true},
		"a price":           {func(n *tension.Network) { n.Activities[1].Price++ }, false, false},
		"a charge":          {func(n *tension.Network) { n.Charges = []tension.Charge{{Price: 1}} }, false, false},
		"the passengers":    {func(n *tension.Network) { n.Demand = &tension.Demand{} }, false, false},
	} {
		for routed, want := range map[bool]bool{false: c.fixed, true: c.routed} {
			if alike := stick(routed, c.change) == stick(routed, func(*tension.Network) {}); alike != want {
				t.Errorf("%s differs, routed %t: comparable is %t", name, routed, alike)
			}
		}
	}
}

func TestJourneysAreComparedOnlyIfTheSameOnesCount(t *testing.T) {
	stick := func(to string, longest int) yardstick {
		return yardstickOf(plain(&tension.Network{
			Period:     10,
			Events:     []tension.Event{{Kind: tension.Departure, Stop: "A"}, {Kind: tension.Arrival, Stop: to}},
			Activities: []tension.Activity{{Kind: tension.Drive, Head: 1, Lower: 2, Upper: 2}},
			Demand: &tension.Demand{
				Trips:    []tension.Trip{{From: "A", To: "B", Passengers: 7}, {From: "A", To: "C", Passengers: 7}},
				Journeys: &tension.Journeys{Longest: longest},
			},
		}))
	}
	if stick("B", 0) == stick("C", 0) {
		t.Error("objectives that leave out different passengers are compared")
	}
	if stick("B", 60) == stick("B", 90) {
		t.Error("objectives with different longest journeys are compared")
	}
	if stick("B", 60) != stick("C", 60) {
		t.Error("objectives that count all passengers alike are not compared")
	}
}
