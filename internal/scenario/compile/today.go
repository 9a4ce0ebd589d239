package compile

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// today is today's timetable, as far as the scenario still has its lines and stops.
type today struct {
	*spec.Today
	// times has the time of each train, or absent.
	times map[moment][]int
	// trains counts those of each leg.
	trains map[*leg]int
}

const absent = -1

func (d *today) at(m moment, train int) int {
	if train >= len(d.times[m]) {
		return absent
	}
	return d.times[m][train]
}

// readToday returns nil if the scenario has no such timetable.
func (b *builder) readToday() *today {
	if b.scenario.Today == nil {
		return nil
	}
	d := &today{Today: b.scenario.Today, times: map[moment][]int{}, trains: map[*leg]int{}}
	type direction struct{ line, towards string }
	var order []direction
	rowsOf := map[direction][]spec.Call{}
	for _, row := range d.Timetable.List {
		key := direction{row.Line.Value, row.Towards.Value}
		if rowsOf[key] == nil {
			order = append(order, key)
		}
		rowsOf[key] = append(rowsOf[key], row)
	}
	taken := map[*leg]bool{}
	for _, key := range order {
		if l := b.findLine(key.line); l != nil {
			taken[l.legTowards(key.towards)] = true
		}
	}
	for _, key := range order {
		rows := rowsOf[key]
		g := b.todaysLeg(rows, taken)
		if g == nil {
			b.warn(rows[0].Line.Source, "the scenario has no %s to %s, so today's times for it are not used", key.line, key.towards)
			continue
		}
		b.readTodaysLeg(d, g, rows)
	}
	if d.Period.Given() {
		b.repeatToday(d)
	}
	return d
}

// todaysLeg returns the leg that the rows of one direction are about, or nil. If
// the line has been cut back or extended since, the order of their stations tells.
func (b *builder) todaysLeg(rows []spec.Call, taken map[*leg]bool) *leg {
	l := b.findLine(rows[0].Line.Value)
	if l == nil {
		return nil
	}
	if g := l.legTowards(rows[0].Towards.Value); g != nil {
		return g
	}
	follows := func(g *leg, first, second spec.Name) bool {
		from, to := b.callsNamed(g, first), b.callsNamed(g, second)
		return from != nil && to != nil && from[0].index < to[len(to)-1].index
	}
	var best *leg
	most := 0
	for _, g := range l.legs {
		votes := 0
		for i, row := range rows {
			if follows(g, row.Station, row.Towards) || i > 0 && row.Train == rows[i-1].Train && follows(g, rows[i-1].Station, row.Station) {
				votes++
			}
		}
		if votes > most && !taken[g] {
			best, most = g, votes
		}
	}
	return best
}

func (b *builder) callsNamed(g *leg, name spec.Name) []*call {
	station, _ := b.findStation(name.Value)
	return g.callsAt[station]
}

// readTodaysLeg takes rows without a train's number for one train after another.
func (b *builder) readTodaysLeg(d *today, g *leg, rows []spec.Call) {
	seen := visits{}
	for _, row := range rows {
		calls := b.callsNamed(g, row.Station)
		if calls == nil {
			continue
		}
		if row.Train < 0 || row.Train > maxTrains {
			fail(row.Line.Source, "a train's number is 1 to %d", maxTrains)
		}
		c, before := seen.next(g, calls[0].station, row)
		if c == nil || row.Train > 0 && before > 0 && len(calls) > 1 {
			continue // the line no longer makes this call
		}
		train := cmp.Or(row.Train, before+1) - 1
		for m, time := range timesOf(c, row) {
			for len(d.times[m]) <= train {
				d.times[m] = append(d.times[m], absent)
			}
			if d.times[m][train] != absent {
				b.warn(time.Source, "%s is given twice for train %d; the first counts", m, train+1)
				continue
			}
			d.times[m][train], d.trains[g] = b.units(time)%b.period, max(d.trains[g], train+1)
		}
	}
}

// repeatToday fills the scenario's period with copies of today's shorter one.
func (b *builder) repeatToday(d *today) {
	period := b.units(d.Period)
	if period == 0 || b.period%period != 0 {
		fail(d.Period.Source, "today's period must divide the scenario's, which is %s", b.say(b.period))
	}
	for g, trains := range d.trains {
		trips := make([][]int, trains)
		for k := range trips {
			trips[k] = b.unwrap(d, g, k, period)
		}
		d.trains[g] = trains * b.period / period
		for i, m := range g.moments() {
			if d.times[m] == nil {
				continue
			}
			d.times[m] = slices.Repeat([]int{absent}, d.trains[g])
			for k := range d.times[m] {
				if time := trips[k%trains][i]; time != absent {
					d.times[m][k] = (time + k/trains*period) % b.period
				}
			}
		}
	}
}

// unwrap returns a train's times at each moment so that they rise, from no earlier than the first train's.
func (b *builder) unwrap(d *today, g *leg, train, period int) []int {
	moments := g.moments()
	times, expected := make([]int, len(moments)), absent
	for i, m := range moments {
		if expected != absent {
			expected += b.stepTo(m, 0).Lower
		}
		times[i] = d.at(m, train)
		switch first := max(0, d.at(m, 0)); {
		case times[i] == absent:
			continue
		case expected == absent:
			times[i] = first + cyclic.Mod(times[i]-first, period)
		default:
			earliest := max(0, expected-period/4) // the line may have been slowed down since
			times[i] = earliest + cyclic.Mod(times[i]-earliest, period)
		}
		expected = times[i]
	}
	return times
}

// stepTo returns the run or the stop that ends at a moment, which is not a leg's first.
func (p *Plan) stepTo(m moment, train int) tension.Activity {
	if m.kind == tension.Arrival {
		return p.Network.Activities[m.drives[train]]
	}
	return p.Network.Activities[m.waits[train]]
}

// compareWithToday keeps each important change close to its best connection in today's timetable.
func (b *builder) compareWithToday(d *today) {
	if d == nil {
		return
	}
	if !d.Worse.Given() {
		if d.Price.Given() {
			fail(d.Price.Source, `this price goes with "worse"; the price of moving trains is under "move"`)
		}
		return
	}
	worse := b.units(d.Worse)
	for _, c := range b.changes[:b.top] {
		time, found := b.todaysChange(d, c)
		if !found {
			b.warn(d.Source, "today's timetable lacks %s, which is therefore not compared", c)
			continue
		}
		r := hard(kindBound, d.Worse.Source, "%s takes at most %s more than today's %s", c, b.say(worse), b.say(time))
		b.limitChange(r.at(d.Price), c, time+worse)
	}
}

// todaysChange returns the time that a change takes between the trains that connect best.
func (b *builder) todaysChange(d *today, c *change) (time int, found bool) {
	sameTrains := d.trains[c.from.leg] == c.from.leg.line.trains && d.trains[c.to.leg] == c.to.leg.line.trains
	for i, arrival := range d.times[moment{c.from, tension.Arrival}] {
		for j, departure := range d.times[moment{c.to, tension.Departure}] {
			least := c.walk
			if sameTrains {
				least = c.leastBetween(i, j)
			}
			taken := least + cyclic.Mod(departure-arrival-least, b.period)
			if arrival != absent && departure != absent && (!found || taken < time) {
				time, found = taken, true
			}
		}
	}
	return time, found
}
