package feed

import (
	"fmt"
	"iter"
	"slices"

	"heur/internal/files/gtfs"
	"heur/internal/scenario/exchange"
)

// headway is an entry of the scenario's key "headways".
type headway struct {
	track []*station
	legs  []*leg
	steps int
}

// section leads from one station to the next.
type section struct {
	from, to *station
	mode     gtfs.Mode
}

// passage is a leg's way from one call to the next.
type passage struct {
	leg  *leg
	call int
}

func (p passage) section() section {
	return section{p.leg.calls[p.call].station, p.leg.calls[p.call+1].station, p.leg.route.mode}
}

// ampleGap returns the longest headway that a mode needs, or 0 if it does not run on rails.
func ampleGap(mode gtfs.Mode) int {
	switch mode {
	case gtfs.Tram:
		return ampleTramHeadway
	case gtfs.Metro, gtfs.Rail, gtfs.Monorail:
		return ampleHeadway
	}
	return 0
}

// keepHeadways keeps the trains of legs that share a section of rail as far apart as they are today.
func (m *importer) keepHeadways() {
	var all []passage
	for _, g := range m.legs {
		for i := range len(g.calls) - 1 {
			if p := (passage{g, i}); ampleGap(g.route.mode) > 0 && p.section().from != p.section().to {
				all = append(all, p)
			}
		}
	}
	type end struct {
		at   *station
		rule string
	}
	open, unkept := map[end]*headway{}, 0
	for _, passages := range group(all, passage.section) {
		var legs []*leg
		for _, p := range passages {
			legs = append(legs, p.leg)
		}
		legs = slices.Compact(legs)
		if len(legs) < 2 {
			continue
		}
		s := passages[0].section()
		steps := min(m.round(ampleGap(s.mode)), m.leastGap(legs, s.from, s.to), m.leastGap(legs, s.to, s.from))
		if steps == 0 {
			unkept++
			continue
		}
		rule := fmt.Sprint(steps, namesOf(legs))
		h := open[end{s.from, rule}]
		if h == nil || slices.Contains(h.track, s.to) {
			h = &headway{[]*station{s.from}, legs, steps}
			m.headways = append(m.headways, h)
		}
		delete(open, end{s.from, rule})
		h.track, open[end{s.to, rule}] = append(h.track, s.to), h
	}
	m.joinDirections()
	if unkept > 0 {
		m.notef("No headway on %s of rail, where trains run side by side or overtake today.", exchange.Count(unkept, "shared section"))
	}
}

// leastGap returns the shortest time between two of the legs' trains that run from one station to the other,
// at either end. It is 0 if one overtakes another.
func (c clock) leastGap(legs []*leg, from, to *station) int {
	type crossing struct{ enters, takes int }
	var all []crossing
	for _, g := range legs {
		entry := -1
		for i, call := range g.calls {
			switch {
			case call.station == from:
				entry = i
			case call.station == to && entry >= 0:
				for _, t := range g.trains {
					all = append(all, crossing{c.wrap(t.leaves + g.departures[entry]), g.arrivals[i] - g.departures[entry]})
				}
				entry = -1
			}
		}
	}
	slices.SortFunc(all, func(a, b crossing) int { return a.enters - b.enters })
	least := c.period
	for i, first := range all {
		second := all[(i+1)%len(all)]
		if i+1 == len(all) {
			second.enters += c.period
		}
		gap := second.enters - first.enters
		least = min(least, gap, gap+second.takes-first.takes)
	}
	return max(least, 0)
}

// joinDirections makes one entry of two that are each other's way back.
func (m *importer) joinDirections() {
	key := func(h *headway, stations iter.Seq2[int, *station]) string {
		text := fmt.Sprint(h.steps)
		for _, s := range stations {
			text += fmt.Sprint(" ", s.index)
		}
		return text
	}
	earlier := map[string]*headway{}
	m.headways = slices.DeleteFunc(m.headways, func(h *headway) bool {
		other := earlier[key(h, slices.Backward(h.track))]
		if other == nil || !m.holds(h.track, slices.Concat(other.legs, h.legs), h.steps) {
			earlier[key(h, slices.All(h.track))] = h
			return false
		}
		other.legs = slices.Concat(other.legs, slices.DeleteFunc(h.legs, func(g *leg) bool { return slices.Contains(other.legs, g) }))
		return true
	})
}

// holds reports whether today's trains keep a headway along a track, both ways.
func (c clock) holds(track []*station, legs []*leg, steps int) bool {
	for i, to := range track[1:] {
		if min(c.leastGap(legs, track[i], to), c.leastGap(legs, to, track[i])) < steps {
			return false
		}
	}
	return true
}

// namesOf names the legs, and a line in the place of its two.
func namesOf(legs []*leg) []string {
	var names []string
	for _, ofLine := range group(legs, func(g *leg) *line { return g.line }) {
		if len(ofLine) == 2 {
			names = append(names, ofLine[0].line.name)
		} else {
			names = append(names, ofLine[0].name())
		}
	}
	return names
}
