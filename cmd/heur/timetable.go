package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"heur/internal/input"
	"heur/internal/output/result"
	"heur/tension"
)

// readValidTimetable reads any kind of solution file, and says what it breaks if it is invalid.
func readValidTimetable(c *cli.Context, in *input.Input, path string) (tension.Timetable, error) {
	solution, err := interruptible(c, func() (*result.Solution, error) { return result.ReadSolution(in, path) })
	if err != nil {
		return nil, err
	}
	warn(c, solution.Warnings)
	verdict, err := result.Check(in, solution)
	if err != nil {
		return nil, err
	}
	if !verdict.Valid {
		verdict.WriteText(c.App.ErrWriter)
		return nil, fmt.Errorf(`%w in %s: "heur run --start" can repair one`, errNoTimetable, path)
	}
	return solution.Timetable, nil
}

// withFixedRoutes replaces a demand by weights: the passengers on each activity under t.
func withFixedRoutes(n *tension.Network, t tension.Timetable) (*tension.Network, error) {
	if n.Demand == nil {
		return n, nil
	}
	loads, err := loadsUnder(n, t)
	if err != nil {
		return nil, err
	}
	fixed := *n
	fixed.Demand, fixed.Activities = nil, slices.Clone(n.Activities)
	for i, load := range loads {
		fixed.Activities[i].Weight = load
	}
	return &fixed, nil
}

func loadsUnder(n *tension.Network, t tension.Timetable) ([]float64, error) {
	if n.Demand.Journeys != nil {
		return n.JourneyMeasure().Flows(t).Loads, nil
	}
	router, err := n.Router()
	if err != nil {
		return nil, err
	}
	_, loads := router.Route(n.Tensions(t))
	return loads, nil
}
