package meaning

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

var routes = []string{"AB", "AB", "BC", "AC", "AC", "AC", "ABC", "ABC", "ABC", "CBA", "ABD", "DB", "ADC", "ABCA", "ABCB"}

// drawLine adds a line, with the cost of its passengers' time on board.
func (w *town) drawLine(name string) {
	route := pick(w, routes...)
	l := &line{name: name, passengers: float64(w.between(0, 6)), ring: route[0] == route[len(route)-1], counted: true}
	if l.ring {
		l.passengers = 0
	}
	keys := fmt.Sprintf("%s, passengers: %g", w.drawFrequency(l), l.passengers)
	oneWay, ownWayBack := w.chance(35), route == "ABC" && w.chance(25)
	out, stops := w.drawLeg(l, route, !ownWayBack && !l.ring)
	keys += ", stops: " + stops
	switch {
	case oneWay:
		keys, l.counted = keys+", one_way: true", l.ring
	case ownWayBack:
		_, stops = w.drawLeg(l, pick(w, "CA", "CDA"), false)
		keys += ", symmetry: false, stops_back: " + stops
	case w.chance(10):
		keys, l.counted = keys+", external: true", false
		w.addLeg(l, reversed(out.stops))
	default:
		w.addLeg(l, reversed(out.stops))
		keys += w.drawSymmetry(l)
	}
	if l.counted {
		keys += w.drawTurns(l)
	}
	w.lines = append(w.lines, l)
	w.keys["lines"] = append(w.keys["lines"], fmt.Sprintf("%s: {%s}", name, keys))
}

func (w *town) drawFrequency(l *line) string {
	l.trains = pick(w, 1, 1, 1, 2, 2, 3)
	if w.period%l.trains != 0 {
		l.trains = 1
	}
	switch {
	case l.trains == 2 && w.chance(20):
		l.gap = w.between(1, w.period/2-1)
		return fmt.Sprintf("every: [%d, %d]", l.gap, w.period-l.gap)
	case l.trains > 1 && 2*l.trains < w.period && w.chance(20):
		l.tolerance = 1
	case w.chance(30):
		return fmt.Sprintf("every: %d", w.period/l.trains)
	}
	return fmt.Sprintf("trains: %d, tolerance: %d", l.trains, l.tolerance)
}

func (w *town) drawLeg(l *line, route string, platformsAtEnds bool) (*leg, string) {
	var stops []stop
	var entries []string
	for i, station := range strings.Split(route, "") {
		s, keys := stop{station: station, public: true}, []string{}
		if i > 0 {
			run := w.span(1, 3, pick(w, 0, 0, 0, 1, 1, 3))
			s.runs, keys = run.all(), append(keys, "run: "+run.String())
		}
		if i > 0 && i < len(route)-1 {
			keys = append(keys, w.drawDwell(l, &s, i))
		}
		if w.platforms && (platformsAtEnds || i > 0 && i < len(route)-1) && w.chance(60) {
			s.platform = pick(w, "1", "1", "2")
			keys = append(keys, "platform: "+s.platform)
		}
		stops, entries = append(stops, s), append(entries, fmt.Sprintf("%s: {%s}", station, strings.Join(keys, ", ")))
	}
	return w.addLeg(l, stops), "{" + strings.Join(entries, ", ") + "}"
}

func (w *town) drawDwell(l *line, s *stop, at int) string {
	switch {
	case w.chance(15):
		s.dwells, s.public = []int{0}, false
		return "pass: true"
	case w.chance(15) && l.legs == nil:
		price := w.between(0, 5)
		s.dwells, s.public, s.optional = []int{0, 2}, false, true
		w.costs = append(w.costs, func(t timetable) (cost float64) {
			for _, g := range l.legs {
				i := at
				if g.back {
					i = g.end().at - at
				}
				for _, run := range t[g.index] {
					cost += float64(price * count(g.stops[i].optional && run.departure[i] > run.arrival[i]))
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
	for k := range l.trains {
		g.starts = append(g.starts, k*cmp.Or(l.gap, w.period/l.trains))
	}
	w.waits = append(w.waits, func(t timetable) float64 {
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

// drawSymmetry may require that each train has a mirror image in the other direction, and returns the line's key for that.
func (w *town) drawSymmetry(l *line) (key string) {
	sum, every := w.axis, w.period
	switch {
	case w.chance(8):
		sum = w.IntN(w.period)
		if w.period%2 == 0 && w.chance(50) {
			every /= 2
		}
		key = fmt.Sprintf(", symmetry: {axis: %ds, every: %d}", 30*sum, every)
	case !w.symmetric || w.chance(15):
		return ", symmetry: false"
	}
	// Where times vary by as much as the images lie apart, heur judges symmetry station by station, not train by train.
	apart := gcd(every, w.period/l.trains)
	varies := func(times []int) bool { return times != nil && slices.Max(times)-slices.Min(times) >= apart }
	if slices.ContainsFunc(l.legs[0].stops, func(s stop) bool { return varies(s.runs) || varies(s.dwells) }) {
		return ", symmetry: false"
	}
	if l.gap != 0 {
		l.legs[1].starts[1] = w.period - l.gap
	}
	mirrors := func(there, back trip) bool {
		for i, j := 0, len(back.arrival)-1; j >= 0; i, j = i+1, j-1 {
			if (there.arrival[i]+back.departure[j]-sum)%every != 0 || (there.departure[i]+back.arrival[j]-sum)%every != 0 {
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
	return key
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
