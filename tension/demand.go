package tension

import (
	"errors"
	"fmt"

	"heur/internal/demand/route"
)

// Demand lists the passengers, who choose their routes by the timetable.
//
// Without Journeys their time is TimPassLib's total travel time: each takes a
// shortest path over drive, wait and change activities, from any departure at
// one stop to any arrival at another.
type Demand struct {
	Trips []Trip
	// ChangePenalty is added to the travel time for each change.
	ChangePenalty float64
	// Journeys, if set, makes their time the sum over all passengers of the mean
	// time from wanting to leave, at any step of the period, to arriving.
	Journeys *Journeys
}

// Trip is a number of passengers who travel between two values of [Event.Stop].
type Trip struct {
	From, To   string
	Passengers float64
}

func (n *Network) validateDemand() error {
	if n.Demand == nil {
		return nil
	}
	if penalty := n.Demand.ChangePenalty; penalty < 0 || !withinWeightLimit(penalty) {
		return fmt.Errorf("change penalty %g is not between 0 and %g", penalty, MaxWeight)
	}
	for _, trip := range n.Demand.Trips {
		if trip.Passengers < 0 || !withinWeightLimit(trip.Passengers) {
			return fmt.Errorf("trip from %s to %s: %g passengers is not between 0 and %g", trip.From, trip.To, trip.Passengers, MaxWeight)
		}
	}
	return n.validateJourneys()
}

func (n *Network) passengerTime(t Timetable) (float64, error) {
	if n.Demand.Journeys != nil {
		return n.JourneyMeasure().Time(t), nil
	}
	router, err := n.Router()
	if err != nil {
		return 0, err
	}
	time, _ := router.Route(n.Tensions(t))
	return time, nil
}

// Router prepares TimPassLib's travel time, for many timetables. It fails if there
// is no demand, if passengers could gain time on an activity, or if a trip has
// no path. It serves heur's own packages: its type is internal, and may change.
func (n *Network) Router() (*route.Router, error) {
	if n.Demand == nil {
		return nil, errors.New("the network has no passengers to route")
	}
	var seen route.Network
	for _, e := range n.Events {
		seen.Events = append(seen.Events, route.Event{Stop: e.Stop, Arrival: e.Kind == Arrival, Departure: e.Kind == Departure})
	}
	for i, a := range n.Activities {
		step := route.Activity{Tail: a.Tail, Head: a.Head, Carries: a.Kind == Drive || a.Kind == Wait || a.Kind == Change}
		if step.Carries && a.Lower < 0 {
			return nil, n.negativeRide(i)
		}
		if a.Kind == Change {
			step.Penalty = n.Demand.ChangePenalty
		}
		seen.Activities = append(seen.Activities, step)
	}
	for _, trip := range n.Demand.Trips {
		seen.Trips = append(seen.Trips, route.Trip(trip))
	}
	return route.New(&seen)
}
