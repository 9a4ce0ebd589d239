package reduce_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/search/reduce"
	"heur/internal/testnet"
	"heur/tension"
)

// twoTrains has a line from a over b to c, whose trains leave a and b half a period apart, but arrive at b when they like.
func twoTrains(t *rapid.T) *tension.Network {
	between := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "number") }
	n := &tension.Network{Period: 4, Demand: &tension.Demand{}}
	for _, e := range []string{"da", "da", "ab", "ab", "db", "db", "ac"} {
		n.Events = append(n.Events, tension.Event{Kind: map[byte]tension.Kind{'d': tension.Departure, 'a': tension.Arrival}[e[0]], Stop: e[1:]})
	}
	add := func(kind tension.Kind, tail, head, lower, span int) {
		n.Activities = append(n.Activities, tension.Activity{Kind: kind, Tail: tail, Head: head, Lower: lower, Upper: lower + span})
	}
	add(tension.Headway, 0, 1, 2, 0)
	add(tension.Headway, 4, 5, 2, 0)
	for train := range 2 {
		add(tension.Drive, train, 2+train, between(1, 2), between(1, 2))
		add(tension.Wait, 2+train, 4+train, between(0, 1), between(1, 3))
	}
	add(tension.Drive, 4, 6, 1, between(0, 2))
	for range between(0, 3) {
		add([]tension.Kind{tension.Change, tension.Headway, tension.Drive}[between(0, 2)], between(0, 6), between(0, 6), between(0, 3), between(0, 3))
		n.Activities[len(n.Activities)-1].Price = float64(between(0, 5) / 4 * 9)
	}
	for _, trip := range [][2]string{{"a", "b"}, {"a", "c"}, {"b", "c"}} {
		n.Demand.Trips = append(n.Demand.Trips, tension.Trip{From: trip[0], To: trip[1], Passengers: float64(between(0, 3))})
	}
	return n
}

func TestEarlyArrivalsKeepTheLeastTravelTime(t *testing.T) {
	paths := 0
	testnet.Check(t, func(t *rapid.T) {
		n := twoTrains(t)
		if n.Validate() != nil {
			t.Skip()
		}
		r := reduce.New(n)
		lower := func(least *float64, timetable tension.Timetable) {
			value, err := n.Objective(timetable)
			if err != nil {
				t.Fatal(err)
			}
			*least = min(*least, value)
		}
		got, want := math.Inf(1), math.Inf(1)
		for times := range testnet.Times(r.Graph) {
			if lifted := r.Lift(times); testnet.Valid(n, lifted) {
				lower(&got, lifted)
			}
		}
		for timetable := range testnet.Timetables(n) {
			if !testnet.Valid(n, timetable) {
				continue
			}
			lower(&want, timetable)
			if !testnet.Valid(n, r.Lift(r.Project(timetable))) {
				t.Fatalf("the valid timetable %v projects to an invalid one", timetable)
			}
		}
		if got != want {
			t.Fatalf("the graph's optimum is %v, want %v", got, want)
		}
		if lifted := r.Lift(make(reduce.Times, r.Graph.Nodes())); (lifted[3]-lifted[2]+4)%4 == 2 {
			paths++
		}
	})
	if paths == 0 {
		t.Error("the arrivals were never tied to each other")
	}
}
