package result

import (
	"math"

	"heur/internal/demand/journeys"
	"heur/internal/input"
	"heur/internal/output/report"
	"heur/internal/scenario/describe"
	"heur/tension"
)

// Figures say how good a valid timetable is.
type Figures struct {
	WeightedSlack    float64 `json:"weighted_slack"`
	WeightedDuration float64 `json:"weighted_duration"`
	// Objective is what the search minimises.
	Objective  float64  `json:"objective"`
	TravelTime *float64 `json:"travel_time,omitempty"`
	// MeanJourney is in minutes, from wanting to leave to arriving.
	MeanJourney *float64 `json:"mean_journey,omitempty"`
	Demand
	Vehicles *int `json:"vehicles,omitempty"`
	// Outcome is set for a scenario with lines. The fields above hide its own of the same name.
	*describe.Outcome

	// loads are the passengers on each activity, where the weights are not.
	loads []float64
	// priced says that the scenario has prices, whether or not this timetable pays any.
	priced bool
}

// Measure returns the figures of a valid timetable.
func Measure(in *input.Input, t tension.Timetable) (*Figures, error) {
	return newGauge(in).measure(t, in.Network.Tensions(t))
}

// gauge measures the timetables of one input.
type gauge struct {
	in *input.Input
	// journeys is nil unless the objective counts them.
	journeys *journeys.Measure
}

func newGauge(in *input.Input) *gauge { return &gauge{in, in.Journeys()} }

func (g *gauge) measure(t tension.Timetable, x tension.Tensions) (*Figures, error) {
	n := g.in.Network
	if n.Demand != nil && g.journeys == nil {
		return measureRouted(n, x)
	}
	passengerTime := n.WeightedSlack(x)
	f := &Figures{WeightedSlack: tidy(passengerTime), WeightedDuration: tidy(n.WeightedDuration(x))}
	if g.in.Plan != nil {
		f = plannersFigures(g.in.Plan, t)
	}
	switch {
	case g.journeys == nil:
	case f.Outcome != nil:
		passengerTime = f.JourneyTime
	default:
		passengerTime = g.journeys.Time(t)
	}
	f.Objective, f.MeanJourney, f.Demand = tidy(n.ObjectiveFor(x, passengerTime)), g.meanJourney(passengerTime), g.demand()
	return f, nil
}

// measureRouted weighs each activity by the passengers who choose it.
func measureRouted(n *tension.Network, x tension.Tensions) (*Figures, error) {
	router, err := n.Router()
	if err != nil {
		return nil, err
	}
	travelTime, loads := router.Route(x)
	var slack, duration float64
	for i, a := range n.Activities {
		slack += loads[i] * float64(x[i]-a.Lower)
		duration += loads[i] * float64(x[i])
	}
	return &Figures{
		WeightedSlack: tidy(slack), WeightedDuration: tidy(duration),
		Objective: tidy(n.ObjectiveFor(x, travelTime)), TravelTime: new(tidy(travelTime)), loads: loads,
	}, nil
}

// ObjectiveName says what the search minimises on this input.
func ObjectiveName(in *input.Input) string {
	switch {
	case in.Plan != nil:
		return "cost"
	case in.Network.Demand != nil:
		return "travel time"
	}
	return "weighted slack"
}

// list returns the key figures, the most important first.
func (f *Figures) list() []report.Figure {
	var list []report.Figure
	if f.MeanJourney != nil {
		list = append(list, report.Figure{Label: "Mean journey", Value: math.Round(1000**f.MeanJourney) / 1000, Unit: "min"})
	}
	if f.Outcome != nil {
		return append(list, f.plannersList()...)
	}
	if f.TravelTime != nil {
		list = append(list, report.Figure{Label: "Travel time", Value: *f.TravelTime})
	}
	return append(list,
		report.Figure{Label: "Weighted slack", Value: f.WeightedSlack},
		report.Figure{Label: "Weighted duration", Value: f.WeightedDuration})
}
