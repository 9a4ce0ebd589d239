package meaning

import (
	"fmt"
	"slices"
	"strings"
)

var routes = []string{"AB", "AB", "BC", "AC", "AC", "ABC", "ABC", "CBA", "ABD", "DB", "ADC"}

// drawLine adds a line, with the cost of its passengers' time on board.
func (w *town) drawLine(name string) {
	l := &line{name: name, trains: pick(w, 1, 1, 1, 2, 2, 3), passengers: float64(w.between(0, 6)), counted: true}
	if w.period%l.trains != 0 {
		l.trains = 1
	}
	if 2*l.trains < w.period && l.trains > 1 && w.chance(20) {
		l.tolerance = 1
	}
	keys := fmt.Sprintf("trains: %d, tolerance: %d, passengers: %g", l.trains, l.tolerance, l.passengers)
	out, stops := w.drawLeg(l, pick(w, routes...))
	keys += ", stops: " + stops
	switch {
	case w.chance(35):
		keys, l.counted = keys+", one_way: true", false
	case w.chance(10):
		keys, l.counted = keys+", external: true", false
		w.addLeg(l, reversed(out.stops))
	default:
		w.addLeg(l, reversed(out.stops))
	}
	if l.counted {
		keys += w.drawTurns(l)
	}
	w.lines = append(w.lines, l)
	w.keys["lines"] = append(w.keys["lines"], fmt.Sprintf("%s: {%s}", name, keys))
}

func (w *town) drawLeg(l *line, route string) (*leg, string) {
	var stops []stop
	var entries []string
	for i, station := range strings.Split(route, "") {
		s, keys := stop{station: station, public: true}, []string{}
		if i > 0 {
			run := w.span(1, 3, pick(w, 0, 0, 0, 1, 1, 3))
			s.runs, keys = run.all(), append(keys, "run: "+run.String())
		}
		if i > 0 && i < len(route)-1 {
			keys = append(keys, w.drawDwell(l, &s))
		}
		stops, entries = append(stops, s), append(entries, fmt.Sprintf("%s: {%s}", station, strings.Join(keys, ", ")))
	}
	return w.addLeg(l, stops), "{" + strings.Join(entries, ", ") + "}"
}

func (w *town) drawDwell(l *line, s *stop) string {
	switch {
	case w.chance(15):
		s.dwells, s.public = []int{0}, false
		return "pass: true"
	case w.chance(15):
		price, station := w.between(0, 5), s.station
		s.dwells, s.public = []int{0, 2}, false
		w.costs = append(w.costs, func(t timetable) (cost float64) {
			for _, g := range l.legs {
				for _, p := range g.visits(station) {
					for _, run := range t[g.index] {
						cost += float64(price * count(run.departure[p.at] > run.arrival[p.at]))
					}
				}
			}
			return cost
		})
		return fmt.Sprintf("optional: true, dwell: 2, price: %d", price)
	}
	dwell := w.span(0, 1, pick(w, 0, 0, 1, 2))
	s.dwells = dwell.all()
	return "dwell: " + dwell.String()
}

func reversed(out []stop) []stop {
	back := slices.Clone(out)
	for i := range back {
		back[i].runs = out[(i+1)%len(out)].runs
	}
	slices.Reverse(back)
	return back
}

func (w *town) addLeg(l *line, stops []stop) *leg {
	g := &leg{line: l, index: len(w.legs), back: l.legs != nil, stops: stops}
	l.legs, w.legs = append(l.legs, g), append(w.legs, g)
	w.costs = append(w.costs, func(t timetable) float64 {
		lost := 0
		for _, run := range t[g.index] {
			lost += run.arrival[g.end().at] - run.departure[0] - g.least()
		}
		return l.passengers * float64(lost) / float64(l.trains)
	})
	return g
}

// least returns the shortest time from end to end.
func (g *leg) least() int {
	least := 0
	for i, s := range g.stops[1:] {
		least += s.runs[0]
		if i+1 < g.end().at {
			least += s.dwells[0]
		}
	}
	return least
}

// drawSymmetry requires that each train has a mirror image in the other direction.
func (w *town) drawSymmetry() {
	sum := w.IntN(w.period)
	w.values["symmetry"] = fmt.Sprintf("%ds", 30*sum)
	for _, l := range w.lines {
		if !l.counted {
			continue
		}
		mirrors := func(there, back trip) bool {
			for i, j := 0, len(back.arrival)-1; j >= 0; i, j = i+1, j-1 {
				if w.mod(there.arrival[i]+back.departure[j]-sum) != 0 || w.mod(there.departure[i]+back.arrival[j]-sum) != 0 {
					return false
				}
			}
			return true
		}
		w.require("symmetry", 0, func(t timetable) (breaches int) {
			for _, there := range t[l.legs[0].index] {
				breaches += count(!slices.ContainsFunc(t[l.legs[1].index], func(back trip) bool { return mirrors(there, back) }))
			}
			return breaches
		})
	}
}

// drawNewTrack offers a run of one minute between two stations.
func (w *town) drawNewTrack() {
	from, to := w.drawSection()
	var users []place // at the far end
	for _, g := range w.legs {
		for i, s := range g.stops[1:] {
			if ends := g.stops[i].station + s.station; ends == from+to || ends == to+from {
				users = append(users, place{g, i + 1})
			}
		}
	}
	if slices.ContainsFunc(users, func(p place) bool { return p.stop().runs[0] == 1 }) {
		return
	}
	for _, p := range users {
		p.stop().runs = append([]int{1}, p.stop().runs...)
	}
	price := w.between(1, 12)
	w.add("new_tracks", "track: [%s, %s], run: 1, price: %d", from, to, price)
	w.require("new track", float64(price), func(t timetable) int {
		return count(slices.ContainsFunc(users, func(p place) bool {
			return slices.ContainsFunc(t[p.index], func(run trip) bool { return run.arrival[p.at]-run.departure[p.at-1] == 1 })
		}))
	})
}
