package adjust

import (
	"slices"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

// renumber gives adjusted all that refers to the activities of n, by their indices
// once the dropped ones are gone. Those leave limits and charges, but a choice needs all its ways.
func renumber(adjusted, n *tension.Network, dropped []bool) error {
	place, kept := make([]int, len(dropped)), 0
	for a := range dropped {
		place[a] = kept
		if !dropped[a] {
			kept++
		}
	}
	itself := func(a *int) *int { return a }
	adjusted.Limits, adjusted.Charges, adjusted.Choices = slices.Clone(n.Limits), slices.Clone(n.Charges), slices.Clone(n.Choices)
	for k, limit := range n.Limits {
		adjusted.Limits[k].Terms = moved(limit.Terms, func(t *tension.Term) *int { return &t.Activity }, place, dropped)
	}
	for k, charge := range n.Charges {
		adjusted.Charges[k].Triggers = moved(charge.Triggers, func(t *tension.Trigger) *int { return &t.Activity }, place, dropped)
	}
	for k, choice := range n.Choices {
		adjusted.Choices[k].Ways = nil
		for _, ways := range choice.Ways {
			if j := slices.IndexFunc(ways, func(a int) bool { return dropped[a] }); j >= 0 {
				a := n.Activities[ways[j]]
				return yamldoc.Errorf(a.Source, "activity %s cannot be dropped: it is one of several that the timetable chooses among", a.ID)
			}
			adjusted.Choices[k].Ways = append(adjusted.Choices[k].Ways, moved(ways, itself, place, dropped))
		}
	}
	if n.Demand != nil && n.Demand.Journeys != nil {
		demand, journeys := *n.Demand, *n.Demand.Journeys
		journeys.Through = moved(journeys.Through, itself, place, dropped)
		demand.Journeys, adjusted.Demand = &journeys, &demand
	}
	return nil
}

// moved returns copies of the items whose activity stays, with its new index.
func moved[T any](items []T, activity func(*T) *int, place []int, dropped []bool) []T {
	var kept []T
	for _, item := range items {
		if a := activity(&item); !dropped[*a] {
			*a = place[*a]
			kept = append(kept, item)
		}
	}
	return kept
}
