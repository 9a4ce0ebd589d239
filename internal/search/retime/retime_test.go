package retime

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"heur/internal/cyclic"
	"heur/tension"
)

// town builds a network round a timetable, so that this is valid.
type town struct {
	*tension.Network
	rng   *rand.Rand
	times tension.Timetable
}

func (b *town) event(kind tension.Kind, stop, time int) int {
	b.Events = append(b.Events, tension.Event{Kind: kind, Stop: fmt.Sprint(stop)})
	b.times = append(b.times, cyclic.Mod(time, b.Period))
	return len(b.times) - 1
}

// join allows so much less and more than the timetable's duration.
func (b *town) join(kind tension.Kind, tail, head, less, more int) int {
	duration := cyclic.Mod(b.times[head]-b.times[tail], b.Period)
	lower := max(0, duration-less)
	b.Activities = append(b.Activities, tension.Activity{Kind: kind, Tail: tail, Head: head, Lower: lower, Upper: min(duration+more, lower+b.Period-1)})
	return len(b.Activities) - 1
}

// trip runs through the stops, and returns its events.
func (b *town) trip(stops []int, leaves int) []int {
	events := []int{b.event(tension.Departure, stops[0], leaves)}
	for i, stop := range stops[1:] {
		last := events[len(events)-1]
		arrival := b.event(tension.Arrival, stop, b.times[last]+1+(stop+stops[i])%3)
		b.join(tension.Drive, last, arrival, 0, 0)
		events = append(events, arrival)
		if i < len(stops)-2 {
			events = append(events, b.event(tension.Departure, stop, b.times[arrival]))
			b.join(tension.Wait, arrival, arrival+1, 0, stop%2)
		}
	}
	return events
}

// line adds some trains in each direction, which are mirror images, and their turnarounds.
func (b *town) line(stops []int, trains int) {
	var there, back [][]int
	first, reversed := b.rng.IntN(b.Period), slices.Clone(stops)
	slices.Reverse(reversed)
	for k := range trains {
		out := b.trip(stops, first+k*b.Period/trains)
		there, back = append(there, out), append(back, b.trip(reversed, -b.times[out[len(out)-1]]))
		if k > 0 {
			b.join(tension.Sync, there[0][0], out[0], 0, b.rng.IntN(2))
		}
		for i := 0; b.Symmetry != nil && i < len(out); i++ {
			b.Symmetry.Pairs = append(b.Symmetry.Pairs, [2]int{out[i], back[k][len(out)-1-i]})
		}
	}
	for _, sides := range [][2][][]int{{there, back}, {back, there}} {
		choice := tension.Choice{Exclusive: true}
		for _, from := range sides[0] {
			var ways []int
			for _, to := range sides[1] {
				ways = append(ways, b.join(tension.Turnaround, from[len(from)-1], to[0], b.Period, b.Period))
			}
			choice.Ways = append(choice.Ways, ways)
			b.Demand.Journeys.Through = append(b.Demand.Journeys.Through, ways...)
		}
		b.Choices = append(b.Choices, choice)
	}
}

// rules adds a cap on the fleet, prices, a charge, a soft requirement, a headway and a held event.
func (b *town) rules() {
	fleet, events := tension.Limit{}, len(b.Events)
	for i := range b.Activities {
		if b.Activities[i].Kind != tension.Sync {
			fleet.Terms = append(fleet.Terms, tension.Term{Activity: i, Factor: 1})
			b.Activities[i].Price = 0.25
		}
	}
	b.Limits = []tension.Limit{fleet}
	b.Limits[0].Max = b.Usage(b.Tensions(b.times))[0]
	b.join(tension.Headway, b.rng.IntN(events), b.rng.IntN(events), 1, b.Period/2)
	charged := b.join("", b.rng.IntN(events), b.rng.IntN(events), b.Period, b.Period)
	b.Charges = []tension.Charge{{Price: 3, Triggers: []tension.Trigger{{Activity: charged, Upper: b.Period / 2}}}}
	helper := b.event("", 0, b.rng.IntN(b.Period))
	b.join("", b.rng.IntN(events), helper, 1, 1)
	soft := b.join("", helper, b.rng.IntN(events), b.Period, b.Period)
	b.Activities[soft].Price = 2
	origin := b.event("", 0, 0)
	b.Events[origin].Origin = true
	b.join("", origin, b.rng.IntN(events), b.rng.IntN(2), b.rng.IntN(2))
}

