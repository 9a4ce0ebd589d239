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
	walk       int  // the least time, without the buffer
	least      int  // with it
	aimed      bool // passengers pick the trains that connect, rather than arriving on all alike
	estimated  bool // the weights may be off by the tolerances
	activities []int
}

func (c *change) link() link {
	return link{moment{c.from, tension.Arrival}.series(), moment{c.to, tension.Departure}.series()}
}

func (c *change) String() string {
	noun := "change"
	if c.aimed {
		noun = "connection"
	}
	return fmt.Sprintf("the %s at %s from %s to %s", noun, c.from.station, c.from.leg.arriving(), c.to.leg)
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
	if spec.First(settings.Generate, yamldoc.At[bool]{Value: !settings.List.Given()}).Value {
		b.generateChanges()
	}
	slices.SortStableFunc(b.changes, func(x, y *change) int { return cmp.Compare(y.passengers, x.passengers) })
	top := spec.First(settings.Top, yamldoc.At[int]{Value: defaultTop})
	if top.Value < 1 {
		fail(top.Source, "top must be at least 1")
	}
	b.top = min(top.Value, len(b.changes))
}

// addListed adds a change for each pair of directions that the entry names.
func (b *builder) addListed(listed spec.Change, aimed bool) {
	at, before := b.station(listed.At), len(b.changes)
	arriving, departing := b.calls(listed.From, at, tension.Arrival), b.calls(listed.To, at, tension.Departure)
	for from, to := range product(arriving, departing) {
		if from == to || turnsBack(from, to) && len(arriving)*len(departing) > 1 {
			continue
		}
		for _, c := range []*call{from, to} {
			if !c.public() {
				fail(listed.Source, "nobody can count on changing at %s: %s may pass without stopping", at, c.leg.line.name)
			}
		}
		if earlier, found := b.stated[[2]*call{from, to}]; found {
			fail(listed.Source, "the change at %s from %s to %s is already stated at %s", at, from.leg.arriving(), to.leg, earlier)
		}
		b.addChange(from, to, listed, aimed)
	}
	if len(b.changes) == before {
		fail(listed.Source, "from %s to %s at %s is no change: passengers stay on board or go back", listed.From.Value, listed.To.Value, at)
	}
}

// generateChanges adds the changes between lines at shared stations that someone would make.
func (b *builder) generateChanges() {
	for _, station := range b.stations {
		for arriving, departing := range product(b.serving[station], b.serving[station]) {
			from, to := arriving.callAt[station], departing.callAt[station]
			if _, stated := b.stated[[2]*call{from, to}]; stated || arriving.line == departing.line || from.arrivals == nil || to.departures == nil {
				continue
			}
			if from.public() && to.public() && !turnsBack(from, to) && !alongside(from, to) {
				b.addChange(from, to, spec.Change{}, false)
			}
		}
	}
}

// addChange spreads the passengers' weight over all pairs of trains. The waits
// for the other trains differ from the real one by constants, give or take the
// tolerances (Kroon et al., section 4.2).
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

	r := hard(tension.Change, c.source, "%s takes %s", c, b.sayRange(bounds))
	n, m := len(from.arrivals), len(to.departures)
	for arrival, departure := range product(from.arrivals, to.departures) {
		c.activities = append(c.activities, b.activity(r, arrival, departure, b.from(c.least), c.passengers/float64(n*m)))
	}
	switch {
	case own.Price.Given() && time.Form != spec.Between:
		fail(own.Price.Source, "a price needs a longest time to go with it: write the time as a range, such as 3-8")
	case b.binds(bounds) && !aimed && m%n != 0:
		fail(c.source, "%s: with %d trains arriving and %d leaving, only %d can connect; state it under \"connections\"", r.text, n, m, cyclic.GCD(n, m))
	}
	b.connect(r.as(kindBound).at(own.Price), c.link(), bounds)
	allConnect := n == m && b.binds(bounds) && !own.Price.Given()
	c.estimated = c.passengers > 0 && c.link().tolerance() > 0 && !allConnect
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
		b.connect(r.at(within.Price), c.link(), window{0, wait}.shift(c.least))
	}
}

// limitChange lets the change's best connections take at most so long.
func (b *builder) limitChange(r *requirement, c *change, longest int) {
	b.connect(r, c.link(), window{c.least, longest})
}
