package journeys_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"heur/internal/cyclic"
	"heur/internal/demand/journeys"
	"heur/tension"
)

func pick[T any](rng *rand.Rand, values ...T) T { return values[rng.IntN(len(values))] }

// draw returns a network with all that the rules allow, and a valid timetable.
func draw(seed uint64) (*tension.Network, tension.Timetable) {
	rng := rand.New(rand.NewPCG(seed, 1))
	stops, longest := pick(rng, 3, 5, 8), pick(rng, 1, 2, 9, 9, 40_000)
	if seed%80 == 0 {
		stops = 45 // more than a block
	}
	stop := func() string { return fmt.Sprint("s", rng.IntN(stops)) }
	rules := &tension.Journeys{ChangeTime: rng.IntN(3), ChangeTimes: map[string]int{stop(): rng.IntN(15)}, Seated: rng.IntN(8), Longest: pick(rng, 0, 0, 0, 9, 25, 90_000)}
	n := &tension.Network{
		Period: pick(rng, 1, 4, 7, 12),
		Demand: &tension.Demand{ChangePenalty: pick(rng, 0, 0, 5, 2.5, 0.3, math.Pi, 70_000), Journeys: rules},
	}
	event := func(kind tension.Kind, stop string) int {
		n.Events = append(n.Events, tension.Event{Kind: kind, Stop: stop, Closed: rng.IntN(8) == 0})
		return len(n.Events) - 1
	}
	join := func(kind tension.Kind, tail, head, lower int) int {
		n.Activities = append(n.Activities, tension.Activity{Kind: kind, Tail: tail, Head: head, Lower: lower, Upper: lower + n.Period - 1})
		return len(n.Activities) - 1
	}
	var t tension.Timetable
	var firsts, lasts []int
	for range 2 + rng.IntN(stops) {
		at := event(tension.Departure, stop())
		firsts, t = append(firsts, at), append(t, rng.IntN(50)-25)
		for k := range 1 + 2*rng.IntN(4) {
			kind, next, time := tension.Drive, tension.Event{Kind: tension.Arrival, Stop: stop()}, rng.IntN(longest)
			if k%2 == 1 {
				kind, next, time = tension.Wait, tension.Event{Kind: tension.Departure, Stop: n.Events[at].Stop}, 0
			}
			join(kind, at, event(next.Kind, next.Stop), time)
			t = append(t, t[at]+time+pick(rng, 0, 0, 0, 2))
			at++
		}
		lasts = append(lasts, at)
	}
	for range rng.IntN(3) {
		join(pick(rng, tension.Drive, tension.Change, tension.Headway), rng.IntN(len(t)), rng.IntN(len(t)), rng.IntN(3))
	}
	for range rng.IntN(4) {
		ways := []int{join(tension.Turnaround, pick(rng, lasts...), pick(rng, firsts...), rng.IntN(3))}
		if rng.IntN(2) == 0 {
			ways = append(ways, join(tension.Turnaround, n.Activities[ways[0]].Tail, pick(rng, firsts...), 0))
			n.Choices = append(n.Choices, tension.Choice{Ways: [][]int{ways}})
		}
		rules.Through = append(rules.Through, ways...)
	}
	for range rng.IntN(stops) {
		rules.Walks = append(rules.Walks, tension.Walk{From: stop(), To: stop(), Time: rng.IntN(longest + 9)})
	}
	for range 6 * stops {
		n.Demand.Trips = append(n.Demand.Trips, tension.Trip{From: stop(), To: stop(), Passengers: float64(rng.IntN(9)) / 2})
	}
	return n, t
}

