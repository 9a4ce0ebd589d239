// Package tension states the Periodic Event Scheduling Problem (PESP) and
// judges its solutions. Its check shares no code with the search.
//
// A [Network] has events that repeat every period, and activities that bound
// the time from one event to another. A solution is given either as event times
// (a [Timetable]) or as activity durations ([Tensions]). The network is the whole
// problem: [Network.Check] tests all that must hold, and [Network.Objective] is
// all that is minimised.
package tension

import (
	"fmt"
	"slices"

	"heur/internal/cyclic"
)

// Network is an event-activity network. Times are whole numbers in a unit of
// the caller's choice. Parallel activities, loops and unconnected parts are allowed.
type Network struct {
	Period     int
	Events     []Event
	Activities []Activity
	// Symmetry, if set, restricts the timetable to a symmetric one.
	Symmetry *Symmetry
	// Demand, if set, lets passengers choose their routes by the timetable. Their
	// time then takes the place of the weighted slack, and the weights are not used.
	Demand  *Demand
	Limits  []Limit
	Charges []Charge
	Choices []Choice
	// Scale and Offset put the objective into its user's unit: see [Network.Objective]. A Scale of 0 means 1.
	Scale, Offset float64
}

// Event is something that happens once in each period.
type Event struct {
	ID string
	// Period is the event's own period, a divisor of the network's. Zero means the network's.
	Period int
	// Origin marks the clock's zero: this event's time is 0 in every timetable.
	// Activities that start there fix other events in time. A network has at most one.
	Origin bool

	// The rest describes the event, where that is known.
	Kind       Kind
	Stop       string
	Line       string
	Direction  string // ">" or "<"
	Repetition int    // which of the line's trains within the period, from 1
	// Closed says that nobody boards at this departure, or alights at this arrival: see [Journeys].
	Closed bool
}

// Activity requires that the time from Tail to Head, two indices into
// [Network.Events], lies between Lower and Upper, give or take whole periods.
// Each unit of time above Lower is slack, and costs Weight.
type Activity struct {
	ID           string
	Kind         Kind
	Tail, Head   int
	Lower, Upper int
	Weight       float64
	Source       Source
	// Price is a further cost for each unit of slack. Unlike Weight it stands for
	// no passengers, and so counts beside a [Demand] too.
	Price float64
}

// Kind is the type of an event or activity, in lower case. Files may bring
// other kinds than the ones named here.
type Kind string

// The kinds of events and activities that have a meaning to heur.
const (
	Arrival   Kind = "arrival"
	Departure Kind = "departure"

	Drive      Kind = "drive"
	Wait       Kind = "wait"
	Change     Kind = "change"
	Headway    Kind = "headway"
	Turnaround Kind = "turnaround"
	Sync       Kind = "sync"
)

// Source is the place in a file that something came from. Line counts from 1; zero means unknown.
type Source struct {
	File string
	Line int
}

// String returns "file:line", or as much of it as is known.
func (s Source) String() string {
	if s.Line == 0 {
		return s.File
	}
	return fmt.Sprintf("%s:%d", s.File, s.Line)
}

// Symmetry requires that the times of the two events of each pair add up to
// Sum, modulo the period. Sum is twice the axis, which may thus lie between two
// whole times. An event is in at most one pair.
type Symmetry struct {
	Sum   int
	Pairs [][2]int
	// Narrowed says that its author would accept other pairings too. A solver
	// then calls no timetable optimal, and the network not infeasible.
	Narrowed bool
}

// EventPeriod returns the period with which event e repeats.
func (n *Network) EventPeriod(e int) int {
	if own := n.Events[e].Period; own != 0 {
		return own
	}
	return n.Period
}

// Modulus returns the period of activity a: the greatest common divisor of its events' periods.
func (n *Network) Modulus(a int) int {
	return cyclic.GCD(n.EventPeriod(n.Activities[a].Tail), n.EventPeriod(n.Activities[a].Head))
}

// Origin returns the index of the event that marks the clock's zero, or -1.
func (n *Network) Origin() int {
	return slices.IndexFunc(n.Events, func(e Event) bool { return e.Origin })
}
