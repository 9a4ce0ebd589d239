package tension

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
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
	g, x := simple.NewWeightedDirectedGraph(0, math.Inf(1)), n.Tensions(t)
	link := func(from, to int, length float64) {
		if known, _ := g.Weight(int64(from), int64(to)); length < known {
			g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(from), T: simple.Node(to), W: length})
		}
	}
	for i, a := range n.Activities {
		switch a.Kind {
		case Drive, Wait:
			link(a.Tail, a.Head, float64(x[i]))
		case Change:
			link(a.Tail, a.Head, float64(x[i])+n.Demand.ChangePenalty)
		}
	}
	entry := map[string]int{} // the stop's exit is the next node
	for e, event := range n.Events {
		if entry[event.Stop] == 0 {
			entry[event.Stop] = len(n.Events) + 2*len(entry)
		}
		switch event.Kind {
		case Departure:
			link(entry[event.Stop], e, 0)
		case Arrival:
			link(e, entry[event.Stop]+1, 0)
		}
	}
	var sum float64
	trees := map[string]path.Shortest{}
	for _, trip := range n.Demand.Trips {
		if trip.Passengers == 0 || trip.From == trip.To {
			continue
		}
		if _, known := trees[trip.From]; !known {
			trees[trip.From] = path.DijkstraFrom(simple.Node(entry[trip.From]), g)
		}
		time := trees[trip.From].WeightTo(int64(entry[trip.To] + 1))
		if math.IsInf(time, 1) {
			return 0, fmt.Errorf("no path leads from %s to %s", trip.From, trip.To)
		}
		sum += trip.Passengers * time
	}
	return sum, nil
}
