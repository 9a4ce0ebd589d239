package compile

import (
	"slices"

	"heur/internal/labels"
	"heur/internal/scenario/settle"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// stayNearToday holds some lines still, limits or prices how far the others move, and
// turns today's timetable into one of the network, from which a search can start.
func (b *builder) stayNearToday(d *today) {
	if d == nil {
		return
	}
	t, known, whole := b.todaysEvents(d)
	b.renumberTrains(t, known)
	held := b.heldLegs(d.Hold)
	for g := range b.allLegs() {
		marks := b.marks(g, t, known)
		if name, isHeld := held[g]; isHeld {
			b.hold(d, g, name, marks, t)
			continue
		}
		if d.Move.Max.Given() {
			most := b.units(d.Move.Max)
			b.keepNear(hard(kindFixed, d.Move.Max.Source, "%s moves by at most %s from today's times", g, b.say(most)), marks, t, most)
		}
		if d.Move.Price.Value > 0 && marks != nil {
			b.priceMove(hard(kindSoft, d.Move.Price.Source, "moving %s has its price", g), marks[0], t, d.Move.Price.Value)
		}
	}
	added := len(b.Network.Events) - len(t)
	t, known = append(t, make([]int, added)...), append(known, make([]bool, added)...)
	settle.Events(b.Network, t, known)
	b.Labels.Today = &labels.Today{Times: t, Known: known, Complete: whole}
}

// todaysEvents gives today's times to the legs that still have as many trains, and reports whether no time is missing.
func (b *builder) todaysEvents(d *today) (t tension.Timetable, known []bool, whole bool) {
	t, known, whole = make(tension.Timetable, len(b.Network.Events)), make([]bool, len(b.Network.Events)), true
	for g := range b.allLegs() {
		edited := d.trains[g] != g.line.trains
		if edited && d.trains[g] > 0 && !d.Worse.Given() {
			b.warn(d.Source, "%s has %d trains, but %d in today's timetable, so it is timed anew", g, g.line.trains, d.trains[g])
		}
		for _, m := range g.moments() {
			for k, e := range m.events(m.kind) {
				if time := d.at(m, k); time != absent && !edited {
					t[e], known[e] = time, true
				}
				whole = whole && known[e]
			}
		}
	}
	return t, known, whole
}

func (b *builder) heldLegs(names spec.Names) map[*leg]spec.Name {
	held := map[*leg]spec.Name{}
	for _, name := range names {
		for _, g := range b.legs(name, "") {
			held[g] = name
		}
	}
	return held
}

// marks returns the moments whose times in t settle all that is known of the leg. If the leg has
// been given other running or stopping times since, it is only the first: the rest follows that.
func (b *builder) marks(g *leg, t tension.Timetable, known []bool) []moment {
	var marks []moment
	follows := false // the moment before is settled
	for _, m := range g.moments() {
		events := m.events(m.kind)
		if slices.ContainsFunc(events, func(e int) bool { return !known[e] }) {
			follows = false
			continue
		}
		if !follows || b.stepTo(m, 0).Upper > b.stepTo(m, 0).Lower {
			marks = append(marks, m)
		}
		for k := range events {
			if follows && b.breaks(b.stepTo(m, k), t) {
				return marks[:1]
			}
		}
		follows = true
	}
	return marks
}

func (c clock) breaks(a tension.Activity, t tension.Timetable) bool {
	return c.slack(t, a.Tail, a.Head, a.Lower) > a.Upper-a.Lower
}

// hold keeps a leg at today's times. One that has more or fewer trains than today keeps its first departure.
func (b *builder) hold(d *today, g *leg, name spec.Name, marks []moment, t tension.Timetable) {
	r := hard(kindFixed, name.Source, "%s keeps today's times", g)
	if marks != nil {
		b.keepNear(r, marks, t, 0)
		return
	}
	moments := g.moments()
	i := slices.IndexFunc(moments, func(m moment) bool { return d.at(m, 0) != absent })
	if i < 0 {
		fail(name.Source, "%s cannot be held: today's timetable lacks it", g)
	}
	b.require(r, b.zero(r), moments[i].events(moments[i].kind)[0], window{}.shift(d.at(moments[i], 0)))
}

// evenlyRun reports whether the trains follow one another at one interval, in t too. It then does not matter which is the first.
func (b *builder) evenlyRun(m moment, t tension.Timetable) bool {
	trains := m.series()
	if !trains.exact() || !trains.even() {
		return false
	}
	for k, e := range trains.events {
		if b.slack(t, trains.events[0], e, trains.offset(k, b.period)) > 0 {
			return false
		}
	}
	return true
}

// keepNear keeps each train within a margin of its time in t.
func (b *builder) keepNear(r *requirement, marks []moment, t tension.Timetable, margin int) {
	near := window{}.widen(margin)
	for _, m := range marks {
		events := m.events(m.kind)
		if b.evenlyRun(m, t) {
			b.pin(r, m, near.shift(t[events[0]]))
			continue
		}
		for _, e := range events {
			b.require(r, b.zero(r), e, near.shift(t[e]))
		}
	}
}

// priceMove charges for the distance of each train from its time in t. That is
// the least sum of the times from each of the two to a helper event.
func (b *builder) priceMove(r *requirement, m moment, t tension.Timetable, price float64) {
	charge := func(event, today int, price float64) {
		later := b.helper(r)
		for _, a := range []int{b.activity(r, b.zero(r), later, b.from(today), 0), b.activity(r, event, later, b.from(0), 0)} {
			b.price(a, price)
			b.Moves = append(b.Moves, a)
		}
	}
	events := m.events(m.kind)
	if len(events) > 1 && b.evenlyRun(m, t) {
		nearest := b.helper(r)
		b.connect(r.as(kindBound), link{series{events: []int{nearest}}, m.series()}, window{})
		charge(nearest, t[events[0]], price*float64(len(events)))
		return
	}
	for _, e := range events {
		charge(e, t[e], price)
	}
}
