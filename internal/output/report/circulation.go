package report

import (
	"fmt"
	"slices"

	"heur/tension"
)

// The most that the chart of circulations draws.
const (
	maxCirculationRows = 60
	maxTrips           = 600
)

// barPadding is the room that a bar needs beyond its text.
const barPadding = 2

// length returns the time that a vehicle takes to come round.
func (c Circulation) length() int {
	var length int
	for _, t := range c.Trips {
		length += t.Duration + t.Turnaround
	}
	return length
}

// turnarounds returns the circulations that the network's turnaround activities
// fix. It returns none unless they join all trips, one to one.
func (s *service) turnarounds() []Circulation {
	n := s.Network
	leaving, startingAt := map[int][]int{}, map[int]int{}
	for i, a := range n.Activities {
		if a.Kind == tension.Turnaround {
			leaving[a.Tail] = append(leaving[a.Tail], i)
		}
	}
	for i, trip := range s.trips {
		startingAt[trip.First().Departure] = i
	}
	var all []Circulation
	done := make([]bool, len(s.trips))
	for start := range s.trips {
		var c Circulation
		for i := start; !done[i]; {
			trip := &s.trips[i]
			turns := leaving[trip.Last().Arrival]
			if len(turns) != 1 || trip.Period != n.Period {
				return nil
			}
			done[i] = true
			c.Trips = append(c.Trips, Trip{trip.Line, trip.First().Stop, trip.Last().Stop, trip.First().Departs, trip.Duration(), s.durations[turns[0]]})
			next, found := startingAt[n.Activities[turns[0]].Head]
			if !found || done[next] && next != start {
				return nil
			}
			i = next
		}
		c.Vehicles = c.length() / n.Period
		if c.Vehicles > 0 {
			all = append(all, c)
		}
	}
	return all
}

func (s *service) circulations() section {
	out := section{ID: "circulations", Title: "Vehicle circulations"}
	all := s.Circulations
	if len(all) == 0 {
		all = s.turnarounds()
	}
	var vehicles, trips, total, standing, longest int
	var lines []string
	for _, c := range all {
		vehicles, trips, total, longest = vehicles+c.Vehicles, trips+len(c.Trips), total+c.length(), max(longest, c.length())
		for _, t := range c.Trips {
			standing, lines = standing+t.Turnaround, append(lines, s.RouteName(t.Line))
		}
	}
	if total <= 0 {
		return out
	}
	out.Lead = fmt.Sprintf("%s in %s, with %s of the time spent turning round. A circulation needs one vehicle for each period that it lasts.",
		count(vehicles, "vehicle"), count(len(all), "circulation"), percent(float64(standing)/float64(total)))
	// A row holds whole periods, and about four trips so that their names fit.
	period := s.Network.Period
	g := gantt{service: s, colours: s.colours(lines), span: period * ((min(longest, max(4*total/trips, 1)) + period - 1) / period)}
	out.Cards = []card{g.card(all)}
	return out
}

// gantt draws circulations as bars along rows. One that is longer than a row goes on in the next.
type gantt struct {
	*service
	plot    plot
	colours map[string]colour
	span    int // the time in a row
}

func (g gantt) card(all []Circulation) card {
	var y axis
	var shown []Circulation
	rows, trips := 0, 0
	for _, c := range all {
		if rows >= maxCirculationRows || trips >= maxTrips {
			break
		}
		y.ticks = append(y.ticks, tick{float64(rows), count(c.Vehicles, "vehicle")})
		shown, rows, trips = append(shown, c), rows+max(1, (c.length()+g.span-1)/g.span), trips+len(c.Trips)
	}
	out := card{Size: full, Caption: "Coloured bars are trips, with their minute of departure; grey ones are turnarounds, with their minutes."}
	if len(shown) < len(all) || rows > maxCirculationRows || trips > maxTrips {
		out.Caption += " The rest of the circulations is too long to draw."
	}
	rows = min(rows, maxCirculationRows)
	y.low, y.high = float64(rows)-0.4, -0.4
	periods := g.span / g.Network.Period
	x := axis{title: "Minutes since the first departure", high: float64(g.span)}
	for i := 0; i <= periods; i += 1 + periods/24 {
		x.ticks = append(x.ticks, tick{float64(i * g.Network.Period), format(g.minutes(i * g.Network.Period))})
	}
	g.plot = newPlot("Vehicle circulations", fullWidth, float64(54+32*rows), x, y)
	g.plot.verticals()
	drawn, used := 0, map[string]colour{}
	for i, c := range shown {
		time := int(y.ticks[i].value) * g.span
		for _, t := range first(c.Trips, maxTrips-drawn) {
			t.Line = g.RouteName(t.Line)
			g.drawTrip(t, time, rows)
			time, drawn, used[t.Line] = time+t.Duration+t.Turnaround, drawn+1, g.colours[t.Line]
		}
	}
	out.Drawing, out.Legend = g.plot.drawing, lineLegend(used)
	return out
}

// drawTrip counts time through the rows, from the start of the first.
func (g gantt) drawTrip(t Trip, start, rows int) {
	from, to, line := g.stopName(t.From), g.stopName(t.To), shorten(t.Line, maxName)
	minute, turns := g.minute(t.Departure), format(g.minutes(t.Turnaround))
	tip := fmt.Sprintf("%s leaves %s at %s, reaches %s at %s and turns for %s min", lineName(t.Line), from, minute, to, g.minute(t.Departure+t.Duration), turns)
	for _, b := range g.pieces(start, start+t.Duration, rows) {
		g.plot.draw(solid, g.colours[t.Line], rectangle(b), tip)
		g.inscribe(b, white, fmt.Sprintf("%s · %s · %s → %s", minute, line, from, to), fmt.Sprintf("%s · %s → %s", minute, line, to), minute+" · "+line, line,
			minute+" · "+fitLegibly(line, b.right-b.left-barPadding-textWidth(minute+" · ")), minute)
	}
	for _, b := range g.pieces(start+t.Duration, start+t.Duration+t.Turnaround, rows) {
		g.plot.draw(solid, pale, rectangle(b), tip)
		g.inscribe(b, ink, turns)
	}
}

// pieces returns a bar for each row that the time from start to end touches.
func (g gantt) pieces(start, end, rows int) []box {
	var bars []box
	for row := start / g.span; row*g.span < end && row < rows; row++ {
		a := g.plot.at(float64(max(start-row*g.span, 0)), float64(row))
		b := g.plot.at(float64(min(end-row*g.span, g.span)), float64(row))
		bars = append(bars, box{a.X, a.Y - 11, b.X, b.Y + 11})
	}
	return bars
}

// inscribe writes the first text that fits into the bar.
func (g gantt) inscribe(b box, c colour, texts ...string) {
	if i := slices.IndexFunc(texts, func(text string) bool { return textWidth(text)+barPadding <= b.right-b.left }); i >= 0 {
		g.plot.write(alignMiddle, c, point{(b.left + b.right) / 2, (b.top + b.bottom) / 2}, texts[i])
	}
}
