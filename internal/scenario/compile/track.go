package compile

import (
	"fmt"
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// section is the track between two stations, with the legs that use it in each direction.
type section struct {
	from, to string
	ways     [2][]stretch
}

// stretch is a leg's way from one call to a later one.
type stretch struct{ from, to *call }

// passage is a train's run over a section.
type passage struct {
	enter, leave int // events
	run          window
}

func (s section) String() string { return fmt.Sprintf("between %s and %s", s.from, s.to) }

// sections resolves a track. A line that is named need not use all of it.
func (b *builder) sections(track spec.Track, source tension.Source) []section {
	if len(track.Stations) < 2 {
		fail(source, "a track needs at least two stations")
	}
	var sections []section
	used := make([]bool, len(track.Lines))
	for i, end := range track.Stations[1:] {
		s := section{from: b.station(track.Stations[i]), to: b.station(end)}
		for _, g := range b.serving[s.from] {
			from, to := g.callAt[s.from], g.callAt[s.to]
			if to == nil || to == from || !b.selects(track.Lines, g, s.from, used) {
				continue
			}
			if from.index < to.index {
				s.ways[0] = append(s.ways[0], stretch{from, to})
			} else {
				s.ways[1] = append(s.ways[1], stretch{to, from})
			}
		}
		sections = append(sections, s)
	}
	if i := slices.Index(used, false); i >= 0 {
		name := track.Lines[i]
		b.parseDirection(name)
		fail(name.Source, "%s does not run on this track; its stops must include both ends, if need be with \"pass: true\"", name.Value)
	}
	for i, s := range sections {
		if s.ways[0] == nil && s.ways[1] == nil {
			fail(track.Stations[i+1].Source, "none of the lines runs %s", s)
		}
	}
	return sections
}

// selects reports whether the names, if there are any, include the leg, and marks those that do.
func (b *builder) selects(names spec.Names, g *leg, at string, used []bool) bool {
	selected := len(names) == 0
	for i, name := range names {
		if l, _, _ := b.parseDirection(name); l == g.line && slices.Contains(b.legs(name, at), g) {
			selected, used[i] = true, true
		}
	}
	return selected
}

// passages lists the trains of one direction. Coupled ones count once.
func (b *builder) passages(way []stretch) []passage {
	var passages []passage
	seen := map[[2]int]bool{}
	for _, s := range way {
		for k, enter := range s.from.departures {
			leave := s.to.arrivals[k]
			if train := [2]int{b.lead(enter), b.lead(leave)}; !seen[train] {
				seen[train] = true
				passages = append(passages, passage{enter, leave, b.bounds(s.from, s.to)})
			}
		}
	}
	return passages
}

// entries returns the events at which the trains of one direction enter the section.
func (b *builder) entries(way []stretch) []int {
	var events []int
	for _, p := range b.passages(way) {
		events = append(events, b.lead(p.enter))
	}
	slices.Sort(events)
	return slices.Compact(events)
}

// apart returns the times from one event to another that keep them a gap apart, whichever comes first.
func (c clock) apart(gap int) window { return window{gap, c.period - gap} }

func (b *builder) separate(r *requirement, events []int, gap int) {
	checkSize(r, len(events)*len(events)/2)
	for first, second := range pairs(events) {
		b.require(r, first, second, b.apart(gap))
	}
}

// shareTrack keeps opposing trains off a single track (Liebchen and Möhring, section 3.1).
func (b *builder) shareTrack(entry yamldoc.Named[spec.SingleTrack]) {
	crossing := b.units(entry.Value.Crossing)
	for _, s := range b.sections(entry.Value.Track, entry.Source) {
		r := named(kindSingle, entry, entry.Value.Price, "the track %s is single, with a crossing time of %s", s, b.say(crossing))
		for there, back := range product(b.passages(s.ways[0]), b.passages(s.ways[1])) {
			both := there.run.plus(back.run)
			gap := window{crossing, b.period - crossing - both.lo}
			// The two runs and the two gaps must add up to one period, and never to two.
			if both.span() > 0 && both.span() >= both.lo+2*crossing {
				fail(r.source, "%s: two opposing trains take %s together, which may vary by less than the least time plus two crossing times, %s; narrow the running times",
					r.text, b.sayRange(both), b.say(both.lo+2*crossing))
			}
			r := r
			if gap.span() < 0 && !r.soft() {
				r = r.but("two opposing trains block it for %s of the period's %s", b.say(both.lo+2*crossing), b.number(b.period))
			}
			if both.span() > 0 || !r.soft() {
				b.require(r, back.leave, there.enter, gap)
			}
			b.require(r, there.leave, back.enter, gap)
		}
	}
}

// balance keeps n trains at least an n-th of the period apart, less the tolerance (Liebchen and Möhring, section 3.1).
func (b *builder) balance(entry yamldoc.Named[spec.Balance]) {
	tolerance := b.units(entry.Value.Tolerance)
	for _, s := range b.sections(entry.Value.Track, entry.Source) {
		for _, way := range s.ways {
			events := b.entries(way)
			if len(events) < 2 {
				continue
			}
			gap := b.period/len(events) - tolerance
			r := named(tension.Sync, entry, entry.Value.Price, "the %d trains from %s to %s leave at least %s apart",
				len(events), way[0].from.station, way[0].to.station, b.say(max(gap, 0)))
			b.separate(r, events, gap)
		}
	}
}

// bundle keeps the trains close to a helper event, which leaves their order open (Liebchen and Möhring, section 3.2).
func (b *builder) bundle(entry yamldoc.Named[spec.Bundle]) {
	within := b.units(entry.Value.Within)
	for _, s := range b.sections(entry.Value.Track, entry.Source) {
		for _, way := range s.ways {
			if len(way) < 2 {
				continue
			}
			r := named(kindBound, entry, entry.Value.Price, "the lines from %s to %s leave within %s of one another",
				way[0].from.station, way[0].to.station, b.say(within))
			start := series{events: []int{b.helper(r)}}
			for _, member := range way {
				b.connect(r, link{start, moment{member.from, tension.Departure}.series()}, window{0, within})
			}
		}
	}
}
