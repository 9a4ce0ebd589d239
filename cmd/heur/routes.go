package main

import (
	"slices"

	"heur/internal/input"
	"heur/tension"
)

// withFixedRoutes replaces a demand by weights: the passengers on each activity under t.
func withFixedRoutes(in *input.Input, t tension.Timetable) (*tension.Network, error) {
	n := in.Network
	if n.Demand == nil {
		return n, nil
	}
	if measure := in.Journeys(); measure != nil {
		return withLoads(n, measure.Flows(t).Loads), nil
	}
	router, err := n.Router()
	if err != nil {
		return nil, err
	}
	_, loads := router.Route(n.Tensions(t))
	return withLoads(n, loads), nil
}

// withFixedRoutesAndChanges is [withFixedRoutes] for a model that must price the changes.
// Journeys need no activities to change on, so each change that is made gets one, after the network's own.
func withFixedRoutesAndChanges(in *input.Input, t tension.Timetable) (*tension.Network, error) {
	measure := in.Journeys()
	if measure == nil {
		return withFixedRoutes(in, t)
	}
	n, flows := in.Network, measure.Flows(t)
	fixed := withLoads(n, flows.Loads)
	for _, change := range flows.Changes {
		fixed.Activities = append(fixed.Activities, tension.Activity{
			ID: n.Events[change.Arrival].ID + ">" + n.Events[change.Departure].ID, Kind: tension.Change,
			Tail: change.Arrival, Head: change.Departure, Lower: change.Least, Upper: change.Least + n.Period - 1, Weight: change.Passengers,
		})
	}
	return fixed, nil
}

// withLoads returns a copy of n that has the loads for weights, and no demand.
func withLoads(n *tension.Network, loads []float64) *tension.Network {
	fixed := *n
	fixed.Demand, fixed.Activities = nil, slices.Clone(n.Activities)
	for i, load := range loads {
		fixed.Activities[i].Weight = load
	}
	return &fixed
}
