// Package trips reads a timetable as trains that call at stations, and lays it
// out as passengers know it: a table for each line, and each station's departures.
// It needs only the events' labels and the drive and wait activities.
package trips

import (
	"slices"

	"heur/internal/cyclic"
	"heur/internal/labels"
	"heur/tension"
)

// Trip is one train's way from its first call to its last. It runs once in each Period.
type Trip struct {
	Line, Direction string
	// Route is the name that passengers know, which branches and short turns share.
	Route  string
	Period int
	// Calls has at least two entries. A station may come more than once.
	Calls []Call
	// Legs are its drive and wait activities, in order.
	Legs []int
}

// Call is a trip's visit to a station, with or without a stop.
type Call struct {
	Stop, Platform string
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

// Duration returns the time from start to end.
func (t *Trip) Duration() int { return t.Last().Arrives - t.First().Departs }

// runsLike reports whether two trips differ only in when they start.
func (t *Trip) runsLike(other *Trip) bool {
	later := other.First().Departs - t.First().Departs
	return slices.EqualFunc(t.Calls, other.Calls, func(a, b Call) bool {
		return a.Stop == b.Stop && a.Alight == b.Alight && a.Board == b.Board && a.Arrives+later == b.Arrives && a.Departs+later == b.Departs
	})
}

// Trace returns the timetable's trips, in the order of their first events. It
// follows the legs from each terminus, and then round what is left: rings with no end.
// Where a train splits or joins another, the branch is a trip of its own.
func Trace(n *tension.Network, t tension.Timetable, known *labels.Labels) []Trip {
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
				trip := newTrip(n, t, known, takeLegs(n, leaving, start))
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

func newTrip(n *tension.Network, t tension.Timetable, known *labels.Labels, legs []int) Trip {
	start := n.Activities[legs[0]].Tail
	trip := Trip{Line: n.Events[start].Line, Direction: n.Events[start].Direction, Period: n.EventPeriod(start), Legs: legs}
	trip.Route = known.RouteName(trip.Line)
	time := cyclic.Mod(t[start], trip.Period)
	reach := func(e int) {
		trip.Calls = append(trip.Calls, Call{
			Stop: n.Events[e].Stop, Platform: known.Platforms[e], Arrival: e, Departure: e, Arrives: time, Departs: time, Alight: !n.Events[e].Closed, Board: !n.Events[e].Closed,
		})
	}
	reach(start)
	for _, leg := range legs {
		a, here := &n.Activities[leg], &trip.Calls[len(trip.Calls)-1]
		time += a.Lower + cyclic.Mod(t[a.Head]-t[a.Tail]-a.Lower, n.Modulus(leg))
		if a.Kind != tension.Wait || n.Events[a.Head].Stop != here.Stop {
			reach(a.Head)
			continue
		}
		here.Departure, here.Departs, here.Board = a.Head, time, !n.Events[a.Head].Closed
		if known.Optional[leg] {
			here.Alight, here.Board = time > here.Arrives, time > here.Arrives
		}
	}
	trip.Calls[0].Alight, trip.Calls[len(trip.Calls)-1].Board = false, false
	return trip
}

// Routes returns the names of the trips' routes, in the order of [CompareNames].
func Routes(all []Trip) []string {
	routes := make([]string, len(all))
	for i := range all {
		routes[i] = all[i].Route
	}
	slices.SortFunc(routes, CompareNames)
	return slices.Compact(routes)
}
