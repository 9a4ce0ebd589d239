package report

import (
	"fmt"
	"slices"

	"heur/portfolio"
)

const (
	maxFigures = 12
	maxNotes   = 12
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
	for _, f := range first(v.Figures, maxFigures) {
		tiles = append(tiles, tile{f.Label, format(f.Value), f.Unit})
	}
	return tiles
}

func (v *view) facts() []string {
	n := v.Network
	facts := []string{"Period " + format(v.minutes(n.Period)) + " min"}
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
	s := section{ID: "problems", Title: "What the closest timetable breaks"}
	var activities []int
	if conflict := v.Result.Conflict; conflict != nil {
		s.Title, s.Lead, activities = "The conflict", conflictLead(conflict), conflict.Activities
	} else if v.Result.Timetable == nil && v.times != nil {
		s.Lead = "More time may resolve these. If they stay, they are the requirements to relax first."
		activities = v.Network.Check(v.times).Activities
	}
	if len(v.Problems) > 0 {
		s.Cards = []card{listCard("", v.Problems)}
	} else if len(activities) > 0 {
		s.Cards = []card{v.activityTable(activities)}
	}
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

func (v *view) activityTable(activities []int) card {
	t := &table{Columns: []column{{"Activity", false}, {"From", false}, {"To", false}, {"At least (min)", true}, {"At most (min)", true}}}
	if v.times != nil {
		t.Columns = append(t.Columns, column{"Takes (min)", true})
	}
	for _, i := range first(activities, maxItems) {
		a := v.Network.Activities[i]
		name := textCell(sentences(string(a.Kind), a.ID))
		name.Detail = shorten(a.Source.String(), maxSentence)
		row := []cell{name, textCell(v.eventName(a.Tail)), textCell(v.eventName(a.Head)), numberCell(v.minutes(a.Lower)), numberCell(v.minutes(a.Upper))}
		if v.times != nil {
			row = append(row, numberCell(v.minutes(v.durations[i])))
		}
		t.Rows = append(t.Rows, row)
	}
	return card{Size: full, Table: t, Caption: showing(len(t.Rows), len(activities))}
}

func (v *view) warnings() section {
	s := section{ID: "warnings", Title: "Warnings"}
	if all := slices.Concat(v.Warnings, v.Result.Warnings); len(all) > 0 {
		s.Cards = []card{listCard("", all)}
	}
	return s
}

func (v *view) notes() section {
	s := section{ID: "notes", Title: "Choices and compromises"}
	if len(v.Notes) > maxNotes {
		s.Lead = fmt.Sprintf("The first %d of %d lists.", maxNotes, len(v.Notes))
	}
	for _, note := range first(v.Notes, maxNotes) {
		if len(note.Items) > 0 {
			s.Cards = append(s.Cards, listCard(note.Title, note.Items))
		}
	}
	return s
}
