package compile

import (
	"cmp"
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/labels"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// turn passes the vehicles of some arriving trains on to as many departing ones.
type turn struct {
	arrivals, departures []int
	bounds               window
	flexible             bool // otherwise the k-th arrival becomes the k-th departure
	soft                 bool // the longest time may be broken
	matching             bool // the planner wants to know which segments it joins
	// link is set if both sides are spread, and plain if each is all trains of one leg.
	link  *link
	plain bool
	// paired says that a longest time leaves each vehicle just one departure.
	paired bool
	// stop marks the call at which a ring closes. Riders sit through it in each vehicle.
	stop   bool
	riders float64

	standing
}

// side is the arrivals or the departures of a turn.
type side struct {
	events []int
	leg    *leg // if they are all its trains and no others
}

// turnOnOwnLines turns the vehicles at each terminus that no other requirement sees to.
func (b *builder) turnOnOwnLines() {
	for _, l := range b.lines {
		for _, g := range l.legs {
			if next := g.next(); next != nil && (!l.External || g.ring) {
				b.turnOnOwnLine(g.last(), next.first())
			}
		}
	}
}

// remaining returns those of a moment's events that no turnaround names, and where one of the others is named.
func (b *builder) remaining(m moment) (rest side, named tension.Source) {
	for _, e := range m.events(m.kind) {
		if source, taken := b.turning[e]; taken {
			named = source
		} else {
			rest.events = append(rest.events, e)
		}
	}
	if len(rest.events) == m.leg.line.trains {
		rest.leg = m.leg
	}
	return rest, named
}

func (b *builder) turnOnOwnLine(last, first *call) {
	l := last.leg.line
	from, taken := b.remaining(moment{last, tension.Arrival})
	to, brought := b.remaining(moment{first, tension.Departure})
	switch {
	case len(from.events) < len(to.events):
		fail(taken, "the vehicles of %s leave it at %s, but none come to run %s; add a turnaround to it", l.name, last.station, first.leg)
	case len(from.events) > len(to.events):
		fail(brought, "%s gets other vehicles at %s, but its own have nowhere to go; add a turnaround from it", l.name, first.station)
	case len(from.events) == 0:
		return
	}
	u := &turn{arrivals: from.events, departures: to.events, flexible: l.Flexible.Value}
	r := b.timeOwnTurn(u, last, first)
	if from.leg != nil {
		u.link, u.plain = &link{from.leg.series(from.events), to.leg.series(to.events)}, true
	}
	u.paired = u.link != nil && b.binds(u.bounds)
	b.addTurn(r, u)
	b.boundTurn(r, u)
}

// timeOwnTurn sets the turn's bounds. A ring without a turnaround time makes a
// stop where it closes, and may stay there until its next round is due.
func (b *builder) timeOwnTurn(u *turn, last, first *call) *requirement {
	l, end, start := last.leg.line, last.stop.Value, first.stop.Value
	time, dwell := spec.First(end.Turnaround, start.Turnaround, l.Turnaround), spec.First(end.Dwell, start.Dwell)
	u.stop = last.leg.ring && (dwell.Given() || !time.Given())
	if !u.stop {
		u.bounds = b.atLeast(time, l.Buffer)
		return hard(tension.Turnaround, cmp.Or(time.Source(), l.source), "%s turns at %s in %s", l.name, last.station, b.sayRange(u.bounds))
	}
	u.bounds = b.exactly(dwell)
	if !dwell.Given() {
		dwell = last.dwell
		u.bounds = b.from(b.exactly(dwell).lo)
	}
	through := spec.First(end.Through, start.Through, spec.Amount{Value: min(last.riders, first.after().riders)})
	u.riders = through.Value / float64(l.trains)
	return hard(tension.Turnaround, cmp.Or(dwell.Source(), l.source), "%s stops at %s for %s between its rounds", last.leg, last.station, b.sayRange(u.bounds))
}

func (b *builder) turnBetweenLines(entry yamldoc.Named[spec.Turnaround]) {
	s := entry.Value
	if s.To == nil {
		s.To = s.From
	}
	if s.Price.Given() && s.Time.Form != spec.Between {
		fail(s.Price.Source, "a price needs a longest time to go with it: write the time as a range, such as 5-15")
	}
	from := b.ends(s.From, b.placeIfGiven(s.At), tension.Arrival)
	to := b.ends(s.To, b.placeIfGiven(spec.First(s.ToStation, s.At)), tension.Departure)
	if from.events == nil {
		fail(entry.Source, "the turnaround %s names no line under \"from\"", entry.Name)
	}
	u := &turn{
		arrivals: from.events, departures: to.events,
		plain:    from.leg != nil && to.leg != nil,
		bounds:   b.atLeast(s.Time, spec.First(s.Buffer, b.scenario.Defaults.Buffer)),
		flexible: !s.Flexible.Given() || s.Flexible.Value,
	}
	at := b.Network.Events[from.events[0]].Stop
	r := named(tension.Turnaround, entry, s.Price, "vehicles turn at %s from %s to %s in %s",
		at, labels.SayAll(values(s.From)), labels.SayAll(values(s.To)), b.sayRange(u.bounds))
	if !u.plain && !s.Tolerance.Given() {
		b.addTurn(r, u)
		b.boundTurn(r, u)
		return
	}
	spread := func(side side) series {
		if side.leg != nil {
			return side.leg.series(side.events)
		}
		return series{events: side.events, tolerance: b.units(s.Tolerance), shuffled: true}
	}
	u.link, u.paired = &link{spread(from), spread(to)}, b.binds(u.bounds) && !r.soft()
	b.addTurn(r, u)
	for i, all := range []series{u.link.from, u.link.to} {
		if all.shuffled {
			kind := []tension.Kind{tension.Arrival, tension.Departure}[i]
			b.spreadInAnyOrder(hard(tension.Sync, s.Tolerance.Source, "the %ss at %s are evenly spread%s (%s)", kind, at, b.sayTolerance(all.tolerance), entry.Name), all)
		}
	}
	b.boundTurn(r, u)
}

func (b *builder) placeIfGiven(name spec.Name) place {
	if !name.Given() {
		return place{}
	}
	return b.place(name)
}

// ends claims the last arrivals, or the first departures, of the named lines and trains.
func (b *builder) ends(names spec.Names, at place, kind tension.Kind) side {
	var all side
	var legs []*leg
	for _, name := range names {
		name, train := b.cutTrain(name)
		for _, c := range b.termini(name, at, kind) {
			l, events := c.leg.line, c.events(kind)
			switch {
			case l.External:
				fail(name.Source, "line %s is external, so it has no vehicles to pass on", l.name)
			case train > 0:
				events, b.numbered[l] = events[train-1:train], true
			}
			for _, e := range events {
				if earlier, taken := b.turning[e]; taken {
					fail(name.Source, "the vehicles of %s at %s are already seen to at %s", l.name, c.station, earlier)
				}
				b.turning[e] = name.Source
			}
			all.events, legs = append(all.events, events...), append(legs, c.leg)
		}
	}
	if len(legs) == 1 && len(all.events) == legs[0].line.trains {
		all.leg = legs[0]
	}
	return all
}

// termini returns the calls at which a line ends, or starts, at a place. Without a place, the name must be that of one direction.
func (b *builder) termini(name spec.Name, at place, kind tension.Kind) []*call {
	terminus := (*leg).first
	if kind == tension.Arrival {
		terminus = (*leg).last
	}
	if at.station == "" {
		legs := b.legs(name, "")
		if len(legs) > 1 {
			fail(name.Source, "which direction? Write %q or %q, or give the station under \"at\"", legs[0].String(), legs[1].String())
		}
		return []*call{terminus(legs[0])}
	}
	calls := slices.DeleteFunc(b.calls(name, at, kind), func(c *call) bool { return c != terminus(c.leg) })
	if len(calls) == 0 {
		l, _, _ := b.parseDirection(name)
		fail(name.Source, "line %s does not end at %s%s", l.name, at, l.ifCut())
	}
	return calls
}

// boundTurn keeps the turnarounds within their longest time.
func (b *builder) boundTurn(r *requirement, u *turn) {
	r = r.as(kindBound)
	switch l := u.link; {
	case !b.binds(u.bounds):
	case !u.flexible:
		for k, arrival := range u.arrivals {
			b.require(r, arrival, u.departures[k], u.bounds)
		}
	case l == nil:
		fail(r.source, "%s: a longest time can be promised to several lines only if their trains are evenly spread; give a tolerance, or a least time alone", r.text)
	case l.even():
		b.connect(r, *l, u.bounds)
	case r.soft() || l.tolerance() > 0 || !u.plain:
		fail(r.source, "%s: with uneven gaps, a longest time needs one line on each side and no tolerance or price, or else \"flexible: false\"", r.text)
	default:
		b.requireOfFirst(r, *l, 1, b.handovers(*l, u.bounds))
	}
}

// handovers returns the times of an exact link's first pair at which each arrival has a departure of its own within w.
func (c clock) handovers(l link, w window) []window {
	allowed := make([]window, len(l.from.events))
	for shift := range allowed {
		stays := l.stays(shift, c.period)
		allowed[shift] = window{w.lo - slices.Min(stays), w.hi - slices.Max(stays)}
	}
	return allowed
}

// stays returns, for an exact link, how much longer than the first pair's the time
// is from each arrival to the departure so many places on.
func (l link) stays(shift, period int) []int {
	stays := make([]int, len(l.from.events))
	for k := range stays {
		stays[k] = l.to.offset(k+shift, period) - l.from.offset(k, period)
	}
	return stays
}
