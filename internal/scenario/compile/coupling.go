package compile

import (
	"slices"
	"strings"

	"heur/internal/files/yamldoc"
	"heur/internal/labels"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// coupled returns the stretches that run as one train, for each direction in which there are several.
func (b *builder) coupled(entry yamldoc.Named[spec.Coupling]) [][]stretch {
	s := entry.Value
	if len(s.Stations) != 2 || len(s.Lines) < 2 {
		fail(entry.Source, "a coupling needs a track of two stations, and at least two lines")
	}
	ways := b.sections(spec.Track{Stations: s.Stations, Lines: s.Lines}, entry.Source)[0].ways
	return slices.DeleteFunc(ways[:], func(way []stretch) bool { return len(way) < 2 })
}

// setCouplingTime makes the coupling's time the stopping time at both ends of its track.
func (b *builder) setCouplingTime(entry yamldoc.Named[spec.Coupling]) {
	time := entry.Value.Time
	for _, s := range slices.Concat(b.coupled(entry)...) {
		for _, c := range []*call{s.from, s.to} {
			if time.Given() && c.stop.Value.Dwell.Given() {
				fail(c.stop.Source, "%s has a dwell at %s, and the coupling at %s sets it too; keep one", c.leg.line.name, c.station, time.Source())
			}
			c.dwell = spec.First(time, c.dwell)
		}
	}
}

// couple gives the parts the same times on the track and keeps them apart beyond
// it, in an order that the solver chooses (Liebchen and Möhring, section 3.2).
// Each part stays a vehicle of its own line.
func (b *builder) couple(entry yamldoc.Named[spec.Coupling]) {
	s := entry.Value
	lines, headway := labels.SayAll(values(s.Lines)), b.units(s.Headway)
	together := named(tension.Sync, entry, spec.Amount{}, "%s run as one train between %s", lines, labels.SayAll(values(s.Stations)))
	apart := named(tension.Headway, entry, spec.Amount{}, "%s are at least %s apart before coupling and after splitting", lines, b.say(headway))
	for _, way := range b.coupled(entry) {
		anyPartner := b.choosesPartners(entry, way)
		for _, part := range way[1:] {
			b.tie(together, way[0], part, anyPartner)
		}
		for first, second := range pairs(way) {
			for x, y := range product(first.from.arrivals, second.from.arrivals) {
				b.require(apart, x, y, b.apart(headway))
			}
			for x, y := range product(first.to.departures, second.to.departures) {
				b.require(apart, x, y, b.apart(headway))
			}
		}
	}
}

// choosesPartners reports whether the solver must choose which trains are coupled. Otherwise they
// go by number, which loses nothing unless the numbers of two of the lines stand for circulations.
func (b *builder) choosesPartners(entry yamldoc.Named[spec.Coupling], way []stretch) bool {
	numbered := slices.DeleteFunc(slices.Clone(way), func(s stretch) bool { return !b.turnsByNumber(s.from.leg.line) })
	trains := way[0].from.leg.line.trains
	if trains == 1 || len(numbered) < 2 {
		return false
	}
	var runs window
	for i, s := range way {
		run, spread := b.bounds(s.from, s.to), moment{s.from, tension.Departure}.series()
		if i == 0 {
			runs = run
		}
		runs = window{min(runs.lo, run.lo), max(runs.hi, run.hi)}
		if !spread.exact() || !spread.even() || runs.span() >= b.period/trains {
			b.warn(entry.Source, "the lines have fixed turnarounds, and their times vary, so heur couples %s only to the trains of the same number", s.from.leg)
			return false
		}
	}
	return true
}

// turnsByNumber reports whether a turnaround passes the line's vehicles on in a fixed order.
func (b *builder) turnsByNumber(l *line) bool {
	return !l.Flexible.Value || slices.ContainsFunc(b.scenario.Turnarounds, func(entry yamldoc.Named[spec.Turnaround]) bool {
		u := entry.Value
		names := func(name spec.Name) bool { return strings.HasPrefix(plain(name.Value), plain(l.name)) }
		return u.Flexible.Given() && !u.Flexible.Value && slices.ContainsFunc(slices.Concat(u.From, u.To), names)
	})
}

func (b *builder) tie(r *requirement, front, rear stretch, anyPartner bool) {
	sameStation := func(x, y *call) bool { return x.station == y.station }
	if front.from.leg.line.trains != rear.from.leg.line.trains || !slices.EqualFunc(front.calls(), rear.calls(), sameStation) {
		fail(r.source, "%s: they need the same stops there, and the same number of trains", r.text)
	}
	join := func(leaders, followers []int) {
		if anyPartner {
			b.retire(len(followers))
			b.added(func() { b.require(r, leaders[0], followers[0], b.repeat(window{}, len(followers))...) })
		}
		for k, follower := range followers {
			if !anyPartner {
				b.require(r, leaders[k], follower, window{})
			}
			if x, y := b.lead(leaders[k]), b.lead(follower); x != y {
				b.leader[y] = x
			}
		}
	}
	for i, c := range rear.calls() {
		ahead := front.calls()[i]
		if c != rear.from {
			join(ahead.arrivals, c.arrivals)
		}
		if c != rear.to {
			join(ahead.departures, c.departures)
		}
	}
}

// areCoupled reports whether the trains of two legs arrive or leave as one at these calls.
func (b *builder) areCoupled(x, y *call) bool {
	same := func(first, second []int) bool {
		return first != nil && second != nil && b.lead(first[0]) == b.lead(second[0])
	}
	return x != y && (same(x.arrivals, y.arrivals) || same(x.departures, y.departures))
}

// lead returns the event that stands for all parts of a coupled train. Where
// the solver chooses the partners, it may be that of another train of the same leg.
func (b *builder) lead(event int) int {
	if leader, coupled := b.leader[event]; coupled {
		return b.lead(leader)
	}
	return event
}
