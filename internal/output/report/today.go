package report

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
)

const (
	maxJourneys = 10
	maxMoves    = 12
)

// Today is the timetable that runs now, to compare with.
type Today struct {
	// Figures are matched to the run's by their labels. Less is better in each.
	Figures []Figure
	// Problems are the requirements that it breaks.
	Problems []string
	// Journeys may be nil.
	Journeys iter.Seq[Journey]
	Moves    []Move
}

// Journey is the mean time between two values of [tension.Event.Stop], in minutes.
type Journey struct {
	From, To      string
	Passengers    float64
	Before, After float64
}

// effect is what its passengers gain or lose in all.
func (j Journey) effect() float64 { return math.Abs(j.Passengers * (j.Before - j.After)) }

// Move is by how many minutes the times of a line's direction move, at least and at most. Later is positive.
type Move struct {
	Line, Towards string
	Least, Most   float64
}

func (v *view) againstToday() section {
	out := section{ID: "today", Title: "Against today"}
	today := v.Today
	if today == nil {
		return out
	}
	if len(today.Figures) > 0 {
		out.Cards = append(out.Cards, v.beforeAndAfter())
	}
	if len(today.Moves) > 0 {
		out.Cards = append(out.Cards, v.moves())
	}
	if len(out.Cards) == 1 {
		out.Cards[0].Size = full
	}
	if today.Journeys != nil {
		v.compareJourneys(&out)
	}
	out.Cards = append(out.Cards, listCards([]Note{{"Today's timetable breaks these requirements, so the new one may be worse", today.Problems}})...)
	return out
}

func (v *view) compareJourneys(out *section) {
	var gainers, losers []Journey
	var passengers, faster, slower float64
	for j := range v.Today.Journeys {
		passengers += j.Passengers
		switch {
		case j.After < j.Before-noticeable:
			gainers, faster = withLargest(gainers, maxJourneys, j, Journey.effect), faster+j.Passengers
		case j.After > j.Before+noticeable:
			losers, slower = withLargest(losers, maxJourneys, j, Journey.effect), slower+j.Passengers
		}
	}
	if passengers > 0 {
		out.Lead = fmt.Sprintf("%s of the passengers have a shorter journey than today, and %s a longer one. A journey lasts from wanting to leave to arriving, with the penalty for each change.",
			percent(faster/passengers), percent(slower/passengers))
	}
	if gainers != nil {
		out.Cards = append(out.Cards, v.journeys("Journeys that gain most", gainers))
	}
	if losers != nil {
		out.Cards = append(out.Cards, v.journeys("Journeys that lose most", losers))
	}
}

// noticeable is the least difference in minutes that the page's rounding shows.
const noticeable = 0.005

func (v *view) beforeAndAfter() card {
	t := &table{Columns: []column{{"", false}, {"Today", true}, {"New", true}, {"Change", true}}}
	for _, after := range v.Figures {
		i := slices.IndexFunc(v.Today.Figures, func(f Figure) bool { return f.Label == after.Label })
		if i < 0 {
			continue
		}
		before := v.Today.Figures[i].Value
		change := cell{Text: "none", Numeric: true}
		if before != after.Value {
			change.Text, change.Tone = withSign(after.Value-before), good
			if before != 0 {
				change.Text += fmt.Sprintf(" (%s%%)", withSign(math.Round(1e4*(after.Value-before)/math.Abs(before))/100))
			}
			if after.Value > before {
				change.Tone = bad
			}
		}
		name := textCell(after.Label)
		if after.Unit != "" {
			name = textCell(after.Label + " (" + after.Unit + ")")
		}
		t.Rows = append(t.Rows, []cell{name, numberCell(before), numberCell(after.Value), change})
	}
	return card{Title: "Key figures", Size: half, Table: t}
}

func (v *view) moves() card {
	moves := slices.Clone(v.Today.Moves)
	slices.SortStableFunc(moves, func(a, b Move) int { return cmp.Compare(max(b.Most, -b.Least), max(a.Most, -a.Least)) })
	t := &table{Columns: []column{{"Line", false}, {"Towards", false}, {"Moves by (min)", true}}}
	for _, m := range first(moves, maxMoves) {
		by := withSign(m.Least)
		if m.Most != m.Least {
			by += " to " + withSign(m.Most)
		}
		t.Rows = append(t.Rows, []cell{textCell(shorten(m.Line, maxName)), textCell(v.stopName(m.Towards)), {Text: by, Numeric: true}})
	}
	return card{Title: "What moves", Size: half, Table: t, Caption: sentences(showing(len(t.Rows), len(moves)), "+ is later. moves.csv has each time.")}
}

func (v *view) journeys(title string, top []Journey) card {
	t := &table{Columns: []column{{"Journey", false}, {"Passengers", true}, {"Today", true}, {"New", true}}}
	for _, j := range top {
		t.Rows = append(t.Rows, []cell{
			textCell(v.stopName(j.From) + " → " + v.stopName(j.To)), numberCell(j.Passengers), numberCell(j.Before), numberCell(j.After),
		})
	}
	return card{Title: title, Size: half, Table: t, Caption: "Mean minutes, ranked by passengers × the difference."}
}

// withSign writes a difference.
func withSign(x float64) string {
	if x > 0 {
		return "+" + format(x)
	}
	return format(x)
}
