package compile

import (
	"cmp"
	"slices"

	"heur/internal/scenario/spec"
	"heur/tension"
)

const kindPlatform tension.Kind = "platform"

// keepPlatforms keeps the trains at each platform apart.
func (b *builder) keepPlatforms() {
	settings, clearAt := b.scenario.Platforms, map[string]spec.Time{}
	for _, entry := range settings.Stations {
		clearAt[b.station(spec.Name{Value: entry.Name, Source: entry.Source})] = entry.Value
	}
	for _, station := range b.stations {
		stays := b.staysAt(station)
		for len(stays) > 0 {
			first := stays[0].platform
			var trains []*passage
			for _, s := range stays {
				if s.platform.Value == first.Value {
					trains = append(trains, s.passage)
				}
			}
			stays = slices.DeleteFunc(stays, func(s stay) bool { return s.platform.Value == first.Value })
			clearing := b.units(spec.First(clearAt[station], settings.Clear))
			r := hard(kindPlatform, first.Source, "platform %s at %s holds one train at a time", first.Value, station)
			if clearing > 0 {
				r.text += ", and takes " + b.say(clearing) + " to clear"
			}
			b.keepPlatform(r.at(settings.Price), trains, clearing)
		}
	}
}

func (b *builder) keepPlatform(r *requirement, trains []*passage, clearing int) {
	checkTrains(r, trains)
	itself := func(yield func(*passage, *passage) bool) {
		for _, p := range trains {
			if p.run.hi > b.period-clearing && !yield(p, p) {
				return
			}
		}
	}
	b.eachEncounter(r, itself, func(e *encounter) { // it must be gone when it comes again
		b.keep(e, e.first.enter, e.first.leave, window{e.first.run.lo, b.period - clearing})
	})
	for _, p := range trains {
		if !r.soft() {
			p.run.hi = max(p.run.lo, min(p.run.hi, b.period-clearing))
		}
	}
	platform := b.newExclusion()
	b.eachEncounter(r, pairs(trains), func(e *encounter) {
		x, y, gap := e.first, e.second, clearing
		if x.run.lo == 0 || y.run.lo == 0 { // or two could be there at one instant
			gap = max(gap, 1)
		}
		if !b.areCoupled(x.from, y.from) {
			platform.keepApart(e, gap)
		}
	})
}

// stay is a train's time at a platform.
type stay struct {
	*passage
	platform spec.Name
}

// staysAt lists the trains at a station's platforms. A vehicle that turns stands at its
// platform until it leaves, unless it leaves from another.
func (b *builder) staysAt(station string) []stay {
	var calls []*call
	for _, g := range b.serving[station] {
		calls = append(calls, g.callsAt[station]...)
	}
	if !slices.ContainsFunc(calls, func(c *call) bool { return c.platform.Given() }) {
		return nil
	}
	var stays []stay
	turned := map[int]bool{} // the arrivals and departures of vehicles that stand
	for _, c := range calls {
		for k, arrival := range c.arrivals {
			if s, departure := b.standing(c, k, calls); s.passage != nil {
				stays, turned[arrival], turned[departure] = append(stays, s), true, true
			}
		}
	}
	for _, c := range calls {
		for k := range c.leg.line.trains {
			p := b.newPassage(stretch{c, c}, k)
			switch {
			case c.arrivals == nil:
				p.enter, p.leave, p.copied = c.departures[k], c.departures[k], false
			case c.departures == nil:
				p.enter, p.leave, p.copied = c.arrivals[k], c.arrivals[k], false
			default:
				wait := b.Network.Activities[c.waits[k]]
				p.enter, p.leave, p.run = wait.Tail, wait.Head, window{wait.Lower, wait.Upper}
			}
			if c.platform.Given() && !turned[p.enter] {
				stays = append(stays, stay{p, c.platform})
			}
		}
	}
	return stays
}

// standing returns the stay of a vehicle that ends a trip at c and starts its next from the
// same platform, and the departure that it accounts for. Otherwise the stay is empty.
func (b *builder) standing(c *call, train int, here []*call) (stay, int) {
	arrival := c.arrivals[train]
	u := b.turnAfter[arrival]
	if u == nil {
		return stay{}, 0
	}
	departure := u.departures[slices.Index(u.arrivals, arrival)]
	i := slices.IndexFunc(here, func(next *call) bool { return slices.Contains(next.departures, departure) })
	if i < 0 {
		return stay{}, 0
	}
	next := here[i]
	name := spec.First(c.platform, next.platform)
	if !name.Given() || cmp.Or(next.platform.Value, name.Value) != name.Value {
		return stay{}, 0
	}
	p := b.newPassage(stretch{c, c}, train)
	p.enter, p.leave, p.run, p.copied = arrival, departure, b.from(u.bounds.lo), false
	if !u.soft && u.bounds.span() >= 0 {
		p.run = u.bounds
	}
	if !u.flexible || len(u.departures) == 1 {
		return stay{p, name}, departure
	}
	if !slices.Equal(u.arrivals, c.arrivals) || !slices.Equal(u.departures, next.departures) {
		if train == 0 {
			b.warn(name.Source, "%s holds platform %s at %s only as it arrives and leaves, since its vehicles may run on as several lines", c.leg.line.name, name.Value, c.station)
		}
		return stay{}, 0
	}
	r := hard(kindBound, name.Source, "each vehicle of %s stands at platform %s at %s until it leaves again", c.leg.line.name, name.Value, c.station)
	p.leave = b.helper(r)
	b.connect(r, link{series{events: []int{p.leave}}, moment{next, tension.Departure}.series()}, window{})
	return stay{p, name}, departure
}
