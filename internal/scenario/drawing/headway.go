package drawing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/scenario/exchange"
)

// track is the way between two neighbouring nodes, with the departures onto it at each of them.
type track struct {
	stations [2]string
	ways     [2][]event
}

// headway keeps some lines or directions apart, from each station of a track to the next.
type headway struct {
	time     int
	names    []string
	stations []string
	// simple says that none of the lines comes to a station twice, so that tracks which meet can be joined.
	simple bool
}

// gaps has the headway that the scenario keeps between two legs on a track, or 0 for none. It lacks those that never follow one another.
type gaps map[[2]*leg]int

func (g gaps) between(a, b *leg) int {
	gap, follow := g[[2]*leg{a, b}]
	if !follow {
		return math.MaxInt
	}
	return gap
}

func (g gaps) limit(a, b *leg, gap int) {
	gap = min(gap, g.between(a, b))
	g[[2]*leg{a, b}], g[[2]*leg{b, a}] = gap, gap
}

// common returns the longest headway that can name both legs: it also holds among each one's own trains.
func (g gaps) common(a, b *leg) int { return min(g.between(a, b), g.between(a, a), g.between(b, b)) }

// keepHeadways separates the trains on each track by their categories' headways, or by today's gap where that is less.
func (m *importer) keepHeadways() error {
	var all []*headway
	byLines := map[string][]*headway{}
	for _, t := range m.tracks() {
		if max(len(t.ways[0]), len(t.ways[1])) > maxOnTrack {
			return fmt.Errorf("%s: more than the limit of %d trainruns run between %s and %s", m.name, maxOnTrack, t.stations[0], t.stations[1])
		}
		for _, h := range t.headways(m.measure(t)) {
			key := fmt.Sprint(h.time, strings.Join(h.names, "\n"))
			if !slices.ContainsFunc(byLines[key], h.extends) {
				all, byLines[key] = append(all, h), append(byLines[key], h)
			}
		}
	}
	for _, h := range all {
		m.headways.add(h.stations[0]+" - "+h.stations[len(h.stations)-1],
			"time", text(h.time), "track", exchange.List(h.stations), "lines", exchange.List(h.names))
	}
	return nil
}

// extends adds the headway's one track to another for the same lines, if they meet.
func (h *headway) extends(other *headway) bool {
	if !h.simple {
		return false
	}
	for i, station := range h.stations {
		switch station {
		case other.stations[len(other.stations)-1]:
			other.stations = append(other.stations, h.stations[1-i])
			return true
		case other.stations[0]:
			other.stations = slices.Insert(other.stations, 0, h.stations[1-i])
			return true
		}
	}
	return false
}

func (m *importer) tracks() []*track {
	var tracks []*track
	known := map[[2]string]*track{}
	for _, l := range m.lines {
		for _, g := range l.legs {
			for i := range g.way {
				from, to := g.calls[i], g.calls[i+1]
				t, way := known[[2]string{to, from}], 1
				if t == nil {
					t, way = known[[2]string{from, to}], 0
				}
				if t == nil {
					t = &track{stations: [2]string{from, to}}
					tracks, known[t.stations] = append(tracks, t), t
				}
				t.ways[way] = append(t.ways[way], event{g, 2 * i})
			}
		}
	}
	return tracks
}

// wanted returns the headway that a train's category asks for at one end of a section.
func (e event) wanted() int {
	if e.passes() {
		return max(e.Category.SectionHeadway, e.Category.NonStopHeadway)
	}
	return max(e.Category.SectionHeadway, e.Category.StopHeadway)
}

// encounter is how the trains of two departures follow one another on a track, where they enter it and where they leave.
type encounter struct {
	ends         [2][2]event
	cycle        int
	wanted, kept [2]int
	overtakes    bool
}

func (m *importer) meet(a, b event) encounter {
	e := encounter{ends: [2][2]event{{a, b}, {{a.leg, a.index + 1}, {b.leg, b.index + 1}}}, cycle: cyclic.GCD(a.every, b.every)}
	var laps [2]int
	for i, end := range e.ends {
		apart := end[1].time() - end[0].time()
		behind := cyclic.Mod(apart, e.cycle)
		e.wanted[i], laps[i] = m.roundUp(max(end[0].wanted(), end[1].wanted())), (apart-behind)/e.cycle
		e.kept[i] = min(e.wanted[i], behind, e.cycle-behind)
	}
	e.overtakes = min(e.kept[0], e.kept[1]) > 0 && laps[0] != laps[1]
	return e
}

