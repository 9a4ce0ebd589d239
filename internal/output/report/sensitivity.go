package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The most that one chart of a sweep draws.
const (
	maxSeries   = len(palette)
	maxSettings = 30
	maxBars     = 40
)

// series holds the rows that differ in one key only.
type series struct {
	name string
	rows []Row
}

// sensitivity charts each measure against one key.
func (c comparison) sensitivity(key int) section {
	name := shorten(c.Keys[key], maxName)
	s := section{ID: fmt.Sprint("key-", key+1), Title: "Effect of " + name}
	all := c.series(key)
	shown := first(all, maxSeries)
	x, position, complete := settingAxis(name, shown, key)
	if len(all) > 1 {
		s.Lead = sentences("Along each line, all else stays the same.", strings.Replace(showing(len(shown), len(all)), ".", " lines are drawn.", 1))
	}
	if !complete {
		s.Lead = sentences(s.Lead, fmt.Sprintf("Only the first %d values are drawn.", maxSettings))
	}
	if c.Seeds > 1 {
		s.Lead = sentences(s.Lead, "Pale bars span the seeds' results.")
	}
	for i, line := range shown {
		s.Legend = append(s.Legend, swatch{palette[i], line.name})
		shown[i].rows = slices.DeleteFunc(line.rows, func(row Row) bool { _, has := position[row.setting(key)]; return !has })
		slices.SortStableFunc(shown[i].rows, func(a, b Row) int { return cmp.Compare(position[a.setting(key)], position[b.setting(key)]) })
	}
	if len(shown) == 1 {
		s.Legend = nil
	}
	for _, m := range first(c.Measures, maxMeasures) {
		if d := lineChart(m, shown, x, func(row Row) float64 { return position[row.setting(key)] }); d != nil {
			s.Cards = append(s.Cards, card{Title: m.title(), Size: third, Drawing: d})
		}
	}
	return s
}

func (c comparison) series(key int) []series {
	var all []series
	index := map[string]int{}
	for _, row := range c.Rows {
		if row.setting(key) == "" {
			continue
		}
		name := c.describe(row, key)
		if _, known := index[name]; !known {
			index[name], all = len(all), append(all, series{name: shorten(name, maxSentence)})
		}
		all[index[name]].rows = append(all[index[name]].rows, row)
	}
	return all
}

// settingAxis has a tick for each value of the key.
func settingAxis(title string, all []series, key int) (x axis, position map[string]float64, complete bool) {
	var settings []string
	for _, line := range all {
		for _, row := range line.rows {
			if len(settings) <= maxSettings && !slices.Contains(settings, row.setting(key)) {
				settings = append(settings, row.setting(key))
			}
		}
	}
	complete, settings = len(settings) <= maxSettings, first(settings, maxSettings)
	places, distorted := positions(settings)
	if distorted {
		title += " (not to scale)"
	}
	x, position = axis{title: title, low: math.Inf(1), high: math.Inf(-1)}, map[string]float64{}
	for i, at := range places {
		position[settings[i]], x.low, x.high = at, min(x.low, at), max(x.high, at)
		x.ticks = append(x.ticks, tick{at, fit(settings[i], max(50, 260/float64(len(settings))))})
	}
	room := cmp.Or((x.high-x.low)/float64(max(2*len(settings)-2, 1)), 1)
	x.low, x.high = x.low-room, x.high+room
	return x, position, complete
}

// positions puts numbers to scale, or side by side in ascending order if that
// would crowd them, as with 0, 10, 100, 1000. Other settings keep their order.
func positions(settings []string) (places []float64, distorted bool) {
	values, places := make([]float64, len(settings)), make([]float64, len(settings))
	numeric := true
	for i, setting := range settings {
		value, err := strconv.ParseFloat(setting, 64)
		values[i], places[i], numeric = value, float64(i), numeric && err == nil && math.Abs(value) < 1e15
	}
	if !numeric {
		return places, false
	}
	sorted, crowded := slices.Sorted(slices.Values(values)), false
	for i, value := range values {
		rank := slices.Index(sorted, value)
		evenGap := (sorted[len(sorted)-1] - sorted[0]) / float64(len(sorted))
		places[i], crowded = float64(rank), crowded || rank > 0 && value-sorted[rank-1] < evenGap*0.6
	}
	if crowded {
		return places, true
	}
	return values, false
}

// lineChart returns nil if no row has the measure. A row without it breaks its line.
func lineChart(m Measure, all []series, x axis, position func(Row) float64) *drawing {
	var values []float64
	for _, line := range all {
		for _, row := range line.rows {
			if value, has := row.Values[m.Key]; has {
				values = append(values, value.span()...)
			}
		}
	}
	if len(values) == 0 {
		return nil
	}
	p := newPlot(m.Label+" against "+x.title, thirdWidth, 220, x, numberAxis("", values...).padded())
	for i, s := range all {
		var trace, dots, spreads path
		var tips []string
		letter := byte('M')
		for _, row := range s.rows {
			value, has := row.Values[m.Key]
			if !has {
				letter = 'M'
				continue
			}
			at := p.at(position(row), value.Best)
			trace, dots, letter = trace.command(letter, at.X, at.Y), dots.circle(at, 3.5), 'L'
			if value.Low != value.High {
				spreads = spreads.line(p.at(position(row), value.Low), p.at(position(row), value.High))
			}
			tips = append(tips, format(value.Best))
		}
		tip := sentences(shorten(s.name, maxName), "("+strings.Join(tips, "; ")+")")
		p.draw(band, palette[i], spreads, "")
		p.draw(stroke, palette[i], trace, "")
		p.draw(solid, palette[i], dots, tip)
	}
	return p.drawing
}

// byScenario charts each measure of a sweep that varies no key.
func (c comparison) byScenario() section {
	s := section{ID: "scenarios", Title: "Figures by scenario"}
	if c.baseline.solved() {
		s.Lead = "The baseline is grey."
	}
	for _, m := range first(c.Measures, maxMeasures) {
		rows := c.having(m)
		var bars []bar
		for _, row := range first(rows, maxBars) {
			b := bar{row.Name, row.Values[m.Key].Best, blue}
			if row.Name == c.Baseline {
				b.colour = grey
			}
			bars = append(bars, b)
		}
		if len(bars) > 1 {
			s.Cards = append(s.Cards, card{Title: m.title(), Size: half, Drawing: barChart(m.Label+" by scenario", bars), Caption: showing(len(bars), len(rows))})
		}
	}
	return s
}
