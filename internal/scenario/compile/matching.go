package compile

import (
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/labels"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// match lets the solver join the segments, in each direction.
func (b *builder) match(entry yamldoc.Named[spec.Matching]) {
	s := entry.Value
	at, headway, dwell := b.place(s.At), b.units(s.Headway), b.exactly(s.Dwell)
	r := named(tension.Turnaround, entry, spec.Amount{}, "%s run through to %s at %s, %s apart and stopping for %s",
		labels.SayAll(values(s.From)), labels.SayAll(values(s.To)), at, b.say(headway), b.sayRange(dwell))
	for _, sides := range [][2]spec.Names{{s.From, s.To}, {s.To, s.From}} {
		from, to := b.ends(sides[0], at, tension.Arrival), b.ends(sides[1], at, tension.Departure)
		u := &turn{arrivals: from.events, departures: to.events, bounds: dwell, flexible: true, matching: true, paired: true}
		b.addTurn(r, u)
		b.alternate(r.as(kindBound), u, headway)
	}
	b.addThroughPassengers(entry, at)
}

// alternate makes each departure follow one arrival within the stopping time
// (Liebchen and Möhring, constraints 11 to 15 and Theorem 3).
func (b *builder) alternate(r *requirement, u *turn, headway int) {
	n, spare := len(u.arrivals), u.bounds.span()
	if room := (n+1)*headway - b.period; n > 1 && spare >= room {
		fail(r.source, "%s: Theorem 3 of Liebchen and Möhring needs the dwell's range, %s wide, to be below (trains + 1) × headway − period = %d × %s − %s = %g min; lengthen the headway or narrow the dwell",
			r.text, b.say(spare), n+1, b.number(headway), b.number(b.period), b.minutes(room))
	}
	b.separate(r, u.arrivals, headway)
	b.separate(r, u.departures, headway)
	allowed := []window{u.bounds}
	if n > 1 {
		allowed = append(allowed, u.bounds.plus(b.apart(headway)))
	}
	for arrival, departure := range product(u.arrivals, u.departures) {
		b.require(r, arrival, departure, allowed...)
	}
}

// addThroughPassengers treats those who cross the station as changing: they wait
// least if their two segments are matched (Liebchen and Möhring, section 5.2).
func (b *builder) addThroughPassengers(entry yamldoc.Named[spec.Matching], at place) {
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
		b.addChange(b.termini(first, at, tension.Arrival)[0], b.termini(second, at, tension.Departure)[0], through, false)
		b.addChange(b.termini(second, at, tension.Arrival)[0], b.termini(first, at, tension.Departure)[0], through, false)
	}
}
