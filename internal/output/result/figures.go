package result

import (
	"heur/internal/input"
	"heur/internal/output/report"
	"heur/internal/scenario/compile"
	"heur/internal/search/route"
	"heur/tension"
)

// Figures say how good a valid timetable is.
type Figures struct {
	WeightedSlack    float64 `json:"weighted_slack"`
	WeightedDuration float64 `json:"weighted_duration"`
	// Objective is what the search minimises.
	Objective  float64  `json:"objective"`
	TravelTime *float64 `json:"travel_time,omitempty"`
	Vehicles   *int     `json:"vehicles,omitempty"`
	// Outcome is set for a scenario with lines. The fields above hide its own of the same name.
	*compile.Outcome

	// loads are the passengers on each activity, where the weights are not.
	loads []float64
}

// Measure returns the figures of a valid timetable.
func Measure(in *input.Input, t tension.Timetable) (*Figures, error) {
	return measure(in, t, in.Network.Tensions(t))
}

func measure(in *input.Input, t tension.Timetable, x tension.Tensions) (*Figures, error) {
	n := in.Network
	if n.Demand != nil {
		return measureRouted(n, x)
	}
	slack := tidy(n.WeightedSlack(x))
	if in.Plan != nil {
		return plannersFigures(in.Plan.Evaluate(t), slack), nil
	}
	return &Figures{WeightedSlack: slack, WeightedDuration: tidy(n.WeightedDuration(x)), Objective: slack}, nil
}

// measureRouted weighs each activity by the passengers who choose it.
func measureRouted(n *tension.Network, x tension.Tensions) (*Figures, error) {
	router, err := route.New(n)
	if err != nil {
		return nil, err
	}
	travelTime, loads := router.Route(x)
	var slack, duration float64
	for i, a := range n.Activities {
		slack += loads[i] * float64(x[i]-a.Lower)
		duration += loads[i] * float64(x[i])
	}
	travelTime = tidy(travelTime)
	return &Figures{WeightedSlack: tidy(slack), WeightedDuration: tidy(duration), Objective: travelTime, TravelTime: &travelTime, loads: loads}, nil
}

// ObjectiveName says what the search minimises on this input.
func ObjectiveName(in *input.Input) string {
	switch {
	case in.Network.Demand != nil:
		return "travel time"
	case in.Plan != nil:
		return "objective"
	}
	return "weighted slack"
}

// list returns the key figures, the most important first.
func (f *Figures) list() []report.Figure {
	if f.Outcome != nil {
		return f.plannersList()
	}
	var list []report.Figure
	if f.TravelTime != nil {
		list = append(list, report.Figure{Label: "Travel time", Value: *f.TravelTime})
	}
	return append(list,
		report.Figure{Label: "Weighted slack", Value: f.WeightedSlack},
		report.Figure{Label: "Weighted duration", Value: f.WeightedDuration})
}
