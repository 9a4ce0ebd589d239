package objective

import (
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/search/reduce"
	"heur/tension"
)

// choice lets ten passengers go from A to C directly in 40 minutes, or in 20 and
// a change at B, to either of two trains that run half an hour apart.
func choice(t *testing.T) *Function {
	t.Helper()
	n := &tension.Network{Period: 60, Demand: &tension.Demand{Trips: []tension.Trip{{From: "A", To: "C", Passengers: 10}}}}
	for _, trip := range []struct {
		line, from, to string
		minutes        int
	}{{"direct", "A", "C", 40}, {"feeder", "A", "B", 10}, {"branch", "B", "C", 10}, {"branch", "B", "C", 10}} {
		e := len(n.Events)
		n.Events = append(n.Events,
			tension.Event{Kind: tension.Departure, Line: trip.line, Stop: trip.from}, tension.Event{Kind: tension.Arrival, Line: trip.line, Stop: trip.to})
		n.Activities = append(n.Activities, tension.Activity{Kind: tension.Drive, Tail: e, Head: e + 1, Lower: trip.minutes, Upper: trip.minutes})
	}
	n.Activities = append(n.Activities,
		tension.Activity{Kind: tension.Change, Tail: 3, Head: 4, Lower: 2, Upper: 61},
		tension.Activity{Kind: tension.Change, Tail: 3, Head: 6, Lower: 2, Upper: 61},
		tension.Activity{Tail: 4, Head: 6, Lower: 30, Upper: 30})
	l, err := New(n)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func waiting(minutes int) tension.Timetable {
	return tension.Timetable{0, 40, 0, 10, 12 + minutes, 22 + minutes, 42 + minutes, 52 + minutes}
}

func TestMembersAreJudgedByTheirOwnRoutes(t *testing.T) {
	l := choice(t)
	for wait, want := range map[int]float64{0: 220, 6: 280, 24: 400, 36: 280} {
		m := l.Evaluate(l.Project(waiting(wait)))
		if got := l.Value(l.Lift(m.Times)); got != want || m.Value != want-220 {
			t.Errorf("a wait of %d gives the travel time %v and the value %v, want %v", wait, got, m.Value, want)
		}
	}
}

func TestExploringRevivesAnUnusedChange(t *testing.T) {
	l, rng := choice(t), rand.New(rand.NewPCG(1, 1))
	stuck := l.Evaluate(l.Project(waiting(24)))
	weighted := func(a reduce.Arc) bool { return a.Weight > 0 }
	if slices.ContainsFunc(l.Around(stuck).Arcs, weighted) {
		t.Fatal("the change has passengers")
	}
	for range 50 {
		if slices.ContainsFunc(l.Explore(rng, stuck).Arcs, func(a reduce.Arc) bool { return weighted(a) && 2*a.Modulus == l.Graph.Period }) {
			return
		}
	}
	t.Error("nobody ever hopes for the next of the two trains")
}
