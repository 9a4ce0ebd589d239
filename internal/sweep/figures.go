package sweep

import (
	"encoding/json"
	"math"

	"heur/internal/output/report"
	"heur/internal/output/result"
)

const (
	weightedSlack = "weighted_slack"
	vehicles      = "vehicles"
	meanJourney   = "mean_journey"
	objective     = "objective"
)

// measures are the figures that a sweep compares, under their keys in summary.json.
// The objective is not among them: it compares only on one [yardstick].
var measures = []report.Measure{
	{Key: meanJourney, Label: "Mean journey", Unit: "min"},
	{Key: weightedSlack, Label: "Weighted slack"},
	{Key: vehicles, Label: "Vehicles"},
	{Key: "cost", Label: "Cost"},
	{Key: "travel_time", Label: "Travel time"},
	{Key: "weighted_duration", Label: "Weighted duration"},
	{Key: "mean_wait", Label: "Mean wait", Unit: "min"},
	{Key: "top_mean_wait", Label: "Mean wait at the top changes", Unit: "min"},
}

// figures holds the objective and the measures that apply to a timetable, by key.
type figures map[string]float64

// goal returns the figure that the variant minimises, or infinity without a timetable.
func (f figures) goal() float64 {
	if value, ok := f[objective]; ok {
		return value
	}
	return math.Inf(1)
}

// figuresOf reads the measures as summary.json has them, so that the two always agree.
func figuresOf(from *result.Figures) figures {
	if from == nil {
		return nil
	}
	var fields map[string]json.RawMessage
	if content, err := json.Marshal(from); err != nil || json.Unmarshal(content, &fields) != nil {
		return nil
	}
	found := figures{objective: from.Objective}
	for _, m := range measures {
		if value, err := json.Number(fields[m.Key]).Float64(); err == nil {
			found[m.Key] = value
		}
	}
	return found
}