// headway returns the one that holds from end to end.
func (e encounter) headway() int {
	if e.overtakes {
		return 0
	}
	return min(e.kept[0], e.kept[1])
}

// measure compares each two trains that run the same way.
func (m *importer) measure(t *track) gaps {
	kept := gaps{}
	var all []encounter
	for w, way := range t.ways {
		for i, a := range way {
			kept.limit(a.leg, a.leg, a.every)
			for _, b := range way[i+1:] {
				e := m.meet(a, b)
				kept.limit(a.leg, b.leg, e.headway())
				implied := w == 1 && a.line != b.line && a.mirrorsExactly() && b.mirrorsExactly()
				if !implied {
					all = append(all, e)
				}
			}
		}
	}
	for _, e := range all {
		m.complete(e, kept)
	}
	return kept
}

// complete notes where an encounter breaks the rules, and adds an interval at each end that keeps more than the legs' headway.
func (m *importer) complete(e encounter, kept gaps) {
	a, b := e.ends[0][0], e.ends[0][1]
	names, at := a.direction()+" and "+b.direction(), between(a.station(), e.ends[1][0].station())
	if e.overtakes {
		m.breaks(overtaking, names, at, "", "")
	} else if e.kept != e.wanted {
		m.breaks(shortHeadway, names, at, say(max(e.wanted[0], e.wanted[1])), say(e.headway()))
	}
	for i, end := range e.ends {
		if e.kept[i] > kept.common(a.leg, b.leg) && a.leg != b.leg {
			m.addInterval("headway "+end[0].station(), end[0], end[1], span{e.kept[i], e.cycle - e.kept[i]})
		}
	}
}

// headways returns few groups of trains that keep all the gaps, and no longer ones.
func (t *track) headways(kept gaps) []*headway {
	out, back := groups(t.ways[0], kept), groups(t.ways[1], kept)
	var headways []*headway
	for _, g := range out {
		i := slices.IndexFunc(back, g.mirrors)
		if i >= 0 {
			back = slices.Delete(back, i, i+1)
		}
		headways = append(headways, g.on(t, i >= 0))
	}
	for _, g := range back {
		headways = append(headways, g.on(t, false))
	}
	return headways
}

// group is legs of which any two keep a headway.
type group struct {
	time int
	legs []*leg
}

// groups covers the pairs of legs that have a gap to keep, each group growing from a pair that none has covered.
func groups(way []event, kept gaps) []group {
	var legs []*leg
	for _, e := range way {
		legs = append(legs, e.leg)
	}
	legs = slices.Compact(legs)
	var all []group
	covered := map[[2]*leg]int{}
	for i, a := range legs {
		for _, b := range legs[i+1:] {
			time := kept.common(a, b)
			if time <= covered[[2]*leg{a, b}] {
				continue
			}
			members := []*leg{a, b}
			for _, c := range legs {
				closer := func(member *leg) bool { return kept.between(member, c) < time }
				if c != a && c != b && !closer(c) && !slices.ContainsFunc(members, closer) {
					members = append(members, c)
				}
			}
			for _, x := range members {
				for _, y := range members {
					covered[[2]*leg{x, y}] = max(covered[[2]*leg{x, y}], time)
				}
			}
			all = append(all, group{time, slices.DeleteFunc(slices.Clone(legs), func(g *leg) bool { return !slices.Contains(members, g) })})
		}
	}
	return all
}

// mirrors reports whether the other group is this one in the opposite direction, so that the lines' names can stand for both.
func (g group) mirrors(other group) bool {
	return g.time == other.time && g.simple() && slices.EqualFunc(g.legs, other.legs, func(a, b *leg) bool { return a.line == b.line })
}

func (g group) simple() bool {
	return !slices.ContainsFunc(g.legs, func(g *leg) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(g.calls)))) < len(g.calls)
	})
}

func (g group) on(t *track, bothWays bool) *headway {
	h := &headway{time: g.time, stations: slices.Clone(t.stations[:]), simple: g.simple()}
	for _, member := range g.legs {
		name := member.direction()
		if bothWays {
			name = member.name
		}
		h.names = append(h.names, name)
	}
	return h
}