// plainMean follows the definition, step by step of the period. It is infinite without a route.
func plainMean(n *tension.Network, t tension.Timetable, trip tension.Trip, longest float64, through func(activity int) bool) float64 {
	rules, x := n.Demand.Journeys, n.Tensions(t)
	walks := func(from string) []tension.Walk {
		all := append(slices.Clone(rules.Walks), tension.Walk{From: from, To: from})
		return slices.DeleteFunc(all, func(w tension.Walk) bool { return w.From != from })
	}
	onBoard := slices.Repeat([]float64{math.Inf(1)}, len(t))
	// onFoot is the time to the destination for one who is at a stop now, and needs some time to get ready.
	onFoot := func(stop string, now, ready int, penalty float64) float64 {
		best := math.Inf(1)
		for _, w := range walks(stop) {
			if w.To == trip.To {
				best = min(best, float64(w.Time))
			}
			for e, event := range n.Events {
				if event.Kind != tension.Departure || event.Closed || event.Stop != w.To {
					continue
				}
				wait := max(w.Time, ready)
				for cyclic.Mod(now+wait-t[e], n.Period) != 0 {
					wait++
				}
				best = min(best, float64(wait)+penalty+onBoard[e])
			}
		}
		return best
	}
	for before := []float64(nil); !slices.Equal(before, onBoard); {
		before = slices.Clone(onBoard)
		for e, event := range n.Events {
			if event.Kind == tension.Arrival && !event.Closed {
				ready, listed := rules.ChangeTimes[event.Stop]
				if !listed {
					ready = rules.ChangeTime
				}
				onBoard[e] = min(onBoard[e], onFoot(event.Stop, t[e], ready, n.Demand.ChangePenalty))
			}
		}
		for i, a := range slices.Backward(n.Activities) {
			if a.Kind == tension.Drive || a.Kind == tension.Wait || slices.Contains(rules.Through, i) && through(i) {
				onBoard[a.Tail] = min(onBoard[a.Tail], float64(x[i])+onBoard[a.Head])
			}
		}
	}
	sum := 0.0
	for now := range n.Period {
		sum += min(onFoot(trip.From, now, 0, 0), longest)
	}
	return sum / float64(n.Period)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestMeasureAgreesWithTheDefinition(t *testing.T) {
	for seed := range uint64(240) {
		n, times := draw(seed)
		if err := n.Validate(); err != nil {
			t.Fatal(err)
		}
		x, seated := n.Tensions(times), n.Demand.Journeys.Seated
		idle := n.Idle(x)
		always := func(a int) bool {
			chosen := slices.ContainsFunc(n.Choices, func(c tension.Choice) bool { return slices.Contains(c.Ways[0], a) })
			return !chosen && n.Activities[a].Upper <= seated
		}
		m := n.JourneyMeasure()
		means := m.TripTimes(times)
		var total, passengers float64
		var unrouted []int
		for i, trip := range n.Demand.Trips {
			want := math.NaN()
			travels := trip.Passengers > 0 && trip.From != trip.To
			routed := travels && !math.IsInf(plainMean(n, times, trip, math.Inf(1), always), 1)
			if travels && !routed {
				unrouted = append(unrouted, i)
			}
			if longest := float64(n.Demand.Journeys.Longest); routed || travels && longest > 0 {
				want = plainMean(n, times, trip, cmp.Or(longest, math.Inf(1)), func(a int) bool { return x[a] <= seated && !idle[a] })
				total += trip.Passengers * want
				passengers += trip.Passengers
			}
			if !near(means[i], want) && (!math.IsNaN(means[i]) || !math.IsNaN(want)) {
				t.Fatalf("seed %d: %v takes %v, want %v", seed, trip, means[i], want)
			}
		}
		got, err := n.Objective(times)
		if err != nil || !near(got, total) || m.Passengers() != passengers || !slices.Equal(m.Unrouted(), unrouted) {
			t.Fatalf("seed %d: time %v (%v) of %v passengers, without %v; want %v of %v, without %v",
				seed, got, err, m.Passengers(), m.Unrouted(), total, passengers, unrouted)
		}
		if bound := m.LowerBound(context.Background()); !(bound <= total*(1+1e-12)) {
			t.Fatalf("seed %d: the bound %v is above the time %v", seed, bound, total)
		}
	}
}

// With a period of one step and no walks nobody waits at the start, so the flows hold all the time.
func TestFlowsAccountForTheTime(t *testing.T) {
	for seed := range uint64(400) {
		n, times := draw(seed)
		n.Period, n.Demand.Journeys.Walks, n.Demand.Journeys.Longest = 1, nil, 0
		m, x := n.JourneyMeasure(), n.Tensions(times)
		flows, got := m.Flows(times), 0.0
		for a, load := range flows.Loads {
			got += load * float64(x[a])
		}
		for _, c := range flows.Changes {
			got += c.Passengers * (float64(c.Time) + n.Demand.ChangePenalty)
		}
		if want := m.Time(times); !near(got, want) {
			t.Fatalf("seed %d: the flows take %v, want %v", seed, got, want)
		}
	}
}

// feeder has two trains of 10 minutes from a to b, and one of 5 from b to c, in a unit of so many steps a minute.
func feeder(minute int, trips ...tension.Trip) (*tension.Network, tension.Timetable) {
	n := &tension.Network{
		Period: 60 * minute,
		Demand: &tension.Demand{Trips: trips, ChangePenalty: float64(5 * minute), Journeys: &tension.Journeys{ChangeTime: 2 * minute}},
	}
	var t tension.Timetable
	for _, train := range []struct {
		from, to      string
		leaves, takes int
	}{{"a", "b", 0, 10}, {"a", "b", 20, 10}, {"b", "c", 35, 5}} {
		n.Activities = append(n.Activities, tension.Activity{Kind: tension.Drive, Tail: len(t), Head: len(t) + 1, Lower: train.takes * minute, Upper: train.takes * minute})
		n.Events = append(n.Events, tension.Event{Kind: tension.Departure, Stop: train.from}, tension.Event{Kind: tension.Arrival, Stop: train.to})
		t = append(t, train.leaves*minute, (train.leaves+train.takes)*minute)
	}
	return n, t
}

func TestAWorkedExampleAtEachResolution(t *testing.T) {
	for _, minute := range []int{1, 60, 500, 1440} {
		n, times := feeder(minute, tension.Trip{From: "a", To: "b", Passengers: 6}, tension.Trip{From: "a", To: "c", Passengers: 1})
		m, unit := n.JourneyMeasure(), float64(minute)
		// The mean wait is half a step less than in continuous time.
		toB, toC := (10+(20*10+40*20)/60.0)*unit-0.5, (30+20+5)*unit-0.5
		if got := m.TripTimes(times); !near(got[0], toB) || !near(got[1], toC) {
			t.Errorf("%d steps a minute: trips take %v, want %v and %v", minute, got, toB, toC)
		}
		if got, want := m.LowerBound(context.Background()), 6*(25*unit-0.5)+37*unit-0.5; !near(got, want) {
			t.Errorf("%d steps a minute: bound %v, want %v", minute, got, want)
		}
	}
}

func TestFlowsFollowTheGaps(t *testing.T) {
	n, times := feeder(1, tension.Trip{From: "a", To: "b", Passengers: 60}, tension.Trip{From: "b", To: "c", Passengers: 120})
	n.Demand.Journeys.Walks = []tension.Walk{{From: "b", To: "c", Time: 8}} // slower than a wait of 0, 1 or 2
	if got, want := n.JourneyMeasure().Flows(times).Loads, []float64{40, 20, 6}; !slices.Equal(got, want) {
		t.Errorf("loads %v, want %v", got, want)
	}
}

// Both trains from a reach the one to c, the first with 23 minutes to spare and the second with 3.
func TestTiesGoToTheLatestDepartureExceptForASearch(t *testing.T) {
	n, times := feeder(1, tension.Trip{From: "a", To: "c", Passengers: 60})
	m := n.JourneyMeasure()
	onTime := journeys.Change{Arrival: 3, Departure: 4, Least: 2, Time: 5, Passengers: 60}
	if got := m.Flows(times); !slices.Equal(got.Loads, []float64{0, 60, 60}) || !slices.Equal(got.Changes, []journeys.Change{onTime}) {
		t.Errorf("the flows are %v, want all on the second train", got)
	}
	scan := m.NewScan()
	scan.Set(journeys.Schedule{Times: times, Durations: n.Tensions(times)})
	if got, want := scan.Flows(slices.Values([]int{0})).Loads, []float64{40, 20, 60}; !slices.Equal(got, want) {
		t.Errorf("a search gets the loads %v, want %v", got, want)
	}
}

func TestValidateNamesTheCause(t *testing.T) {
	for want, spoil := range map[string]func(*tension.Network, *tension.Journeys){
		"change time -1 is":   func(_ *tension.Network, j *tension.Journeys) { j.ChangeTime = -1 },
		"change time -1 at b": func(_ *tension.Network, j *tension.Journeys) { j.ChangeTimes = map[string]int{"b": -1} },
		"seated time":         func(_ *tension.Network, j *tension.Journeys) { j.Seated = -1 },
		"walk from a to b": func(_ *tension.Network, j *tension.Journeys) {
			j.Walks = []tension.Walk{{From: "a", To: "b", Time: -1}}
		},
		"on activity 3":        func(_ *tension.Network, j *tension.Journeys) { j.Through = []int{3} },
		"negative lower bound": func(n *tension.Network, _ *tension.Journeys) { n.Activities[0].Lower = -1 },
		"one period":           func(n *tension.Network, _ *tension.Journeys) { n.Events[0].Period = 30 },
		"6001 origins": func(n *tension.Network, j *tension.Journeys) {
			for i := range 6001 {
				j.Walks = append(j.Walks, tension.Walk{From: fmt.Sprint(i), To: fmt.Sprint(i + 1)})
				n.Demand.Trips = append(n.Demand.Trips, tension.Trip{From: fmt.Sprint(i), To: fmt.Sprint(i + 1), Passengers: 1})
			}
		},
	} {
		n, _ := feeder(1)
		spoil(n, n.Demand.Journeys)
		if err := n.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
