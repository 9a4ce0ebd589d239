package compile

import (
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// pin puts one of the moment's trains into one of the windows (Liebchen and Möhring, section 3.2).
func (b *builder) pin(r *requirement, m moment, windows ...window) {
	b.connect(r, link{series{events: []int{b.zero(r)}}, m.series()}, windows...)
}

func (b *builder) fixWindow(entry yamldoc.Named[spec.Window]) {
	s := entry.Value
	m := b.moment(s.Event)
	r := named(kindFixed, entry, s.Price, "%s is at minute %s", m, sayChoices(s.Time))
	b.pin(r, m, b.someOf(r, s.Time)...)
}

func (b *builder) someOf(r *requirement, ranges []spec.Range) []window {
	if len(ranges) == 0 {
		fail(r.source, "the list of times is empty")
	}
	return b.choices(ranges)
}

// meetAtHub brings a train of each leg in just before the hub's time, and sends it out just after.
func (b *builder) meetAtHub(entry yamldoc.Named[spec.Hub]) {
	s := entry.Value
	at, time, margin := b.place(spec.Name{Value: entry.Name, Source: entry.Source}), b.units(s.Time), b.exactly(s.Within)
	if s.Within.Form == spec.Single {
		margin.lo = 0
	}
	var calls []*call
	for _, g := range b.legsAt(s.Lines, at.station) {
		calls = append(calls, g.at(at)...)
	}
	if calls == nil {
		fail(entry.Source, "none of the lines makes the call %s", at)
	}
	for _, c := range calls {
		if !c.public() && s.Lines == nil {
			continue
		}
		pin := func(kind tension.Kind, side string, w window) {
			if m := (moment{c, kind}); c.events(kind) != nil {
				r := hard(kindFixed, entry.Source, "%s is %s %s the hub's minute %s", m, b.sayRange(margin), side, b.number(time))
				b.pin(r.at(s.Price), m, w.shift(time))
			}
		}
		pin(tension.Arrival, "before", window{-margin.hi, -margin.lo})
		pin(tension.Departure, "after", margin)
	}
}

// keepInterval bounds the time between two events: for each train if they
// belong to one leg, and otherwise for as many pairs of trains as can have it.
func (b *builder) keepInterval(entry yamldoc.Named[spec.Interval]) {
	s := entry.Value
	from, to := b.moment(s.From), b.moment(s.To)
	r := named(kindBound, entry, s.Price, "%s is %s min after %s", to, sayChoices(s.Time), from)
	l, windows := link{from.series(), to.series()}, b.someOf(r, s.Time)
	if from.leg != to.leg {
		b.connect(r, l, windows...)
		return
	}
	for k, event := range l.from.events {
		b.require(r, event, l.to.events[k], windows...)
	}
}
