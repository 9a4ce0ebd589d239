package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"heur/portfolio"
)

// methods fixes the order of the legend, and each method's colour.
var methods = []portfolio.Method{portfolio.Genetic, portfolio.Matching, portfolio.ModSimplex, portfolio.SAT, portfolio.Exact, portfolio.Start}

func methodColour(m portfolio.Method) colour {
	if i := slices.Index(methods, m); i >= 0 {
		return palette[i]
	}
	return grey
}

// searchSection shows the objective over time, and what each method did.
func searchSection(run Run) section {
	s := section{ID: "search", Title: "The search"}
	history, end := run.Result.History, run.Result.Elapsed
	if len(history) > 0 {
		start, best := history[0], history[len(history)-1]
		end = max(end, best.Elapsed, time.Millisecond)
		objective, remark := "Objective", "The objective differs from the key figures: it counts in the network's unit of time, with any prices and constants."
		if i := slices.IndexFunc(run.Figures, func(f Figure) bool { return format(f.Value) == format(best.Objective) }); i >= 0 {
			objective, remark = run.Figures[i].Label, ""
		}
		s.Lead = fmt.Sprintf("%s was %s in the first valid timetable", objective, format(start.Objective))
		if len(history) > 1 {
			s.Lead += fmt.Sprintf(" and %s in the best, found after %s", format(best.Objective), seconds(best.Elapsed))
		}
		s.Lead = sentences(s.Lead+". Each dot is a new best, in the colour of the method that found it.", remark)
		s.Cards = progressCards(objective, history, end)
	}
	if len(run.Result.Contributions) > 0 {
		s.Cards = append(s.Cards, contributionTable(run.Result.Contributions))
	}
	return s
}

// progressCards shows the whole run, and enlarges the late gains that the early ones dwarf.
func progressCards(objective string, history []portfolio.Improvement, end time.Duration) []card {
	logSeconds := func(d time.Duration) float64 { return math.Log10(max(d, 100*time.Microsecond).Seconds()) }
	whole := axis{title: "Time (logarithmic)", low: math.Floor(logSeconds(history[0].Elapsed) - 0.1), high: logSeconds(end) + 0.05}
	for power := whole.low; power <= whole.high; power++ {
		for _, factor := range []float64{1, 3} {
			if at := power + math.Log10(factor); at <= whole.high {
				whole.ticks = append(whole.ticks, tick{at, decimal(math.Pow(10, at), 6) + " s"})
			}
		}
	}
	start, best := history[0].Objective, history[len(history)-1].Objective
	late := slices.IndexFunc(history, func(i portfolio.Improvement) bool { return i.Objective-best < (start-best)/10 })
	if late < 1 || len(history[late:]) < 3 {
		return []card{progress{"Objective over time", objective, whole, logSeconds}.card(full, fullWidth, history, end)}
	}
	linear := steppedAxis("Time (s)", 0, end.Seconds()*1.02, roundStep(end.Seconds()/7))
	return []card{
		progress{"Objective over time", objective, whole, logSeconds}.card(half, halfWidth, history, end),
		progress{"The last tenth of the gain, enlarged", objective, linear, time.Duration.Seconds}.card(half, halfWidth, history[late:], end),
	}
}

// progress is a chart of the best objective against a function of time.
type progress struct {
	title, objective string
	x                axis
	scale            func(time.Duration) float64
}

func (g progress) card(size size, width float64, history []portfolio.Improvement, end time.Duration) card {
	best := history[len(history)-1]
	p := newPlot(g.title, width, 290, g.x, numberAxis(g.objective, history[0].Objective, best.Objective))
	at := func(i portfolio.Improvement) point { return p.at(g.scale(i.Elapsed), i.Objective) }
	// Both coordinates are monotone, so that leaving out dots that would hide each other bounds their number.
	var shown []portfolio.Improvement
	for i, next := range history {
		if i > 0 && i < len(history)-1 {
			if a, b := at(shown[len(shown)-1]), at(next); math.Hypot(a.X-b.X, a.Y-b.Y) < 3 {
				continue
			}
		}
		shown = append(shown, next)
	}
	steps := line(at(shown[0]))
	for _, i := range shown[1:] {
		steps = steps.command('H', at(i).X).command('V', at(i).Y)
	}
	p.draw(stroke, grey, steps.command('H', p.at(g.scale(end), 0).X), "")
	c := card{Title: g.title, Size: size, Drawing: p.drawing}
	for _, i := range shown {
		p.draw(solid, methodColour(i.Method), circle(at(i), 4), fmt.Sprintf("%s after %s, by %s", format(i.Objective), seconds(i.Elapsed), i.Method))
	}
	for _, m := range methods {
		if slices.ContainsFunc(history, func(i portfolio.Improvement) bool { return i.Method == m }) {
			c.Legend = append(c.Legend, swatch{methodColour(m), string(m)})
		}
	}
	return c
}

func contributionTable(contributions []portfolio.Contribution) card {
	t := &table{Columns: []column{{"Method", false}, {"Tasks", true}, {"Time", true}, {"Share of time", true}, {"Entered the pool", true}, {"New bests", true}, {"Lowered the objective by", true}}}
	var busy time.Duration
	for _, c := range contributions {
		busy += c.Busy
	}
	for _, c := range contributions {
		row := []cell{textCell(string(c.Method)), {Text: "Skipped: " + c.Skipped, Span: len(t.Columns) - 1}}
		if c.Skipped == "" {
			row = append(row[:1], numberCell(float64(c.Tasks)),
				cell{Text: seconds(c.Busy), Numeric: true},
				cell{Text: percent(float64(c.Busy) / float64(cmp.Or(busy, 1))), Numeric: true},
				numberCell(float64(c.Accepted)), numberCell(float64(c.Improvements)), numberCell(c.Gain))
		}
		t.Rows = append(t.Rows, row)
	}
	return card{Title: "What each method did", Size: full, Table: t}
}
