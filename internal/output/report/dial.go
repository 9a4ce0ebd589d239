package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"heur/internal/output/trips"
)

// dial draws a station clock.
type dial struct {
	*service
	*drawing
	centre  point
	radius  float64
	turn    int // the time once round
	colours map[string]colour
}

// at returns the point at a time and a distance from the centre.
func (d dial) at(time, distance float64) point {
	sin, cos := math.Sincos(2 * math.Pi * time / float64(d.turn))
	return d.centre.plus(distance*sin, -distance*cos)
}

// minute counts from the top of the dial, which may go round more often than the period.
func (d dial) minute(time int) string {
	return trips.Clock{Period: d.turn, UnitsPerMinute: d.UnitsPerMinute}.Minute(time)
}

func (d dial) drawFace() {
	minutes := d.minutes(d.turn)
	step := minuteStep(minutes / 12)
	d.draw(solid, paper, circle(d.centre, d.radius), "")
	rim, spokes := circle(d.centre, d.radius), path(nil)
	for minute := 0.0; minute < minutes-step/2; minute += step {
		time := minute * d.UnitsPerMinute
		rim = rim.line(d.at(time, d.radius-4), d.at(time, d.radius))
		spokes = spokes.line(d.centre, d.at(time, d.radius-24))
		text := format(minute)
		if hours := d.minute(int(math.Round(time))); strings.Contains(hours, "h") {
			text = strings.TrimSuffix(hours, "00")
		}
		d.place("", "", text, d.at(time, d.radius-7-textWidth(text)/2))
	}
	d.draw(gridStyle, "", spokes, "")
	d.draw(axisStyle, "", rim, "")
}

func (d dial) drawCalls(calls []call, dwell map[int]int) {
	compare := func(a, b call) int {
		return cmp.Or(trips.CompareNames(a.line, b.line), strings.Compare(d.Network.Events[a.event].Direction, d.Network.Events[b.event].Direction))
	}
	rings := slices.CompactFunc(slices.SortedFunc(slices.Values(calls), compare), func(a, b call) bool { return compare(a, b) == 0 })
	outer := d.radius - 28
	pitch := min(10, 0.68*outer/float64(len(rings)))
	ring := func(c call) float64 {
		i, _ := slices.BinarySearchFunc(rings, c, compare)
		return outer - pitch*float64(i)
	}
	for _, c := range calls {
		time, r := float64(c.time), ring(c)
		d.draw(thread, d.colours[c.line], line(d.at(time, r), d.at(time, d.radius)), "")
		if stands := float64(min(dwell[c.event], d.turn)); stands > 0 {
			halfway := d.at(time+stands/2, r)
			d.draw(band, d.colours[c.line], path(nil).arc(d.at(time, r), halfway, r).arc(halfway, d.at(time+stands, r), r), "")
		}
	}
	for _, c := range calls {
		tip := fmt.Sprintf("%s %s at %s", d.train(c.event), c.verb(), d.minute(c.time))
		d.mark(c, d.at(float64(c.time), ring(c)), d.colours[c.line], tip)
	}
}

// mark draws an arrival as a ring, with room inside for a departure at the same time.
func (d dial) mark(c call, at point, tint colour, tip string) {
	if c.arrival {
		d.draw(hollow, tint, circle(at, 4), tip)
	} else {
		d.draw(solid, tint, circle(at, 2.7), tip)
	}
}

// labelReach is how far from the centre a label starts at most, in radii.
const labelReach = 1.18

// widthFor returns the width of a drawing in which no label has to be shortened.
func (d dial) widthFor(rows [][]call) float64 {
	var widest float64
	for _, row := range rows {
		when, what := d.describe(row)
		widest = max(widest, strong.width(when)+textWidth(what))
	}
	return 2 * math.Ceil(labelReach*d.radius+13+widest)
}

// labelRows lists rows from the top down, on the dial's right (side 1) or left (side -1).
func (d dial) labelRows(rows [][]call, side float64) {
	wanted := make([]float64, len(rows))
	for i, row := range rows {
		wanted[i] = d.at(float64(row[0].time), d.Height/2).Y
	}
	align := alignStart
	if side < 0 {
		align = alignEnd
	}
	for i, y := range spread(wanted, lineHeight, lineHeight/2, d.Height-lineHeight/2) {
		c, tint := rows[i][0], ink
		if len(rows[i]) == 1 {
			tint = d.colours[c.line]
		}
		// The labels follow an ellipse round the dial, which keeps the leaders off the face.
		rise := (y - d.centre.Y) / (d.Height / 2)
		at := point{d.centre.X + side*(labelReach*d.radius*math.Sqrt(1-0.8*rise*rise)), y}
		when, what := d.describe(rows[i])
		d.draw(leader, tint, line(d.at(float64(c.time), d.radius), d.at(float64(c.time), d.radius+6), at), "")
		d.mark(c, at, tint, what)
		d.write(align+strong, ink, at.plus(8*side, 0), when)
		at = at.plus((12+strong.width(when))*side, 0)
		d.write(align, tint, at, d.fitRow(rows[i], d.Width/2-math.Abs(at.X-d.centre.X)))
	}
}

// fitRow shortens the names of a row's lines before it cuts off where their trains go.
func (d dial) fitRow(row []call, width float64) string {
	_, what := d.describe(row)
	if textWidth(what) <= width || len(row) > maxNamedTrains {
		return fit(what, width)
	}
	each := (width - float64(len(row)-1)*textWidth(", ")) / float64(len(row))
	var trains []string
	for _, c := range row {
		heading := d.heading(c.event)
		trains = append(trains, fit(sentences(fitLegibly(lineName(c.line), each-textWidth(" "+heading)), heading), each))
	}
	return strings.Join(trains, ", ")
}

// maxNamedTrains is the most that a row names with their headings. A fuller one lists its lines.
const maxNamedTrains = 2

func (d dial) describe(row []call) (when, what string) {
	when = d.minute(row[0].time)
	if last := d.minute(row[len(row)-1].time); last != when {
		when += "–" + last
	}
	var trains, lines []string
	for _, c := range row {
		trains, lines = append(trains, d.train(c.event)), append(lines, c.line)
	}
	if len(row) <= maxNamedTrains {
		return when, strings.Join(trains, ", ")
	}
	slices.SortFunc(lines, trips.CompareNames)
	return when, shorten("Lines "+strings.Join(slices.Compact(lines), ", "), maxName)
}
