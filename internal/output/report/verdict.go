package report

import "slices"

func (v *view) verdict() verdict {
	switch v.Search.Status {
	case Optimal:
		return verdict{good, "Optimal timetable.", "It passed the check, and it is proved that none is better."}
	case Feasible:
		room := "It passed the check; a better one may exist."
		if len(v.Search.Bounds) > 0 {
			room = "It passed the check; a better one may exist, within a gap of " + percent(v.Search.Gap) + "."
		}
		return verdict{good, "Valid timetable.", sentences(room, v.Search.Ending)}
	case Infeasible:
		return verdict{bad, "No timetable exists.", "It is proved that the requirements contradict each other."}
	}
	return verdict{doubt, "No valid timetable found.", sentences("One may still exist.", v.Search.Ending)}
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
	routes, lines, stops := map[string]bool{"": true}, map[string]bool{"": true}, map[string]bool{"": true}
	for _, e := range n.Events {
		routes[v.RouteName(e.Line)], lines[e.Line], stops[e.Stop] = true, true, true
	}
	if len(lines) > 1 && len(stops) > 1 {
		served := count(len(lines)-1, "line")
		if len(routes) < len(lines) {
			served = count(len(routes)-1, "route") + " as " + served
		}
		facts = append(facts, served, count(len(stops)-1, "station"))
	}
	facts = append(facts, count(len(n.Events), "event"), count(len(n.Activities), "activity"))
	if n.Symmetry != nil {
		facts = append(facts, "Symmetric about minute "+format(v.minutes(n.Symmetry.Sum)/2))
	}
	if v.Search.Elapsed > 0 {
		facts = append(facts, "Searched for "+seconds(v.Search.Elapsed))
	}
	if history := v.Search.History; len(history) > 0 {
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
	if v.Search.Status == Infeasible {
		s.Title, s.Lead = "The conflict", v.conflictLead()
	}
	s.Cards = listCards(slices.Concat([]Note{{Items: v.Problems}}, v.Notes))
	return s
}

func (v *view) conflictLead() string {
	lead := "No timetable meets all of these."
	if v.Search.Symmetry {
		lead = "No symmetric timetable meets all of these."
	}
	if v.Search.Minimal {
		lead += " Leaving out any one of them resolves this conflict."
	}
	return lead
}

func (v *view) origin() section {
	return section{ID: "import", Title: "What was imported", Cards: listCards([]Note{{Items: v.Origin}})}
}

func (v *view) warnings() section {
	return section{ID: "warnings", Title: "Warnings", Cards: listCards([]Note{{Items: v.Warnings}})}
}

func (v *view) notes() section {
	return section{ID: "notes", Title: "Choices and compromises", Cards: listCards(v.Notes)}
}