func newTown(seed uint64, period, stops, lines, calls, trains int) *town {
	b := &town{rng: rand.New(rand.NewPCG(seed, 7)), Network: &tension.Network{
		Period: period, Scale: 0.5, Offset: 3,
		Demand: &tension.Demand{ChangePenalty: 1, Journeys: &tension.Journeys{ChangeTime: 1, Seated: 2}},
	}}
	if seed%3 == 0 {
		b.Symmetry = &tension.Symmetry{}
	}
	for range lines {
		b.line(b.rng.Perm(stops)[:calls], 1+b.rng.IntN(trains))
	}
	b.rules()
	for from := range stops {
		for to := range stops {
			b.Demand.Trips = append(b.Demand.Trips, tension.Trip{From: fmt.Sprint(from), To: fmt.Sprint(to), Passengers: float64(b.rng.IntN(5))})
		}
	}
	return b
}

// judge fails unless the timetable is valid and has this objective.
func judge(t *testing.T, n *tension.Network, times tension.Timetable, objective float64) {
	t.Helper()
	want, _ := n.Objective(times)
	if verdict := n.Check(times); !verdict.Valid() || objective != want {
		t.Fatalf("verdict %+v, objective %v, want %v", verdict, objective, want)
	}
}

func TestEveryReportedTimetableIsValidAndBetter(t *testing.T) {
	for seed := range uint64(30) {
		b := newTown(seed, 12, 8+int(seed%2)*40, 6, 6, 3)
		last, _ := b.Objective(b.times)
		judge(t, b.Network, b.times, last)
		first := last
		best, objective := Improve(t.Context(), b.Network, b.times, Options{
			Workers: 1 + int(seed%4), Seed: seed, Iterations: 600,
			OnBest: func(times tension.Timetable, objective float64) {
				judge(t, b.Network, times, objective)
				if objective >= last {
					t.Fatalf("seed %d: %v follows %v", seed, objective, last)
				}
				last = objective
			},
		})
		judge(t, b.Network, best, objective)
		if objective != last || objective >= first {
			t.Errorf("seed %d: from %v to %v, but the last report was %v", seed, first, objective, last)
		}
	}
}

// optimum tries every valid timetable.
func optimum(n *tension.Network, times tension.Timetable, event int) float64 {
	if event == len(times) {
		if !n.Check(times).Valid() {
			return math.Inf(1)
		}
		objective, _ := n.Objective(times)
		return objective
	}
	best := math.Inf(1)
	for times[event] = range n.Period {
		broken := func(a tension.Activity) bool {
			return max(a.Tail, a.Head) == event && a.Lower+cyclic.Mod(times[a.Head]-times[a.Tail]-a.Lower, n.Period) > a.Upper
		}
		if !slices.ContainsFunc(n.Activities, broken) && (!n.Events[event].Origin || times[event] == 0) {
			best = min(best, optimum(n, times, event+1))
		}
	}
	return best
}

func TestSmallTownsEndAtTheOptimum(t *testing.T) {
	for seed := range uint64(12) {
		b := newTown(seed, 5, 3, 2, 2, 1)
		_, got := Improve(t.Context(), b.Network, b.times, Options{Seed: seed, Iterations: 10_000})
		if want := optimum(b.Network, slices.Clone(b.times), 0); math.Abs(got-want) > 1e-9 {
			t.Errorf("seed %d: objective %v, want %v", seed, got, want)
		}
	}
}

func TestAMoveCostsWhatTheNetworkSays(t *testing.T) {
	for seed := range uint64(20) {
		b := newTown(seed, 12, 8, 4, 4, 3)
		m := newMover(newGuide(newGraph(b.Network, b.times)), b.rng)
		before := b.ObjectiveFor(b.Tensions(b.times), 0)
		for range 200 {
			steps := m.propose()
			m.apply(steps, 1)
			times := m.timetable(m.shifts)
			verdict, rise := b.Check(times), b.ObjectiveFor(b.Tensions(times), 0)-before
			if verdict.Valid() != m.allows(steps) || len(verdict.Activities)+len(verdict.Pairs) > 0 || rise != b.Scale*m.cost {
				t.Fatalf("seed %d: allowed %v at a cost of %v, but the verdict is %+v at %v", seed, m.allows(steps), b.Scale*m.cost, verdict, rise)
			}
			if !verdict.Valid() {
				m.apply(steps, -1)
			}
		}
	}
}

