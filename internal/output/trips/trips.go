// Package trips reads a timetable as trains that call at stations, and lays it
// out as passengers know it: a table for each line, and each station's departures.
// It needs only the events' labels and the drive and wait activities.
package trips

import (
	"cmp"
	"slices"
	"strings"

	"heur/internal/cyclic"
	"heur/tension"
)

// Trip is one train's way from its first call to its last. It runs once in each Period.
type Trip struct {
	Line, Direction string
	Period          int
	// Calls has at least two entries. A station may come more than once.
	Calls []Call
	// Legs are its drive and wait activities, in order.
	Legs []int
}

// Call is a trip's visit to a station, with or without a stop.
type Call struct {
	Stop string
	// Arrival and Departure are events. A trip's first and last call have the same in both.
	Arrival, Departure int
	// Arrives and Departs rise along the trip, which starts within its first period.
	Arrives, Departs int
	// Alight and Board say what passengers may do. A train that passes allows neither.
	Alight, Board bool
}

// First returns the call at which the trip starts.
func (t *Trip) First() Call { return t.Calls[0] }

// Last returns the call at which the trip ends.
func (t *Trip) Last() Call { return t.Calls[len(t.Calls)-1] }

// Trace returns the timetable's trips, in the order of their first events. It
// follows the legs from each terminus, and then round what is left: rings with no end.
// Where a train splits or joins another, the branch is a trip of its own.
func Trace(n *tension.Network, t tension.Timetable) []Trip {
	leaving, entered := make([][]int, len(n.Events)), make([]bool, len(n.Events))
	for i, a := range n.Activities {
		if isLeg(n, a) {
			leaving[a.Tail] = append(leaving[a.Tail], i)
			entered[a.Head] = true
		}
	}
	var all []Trip
	for _, midway := range []bool{false, true} {
		for start, event := range n.Events {
			if entered[start] != midway || midway && event.Kind == tension.Arrival {
				continue
			}
			for len(leaving[start]) > 0 {
				trip := newTrip(n, t, takeLegs(n, leaving, start))
				if len(trip.Calls) > 1 {
					all = append(all, trip)
				}
			}
		}
	}
	return all
}

// isLeg says whether a train of one line drives or waits on the activity, between known stops.
func isLeg(n *tension.Network, a tension.Activity) bool {
	if a.Kind != tension.Drive && a.Kind != tension.Wait {
		return false
	}
	tail, head := &n.Events[a.Tail], &n.Events[a.Head]
	return tail.Stop != "" && head.Stop != "" && tail.Line != "" && tail.Line == head.Line
}

// takeLegs removes a chain of legs from those that leave each event, and returns it.
func takeLegs(n *tension.Network, leaving [][]int, event int) []int {
	var legs []int
	for len(leaving[event]) > 0 {
		leg := leaving[event][0]
		leaving[event] = leaving[event][1:]
		legs = append(legs, leg)
		event = n.Activities[leg].Head
	}
	return legs
}

func newTrip(n *tension.Network, t tension.Timetable, legs []int) Trip {
	start := n.Activities[legs[0]].Tail
	trip := Trip{Line: n.Events[start].Line, Direction: n.Events[start].Direction, Period: n.EventPeriod(start), Legs: legs}
	time := cyclic.Mod(t[start], trip.Period)
	reach := func(e int) {
		trip.Calls = append(trip.Calls, Call{Stop: n.Events[e].Stop, Arrival: e, Departure: e, Arrives: time, Departs: time})
	}
	reach(start)
	for _, leg := range legs {
		a, here := &n.Activities[leg], &trip.Calls[len(trip.Calls)-1]
		time += a.Lower + cyclic.Mod(t[a.Head]-t[a.Tail]-a.Lower, n.Modulus(leg))
		if a.Kind == tension.Wait && n.Events[a.Head].Stop == here.Stop {
			here.Departure, here.Departs = a.Head, time
		} else {
			reach(a.Head)
		}
	}
	for i := range trip.Calls {
		c := &trip.Calls[i]
		c.Alight = i > 0 && !n.Events[c.Arrival].Closed
		c.Board = i < len(trip.Calls)-1 && !n.Events[c.Departure].Closed
	}
	return trip
}

// Lines returns the names of the trips' lines, in the order of [CompareNames].
func Lines(all []Trip) []string {
	lines := make([]string, len(all))
	for i := range all {
		lines[i] = all[i].Line
	}
	slices.SortFunc(lines, CompareNames)
	return slices.Compact(lines)
}

// CompareNames orders names by the alphabet, and the numbers in them by value: S2 comes before S10.
func CompareNames(a, b string) int {
	for x, y := a, b; x != y && x != "" && y != ""; {
		p, q := leadingRun(x), leadingRun(y)
		order := strings.Compare(strings.ToLower(p), strings.ToLower(q))
		if isDigit(rune(p[0])) && isDigit(rune(q[0])) {
			order = cmp.Or(len(p)-len(q), order)
		}
		if order != 0 {
			return order
		}
		x, y = x[len(p):], y[len(q):]
	}
	return cmp.Or(len(a)-len(b), strings.Compare(a, b))
}

// leadingRun returns the digits that text starts with, or else all up to its first digit.
func leadingRun(text string) string {
	end := strings.IndexFunc(text, func(r rune) bool { return isDigit(r) != isDigit(rune(text[0])) })
	if end < 0 {
		return text
	}
	return text[:end]
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }
