package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"heur/tension"
)

const (
	maxClocks = 8
	maxCalls  = 400 // on a clock
	maxRows   = 34  // of labels on each side of a clock
	radius    = 88
)

// call is an arrival or a departure, at one of its times in the period.
type call struct {
	event, time int
	line        string
	arrival     bool
}

func (s *service) clocks() section {
	out := section{ID: "clocks", Title: "Station clocks"}
	events, dwell := map[string][]int{}, map[int]int{}
	score := map[string]float64{} // changing passengers, and a little for each train
	for i, a := range s.Network.Activities {
		if stop := s.Network.Events[a.Tail].Stop; a.Kind == tension.Change && stop != "" {
			score[stop] += max(s.weight(i), 0)
		} else if a.Kind == tension.Wait {
			dwell[a.Tail] = s.durations[i]
		}
	}
	for e, event := range s.Network.Events {
		if event.Stop != "" && event.Line != "" && (event.Kind == tension.Arrival || event.Kind == tension.Departure) {
			events[event.Stop] = append(events[event.Stop], e)
			score[event.Stop] += 1e-3
		}
	}
	maps.DeleteFunc(score, func(stop string, _ float64) bool { return events[stop] == nil })
	for _, stop := range first(ranked(score), maxClocks) {
		out.Cards = append(out.Cards, s.clock(stop, events[stop], dwell))
	}
	out.Lead = "Each line has a ring, with ○ for an arrival, ● for a departure and an arc while the train stands."
	if len(out.Cards) < len(score) {
		out.Lead = fmt.Sprintf("The %d main stations of %s, by changing passengers and then by trains. %s", len(out.Cards), format(len(score)), out.Lead)
	}
	return out
}

// calls returns the events' calls in one turn of the clock, in order of time.
// A turn is an hour if the period is longer but the station's calls repeat hourly.
func (s *service) calls(events []int) (calls []call, turn int, complete bool) {
	turn, complete = s.Network.Period, true
	for _, e := range events {
		event, period := s.Network.Events[e], s.Network.EventPeriod(e)
		for time := mod(s.times[e], period); time < turn && complete; time += period {
			if complete = len(calls) < maxCalls; complete {
				calls = append(calls, call{e, time, event.Line, event.Kind == tension.Arrival})
			}
		}
	}
	slices.SortStableFunc(calls, func(a, b call) int {
		return cmp.Or(a.time-b.time, strings.Compare(a.verb(), b.verb()), compareNames(a.line, b.line), strings.Compare(s.heading(a.event), s.heading(b.event)))
	})
	if hour := int(60 * s.UnitsPerMinute); hour > 0 && turn%hour == 0 && len(calls)%(turn/hour) == 0 {
		hourly := len(calls) / (turn / hour)
		if slices.EqualFunc(calls[:len(calls)-hourly], calls[hourly:], func(a, b call) bool { return a.time+hour == b.time && s.train(a.event) == s.train(b.event) }) {
			return calls[:hourly], hour, complete
		}
	}
	return calls, turn, complete
}

func (c call) verb() string {
	if c.arrival {
		return "arrives"
	}
	return "departs"
}

func (c call) mark() style {
	if c.arrival {
		return hollow
	}
	return solid
}

// dial is a clock face in a drawing.
type dial struct {
	*drawing
	centre point
	turn   int
}

func (d dial) at(time, distance float64) point {
	sin, cos := math.Sincos(2 * math.Pi * time / float64(d.turn))
	return d.centre.plus(distance*sin, -distance*cos)
}