func TestOneWorkerRepeatsItself(t *testing.T) {
	b, o := newTown(1, 12, 40, 8, 8, 2), Options{Seed: 5, Iterations: 500}
	first, _ := Improve(t.Context(), b.Network, b.times, o)
	if second, _ := Improve(t.Context(), b.Network, b.times, o); !slices.Equal(first, second) {
		t.Error("two runs differ")
	}
}

func TestStagesOnASampleKeepOnlyTrueGains(t *testing.T) {
	b := newTown(1, 12, 100, 20, 12, 2)
	s := newSearch(b.Network, b.times, Options{Workers: 2})
	first := s.objective
	for i := range 6 {
		before, st := s.objective, s.newStage(phase{sample: 2}, 0, i)
		st.proposals.Store(30)
		s.inParallel(func(w *worker) { w.anneal(t.Context(), st) })
		s.finish(t.Context(), st)
		judge(t, b.Network, s.best, s.objective)
		if s.objective > before {
			t.Fatalf("%v follows %v", s.objective, before)
		}
	}
	if s.objective == first {
		t.Error("nothing was gained")
	}
}

func TestTheGuidePricesAChangeByTheNextTrain(t *testing.T) {
	b := &town{Network: &tension.Network{Period: 12, Demand: &tension.Demand{
		Trips: []tension.Trip{{From: "0", To: "2", Passengers: 10}}, Journeys: &tension.Journeys{ChangeTime: 1},
	}}}
	b.trip([]int{0, 1}, 0)
	b.join(tension.Sync, b.trip([]int{1, 2}, 5)[0], b.trip([]int{1, 2}, 11)[0], 0, 0)
	s := newSearch(b.Network, b.times, Options{})
	s.teach(t.Context(), 1)
	m := s.workers[0].mover
	for range 50 {
		steps := m.propose()
		estimate := m.estimate()
		m.apply(steps, 1)
		objective, _ := b.Objective(m.timetable(m.shifts))
		m.apply(steps, -1)
		if want := objective - s.objective; math.Abs(estimate-want) > 1e-6 {
			t.Fatalf("%v is estimated at %v, want %v", steps, estimate, want)
		}
	}
}

func TestGuidedAndScrambledStagesKeepTheRules(t *testing.T) {
	b := newTown(2, 12, 40, 10, 8, 2)
	s := newSearch(b.Network, b.times, Options{Workers: 2})
	first := s.objective
	s.cool(t.Context(), phase{guided: true, stages: 10, lesson: 1, iterations: 3000})
	s.scramble(t.Context())
	judge(t, b.Network, s.best, s.objective)
	judge(t, b.Network, s.timetable(s.shifts), s.objectiveOf(s.timetable(s.shifts), s.times))
	if s.objective == first {
		t.Error("nothing was gained")
	}
}

func TestTravelTimeIsImprovedToo(t *testing.T) {
	b := newTown(1, 12, 5, 4, 5, 2)
	b.Demand.Journeys = nil
	for from, arrival := range b.Events {
		for to, departure := range b.Events {
			if arrival.Kind == tension.Arrival && departure.Kind == tension.Departure && arrival.Stop == departure.Stop {
				b.Activities = append(b.Activities, tension.Activity{Kind: tension.Change, Tail: from, Head: to, Lower: 1, Upper: b.Period})
			}
		}
	}
	first, _ := b.Objective(b.times)
	best, objective := Improve(t.Context(), b.Network, b.times, Options{Iterations: 1000})
	judge(t, b.Network, best, objective)
	if objective >= first {
		t.Errorf("from %v to %v", first, objective)
	}
}

func TestItEndsWithTheContextOrWhenNothingCanMove(t *testing.T) {
	b, forever := newTown(1, 12, 8, 3, 4, 1), Options{Time: time.Hour}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	best, objective := Improve(ctx, b.Network, b.times, forever)
	judge(t, b.Network, best, objective)

	for e := range b.Origin() { // two windows that leave one time
		b.join("", b.Origin(), e, 0, 1)
		b.Activities = append(b.Activities, tension.Activity{Tail: b.Origin(), Head: e, Lower: b.times[e] - 1, Upper: b.times[e]})
	}
	if best, _ = Improve(t.Context(), b.Network, b.times, forever); !slices.Equal(best, b.times) {
		t.Error("a held timetable has moved")
	}
}
