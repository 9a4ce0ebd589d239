package compile

import (
	"cmp"
	"fmt"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

const defaultTop = 10

// change is passengers who go from the trains of one leg to those of another.
type change struct {
	from, to   *call
	source     tension.Source
	passengers float64
	walk       int            // the least time, without the buffer
	least      int            // with it
	aimed      bool           // passengers pick the trains that connect, rather than arriving on all alike
	seats      []seat         // nil, or for each arrival
	ways       tension.Choice // the activities, and which of them passengers take
}

func (c *change) link() link {
	return link{moment{c.from, tension.Arrival}.series(), moment{c.to, tension.Departure}.series()}
}

func (c *change) String() string {
	noun := "change"
	if c.aimed {
		noun = "connection"
	}
	text := fmt.Sprintf("the %s at %s from %s to %s", noun, c.from.name(), c.from.leg.arriving(), c.to.leg)
	if c.from.name() != c.to.name() {
		text += " at " + c.to.name()
	}
	return text
}

// turnsBack reports whether the change leads to the station that its passengers came from.
func turnsBack(from, to *call) bool { return from.before().station == to.after().station }

// alongside reports whether the two legs come from the same station and go on to the same.
func alongside(from, to *call) bool {
	return from != from.leg.last() && to != to.leg.first() &&
		from.before().station == to.before().station && from.after().station == to.after().station
}

func (b *builder) addChanges() {
	settings := b.scenario.Changes
	for _, entry := range settings.Stations {
		b.changeTime[b.station(spec.Name{Value: entry.Name, Source: entry.Source})] = entry.Value
	}
	for _, entry := range b.scenario.Connections {
		entry.Value.Source = entry.Source
		b.addListed(entry.Value, true)
	}
	for _, listed := range settings.List.List {
		b.addListed(listed, false)
	}
	ranked := settings.Within != nil || b.scenario.Today != nil && b.scenario.Today.Worse.Given()
	usual := !settings.List.Given() && (!b.routed() || ranked) // routed passengers find their own changes
	if spec.First(settings.Generate, yamldoc.At[bool]{Value: usual}).Value {
		b.generateChanges()
	}
	slices.SortStableFunc(b.changes, func(x, y *change) int { return cmp.Compare(y.passengers, x.passengers) })
	top := spec.First(settings.Top, yamldoc.At[int]{Value: defaultTop})
	if top.Value < 1 {
		fail(top.Source, "top must be at least 1")
	}
	b.Top, b.top = top.Value, min(top.Value, len(b.changes))
}

// addListed adds a change for each pair of calls that the entry names.
func (b *builder) addListed(listed spec.Change, aimed bool) {
	at, named := b.place(listed.At), false
	var trains [2]int
	listed.From, trains[0] = b.cutTrain(listed.From)
	listed.To, trains[1] = b.cutTrain(listed.To)
	onward := place{station: at.station}
	if listed.ToStation.Given() {
		onward = b.place(listed.ToStation)
	}
	at, onward = b.narrow(at, onward, listed)
	arriving, departing := b.calls(listed.From, at, tension.Arrival), b.calls(listed.To, onward, tension.Departure)
	for from, to := range product(arriving, departing) {
		if from == to || turnsBack(from, to) && len(arriving)*len(departing) > 1 {
			continue
		}
		for _, c := range []*call{from, to} {
			if !c.public() {
				fail(listed.Source, "nobody can count on changing at %s: %s may pass without stopping", c.station, c.leg.line.name)
			}
		}
		if !from.alights || !to.boards {
			continue
		}
		named = true
		if trains != [2]int{} {
			b.connectTrains(from, to, trains, listed)
			continue
		}
		if earlier, found := b.stated[[2]*call{from, to}]; found {
			fail(listed.Source, "the change at %s from %s to %s is already stated at %s", at, from.leg.arriving(), to.leg, earlier)
		}
		b.addChange(from, to, listed, aimed)
	}
	if !named {
		fail(listed.Source, "from %s to %s at %s is no change: passengers stay on board, go back, or may not get off or on", listed.From.Value, listed.To.Value, at)
	}
}

// connectTrains keeps the time of a change between single trains, numbered from 1, or 0 for whichever
// suits. It counts no passengers: the lines' own change does.
func (b *builder) connectTrains(from, to *call, trains [2]int, own spec.Change) {
	settings := b.scenario.Changes
	time := spec.First(own.Time, b.changeTime[from.station], settings.Time)
	if time.Form != spec.Between || own.Passengers.Given() {
		fail(own.Source, "a change between single trains needs a range of times, such as 3-8, and has no passengers of its own")
	}
	var sides [2]series
	var names [2]string
	for i, m := range []moment{{from, tension.Arrival}, {to, tension.Departure}} {
		sides[i], names[i] = m.series(), m.leg.String()
		if k := trains[i]; k > 0 {
			sides[i], names[i] = series{events: sides[i].events[k-1 : k]}, fmt.Sprintf("train %d of %s", k, m.leg)
			b.numbered[m.leg.line] = true
		}
	}
	bounds := b.atLeast(time, spec.First(own.Buffer, settings.Buffer))
	r := hard(kindBound, own.Source, "the connection at %s from %s to %s takes %s", from.name(), names[0], names[1], b.sayRange(bounds))
	b.connect(r.at(own.Price), link{sides[0], sides[1]}, bounds)
}

// narrow lets "at: Birch#2" name the call of whichever line has several there: the arriving one, if both have.
func (b *builder) narrow(at, onward place, listed spec.Change) (place, place) {
	several := func(g *leg) bool { return len(g.callsAt[at.station]) > 1 }
	if listed.ToStation.Given() || slices.ContainsFunc(b.legs(listed.From, at.station), several) {
		return at, onward
	}
	return onward, at
}

// generateChanges adds the changes between lines at shared stations that someone would make.
func (b *builder) generateChanges() {
	var wanted [][2]*call
	for _, station := range b.stations {
		var arriving, departing []*call
		for _, g := range b.serving[station] {
			for _, c := range g.callsAt[station] {
				if c.public() && c.alights && c.arrivals != nil {
					arriving = append(arriving, c)
				}
				if c.public() && c.boards && c.departures != nil {
					departing = append(departing, c)
				}
			}
		}
		for from, to := range product(arriving, departing) {
			if from.leg.line == to.leg.line || turnsBack(from, to) || alongside(from, to) {
				continue
			}
			wanted = append(wanted, [2]*call{from, to})
			checkSize(&requirement{source: from.stop.Source}, len(wanted))
		}
	}
	for _, pair := range wanted {
		if _, stated := b.stated[pair]; !stated {
			b.addChange(pair[0], pair[1], spec.Change{}, false)
		}
	}
}

func (b *builder) addChange(from, to *call, own spec.Change, aimed bool) {
	settings := b.scenario.Changes
	time := spec.First(own.Time, b.changeTime[from.station], settings.Time)
	bounds := b.atLeast(time, spec.First(own.Buffer, settings.Buffer))
	c := &change{
		from: from, to: to, aimed: aimed, walk: b.units(time.Min), least: bounds.lo,
		source:     cmp.Or(own.Source, time.Source(), from.stop.Source),
		passengers: spec.First(own.Passengers, settings.Passengers, one).Value,
	}
	b.changes, b.stated[[2]*call{from, to}] = append(b.changes, c), c.source
	if own.Price.Given() && time.Form != spec.Between {
		fail(own.Price.Source, "a price needs a longest time to go with it: write the time as a range, such as 3-8")
	}
	b.seatRiders(c)

	r, l := hard(tension.Change, c.source, "%s takes %s", c, b.sayRange(bounds)), c.link()
	n, m := len(from.arrivals), len(to.departures)
	allConnect := n == m && l.even() && b.binds(bounds) && !own.Price.Given()
	if c.seats == nil {
		b.weigh(r, c, allConnect)
	} else {
		b.retire(n * m)
		b.added(func() { b.weigh(r, c, allConnect) })
	}

	r = r.as(kindBound).at(own.Price)
	switch {
	case !b.binds(bounds):
	case !aimed && !l.even() && l.to.exact():
		b.limitEach(r, c, bounds.hi)
	case !aimed && m%n != 0:
		fail(c.source, "%s: with %d trains arriving and %d leaving, only %d can connect; state it under \"connections\"", r.text, n, m, cyclic.GCD(n, m))
	default:
		b.limitChange(r, c, bounds.hi)
	}
}

// limitEach lets the passengers of each arriving train leave within so long. The departures must be exact.
func (b *builder) limitEach(r *requirement, c *change, longest int) {
	offsets := c.link().to.offsets(b.period)
	for i, arrival := range c.from.arrivals {
		allowed := make([]window, len(offsets))
		for j, offset := range offsets {
			allowed[j] = window{c.lower(i, j), longest}.shift(-offset)
		}
		b.require(r, arrival, c.to.departures[0], allowed...)
	}
}

// limitWaits adds the limit on the wait at the important changes.
func (b *builder) limitWaits() {
	within := b.scenario.Changes.Within
	if within == nil {
		return
	}
	wait := b.units(within.Wait)
	for _, c := range b.changes[:b.top] {
		r := hard(kindBound, within.Source, "%s has a wait of at most %s", c, b.say(wait))
		b.limit(r.at(within.Price), c, func(least int) window { return window{least, least + wait} })
	}
}

// limitChange lets the change's best connections take at most so long.
func (b *builder) limitChange(r *requirement, c *change, longest int) {
	b.limit(r, c, func(least int) window { return window{least, longest} })
}

// limit keeps the change's best connections in the window that goes with their least time.
func (b *builder) limit(r *requirement, c *change, within func(least int) window) {
	connect := func() { b.connect(r, c.link(), within(c.least)) }
	if c.seats == nil {
		connect()
		return
	}
	b.retired(connect)
	b.added(func() { b.limitSeated(r, c, within) })
}
