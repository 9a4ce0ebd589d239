package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// The most that the trade-off draws.
const (
	maxDots      = 500
	maxDotLabels = 40
)

// outcome is a point of the trade-off, with the rows that reach it.
type outcome struct {
	vehicles float64
	waiting  Value
	rows     []Row
	// efficient says that no other outcome is at least as good in both.
	efficient bool
}

// outcomes returns the distinct points, the efficient ones first and in order of vehicles.
func outcomes(rows []Row, vehicles, waiting string) []outcome {
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b Row) int {
		return cmp.Or(cmp.Compare(a.Values[vehicles].Best, b.Values[vehicles].Best), cmp.Compare(a.Values[waiting].Best, b.Values[waiting].Best))
	})
	var all []outcome
	var least float64
	for i, row := range rows {
		o := outcome{vehicles: row.Values[vehicles].Best, waiting: row.Values[waiting]}
		if i == 0 || all[len(all)-1].vehicles != o.vehicles || all[len(all)-1].waiting.Best != o.waiting.Best {
			if o.efficient = i == 0 || o.waiting.Best < least; o.efficient {
				least = o.waiting.Best
			}
			all = append(all, o)
		}
		all[len(all)-1].rows = append(all[len(all)-1].rows, row)
	}
	return slices.Concat(
		slices.DeleteFunc(slices.Clone(all), func(o outcome) bool { return !o.efficient }),
		slices.DeleteFunc(all, func(o outcome) bool { return o.efficient }))
}

func (c comparison) tradeOff() section {
	s := section{ID: "trade-off", Title: "Vehicles against waiting"}
	vehicles, waiting := c.measure(c.Vehicles), c.measure(c.Waiting)
	rows := c.having(vehicles, waiting)
	if len(rows) < 2 {
		return s
	}
	all := outcomes(rows, c.Vehicles, c.Waiting)
	shown := first(all, maxDots)
	var xs, ys []float64
	for _, o := range shown {
		xs, ys = append(xs, o.vehicles), append(ys, o.waiting.span()...)
	}
	p := newPlot(s.Title, fullWidth, 420, numberAxis(vehicles.title(), xs...).padded(), numberAxis(waiting.title(), ys...).padded())
	p.verticals()
	c.drawOutcomes(p, shown)
	s.Lead = "The line joins the efficient variants: no other has both as few vehicles and as little waiting."
	s.Cards = []card{{
		Size: full, Drawing: p.drawing, Caption: showing(len(shown), len(all)),
		Legend: []swatch{{blue, "efficient"}, {grey, "beaten by another variant"}},
	}}
	return s
}

// measure returns the zero Measure, which no row has, for an unknown key.
func (c comparison) measure(key string) Measure {
	if i := slices.IndexFunc(c.Measures, func(m Measure) bool { return m.Key == key }); i >= 0 {
		return c.Measures[i]
	}
	return Measure{}
}

func (c comparison) drawOutcomes(p plot, all []outcome) {
	var front []point
	for _, o := range all {
		if o.efficient {
			front = append(front, p.at(o.vehicles, o.waiting.Best))
		}
	}
	p.draw(stroke, blue, line(front...), "")
	for _, o := range slices.Backward(all) {
		at, tint := p.at(o.vehicles, o.waiting.Best), grey
		if o.efficient {
			tint = blue
		}
		if o.waiting.Low != o.waiting.High {
			p.draw(band, tint, line(p.at(o.vehicles, o.waiting.Low), p.at(o.vehicles, o.waiting.High)), "")
		}
		p.draw(solid, tint, circle(at, 5.5), fmt.Sprintf("%s: %s, %s", c.name(o.rows[0]), format(o.vehicles), format(o.waiting.Best)))
		p.taken = append(p.taken, around(at, 11, 11))
	}
	for _, o := range first(all, maxDotLabels) {
		at, text, tint := p.at(o.vehicles, o.waiting.Best), c.outcomeLabel(o), colour("")
		if o.efficient {
			tint = ink
		}
		reach := textWidth(text)/2 + 9
		spots := []point{at.plus(reach, -8), at.plus(-reach, 8), at.plus(reach, 8), at.plus(-reach, -8), at.plus(0, -15), at.plus(0, 15)}
		p.place("", tint, text, p.inside(spots, text)...)
	}
}

func (c comparison) outcomeLabel(o outcome) string {
	row := o.rows[0]
	var remarks []string
	if i := slices.IndexFunc(o.rows, func(row Row) bool { return row.Name == c.Baseline }); i >= 0 {
		row, remarks = o.rows[i], []string{"baseline"}
	}
	if len(o.rows) > 1 {
		remarks = append(remarks, "and "+count(len(o.rows)-1, "other"))
	}
	text := fit(c.name(row), 360)
	if len(remarks) > 0 {
		text += " (" + strings.Join(remarks, ", ") + ")"
	}
	return text
}
