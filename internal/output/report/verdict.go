package report

import (
	"slices"

	"heur/portfolio"
)

func (v *view) verdict() verdict {
	stopped := map[portfolio.StopReason]string{
		portfolio.TimeLimit:      "The search ran until its time limit.",
		portfolio.IterationLimit: "The search ran until its iteration limit.",
		portfolio.Interrupted:    "The search was interrupted.",
		portfolio.Exhausted:      "The chosen methods had nothing left to try.",
	}[v.Result.StopReason]
	switch v.Result.Status {
	case portfolio.Optimal:
		return verdict{good, "Optimal timetable.", "It passed the check, and it is proved that none is better."}
	case portfolio.Feasible:
		return verdict{good, "Valid timetable.", sentences("It passed the check; a better one may exist.", stopped)}
	case portfolio.Infeasible:
		return verdict{bad, "No timetable exists.", "It is proved that the requirements contradict each other."}
	}
	return verdict{doubt, "No valid timetable found.", sentences("One may still exist.", stopped)}
}

func (v *view) figures() []tile {
	var tiles []tile
	for _, f := range v.Figures {
		tiles = append(tiles, tile{f.Label, format(f.Value), f.Unit})
	}
	return tiles
}

func (v *view) facts() []string {
	n := v.Network
	facts := []string{"Period " + format(v.minutes(n.Period)) + " min"}
	if v.UnitsPerMinute == 1 && n.Period > 240 { // more likely a finer unit that the input does not name
		facts[0] += ", taking the network's unit of time as a minute"
	}
	lines, stops := map[string]bool{"": true}, map[string]bool{"": true}
	for _, e := range n.Events {
		lines[e.Line], stops[e.Stop] = true, true
	}
	if len(lines) > 1 && len(stops) > 1 {
		facts = append(facts, count(len(lines)-1, "line"), count(len(stops)-1, "station"))
	}
	facts = append(facts, count(len(n.Events), "event"), count(len(n.Activities), "activity"))
	if n.Symmetry != nil {
		facts = append(facts, "Symmetric about minute "+format(v.minutes(n.Symmetry.Sum)/2))
	}
	if v.Result.Elapsed > 0 {
		facts = append(facts, "Searched for "+seconds(v.Result.Elapsed))
	}
	if history := v.Result.History; len(history) > 0 {
		facts = append(facts, "First valid timetable after "+seconds(history[0].Elapsed))
	}
	return facts
}

// problems tells why there is no timetable.
func (v *view) problems() section {
	s := section{
		ID: "problems", Title: "What the closest timetable breaks",
		Lead: "More time may resolve these. If they stay, they are the requirements to relax first.",
	}
	if conflict := v.Result.Conflict; conflict != nil {
		s.Title, s.Lead = "The conflict", conflictLead(conflict)
	}
	s.Cards = listCards(slices.Concat([]Note{{Items: v.Problems}}, v.Notes))
	return s
}

func conflictLead(conflict *portfolio.Conflict) string {
	lead := "No timetable meets all of these."
	if conflict.Symmetry {
		lead = "No symmetric timetable meets all of these."
	}
	if conflict.Minimal {
		lead += " Leaving out any one of them resolves this conflict."
	}
	return lead
}

func (v *view) warnings() section {
	return section{ID: "warnings", Title: "Warnings", Cards: listCards([]Note{{Items: slices.Concat(v.Warnings, v.Result.Warnings)}})}
}

func (v *view) notes() section {
	return section{ID: "notes", Title: "Choices and compromises", Cards: listCards(v.Notes)}
}
