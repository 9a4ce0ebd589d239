package compile

import (
	"heur/internal/cyclic"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// compareWithToday keeps each important change close to its best connection in today's timetable.
func (b *builder) compareWithToday() {
	today := b.scenario.Today
	if today == nil {
		return
	}
	times, worse := b.readToday(today.Timetable.List), b.units(today.Worse)
	for _, c := range b.changes[:b.top] {
		arrivals, departures := times[moment{c.from, tension.Arrival}], times[moment{c.to, tension.Departure}]
		if arrivals == nil || departures == nil {
			b.warn(today.Source, "today's timetable lacks %s, which is therefore not compared", c)
			continue
		}
		wait := b.period
		for arrival, departure := range product(arrivals, departures) {
			wait = min(wait, cyclic.Mod(departure-arrival-c.walk, b.period))
		}
		r := hard(kindBound, today.Worse.Source, "%s takes at most %s more than today's %s", c, b.say(worse), b.say(c.walk+wait))
		b.limitChange(r.at(today.Price), c, c.walk+wait+worse)
	}
}

// readToday leaves out the rows of lines and stops that the scenario no longer has.
func (b *builder) readToday(rows []spec.Call) map[moment][]int {
	times := map[moment][]int{}
	for _, row := range rows {
		l := b.findLine(row.Line.Value)
		if l == nil || l.legs[0].callAt[row.Station.Value] == nil {
			continue
		}
		c := b.callOf(row)
		add := func(m moment, time spec.Time) {
			if time.Given() {
				times[m] = append(times[m], b.units(time))
			}
		}
		add(moment{c, tension.Arrival}, row.Arrival)
		add(moment{c, tension.Departure}, row.Departure)
	}
	return times
}
