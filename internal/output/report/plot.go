package report

import (
	"cmp"
	"math"
	"slices"
)

// axis is a range of values with labelled ticks.
type axis struct {
	title     string
	low, high float64
	ticks     []tick
}

type tick struct {
	value float64
	label string
}

// share returns how far along the axis a value lies, from 0 to 1.
func (a axis) share(value float64) float64 { return (value - a.low) / (a.high - a.low) }

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// minuteStep is [roundStep] for the clock: it prefers quarters and hours.
func minuteStep(x float64) float64 {
	for _, step := range []float64{15, 30, 60, 120, 180, 360} {
		if x > 10 && step >= x {
			return step
		}
	}
	return roundStep(x)
}

// numberAxis covers the values and ends on round numbers. Where all values are
// whole, so are its ticks.
func numberAxis(title string, values ...float64) axis {
	low, high := slices.Min(values), slices.Max(values)
	if high-low <= 1e-9*math.Abs(high) {
		margin := max(math.Abs(high)/20, 1)
		low, high = max(low-margin, min(low, 0)), high+margin
	}
	step := roundStep((high - low) / 6)
	if !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) }) {
		step = max(step, 1)
	}
	return steppedAxis(title, step*math.Floor(low/step), step*math.Ceil(high/step), step)
}

// steppedAxis has a tick at each step from low on.
func steppedAxis(title string, low, high, step float64) axis {
	unit, suffix := 1.0, ""
	if max(-low, high) >= 1e6 && step >= 1e3 && max(-low, high) < 1e12 {
		unit, suffix = 1e6, " M"
	}
	decimals := max(0, int(math.Ceil(-math.Log10(step/unit)-1e-9)))
	a := axis{title: title, low: low, high: high}
	for i := 0.0; i <= (high-low)/step+1e-6; i++ {
		t := tick{low + i*step, decimal((low+i*step)/unit, decimals)}
		if t.label != "0" {
			t.label += suffix
		}
		a.ticks = append(a.ticks, t)
	}
	return a
}

// padded returns the axis with some room at both ends.
func (a axis) padded() axis {
	room := (a.high - a.low) / 16
	a.low, a.high = a.low-room, a.high+room
	return a
}

// plot is a drawing with two axes.
type plot struct {
	*drawing
	area box
	x, y axis
}

// newPlot draws the axes, and a grid line for each tick of y.
func newPlot(description string, width, height float64, x, y axis) plot {
	p := plot{drawing: &drawing{Description: description, Width: width, Height: height}, x: x, y: y}
	p.area = box{left: 20, top: 12, right: width - 20, bottom: height - 42}
	for _, t := range y.ticks {
		p.area.left = max(p.area.left, textWidth(t.label)+14)
	}
	if y.title != "" {
		p.area.top += 18
		p.write(alignStart, "", point{0, 8}, fit(y.title, width))
	}
	p.drawY()
	frame := line(p.at(x.low, y.low), p.at(x.high, y.low))
	for _, t := range x.ticks {
		at := p.at(t.value, y.low)
		frame = frame.line(at, at.plus(0, 4))
		p.place("", "", t.label, at.plus(0, 14))
	}
	p.draw(axisStyle, "", frame, "")
	p.write(alignMiddle, "", point{(p.area.left + p.area.right) / 2, height - 9}, fit(x.title, p.area.right-p.area.left))
	return p
}

// drawY moves labels apart that would cover each other, and leads each to its grid line.
func (p plot) drawY() {
	level := func(t tick) float64 { return p.at(0, t.value).Y }
	ticks := slices.SortedFunc(slices.Values(p.y.ticks), func(a, b tick) int { return cmp.Compare(level(a), level(b)) })
	var levels []float64
	for _, t := range ticks {
		levels = append(levels, level(t))
	}
	var grid path
	for i, y := range spread(levels, lineHeight-1, p.area.top, p.area.bottom) {
		grid = grid.line(point{p.area.left - 9, y}, point{p.area.left, levels[i]}, point{p.area.right, levels[i]})
		p.write(alignEnd, "", point{p.area.left - 12, y}, ticks[i].label)
	}
	p.draw(gridStyle, "", grid, "")
}

// at returns the position of a pair of values.
func (p plot) at(x, y float64) point {
	return point{
		p.area.left + p.x.share(x)*(p.area.right-p.area.left),
		p.area.bottom - p.y.share(y)*(p.area.bottom-p.area.top),
	}
}

// inside keeps the spots where text would stay clear of the axes.
func (p plot) inside(spots []point, text string) []point {
	return slices.DeleteFunc(spots, func(spot point) bool {
		b := around(spot, textWidth(text), lineHeight)
		return b.left < p.area.left || b.bottom > p.area.bottom
	})
}

// verticals adds a grid line for each tick of x.
func (p plot) verticals() {
	var grid path
	for _, t := range p.x.ticks {
		grid = grid.line(p.at(t.value, p.y.low).plus(0, -1), p.at(t.value, p.y.high))
	}
	p.draw(gridStyle, "", grid, "")
}

type bar struct {
	label  string
	value  float64
	colour colour
}

// barChart has one row for each bar, with its label before it and its value after.
func barChart(description string, bars []bar) *drawing {
	const row, longest = 26, 310
	d := &drawing{Description: description, Width: halfWidth, Height: float64(row * len(bars))}
	var left, right, low, high float64
	for _, b := range bars {
		left, right = max(left, textWidth(fit(b.label, longest))+8), max(right, textWidth(format(b.value))+10)
		low, high = min(low, b.value), max(high, b.value)
	}
	if low == high {
		high = 1
	}
	x := func(value float64) float64 { return left + (d.Width-left-right)*(value-low)/(high-low) }
	for i, b := range bars {
		y, end := row*(float64(i)+0.5), x(max(b.value, 0))
		d.write(alignEnd, ink, point{left - 8, y}, fit(b.label, longest))
		d.draw(solid, b.colour, rectangle(box{x(min(b.value, 0)), y - 8, end + 1, y + 8}), shorten(b.label, maxName))
		d.write(alignStart, "", point{end + 7, y}, format(b.value))
	}
	return d
}
