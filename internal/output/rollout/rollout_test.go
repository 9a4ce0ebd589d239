package rollout

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

func TestRolloutFollowsTheDefinition(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.All).Draw(t, "network")
		for i := range n.Activities {
			n.Activities[i].Kind = rapid.SampledFrom([]tension.Kind{tension.Drive, tension.Headway}).Draw(t, "kind")
		}
		var times tension.Timetable
		for candidate := range testnet.Timetables(n) {
			if testnet.Valid(n, candidate) {
				times = slices.Clone(candidate)
			}
		}
		if times == nil {
			return
		}
		const from, to = 11, 37
		r, err := New(n, times, 1, from*60, to*60)
		if err != nil {
			t.Fatal(err)
		}
		var events []Event
		for time := from; time <= to; time++ {
			for e := range n.Events {
				if (time-times[e])%n.EventPeriod(e) == 0 && !n.Events[e].Origin {
					events = append(events, Event{e, time})
				}
			}
		}
		if !slices.Equal(r.Events, events) {
			t.Fatalf("events %v, want %v", r.Events, events)
		}
		checkActivities(t, r, n.Tensions(times))
	})
}

func checkActivities(t *rapid.T, r *Rollout, x tension.Tensions) {
	counts, inForce := make([]int, len(x)), make(map[int]int)
	for a := range r.Activities() {
		duration := r.Events[a.Head].Time - r.Events[a.Tail].Time
		if a.InForce && duration < a.Lower || a.Pair == 0 && duration != x[a.Periodic] {
			t.Fatalf("%+v lasts %d", a, duration)
		}
		counts[a.Periodic]++
		if a.InForce && a.Pair > 0 {
			inForce[a.Pair]++
		}
	}
	for pair := 1; pair <= len(inForce); pair++ {
		if inForce[pair] != 1 {
			t.Fatalf("pair %d has %d activities in force", pair, inForce[pair])
		}
	}
	for i, a := range r.n.Activities {
		want := 0
		for _, tail := range r.Events {
			if tail.Periodic == a.Tail && slices.Contains(r.Events, Event{a.Head, tail.Time + x[i]}) {
				want++
			}
		}
		if a.Kind == tension.Drive && counts[i] != want {
			t.Fatalf("activity %d occurs %d times, want %d", i, counts[i], want)
		}
	}
}

func TestHeadwayStatedFromBothSidesGivesOnePair(t *testing.T) {
	n := &tension.Network{Period: 60, Events: make([]tension.Event, 2), Activities: []tension.Activity{
		{Kind: tension.Headway, Tail: 0, Head: 1, Lower: 3, Upper: 55},
		{Kind: tension.Headway, Tail: 1, Head: 0, Lower: 5, Upper: 57},
	}}
	r, err := New(n, tension.Timetable{10, 40}, 1, 30*60, 70*60)
	if err != nil {
		t.Fatal(err)
	}
	want := []Activity{{Tail: 1, Head: 0, Lower: 3, Pair: 1}, {Tail: 0, Head: 1, Lower: 5, Pair: 1, InForce: true}}
	if got := slices.Collect(r.Activities()); !slices.Equal(got, want) {
		t.Errorf("activities %+v, want %+v", got, want)
	}
	if _, err := New(n, tension.Timetable{10, 40}, 60, 0, 999*3600); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("a huge window gives the error %v", err)
	}
}

func TestClock(t *testing.T) {
	for text, want := range map[string]string{"6:00": "06:00:00", "25:30:15": "25:30:15", "6": "", "06:60": "", "-1:00": "", "6:00pm": ""} {
		if clock, err := ParseClock(text); (err != nil) != (want == "") || err == nil && clock.String() != want {
			t.Errorf("%q gives %s, %v", text, clock, err)
		}
	}
	halfMinutes := scale(2)
	if first, last := halfMinutes.window(31, 119); first != 2 || last != 3 || halfMinutes.clock(last) != 90 {
		t.Errorf("the window from 0:00:31 to 0:01:59 has the times %d to %d", first, last)
	}
}
