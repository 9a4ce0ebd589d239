package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"heur/internal/cyclic"
)

// The most that one time-distance diagram draws.
const (
	maxStrokes = 4000
	maxTrains  = 150
)

func (s *service) diagrams() section {
	out := section{
		ID: "diagrams", Title: "Time-distance diagrams",
		Lead: "The busiest routes, with every train that shares them. Stations are spaced by running time.",
	}
	corridors, complete := s.corridors()
	if !complete {
		out.Lead += fmt.Sprintf(" The network has more routes than these %d.", len(corridors))
	}
	for _, c := range corridors {
		out.Cards = append(out.Cards, s.diagram(c))
	}
	return out
}

// segment is a piece of a train's path in a drawing.
type segment struct{ from, to point }

func (g segment) at(share float64) point {
	return g.from.plus(share*(g.to.X-g.from.X), share*(g.to.Y-g.from.Y))
}

// trainPath is what a diagram shows of one run, in all its repetitions.
type trainPath struct {
	event    int // its first in the corridor
	segments []segment
}

func (s *service) diagram(c corridor) card {
	title := s.stopName(c.stops[0]) + " – " + s.stopName(c.stops[len(c.stops)-1])
	legs := s.legsAlong(c)
	// The window shows a trip from end to end, if a few periods and a legible number of trains do that.
	periods := int(math.Ceil(c.length() / float64(s.Network.Period)))
	window := s.Network.Period * max(1, min(periods, 6, 24*len(c.stops)/len(legs)))
	end := s.minutes(window)
	height := math.Round(min(70+max(30*float64(len(c.stops)), 280*c.length()/float64(window), 130), 720))
	p := newPlot("Time-distance diagram, "+title, fullWidth, height, steppedAxis("Minute", 0, end, minuteStep(end/14)), s.stationAxis(c))
	p.verticals()

	paths, complete := s.trainPaths(p, c, legs, window)
	var lines []string
	for _, t := range paths {
		lines = append(lines, s.route(t.event))
	}
	colours := s.colours(lines)
	for i, t := range paths {
		var d path
		for _, g := range t.segments {
			d = d.line(g.from, g.to)
		}
		p.draw(stroke, colours[lines[i]], d, s.train(t.event))
		name := fit(lines[i], 110)
		p.place(strong, colours[lines[i]], name, p.inside(labelSpots(t.segments), name)...)
	}
	out := card{Title: title, Size: full, Drawing: p.drawing, Legend: lineLegend(colours)}
	if !complete {
		out.Caption = "This route has too many trains to draw them all."
	}
	return out
}

// stationAxis runs downwards.
func (s *service) stationAxis(c corridor) axis {
	y := axis{low: c.length(), high: 0}
	for _, stop := range c.stops {
		y.ticks = append(y.ticks, tick{c.distance[stop], fit(s.stopName(stop), 280)})
	}
	return y
}

// trainPaths repeats each leg through the window, and cuts it at the window's edges.
func (s *service) trainPaths(p plot, c corridor, legs []int, window int) (paths []trainPath, complete bool) {
	strokes := 0
	for k, i := range legs {
		a := s.Network.Activities[i]
		if k == 0 || s.tripOf[a.Head] != s.tripOf[s.Network.Activities[legs[k-1]].Head] {
			if len(paths) == maxTrains {
				return paths, false
			}
			paths = append(paths, trainPath{event: a.Tail})
		}
		t := &paths[len(paths)-1]
		from, to := s.stops(i)
		duration, period := max(s.durations[i], 0), s.Network.EventPeriod(a.Tail)
		for start := cyclic.Mod(s.Timetable[a.Tail]+duration, period) - duration; start < window; start += period {
			if strokes++; strokes > maxStrokes {
				return paths, false
			}
			g := segment{p.at(s.minutes(start), c.distance[from]), p.at(s.minutes(start+duration), c.distance[to])}
			if duration > 0 {
				g = segment{g.at(max(0, float64(-start)/float64(duration))), g.at(min(1, float64(window-start)/float64(duration)))}
			}
			if g.from != g.to {
				t.segments = append(t.segments, g)
			}
		}
	}
	return paths, true
}

// labelSpots offers points on a path's tallest segments.
func labelSpots(segments []segment) []point {
	rise := func(g segment) float64 { return math.Abs(g.to.Y - g.from.Y) }
	segments = slices.SortedStableFunc(slices.Values(segments), func(a, b segment) int { return cmp.Compare(rise(b), rise(a)) })
	var spots []point
	for _, share := range []float64{0.3, 0.7, 0.5} {
		for _, g := range first(segments, 4) {
			if rise(g) > 0 {
				spots = append(spots, g.at(share))
			}
		}
	}
	return spots
}
