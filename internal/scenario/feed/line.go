package feed

import (
	"cmp"
	"fmt"
	"slices"

	"heur/internal/output/trips"
	"heur/internal/scenario/exchange"
)

// line is one leg, or two that lead back to each other and have as many trains.
type line struct {
	name string
	legs []*leg
}

// leg is a direction of a line: the trains of one pattern that take the same times.
type leg struct {
	*pattern
	line *line
	profile
	// trains are in the order in which they follow one another.
	trains []*train
	// turnaround is the least time, in steps, at its end, if its vehicles stay on their line; or -1.
	turnaround int
}

// profile has the steps from the first departure to each call's arrival and departure.
type profile struct{ arrivals, departures []int }

// train is a run in the periodic timetable.
type train struct {
	*run
	leg *leg
	// leaves is the step of the period at which it starts.
	leaves int
}

func (g *leg) first() *station { return g.calls[0].station }

func (g *leg) last() *station { return g.calls[len(g.calls)-1].station }

func (p profile) duration() int { return p.arrivals[len(p.arrivals)-1] }

// arrives returns the step at which the train ends, which may lie in a later period.
func (t *train) arrives() int { return t.leaves + t.leg.duration() }

// timing returns what to add to a run's trip times. A run on its own is put on
// a whole step, so that equal running times round alike. One in a block stays
// where it is, so that its layovers do.
func (c clock) timing(r *run) int {
	if r.Block != "" && r.Frequencies == nil {
		return r.shift()
	}
	return r.shift() + c.round(r.start)*c.step - r.start
}

func (c clock) profileOf(r *run) profile {
	shift, start, n := c.timing(r), c.round(r.start), len(r.Calls)
	p := profile{make([]int, n), make([]int, n)}
	for i, call := range r.Calls {
		p.arrivals[i], p.departures[i] = c.round(int(call.Arrival)+shift)-start, c.round(int(call.Departure)+shift)-start
	}
	p.arrivals[0], p.departures[n-1] = 0, p.arrivals[n-1]
	return p
}

func (p profile) equals(q profile) bool {
	return slices.Equal(p.arrivals, q.arrivals) && slices.Equal(p.departures, q.departures)
}

// resembles reports whether two profiles take as long in all, and are nowhere more than a step apart.
func (p profile) resembles(q profile) bool {
	within := func(a, b int) bool { return -1 <= a-b && a-b <= 1 }
	return p.duration() == q.duration() && slices.EqualFunc(p.arrivals, q.arrivals, within) && slices.EqualFunc(p.departures, q.departures, within)
}

// formLines turns the typical period's runs into lines.
func (m *importer) formLines() error {
	calls := 0
	for _, r := range m.typical.runs {
		calls += len(r.Calls)
	}
	if calls > maxCalls {
		return m.tooLarge(calls, maxCalls, "calls")
	}
	var legs []*leg
	for _, runs := range group(m.typical.runs, func(r *run) *pattern { return r.pattern }) {
		legs = append(legs, m.formLegs(runs)...)
	}
	if len(legs) > 2*maxLines {
		return m.tooLarge(len(legs), 2*maxLines, "directions of lines")
	}
	slices.SortStableFunc(legs, func(a, b *leg) int {
		return cmp.Or(trips.CompareNames(a.route.name, b.route.name), len(b.trains)-len(a.trains),
			cmp.Compare(a.trains[0].Direction, b.trains[0].Direction), len(b.calls)-len(a.calls), a.first().index-b.first().index)
	})
	var namer exchange.Namer
	for _, ofRoute := range group(legs, func(g *leg) route { return g.route }) {
		for _, l := range pairLegs(ofRoute) {
			l.name = namer.Unique(l.legs[0].route.name)
			namer.Unique(l.name + " out") // no other line may be called like its directions
			namer.Unique(l.name + " back")
			m.lines, m.legs = append(m.lines, l), append(m.legs, l.legs...)
			m.alignGaps(l)
		}
	}
	if len(m.lines) > maxLines {
		return m.tooLarge(len(m.lines), maxLines, "lines")
	}
	m.listStations()
	return nil
}

func (m *importer) tooLarge(size, limit int, what string) error {
	return fmt.Errorf("%s: a period has %d %s, and a scenario at most %d; take some --routes or an --area%s", m.name, size, what, limit, m.extent())
}

