package compile

import (
	"slices"
	"strings"

	"heur/internal/labels"
	"heur/tension"
)

// skip is a leg's way over several sections of a track, past stations that it does not list.
type skip struct {
	stretch
	stations []string // of the track, from one call to the other
	section  int      // which of these sections is meant
}

func (s skip) passed() []string { return s.stations[1 : len(s.stations)-1] }

// trackState holds the helper events that several requirements share.
type trackState struct {
	passings map[passing]int
	chained  map[passing]bool // by all the stations of a skip
}

// passing is a train at a station that it does not list, by the departure before and the arrival after.
type passing struct {
	departure, arrival int
	station            string
}

func (v *survey) findSkips(sections []section) {
	seen := map[*leg]bool{}
	for _, station := range v.stations {
		for _, g := range v.serving[station] {
			if seen[g] || len(sections) == 1 {
				continue
			}
			seen[g] = true
			for _, hop := range g.hops(v.stations) {
				v.addSkip(sections, hop)
			}
		}
	}
}

func (v *survey) addSkip(sections []section, hop stretch) {
	g := hop.from.leg
	i, j := v.nearest(hop.from.station, hop.to.station)
	first, last, way := min(i, j), max(i, j), 0
	stations := slices.Clone(v.stations[first : last+1])
	if len(stations) < 3 {
		return
	}
	passed := labels.SayAll(stations[1 : len(stations)-1])
	closesRing := g.ring && !slices.ContainsFunc(stations, func(station string) bool { return g.callsAt[station] == nil })
	if closesRing || !v.selects(g, hop.from.station) {
		return
	}
	if own := hop.via(); len(own) > 0 && len(v.Lines) == 0 {
		slices.Sort(own)
		v.doubt("%s is not counted on this track, as it runs by way of %s and not %s; if it does use the track, name it under \"lines\"", g.line.name, labels.SayAll(own), passed)
		return
	}
	if run := v.bounds(hop.from, hop.to); run.hi >= v.period || 2*run.hi-run.lo > v.period+1 {
		v.doubt("%s is not counted on this track, as it takes too long to tell when it passes %s; add that to its stops with \"pass: true\"", g.line.name, passed)
		return
	}
	if i > j {
		slices.Reverse(stations)
		way = 1
	}
	for k := first; k < last; k++ {
		sections[k].skips[way] = append(sections[k].skips[way], skip{hop, stations, max(k-i, i-k-1)})
	}
}

// nearest returns the places of two stations on the track. A track that is a ring has one of its stations twice.
func (v *survey) nearest(from, to string) (i, j int) {
	least := len(v.stations)
	for x := range v.stations {
		for y := range v.stations {
			if distance := max(x-y, y-x); v.stations[x] == from && v.stations[y] == to && distance < least {
				i, j, least = x, y, distance
			}
		}
	}
	return i, j
}

// warnOfSkips says, once for each line, what becomes of the trains that skip stations of a track.
func (b *builder) warnOfSkips(source tension.Source, sections []section, consequence string) {
	told := map[*line]bool{}
	for _, s := range sections {
		for _, user := range slices.Concat(s.skips[:]...) {
			if l := user.from.leg.line; !told[l] {
				told[l] = true
				b.warn(source, "%s does not list %s, %s; add that to its stops with \"pass: true\", or name the trains concerned under \"lines\"", l.name, labels.SayAll(user.passed()), consequence)
			}
		}
	}
}

const passesAnyTime = "so it counts on this track but may pass there at any time"

// skipPassages lists the trains of one direction that do not list an end of the section.
func (b *builder) skipPassages(skips []skip) []*passage {
	var passages []*passage
	for _, s := range skips {
		events, run := b.passingEvents(s)
		for k := range s.from.departures {
			p := b.newPassage(s.stretch, k)
			p.enter, p.leave, p.run, p.added = events[k][s.section], events[k][s.section+1], run, true
			passages = append(passages, p)
		}
	}
	return b.coupledOnce(passages)
}

// passingEvents returns for each train an event at each station of the skip, and
// the bounds of the time from one to the next: at least a step, if the run has enough.
func (b *builder) passingEvents(s skip) (events [][]int, each window) {
	run, sections := b.bounds(s.from, s.to), len(s.stations)-1
	least := min(1, run.lo/sections)
	over := func(n int) window { return window{n * least, run.hi - (sections-n)*least} }
	r := hard(kindBound, s.to.run.Source(), "%s passes %s on its way from %s to %s, which takes %s",
		s.from.leg.line.name, labels.SayAll(s.passed()), s.from.station, s.to.station, b.sayRange(run))
	if b.passings == nil {
		b.trackState = trackState{map[passing]int{}, map[passing]bool{}}
	}
	starts := s.from.leg.series(s.from.departures)
	for k := range s.from.departures {
		departure, arrival := b.lead(s.from.departures[k]), b.lead(s.to.arrivals[k])
		train, chain := passing{departure, arrival, ""}, []int{departure}
		for _, train.station = range s.passed() {
			if b.passings[train] == 0 {
				b.added(func() { b.passings[train] = b.helper(r) })
			}
			chain = append(chain, b.passings[train])
		}
		chain = append(chain, arrival)
		events = append(events, chain)
		train.station = strings.Join(s.stations, "\x00")
		if b.chained[train] {
			continue
		}
		b.chained[train] = true
		b.added(func() {
			for i := 1; i < sections; i++ {
				b.require(r, departure, chain[i], over(i))
				b.require(r, chain[i], arrival, over(sections-i))
				if i > 1 {
					b.require(r, chain[i-1], chain[i], over(1))
				}
				if k > 0 && starts.exact() {
					b.require(r, events[0][i], chain[i], window{}.shift(starts.offset(k, b.period)))
				}
			}
		})
	}
	return events, over(1)
}
