// Package describe says in a planner's words what a timetable achieves: the
// passengers' time, the vehicles, the wishes given up and the choices made.
//
// It counts trains and passengers, and reads none of the weights by which the
// network states the same cost to a solver. So each is a test of the other.
package describe

import (
	"math"
	"sync"

	"heur/internal/cyclic"
	"heur/internal/demand/journeys"
	"heur/internal/labels"
	"heur/tension"
)

// Service says what the events and activities of a network stand for. All its
// numbers but passengers and prices are indices or times of that network.
type Service struct {
	// Network's unit of time is Scale minutes. On a valid timetable its objective is [Outcome.Cost].
	Network    *tension.Network
	Directions []Direction
	Turns      []Turn
	// Changes has those with the most passengers first, and Top says how many are important.
	Changes      []Change
	Top          int
	Wishes       []Wish
	Stops        []OptionalStop
	VehiclePrice float64
	// Moves are the activities that price the distance from today's timetable.
	Moves []int

	measure struct {
		sync.Once
		*journeys.Measure
	}
}

// Direction is one way of a line.
type Direction struct {
	Line, From, To string
	// Towards is To, or says more where both directions end there.
	Towards string
	// Rides are the runs and stops in their order.
	Rides []Ride
	// Counted says that its vehicles belong to the fleet.
	Counted, External bool
}

// Ride is a run or a stop, with an activity for each train.
type Ride struct {
	Activities []int
	Stop       bool
	// Passengers are for all trains together.
	Passengers float64
}

// Turn passes the vehicles of some arrivals on to as many departures.
type Turn struct {
	Arrivals, Departures []int
	Least                int
	// Flexible lets each take the departure that suits. Otherwise the k-th arrival's takes the k-th.
	Flexible bool
	// Matching says that the planner wants to know which lines it joins.
	Matching bool
	// Stop marks the call at which a ring closes. Riders sit through it in each vehicle.
	Stop   bool
	Riders float64
}

// Change is passengers who go from the trains of one direction to those of
// another. They share out evenly over the ways that are taken.
type Change struct {
	tension.Choice
	Passengers float64
}

// Wish is a part of a soft requirement. Each broken clause counts as so many
// breaches, beyond the spare ones that cannot hold together with the rest.
type Wish struct {
	Requirement  *labels.Requirement
	Price        float64
	Clauses      []Clause
	Times, Spare int
}

// Clause says that the time from one event to another lies in one of some windows.
type Clause struct {
	Tail, Head int
	Windows    [][2]int
}

// OptionalStop is a call that each train may pass, in no time.
type OptionalStop struct {
	Direction, Station string
	Waits              []int
	Price              float64
}

// Journeys returns the measure of the network's routed passengers, or nil if it has none.
func (s *Service) Journeys() *journeys.Measure {
	if demand := s.Network.Demand; demand != nil && demand.Journeys != nil {
		s.measure.Do(func() { s.measure.Measure = s.Network.JourneyMeasure() })
	}
	return s.measure.Measure
}

// minutes goes by way of whole seconds, which leaves no rounding error of the scale.
func (s *Service) minutes(units int) float64 {
	return math.Round(float64(units)*s.Network.Scale*60) / 60
}

// minuteOf returns an event's time within the period.
func (s *Service) minuteOf(t tension.Timetable, event int) float64 {
	return s.minutes(cyclic.Mod(t[event], s.Network.Period))
}

// slack returns by how much the time from one event to another exceeds least.
func (s *Service) slack(t tension.Timetable, from, to, least int) int {
	return cyclic.Mod(t[to]-t[from]-least, s.Network.Period)
}

// ends returns the first and the last event of one of a direction's trains.
func (s *Service) ends(d *Direction, train int) (departure, arrival int) {
	first, last := d.Rides[0], d.Rides[len(d.Rides)-1]
	return s.Network.Activities[first.Activities[train]].Tail, s.Network.Activities[last.Activities[train]].Head
}

func (d *Direction) trains() int { return len(d.Rides[0].Activities) }