// formLegs splits a pattern's runs by their running times. The commonest profile goes first, and takes in those that resemble it.
func (m *importer) formLegs(runs []*run) []*leg {
	profiles := map[*run]profile{}
	for _, r := range runs {
		profiles[r] = m.profileOf(r)
	}
	alike := group(runs, func(r *run) string { return fmt.Sprint(profiles[r]) })
	slices.SortStableFunc(alike, func(a, b []*run) int { return len(b) - len(a) })
	var legs []*leg
	for _, r := range slices.Concat(alike...) {
		t := &train{run: r, leaves: m.wrap(m.round(r.start))}
		i := slices.IndexFunc(legs, func(g *leg) bool {
			return len(g.trains) < maxTrains && g.resembles(profiles[r]) &&
				!slices.ContainsFunc(g.trains, func(other *train) bool { return other.leaves == t.leaves })
		})
		if i < 0 {
			i, legs = len(legs), append(legs, &leg{pattern: r.pattern, profile: profiles[r], turnaround: -1})
		}
		t.leg, legs[i].trains = legs[i], append(legs[i].trains, t)
	}
	for _, g := range legs {
		slices.SortFunc(g.trains, func(a, b *train) int { return a.leaves - b.leaves })
	}
	return legs
}

// pairLegs gives each of a route's legs the way back that shares most with it, if it has one.
func pairLegs(legs []*leg) []*line {
	var lines []*line
	for i, out := range legs {
		if out.line != nil {
			continue
		}
		out.line = &line{legs: []*leg{out}}
		lines = append(lines, out.line)
		var back *leg
		for _, g := range legs[i+1:] {
			if g.line == nil && leadsBack(out, g) && (back == nil || likeness(out, g) > likeness(out, back)) {
				back = g
			}
		}
		if back != nil {
			back.line, out.line.legs = out.line, append(out.line.legs, back)
		}
	}
	return lines
}

func leadsBack(out, back *leg) bool {
	return len(out.trains) == len(back.trains) && out.last().near(back.first()) && back.last().near(out.first()) &&
		out.first() != out.last() && back.first() != back.last() && out.last() != back.last()
}

// likeness counts the stations that two legs share, less those that they do not. One route of the feed counts most.
func likeness(a, b *leg) int {
	served := map[*station]bool{}
	for _, c := range a.calls {
		served[c.station] = true
	}
	score := maxCalls * exchange.Bit(a.trains[0].Route == b.trains[0].Route)
	for _, c := range b.calls {
		score += 2*exchange.Bit(served[c.station]) - 1
	}
	return score
}

// gaps returns the steps from each train to the next.
func (c clock) gaps(g *leg) []int {
	gaps := make([]int, len(g.trains))
	for k, t := range g.trains {
		gaps[k] = 1 + c.wrap(g.trains[(k+1)%len(gaps)].leaves-t.leaves-1)
	}
	return gaps
}

// nearlyEven reports whether the leg's gaps differ by a step at most.
func (c clock) nearlyEven(g *leg) bool {
	gaps := c.gaps(g)
	return slices.Max(gaps)-slices.Min(gaps) <= 1
}

// alignGaps numbers the trains of the way back so that they have the gaps of the way out, if any numbering does.
func (c clock) alignGaps(l *line) {
	if len(l.legs) < 2 {
		return
	}
	back := l.legs[1]
	for range back.trains {
		if slices.Equal(c.gaps(l.legs[0]), c.gaps(back)) {
			return
		}
		back.trains = append(back.trains[1:], back.trains[0])
	}
}

func (m *importer) listStations() {
	for _, g := range m.legs {
		for i, c := range g.calls {
			m.stations.list(c.station)
			if i > 0 {
				c.arrivals += len(g.trains)
			}
			if i < len(g.calls)-1 {
				c.departures += len(g.trains)
			}
		}
	}
}

// name returns the words by which a scenario refers to the leg. They still hold if its line is cut back.
func (g *leg) name() string {
	switch {
	case len(g.line.legs) == 1:
		return g.line.name
	case g == g.line.legs[0]:
		return g.line.name + " out"
	}
	return g.line.name + " back"
}

// name returns the words by which a scenario refers to the train.
func (t *train) name() string {
	if len(t.leg.trains) == 1 {
		return t.leg.name()
	}
	return fmt.Sprintf("%s train %d", t.leg.name(), slices.Index(t.leg.trains, t)+1)
}

// back returns the leg that the line's vehicles run after g, or nil if they have none to.
func (g *leg) back() *leg {
	legs := g.line.legs
	switch {
	case len(legs) == 2 && g == legs[0]:
		return legs[1]
	case len(legs) == 2 || g.first() == g.last():
		return legs[0]
	}
	return nil
}
