package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/output/trips"
	"heur/tension"
)

const (
	maxClocks = 8
	maxCalls  = 400 // on a clock
	maxRows   = 48  // of labels on each side of a clock
	// A clock with more calls on one side takes the page's whole width.
	maxSmallRows = 22
	// So does one whose labels need more room than this, as they would shrink too much.
	maxSmallWidth = 1.25 * halfWidth
)

// call is an arrival or a departure, at one of its times in the period.
type call struct {
	event, time int
	line        string
	arrival     bool
}

func (s *service) clocks() section {
	out := section{ID: "clocks", Title: "Station clocks"}
	if len(s.trips) == 0 {
		return out
	}
	events, dwell := map[string][]int{}, map[int]int{}
	score := map[string]float64{} // changing passengers, and a little for each train
	changes, _ := s.changes()
	for _, c := range changes {
		score[s.Network.Events[c.Arrival].Stop] += c.Passengers
	}
	for _, trip := range s.trips {
		for _, c := range trip.Calls {
			if c.Alight && (c.Departs > c.Arrives || !c.Board) {
				events[c.Stop], dwell[c.Arrival] = append(events[c.Stop], c.Arrival), c.Departs-c.Arrives
			}
			if c.Board {
				events[c.Stop] = append(events[c.Stop], c.Departure)
			}
			score[c.Stop] += 1e-3
		}
	}
	maps.DeleteFunc(score, func(stop string, _ float64) bool { return events[stop] == nil })
	for _, stop := range first(ranked(score), maxClocks) {
		out.Cards = append(out.Cards, s.stationClock(stop, events[stop], dwell))
	}
	out.Lead = "○ is an arrival, ● a departure, and an arc a train that stands. A train that leaves as it arrives has only its departure."
	if len(out.Cards) < len(score) {
		out.Lead = fmt.Sprintf("The %d main stations of %s, by changing passengers. %s", len(out.Cards), format(len(score)), out.Lead)
	}
	return out
}

// calls returns the events' calls in one turn of the clock, in order of time.
// A turn is an hour if the period is longer but the station's calls repeat hourly.
func (s *service) calls(events []int) (calls []call, turn int, complete bool) {
	turn, complete = s.Network.Period, true
	for _, e := range events {
		event, period := s.Network.Events[e], s.Network.EventPeriod(e)
		for time := cyclic.Mod(s.Timetable[e], period); time < turn && complete; time += period {
			if complete = len(calls) < maxCalls; complete {
				calls = append(calls, call{e, time, s.route(e), event.Kind == tension.Arrival})
			}
		}
	}
	slices.SortStableFunc(calls, func(a, b call) int {
		return cmp.Or(a.time-b.time, strings.Compare(a.verb(), b.verb()), trips.CompareNames(a.line, b.line), strings.Compare(s.heading(a.event), s.heading(b.event)))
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

func (s *service) stationClock(stop string, events []int, dwell map[int]int) card {
	calls, turn, complete := s.calls(events)
	middle, _ := slices.BinarySearchFunc(calls, turn, func(c call, turn int) int { return 2*c.time - turn })
	right, left := groupCalls(calls[:middle]), groupCalls(calls[middle:])
	slices.Reverse(left)
	rows := max(len(left), len(right))

	out := card{Title: fmt.Sprintf("%s, every %s min", s.stopName(stop), format(s.minutes(turn))), Size: half}
	out.Drawing = &drawing{Description: "Station clock, " + out.Title, Width: halfWidth}
	d := dial{service: s, drawing: out.Drawing, radius: 86, turn: turn}
	switch needed := d.widthFor(slices.Concat(left, right)); {
	case rows > maxSmallRows:
		out.Size, d.Width, d.radius = full, fullWidth, 220
	case needed > maxSmallWidth:
		out.Size, d.Width, d.radius = full, fullWidth, 120
	default:
		d.Width = max(d.Width, needed)
	}
	d.Height = max(2*d.radius+50, float64(rows+1)*lineHeight)
	d.centre = point{d.Width / 2, d.Height / 2}
	var lines []string
	for _, c := range calls {
		lines = append(lines, c.line)
	}
	slices.SortFunc(lines, trips.CompareNames)
	d.colours = s.colours(lines)

	d.drawFace()
	d.labelRows(right, 1)
	d.labelRows(left, -1)
	d.drawCalls(calls, dwell)
	if !complete {
		out.Caption = fmt.Sprintf("Only %d of its arrivals and departures are drawn.", maxCalls)
	}
	return out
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
