package compile

import (
	"cmp"
	"fmt"
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// turn passes the vehicles of some arriving trains on to as many departing ones.
type turn struct {
	from, to []*call
	bounds   window
	flexible bool // otherwise the k-th arrival becomes the k-th departure
	matching bool // passengers stay on board
	// estimated says that several vehicles may stand ready at once, which the weights do not fully count.
	estimated bool
}

func eventsOf(calls []*call, kind tension.Kind) []int {
	var events []int
	for _, c := range calls {
		events = append(events, c.events(kind)...)
	}
	return events
}

func (u *turn) arrivals() []int { return eventsOf(u.from, tension.Arrival) }

func (u *turn) departures() []int { return eventsOf(u.to, tension.Departure) }

// turnOnOwnLines turns the vehicles at each terminus that no other requirement sees to.
func (b *builder) turnOnOwnLines() {
	for _, l := range b.lines {
		if !l.counted() {
			continue
		}
		for i, g := range l.legs {
			from, to := g.last(), l.legs[1-i].first()
			taken, arrivalTaken := b.turning[from]
			brought, departureBrought := b.turning[to]
			switch {
			case arrivalTaken && departureBrought:
			case arrivalTaken:
				fail(taken, "the vehicles of %s leave it at %s, but none come to run %s; add a turnaround to it", l.name, to.station, to.leg)
			case departureBrought:
				fail(brought, "%s gets other vehicles at %s, but its own have nowhere to go; add a turnaround from it", l.name, to.station)
			default:
				b.turnOnOwnLine(l, from, to)
			}
		}
	}
}

func (b *builder) turnOnOwnLine(l *line, from, to *call) {
	time := spec.First(from.stop.Value.Turnaround, l.Turnaround)
	u := &turn{from: []*call{from}, to: []*call{to}, bounds: b.atLeast(time, l.Buffer), flexible: l.Flexible.Value}
	r := hard(tension.Turnaround, cmp.Or(time.Source(), l.source), "%s turns at %s in %s", l.name, from.station, b.sayRange(u.bounds))
	b.addTurn(r, u)
	b.boundTurn(r, u, link{series{from.arrivals, l.tolerance}, series{to.departures, l.tolerance}})
}

func (b *builder) turnBetweenLines(entry yamldoc.Named[spec.Turnaround]) {
	s := entry.Value
	at := b.station(s.At)
	if s.To == nil {
		s.To = s.From
	}
	if s.Price.Given() && s.Time.Form != spec.Between {
		fail(s.Price.Source, "a price needs a longest time to go with it: write the time as a range, such as 5-15")
	}
	u := &turn{
		from: b.ends(s.From, at, tension.Arrival), to: b.ends(s.To, at, tension.Departure),
		bounds:   b.atLeast(s.Time, spec.First(s.Buffer, b.scenario.Defaults.Buffer)),
		flexible: !s.Flexible.Given() || s.Flexible.Value,
	}
	r := named(tension.Turnaround, entry, s.Price, "vehicles turn at %s from %s to %s in %s",
		at, sayAll(values(s.From)), sayAll(values(s.To)), b.sayRange(u.bounds))
	b.addTurn(r, u)

	severalLines := len(u.from) > 1 || len(u.to) > 1
	if severalLines && u.flexible && !s.Tolerance.Given() {
		b.leaveUnspread(r, u)
		return
	}
	side := func(calls []*call, kind tension.Kind) series {
		if len(calls) == 1 || !s.Tolerance.Given() {
			return series{eventsOf(calls, kind), calls[0].leg.line.tolerance}
		}
		all := series{eventsOf(calls, kind), b.units(s.Tolerance)}
		b.spreadInAnyOrder(hard(tension.Sync, s.Tolerance.Source, "the %ss at %s are evenly spread%s (%s)", kind, at, b.sayTolerance(all.tolerance), entry.Name), all)
		return all
	}
	b.boundTurn(r, u, link{side(u.from, tension.Arrival), side(u.to, tension.Departure)})
}

// leaveUnspread accepts a flexible turn of trains that may come at any times, as far as a network can state it.
func (b *builder) leaveUnspread(r *requirement, u *turn) {
	if b.binds(u.bounds) {
		fail(r.source, "%s: a longest time can be promised to several lines only if their trains are evenly spread; give a tolerance, or a least time alone", r.text)
	}
	if u.estimated = true; b.scenario.Vehicles.Price.Value > 0 {
		b.warn(r.source, "%s: the search underprices vehicles that stand ready here at the same time, though the result counts them exactly; a tolerance spreads the trains and avoids that", r.text)
	}
}

// ends returns the calls at which the named lines end, or start, at a station.
func (b *builder) ends(names spec.Names, at string, kind tension.Kind) []*call {
	var calls []*call
	for _, name := range names {
		c := b.calls(name, at, kind)[0]
		switch earlier, taken := b.turning[c]; {
		case c != c.leg.first() && c != c.leg.last():
			fail(name.Source, "line %s does not end at %s", c.leg.line.name, at)
		case !c.leg.line.counted():
			fail(name.Source, "line %s is external or runs one way, so it has no vehicles to pass on", c.leg.line.name)
		case taken:
			fail(name.Source, "the vehicles of %s at %s are already seen to at %s", c.leg.line.name, at, earlier)
		}
		calls, b.turning[c] = append(calls, c), name.Source
	}
	return calls
}

// addTurn adds the free activities that measure how long the vehicles stand.
//
// With a choice, each of the n × n pairs counts an n-th. As long as only one
// vehicle is ready at a time, that is the true total plus a constant: a pair k
// places off adds k gaps between trains, and n such pairs add k periods.
func (b *builder) addTurn(r *requirement, u *turn) {
	arrivals, departures := u.arrivals(), u.departures()
	if len(arrivals) != len(departures) || len(arrivals) == 0 {
		fail(r.source, "%s: %d trains arrive, but %d leave", r.text, len(arrivals), len(departures))
	}
	b.fleet.turns = append(b.fleet.turns, u)
	for i, arrival := range arrivals {
		choices := departures[i : i+1]
		if u.flexible {
			choices = departures
		}
		for _, departure := range choices {
			b.fleet.occupy(b.activity(r, arrival, departure, b.from(u.bounds.lo), 0), 1/float64(len(choices)))
		}
	}
}

// boundTurn keeps the turnarounds within their longest time.
func (b *builder) boundTurn(r *requirement, u *turn, l link) {
	if r = r.as(kindBound); u.flexible {
		u.estimated = l.tolerance() > 0 && (r.soft() || !b.binds(u.bounds))
		b.connect(r, l, u.bounds)
		return
	}
	for k, arrival := range l.from.events {
		b.require(r, arrival, l.to.events[k], u.bounds)
	}
}

// match lets the solver join the segments, in each direction.
func (b *builder) match(entry yamldoc.Named[spec.Matching]) {
	s := entry.Value
	at, headway, dwell := b.station(s.At), b.units(s.Headway), b.exactly(s.Dwell)
	r := named(tension.Turnaround, entry, spec.Amount{}, "%s run through to %s at %s, %s apart and stopping for %s",
		sayAll(values(s.From)), sayAll(values(s.To)), at, b.say(headway), b.sayRange(dwell))
	for _, sides := range [][2]spec.Names{{s.From, s.To}, {s.To, s.From}} {
		u := &turn{
			from: b.ends(sides[0], at, tension.Arrival), to: b.ends(sides[1], at, tension.Departure),
			bounds: dwell, flexible: true, matching: true,
		}
		b.addTurn(r, u)
		b.alternate(r.as(kindBound), u, headway)
	}
	b.addThroughPassengers(entry, at)
}

// alternate makes each departure follow one arrival within the stopping time
// (Liebchen and Möhring, constraints 11 to 15 and Theorem 3).
func (b *builder) alternate(r *requirement, u *turn, headway int) {
	n, spare := len(u.arrivals()), u.bounds.span()
	if room := (n+1)*headway - b.period; n > 1 && spare >= room {
		fail(r.source, "%s: Theorem 3 of Liebchen and Möhring needs the dwell's range, %s wide, to be below (trains + 1) × headway − period = %d × %s − %s = %g min; lengthen the headway or narrow the dwell",
			r.text, b.say(spare), n+1, b.number(headway), b.number(b.period), b.minutes(room))
	}
	b.separate(r, u.arrivals(), headway)
	b.separate(r, u.departures(), headway)
	allowed := []window{u.bounds}
	if n > 1 {
		allowed = append(allowed, u.bounds.plus(b.apart(headway)))
	}
	for arrival, departure := range product(u.arrivals(), u.departures()) {
		b.require(r, arrival, departure, allowed...)
	}
}

// addThroughPassengers treats those who cross the station as changing: they wait
// least if their two segments are matched (Liebchen and Möhring, section 5.2).
func (b *builder) addThroughPassengers(entry yamldoc.Named[spec.Matching], at string) {
	s := entry.Value
	passengers := map[[2]string]spec.Amount{}
	check := func(name string, source tension.Source, side spec.Names, key string) {
		if !slices.Contains(values(side), name) {
			fail(source, "%q is not one of the segments under %q%s", name, key, yamldoc.Suggest(name, values(side)))
		}
	}
	for _, from := range s.Passengers {
		check(from.Name, from.Source, s.From, "from")
		for _, to := range from.Value {
			check(to.Name, to.Source, s.To, "to")
			passengers[[2]string{from.Name, to.Name}] = to.Value
		}
	}
	for first, second := range product(s.From, s.To) {
		stated := spec.Time{Source: entry.Source}
		least := spec.First(s.Dwell.Min, stated)
		through := spec.Change{
			Time: spec.Range{Min: least, Max: least}, Buffer: stated,
			Passengers: spec.First(passengers[[2]string{first.Value, second.Value}], spec.Amount{Source: entry.Source}),
		}
		b.addChange(b.calls(first, at, tension.Arrival)[0], b.calls(second, at, tension.Departure)[0], through, false)
		b.addChange(b.calls(second, at, tension.Arrival)[0], b.calls(first, at, tension.Departure)[0], through, false)
	}
}

// matches says which segments a timetable joins.
func (p *Plan) matches(next map[int]successor) []string {
	var sentences []string
	for _, u := range p.fleet.turns {
		for from, to := range product(u.from, u.to) {
			joined := slices.ContainsFunc(from.arrivals, func(a int) bool { return slices.Contains(to.departures, next[a].departure) })
			if u.matching && joined {
				sentences = append(sentences, fmt.Sprintf("%s runs on at %s as %s", from.leg.arriving(), from.station, to.leg))
			}
		}
	}
	return sentences
}