func (s *service) clock(stop string, events []int, dwell map[int]int) card {
	calls, turn, complete := s.calls(events)
	noon, _ := slices.BinarySearchFunc(calls, turn, func(c call, turn int) int { return 2*c.time - turn })
	right, left := groupCalls(calls[:noon]), groupCalls(calls[noon:])
	height := max(2*radius+50, float64(max(len(left), len(right))+1)*lineHeight)
	d := dial{&drawing{Description: "Station clock, " + s.stopName(stop), Width: halfWidth, Height: height}, point{halfWidth / 2.0, height / 2}, turn}
	s.drawFace(d)

	var lines []string
	for _, c := range calls {
		lines = append(lines, c.line)
	}
	slices.SortFunc(lines, compareNames)
	lines = slices.Compact(lines)
	colours := s.colours(lines)
	pitch := min(10, 46/float64(len(lines)))
	ring := func(c call) float64 { return radius - 12 - pitch*float64(slices.Index(lines, c.line)) }

	slices.Reverse(left)
	s.labelCalls(d, right, 1, colours)
	s.labelCalls(d, left, -1, colours)
	for _, c := range calls {
		at, stands := float64(c.time), float64(min(dwell[c.event], turn))
		marks := line(d.at(at, ring(c)), d.at(at, radius))
		d.draw(leader, colours[c.line], marks, "")
		if stands > 0 {
			halfway := d.at(at+stands/2, ring(c))
			d.draw(band, colours[c.line], path(nil).arc(d.at(at, ring(c)), halfway, ring(c)).arc(halfway, d.at(at+stands, ring(c)), ring(c)), "")
		}
	}
	for _, c := range calls {
		tip := fmt.Sprintf("%s %s at %s", s.train(c.event), c.verb(), s.minute(c.time))
		d.draw(c.mark(), colours[c.line], circle(d.at(float64(c.time), ring(c)), max(2.2, min(3.4, pitch/2))), tip)
	}
	out := card{Title: s.stopName(stop), Size: half, Drawing: d.drawing}
	if !complete {
		out.Caption = fmt.Sprintf("Only %d of its arrivals and departures are drawn.", maxCalls)
	}
	return out
}

func (s *service) drawFace(d dial) {
	minutes := s.minutes(d.turn)
	step := minuteStep(minutes / 12)
	ticks := circle(d.centre, radius)
	for minute := 0.0; minute < minutes-step/2; minute += step {
		ticks = ticks.line(d.at(minute*s.UnitsPerMinute, radius-5), d.at(minute*s.UnitsPerMinute, radius))
	}
	d.draw(gridStyle, "", line(d.at(0, radius), d.at(0, -radius)).line(d.centre.plus(-radius, 0), d.centre.plus(radius, 0)), "")
	d.draw(axisStyle, "", ticks, "")
	d.write(alignMiddle+strong, ink, d.at(0, radius+12), "0")
	d.write(alignMiddle+strong, ink, d.at(0, -radius-12), format(minutes/2))
	d.write(alignMiddle+halo, "", d.centre, format(minutes)+" min")
}

// groupCalls gives each call a row of its own if there is room. Otherwise the
// arrivals in a span of time share a row, and so do the departures.
func groupCalls(calls []call) [][]call {
	rows := slices.Collect(slices.Chunk(calls, 1))
	for span := 1; len(rows) > maxRows; span += 1 + span/4 {
		rows = nil
		open := map[bool]int{} // the latest row of arrivals, and of departures
		for _, c := range calls {
			if i, ok := open[c.arrival]; ok && c.time-rows[i][0].time < span {
				rows[i] = append(rows[i], c)
			} else {
				open[c.arrival], rows = len(rows), append(rows, []call{c})
			}
		}
	}
	return rows
}

// labelCalls lists rows from the top down, on the dial's right (side 1) or left (side -1).
func (s *service) labelCalls(d dial, rows [][]call, side float64, colours map[string]colour) {
	wanted := make([]float64, len(rows))
	for i, row := range rows {
		wanted[i] = d.at(float64(row[0].time), d.Height/2).Y
	}
	align := alignStart
	if side < 0 {
		align = alignEnd
	}
	for i, y := range spread(wanted, lineHeight, lineHeight/2, d.Height-lineHeight/2) {
		c, text, tint := rows[i][0], s.rowText(rows[i]), ink
		if len(rows[i]) == 1 {
			tint = colours[c.line]
		}
		// The labels follow an ellipse round the dial, which keeps the leaders off the face.
		rise := (y - d.centre.Y) / (d.Height / 2)
		at := point{d.centre.X + side*(24+(radius-2)*math.Sqrt(max(0, 1-rise*rise*0.8))), y}
		d.draw(leader, tint, line(d.at(float64(c.time), radius), d.at(float64(c.time), radius+6), at), "")
		d.draw(c.mark(), tint, circle(at, 3), text)
		d.write(align, tint, at.plus(8*side, 0), fit(text, d.Width/2-math.Abs(at.X-d.centre.X)-8))
	}
}

func (s *service) rowText(row []call) string {
	from, to := s.minute(row[0].time), s.minute(row[len(row)-1].time)
	if len(row) == 1 {
		return sentences(from, "·", shorten(row[0].line, maxName), s.heading(row[0].event))
	}
	if to != from {
		from += "–" + to
	}
	var lines []string
	for _, c := range row {
		lines = append(lines, c.line)
	}
	slices.SortFunc(lines, compareNames)
	return shorten(from+" · "+strings.Join(slices.Compact(lines), ", "), maxName)
}
