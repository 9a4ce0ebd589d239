package compile

import (
	"fmt"
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// offerStop prices an optional stop (Liebchen and Möhring, section 3.3).
func (b *builder) offerStop(r *requirement, c *call) {
	b.optional = append(b.optional, c)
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
	// shares are the activities by which each train that takes it pays its part of the price.
	shares []int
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

// priceNewTracks divides each track's price among its trains. That is the whole
// price only if all of them take it; otherwise [Plan.Solve] tries both cases.
func (b *builder) priceNewTracks() {
	open := 0
	for _, track := range b.newTracks {
		keep := b.keepingOldTrack(track)
		for _, c := range keep {
			track.shares = append(track.shares, b.charge(track.requirement, c, track.price.Value/float64(len(keep)))...)
		}
		if !b.allOrNone(track) {
			open++
		}
		if open > maxOpenTracks {
			fail(track.source, "more than %d new tracks have trains that can choose independently", maxOpenTracks)
		}
	}
}

// keepingOldTrack returns a clause for each train, which holds if it does not take the new track.
func (p *Plan) keepingOldTrack(track *newTrack) []clause {
	var clauses []clause
	for _, c := range track.users {
		for k, departure := range c.before().departures {
			clauses = append(clauses, clause{departure, c.arrivals[k], []window{p.exactly(c.run)}})
		}
	}
	return clauses
}

// allOrNone reports whether the network makes all of the track's trains choose alike.
func (p *Plan) allOrNone(track *newTrack) bool {
	l := track.users[0].leg.line
	mirrored := p.Network.Symmetry != nil && l.counted()
	oneLine := !slices.ContainsFunc(track.users, func(c *call) bool { return c.leg.line != l })
	return oneLine && l.tolerance == 0 && (mirrored || len(track.users) == 1)
}

func (p *Plan) built(track *newTrack, t tension.Timetable) bool {
	return slices.ContainsFunc(p.keepingOldTrack(track), func(c clause) bool { return !c.holds(t, p.period) })
}

// chooseOptions adds the stops and tracks that t takes up to the outcome.
func (p *Plan) chooseOptions(o *Outcome, t tension.Timetable) {
	for _, c := range p.optional {
		stops := 0
		for _, wait := range c.waits {
			stops += min(1, p.duration(t, wait))
		}
		text := fmt.Sprintf("%s stops at %s", c.leg, c.station)
		if stops == 0 {
			text = fmt.Sprintf("%s passes %s without stopping", c.leg, c.station)
		} else if stops < len(c.waits) {
			text += fmt.Sprintf(" with %d of its %d trains", stops, len(c.waits))
		}
		o.Choices = append(o.Choices, Choice{Kind: "stop", Text: text, Taken: stops > 0, Price: float64(stops) * c.stop.Value.Price.Value})
	}
	for _, track := range p.newTracks {
		choice := Choice{Kind: "track", Text: track.text + " is not built"}
		if p.built(track, t) {
			choice = Choice{Kind: "track", Text: track.text + " is built", Taken: true, Price: track.price.Value}
		}
		o.Choices = append(o.Choices, choice)
	}
}
