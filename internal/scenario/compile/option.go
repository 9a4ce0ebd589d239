package compile

import (
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// priceStop prices an optional stop (Liebchen and Möhring, section 3.3).
func (b *builder) priceStop(r *requirement, c *call) {
	if price := c.stop.Value.Price.Value; price > 0 {
		for k, arrival := range c.arrivals {
			b.charge(r, clause{arrival, c.departures[k], []window{{}}}, price)
		}
	}
}

// newTrack is a faster track that may be built (Liebchen and Möhring, section 5.3).
type newTrack struct {
	*requirement
	run   window
	users []*call // at its far end
}

func (b *builder) offerTrack(entry yamldoc.Named[spec.NewTrack]) {
	s := entry.Value
	if len(s.Stations) != 2 {
		fail(entry.Source, "a new track joins two stations")
	}
	place := b.sections(s.Track, entry.Source)[0]
	track := &newTrack{
		requirement: named(kindSoft, entry, s.Price, "the new track %s", place),
		run:         b.exactly(s.Run),
	}
	for _, user := range slices.Concat(place.ways[:]...) {
		c, line := user.to, user.to.leg.line.name
		switch {
		case c.before() != user.from && s.Lines == nil:
			continue // it stays on the old track for the stops in between
		case c.before() != user.from:
			fail(entry.Source, "%s cannot take %s: it has stops in between", line, track.text)
		case c.faster != nil:
			fail(entry.Source, "%s can already take %s", line, c.faster.text)
		case track.run.hi >= b.exactly(c.run).lo:
			fail(s.Run.Source(), "%s must be faster than the old one, on which %s takes %s", track.text, line, b.sayRange(b.exactly(c.run)))
		}
		c.faster, track.users = track, append(track.users, c)
	}
	if track.users == nil {
		fail(entry.Source, "no line can take %s: all have stops in between", track.text)
	}
	b.newTracks = append(b.newTracks, track)
}

// priceNewTracks charges for each track that any train takes.
func (b *builder) priceNewTracks() {
	for _, track := range b.newTracks {
		charge := tension.Charge{Name: track.text, Price: track.price.Value / b.Network.Scale, Source: track.source}
		for _, c := range track.users {
			for _, drive := range c.drives {
				charge.Triggers = append(charge.Triggers, tension.Trigger{Activity: drive, Lower: track.run.lo, Upper: track.run.hi})
			}
			b.retire(2 * len(c.drives)) // each train paid a share
		}
		b.Network.Charges = append(b.Network.Charges, charge)
	}
}
