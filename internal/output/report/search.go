package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"
)

// methods fixes each method's colour.
var methods = []string{"genetic", "matching", "modsimplex", "sat", "exact", "start"}

const boundColour = ink

func methodColour(method string) colour {
	if i := slices.Index(methods, method); i >= 0 {
		return palette[i]
	}
	return palette[len(methods)]
}

// section shows the objective and its lower bound over time, and what each method did.
func (s Search) section() section {
	out := section{ID: "search", Title: "The search"}
	if len(s.History) > 0 {
		s.Objective = cmp.Or(s.Objective, "Objective")
		start, best := s.History[0], s.History[len(s.History)-1]
		s.Elapsed = max(s.Elapsed, best.Elapsed, time.Millisecond)
		out.Lead = fmt.Sprintf("%s was %s in the first valid timetable", s.Objective, format(start.Value))
		if len(s.History) > 1 {
			out.Lead += fmt.Sprintf(" and %s in the best, found after %s", format(best.Value), seconds(best.Elapsed))
		}
		out.Lead = sentences(out.Lead+". Each dot is a new best, in the colour of the method that found it.", s.gapSentence())
		out.Cards = s.progressCards()
	}
	out.Cards = append(out.Cards, listCards([]Note{{"What the lower bound leaves out", s.Relaxations}})...)
	if len(s.Methods) > 0 {
		out.Cards = append(out.Cards, methodTable(s.Methods))
	}
	return out
}

func (s Search) gapSentence() string {
	if len(s.Bounds) == 0 || s.Status == Optimal {
		return ""
	}
	bound, best := s.Bounds[len(s.Bounds)-1], s.History[len(s.History)-1]
	return fmt.Sprintf("It is proved that no timetable gets below %s. The optimum lies somewhere in the gap of %s between that bound and %s, so this timetable may be the best already.",
		formatDown(bound.Value), percent(s.Gap), format(best.Value))
}

// progressCards shows the whole run, and enlarges the late gains that the early ones dwarf.
func (s Search) progressCards() []card {
	history, bounds, begin, end := s.History, s.lateBounds(), s.History[0].Elapsed, s.Elapsed
	if len(bounds) > 0 {
		begin, end = min(begin, bounds[0].Elapsed), max(end, bounds[len(bounds)-1].Elapsed)
	}
	logSeconds := func(d time.Duration) float64 { return math.Log10(max(d, 100*time.Microsecond).Seconds()) }
	logarithmic := axis{title: "Time (logarithmic)", low: math.Floor(logSeconds(begin) - 0.1), high: logSeconds(end) + 0.05}
	for power := logarithmic.low; power <= logarithmic.high; power++ {
		for _, factor := range []float64{1, 3} {
			if at := power + math.Log10(factor); at <= logarithmic.high {
				logarithmic.ticks = append(logarithmic.ticks, tick{at, decimal(math.Pow(10, at), 6) + " s"})
			}
		}
	}
	whole := progress{"Objective over time", s.Objective, logarithmic, logSeconds, end}
	start, best := history[0].Value, history[len(history)-1].Value
	late := slices.IndexFunc(history, func(step Step) bool { return step.Value-best < (start-best)/10 })
	if late < 1 || len(history[late:]) < 3 {
		return []card{whole.card(full, fullWidth, history, bounds)}
	}
	linear := steppedAxis("Time (s)", 0, end.Seconds()*1.02, roundStep(end.Seconds()/7))
	enlarged := progress{"The last tenth of the gain, enlarged", s.Objective, linear, time.Duration.Seconds, end}
	return []card{whole.card(half, halfWidth, history, bounds), enlarged.card(half, halfWidth, history[late:], nil)}
}

// lateBounds leaves out the first bounds, if they are so weak that they would flatten the chart.
func (s Search) lateBounds() []Step {
	if len(s.Bounds) == 0 {
		return nil
	}
	last := s.Bounds[len(s.Bounds)-1].Value
	floor := last - 2*max(s.History[0].Value-last, 0)
	return s.Bounds[slices.IndexFunc(s.Bounds, func(step Step) bool { return step.Value >= floor }):]
}

// progress is a chart of the best objective against a function of time.
type progress struct {
	title, objective string
	x                axis
	scale            func(time.Duration) float64
	end              time.Duration
}

func (g progress) card(size size, width float64, history, bounds []Step) card {
	values := []float64{history[0].Value, history[len(history)-1].Value}
	if len(bounds) > 0 {
		values = append(values, bounds[0].Value, bounds[len(bounds)-1].Value)
	}
	p := newPlot(g.title, width, 290, g.x, numberAxis(g.objective, values...))
	c := card{Title: g.title, Size: size, Drawing: p.drawing}
	for _, step := range g.drawSteps(p, history, grey, "") {
		p.draw(solid, methodColour(step.Method), circle(g.at(p, step), 4), fmt.Sprintf("%s after %s, by %s", format(step.Value), seconds(step.Elapsed), step.Method))
		if key := (swatch{methodColour(step.Method), step.Method}); !slices.Contains(c.Legend, key) {
			c.Legend = append(c.Legend, key)
		}
	}
	if len(bounds) > 0 {
		g.drawSteps(p, bounds, boundColour, "Lower bound: "+formatDown(bounds[len(bounds)-1].Value))
		c.Legend = append(c.Legend, swatch{boundColour, "lower bound"})
	}
	return c
}

func (g progress) at(p plot, step Step) point { return p.at(g.scale(step.Elapsed), step.Value) }

// drawSteps draws a staircase to the end of the search, and returns the steps that it shows.
// Both coordinates are monotone, so that leaving out steps that would hide each other bounds their number.
func (g progress) drawSteps(p plot, steps []Step, tint colour, tip string) []Step {
	shown, stairs := steps[:1:1], line(g.at(p, steps[0]))
	for i := 1; i < len(steps); i++ {
		a, b := g.at(p, shown[len(shown)-1]), g.at(p, steps[i])
		if i == len(steps)-1 || math.Hypot(a.X-b.X, a.Y-b.Y) >= 3 {
			shown = append(shown, steps[i])
			stairs = stairs.command('H', b.X).command('V', b.Y)
		}
	}
	p.draw(stroke, tint, stairs.command('H', p.at(g.scale(g.end), 0).X), tip)
	return shown
}

func methodTable(all []Method) card {
	t := &table{Columns: []column{{"Method", false}, {"Tasks", true}, {"Time", true}, {"Share of time", true}, {"Entered the pool", true}, {"New bests", true}, {"Lowered the objective by", true}}}
	var busy time.Duration
	for _, m := range all {
		busy += m.Busy
	}
	for _, m := range all {
		row := []cell{textCell(m.Name), {Text: "Skipped: " + m.Skipped, Span: len(t.Columns) - 1}}
		if m.Skipped == "" {
			row = append(row[:1], numberCell(float64(m.Tasks)),
				cell{Text: seconds(m.Busy), Numeric: true},
				cell{Text: percent(float64(m.Busy) / float64(cmp.Or(busy, 1))), Numeric: true},
				numberCell(float64(m.Accepted)), numberCell(float64(m.Improvements)), numberCell(m.Gain))
		}
		t.Rows = append(t.Rows, row)
	}
	return card{Title: "What each method did", Size: full, Table: t}
}
