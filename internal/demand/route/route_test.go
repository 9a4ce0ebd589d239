package route_test

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

// plainTravelTime follows the definition, with Bellman and Ford's algorithm. It is infinite if a trip has no path.
func plainTravelTime(n *tension.Network, x tension.Tensions) (total float64) {
	for _, trip := range n.Demand.Trips {
		if trip.From == trip.To || trip.Passengers == 0 {
			continue
		}
		distance := slices.Repeat([]float64{math.Inf(1)}, len(n.Events))
		for e, event := range n.Events {
			if event.Kind == tension.Departure && event.Stop == trip.From {
				distance[e] = 0
			}
		}
		for range n.Events {
			for i, a := range n.Activities {
				if a.Kind != tension.Headway {
					distance[a.Head] = min(distance[a.Head], distance[a.Tail]+length(n, x, i))
				}
			}
		}
		shortest := math.Inf(1)
		for e, event := range n.Events {
			if event.Kind == tension.Arrival && event.Stop == trip.To {
				shortest = min(shortest, distance[e])
			}
		}
		total += trip.Passengers * shortest
	}
	return total
}

func length(n *tension.Network, x tension.Tensions, a int) float64 {
	if n.Activities[a].Kind == tension.Change {
		return float64(x[a]) + n.Demand.ChangePenalty
	}
	return float64(x[a])
}

// drawNetwork keeps to no railway logic, and to numbers that add up without rounding.
func drawNetwork(t *rapid.T) (*tension.Network, tension.Tensions) {
	between := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "number") }
	stop := func() string { return "abc"[between(0, 2):][:1] }
	n := &tension.Network{Period: 60, Demand: &tension.Demand{ChangePenalty: float64(between(0, 20)) / 4}}
	for e := range between(6, 12) {
		event := tension.Event{Stop: "abc"[e%3:][:1], Kind: []tension.Kind{tension.Departure, tension.Arrival, "other"}[e/3%3]}
		n.Events = append(n.Events, event)
	}
	var x tension.Tensions
	longest := rapid.SampledFrom([]int{3, 60, 5000, tension.MaxBound}).Draw(t, "longest")
	for range 12 + between(0, 30) {
		kind := []tension.Kind{tension.Drive, tension.Wait, tension.Change, tension.Headway}[between(0, 3)]
		n.Activities = append(n.Activities, tension.Activity{Kind: kind, Tail: between(0, 999) % len(n.Events), Head: between(0, 999) % len(n.Events)})
		x = append(x, between(0, longest))
	}
	for range between(1, 4) {
		n.Demand.Trips = append(n.Demand.Trips, tension.Trip{From: stop(), To: stop(), Passengers: float64(between(0, 9)) / 2})
	}
	return n, x
}

func TestRouteAgreesWithTheDefinition(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		for range 10 {
			n, x := drawNetwork(t)
			want := plainTravelTime(n, x)
			router, err := n.Router()
			if (err != nil) != math.IsInf(want, 1) {
				t.Fatalf("error %v, but the travel time is %v", err, want)
			}
			if err != nil {
				continue
			}
			got, loads := router.Route(x)
			carried := 0.0
			for a, load := range loads {
				carried += load * length(n, x, a)
			}
			if got != want || carried != want {
				t.Fatalf("travel time %v, by the loads %v, want %v", got, carried, want)
			}
		}
	})
}

// twoLines runs from a to b and from b to c, with a change between them.
func twoLines(trips ...tension.Trip) *tension.Network {
	return &tension.Network{
		Period: 60,
		Events: []tension.Event{
			{Kind: tension.Departure, Stop: "a"}, {Kind: tension.Arrival, Stop: "b"},
			{Kind: tension.Departure, Stop: "b"}, {Kind: tension.Arrival, Stop: "c"},
		},
		Activities: []tension.Activity{
			{ID: "1", Kind: tension.Drive, Tail: 0, Head: 1},
			{ID: "2", Kind: tension.Change, Tail: 1, Head: 2},
			{ID: "3", Kind: tension.Drive, Tail: 2, Head: 3},
		},
		Demand: &tension.Demand{Trips: trips, ChangePenalty: 5},
	}
}

func TestTheScanOfJourneysAgreesWithTheRouter(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n, x := drawNetwork(t)
		times := make(tension.Timetable, len(n.Events))
		for a, duration := range x {
			n.Activities[a].Lower = duration
		}
		want, err := n.Objective(times)
		if got := n.JourneyMeasure().Time(times); err == nil && math.Abs(got-want) > 1e-12*want {
			t.Fatalf("travel time %v, want %v", got, want)
		}
	})
}

func TestConcurrentCallsDoNotDisturbEachOther(t *testing.T) {
	router, err := twoLines(tension.Trip{From: "a", To: "c", Passengers: 2}, tension.Trip{From: "b", To: "c", Passengers: 1}).Router()
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for wait := range 8 {
		group.Go(func() {
			for range 100 {
				got, loads := router.Route(tension.Tensions{10, wait, 20})
				if want := float64(2*(35+wait) + 20); got != want || !slices.Equal(loads, []float64{2, 2, 3}) {
					t.Errorf("travel time %v and loads %v, want %v and [2 2 3]", got, loads, want)
				}
			}
		})
	}
	group.Wait()
}

func TestRouterNamesTheCause(t *testing.T) {
	negative := twoLines()
	negative.Activities[1].Lower, negative.Activities[1].Source = -1, tension.Source{File: "f", Line: 3}
	for want, n := range map[string]*tension.Network{
		"from stop c to stop a has no path": twoLines(tension.Trip{From: "c", To: "a", Passengers: 1}),
		"from stop a to stop z has no path": twoLines(tension.Trip{From: "a", To: "z", Passengers: 1}),
		"f:3: change activity 2":            negative,
		"no passengers":                     {Period: 60},
	} {
		if _, err := n.Router(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
