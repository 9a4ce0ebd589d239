// Package rollout turns a periodic timetable into the aperiodic events and
// activities of a time window, as in section 3 of Grafe and Schöbel, "Solving the
// Periodic Scheduling Problem: An Assignment Approach in Non-Periodic Networks" (2021).
package rollout

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// maxRows bounds the number of events, and that of activities.
const maxRows = 20_000_000

// Rollout is a timetable over a window. Time 0 of the timetable is midnight.
// The origin, which only marks that time, is left out with its activities.
type Rollout struct {
	// Events are in order of time.
	Events []Event

	n         *tension.Network
	scale     scale
	durations tension.Tensions
	of        [][]int // the occurrences of each periodic event, as indices into Events
}

// Event is one occurrence of a periodic event.
type Event struct{ Periodic, Time int }

// Activity is one occurrence of a periodic activity. Tail and Head are indices into [Rollout.Events].
type Activity struct {
	Periodic     int
	Tail, Head   int
	Lower, Upper int
	// Pair numbers the pairs of headways from 1, and is 0 for other activities. A
	// pair has both orders of two events, no upper bound, and one activity in force.
	Pair    int
	InForce bool
}

// New rolls out a valid timetable between two clock times, both included.
func New(n *tension.Network, t tension.Timetable, unitsPerMinute float64, from, to Clock) (*Rollout, error) {
	if err := checkWindow(from, to); err != nil {
		return nil, err
	}
	r := &Rollout{n: n, scale: scale(unitsPerMinute), durations: n.Tensions(t), of: make([][]int, len(n.Events))}
	first, last := r.scale.window(from, to)
	if r.mostRows(last-first) > maxRows {
		return nil, fmt.Errorf("the window may hold more than the limit of %d events or activities: choose a shorter one", maxRows)
	}
	for e, event := range n.Events {
		period := n.EventPeriod(e)
		for time := first + cyclic.Mod(t[e]-first, period); time <= last && !event.Origin; time += period {
			r.Events = append(r.Events, Event{e, time})
		}
	}
	slices.SortStableFunc(r.Events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	for i, event := range r.Events {
		r.of[event.Periodic] = append(r.of[event.Periodic], i)
	}
	return r, nil
}

// mostRows bounds the longer of the two lists for a window of the given length.
func (r *Rollout) mostRows(length int) float64 {
	occurrences := func(e int) float64 { return float64(length/r.n.EventPeriod(e) + 1) }
	var events, activities float64
	for e := range r.n.Events {
		events += occurrences(e)
	}
	for i, a := range r.n.Activities {
		if _, ok := r.separation(i); ok {
			activities += 2 * occurrences(a.Tail) * occurrences(a.Head)
		} else {
			activities += occurrences(a.Tail)
		}
	}
	return max(events, activities)
}

// Activities yields the activities that have both ends in the window, in the order of the periodic ones.
func (r *Rollout) Activities() iter.Seq[Activity] {
	return func(yield func(Activity) bool) {
		pairs, done := 0, make(map[separation]bool)
		for i := range r.n.Activities {
			var occurrences []Activity
			if s, ok := r.separation(i); !ok {
				occurrences = r.repeat(i)
			} else if !done[s.reversed()] { // networks often state a headway from both sides
				occurrences, done[s] = r.pairUp(i, s, pairs), true
				pairs += len(occurrences) / 2
			}
			for _, a := range occurrences {
				if !yield(a) {
					return
				}
			}
		}
	}
}

// repeat joins each occurrence of the tail to the head that follows after the timetable's duration.
func (r *Rollout) repeat(i int) []Activity {
	a := r.n.Activities[i]
	var all []Activity
	for _, tail := range r.of[a.Tail] {
		k, found := slices.BinarySearchFunc(r.of[a.Head], r.Events[tail].Time+r.durations[i], func(e, time int) int {
			return cmp.Compare(r.Events[e].Time, time)
		})
		if found {
			all = append(all, Activity{Periodic: i, Tail: tail, Head: r.of[a.Head][k], Lower: a.Lower, Upper: a.Upper, InForce: true})
		}
	}
	return all
}

// separation says that head follows tail by at least after, or tail follows head by at least before.
type separation struct{ tail, head, after, before int }

func (s separation) reversed() separation { return separation{s.head, s.tail, s.before, s.after} }

// separation states a headway as a choice of order. It cannot if the headway lets
// each of its events pass the other, or joins an event to itself.
func (r *Rollout) separation(i int) (separation, bool) {
	a, period := r.n.Activities[i], r.n.Modulus(i)
	after := cyclic.Mod(a.Lower, period)
	before := period - (after + a.Upper - a.Lower)
	return separation{a.Tail, a.Head, after, before}, a.Kind == tension.Headway && a.Tail != a.Head && before >= 0
}

// pairUp gives a pair to every two occurrences of a headway's events, since a delay can bring any two together.
func (r *Rollout) pairUp(i int, s separation, pair int) []Activity {
	var all []Activity
	for _, tail := range r.of[s.tail] {
		for _, head := range r.of[s.head] {
			pair++
			tailFirst := r.Events[head].Time-r.Events[tail].Time >= s.after
			all = append(all,
				Activity{Periodic: i, Tail: tail, Head: head, Lower: s.after, Pair: pair, InForce: tailFirst},
				Activity{Periodic: i, Tail: head, Head: tail, Lower: s.before, Pair: pair, InForce: !tailFirst})
		}
	}
	return all
}
