package compile

import (
	"slices"

	"heur/internal/files/yamldoc"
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
	lines, headway := sayAll(values(s.Lines)), b.units(s.Headway)
	together := named(tension.Sync, entry, spec.Amount{}, "%s run as one train between %s", lines, sayAll(values(s.Stations)))
	apart := named(tension.Headway, entry, spec.Amount{}, "%s are at least %s apart before coupling and after splitting", lines, b.say(headway))
	for _, way := range b.coupled(entry) {
		for _, part := range way[1:] {
			b.tie(together, way[0], part)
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

func (b *builder) tie(r *requirement, front, rear stretch) {
	sameStation := func(x, y *call) bool { return x.station == y.station }
	if front.from.leg.line.trains != rear.from.leg.line.trains || !slices.EqualFunc(front.calls(), rear.calls(), sameStation) {
		fail(r.source, "%s: they need the same stops there, and the same number of trains", r.text)
	}
	join := func(leaders, followers []int) {
		for k, follower := range followers {
			b.require(r, leaders[k], follower, window{})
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

// lead returns the event that stands for all parts of a coupled train.
func (b *builder) lead(event int) int {
	if leader, coupled := b.leader[event]; coupled {
		return b.lead(leader)
	}
	return event
}
