package compile

import (
	"cmp"
	"fmt"

	"heur/tension"
)

// runLines adds the events of all trains, and their running and stopping.
func (b *builder) runLines() {
	b.reserve()
	for _, l := range b.lines {
		for _, g := range l.legs {
			spread := b.spreadOf(g)
			g.first().departures = b.trainEvents(g.first(), tension.Departure)
			b.spread(spread, g.series(g.first().departures))
			for _, c := range g.calls[1:] {
				if b.drive(c).span() > 0 {
					b.spread(spread, g.series(c.arrivals))
				}
				if c != g.last() && b.wait(c).span() > 0 {
					b.spread(spread, g.series(c.departures))
				}
			}
		}
	}
}

// reserve makes room for the trains' events and activities, or refuses them before any is built.
func (b *builder) reserve() {
	events := 0
	for _, l := range b.lines {
		for _, g := range l.legs {
			events += 2 * (len(g.calls) - 1) * l.trains
		}
		checkEvents(l.source, events)
	}
	b.Network.Events = make([]tension.Event, 0, events+events/64)
	b.Network.Activities = make([]tension.Activity, 0, events+events/4)
}

func (b *builder) trainEvents(c *call, kind tension.Kind) []int {
	open := c.boards
	if kind == tension.Arrival {
		open = c.alights
	}
	events := make([]int, c.leg.line.trains)
	for k := range events {
		events[k] = b.event(c.stop.Source, tension.Event{
			Kind: kind, Stop: c.station, Line: c.leg.line.name, Direction: c.leg.direction(), Repetition: k + 1,
			Closed: !open || !c.public(),
		})
	}
	return events
}

// drive brings the trains to c, and returns the bounds of the running time.
func (b *builder) drive(c *call) window {
	choices, text := []window{b.exactly(c.run)}, b.sayRange(b.exactly(c.run))
	if c.faster != nil {
		choices = []window{c.faster.run, choices[0]}
		text += fmt.Sprintf(", or in %s on the new track", b.sayRange(c.faster.run))
	}
	r := hard(tension.Drive, c.run.Source(), "%s runs from %s to %s in %s", c.leg.line.name, c.before().name(), c.name(), text)
	c.arrivals = b.trainEvents(c, tension.Arrival)
	c.drives = b.ride(r, c.before().departures, c.arrivals, c.riders, choices)
	return hull(choices)
}

// wait lets the trains leave c, and returns the bounds of the stopping time.
func (b *builder) wait(c *call) window {
	stop, choices, verb := c.stop.Value, []window{b.exactly(c.dwell)}, "stops"
	if stop.Optional {
		choices, verb = []window{{0, 0}, choices[0]}, "passes or stops"
	}
	r := hard(tension.Wait, cmp.Or(c.dwell.Source(), c.stop.Source), "%s %s at %s for %s", c.leg, verb, c.name(), b.sayRange(b.exactly(c.dwell)))
	c.through = min(c.riders, c.after().riders)
	if stop.Through.Given() {
		c.through = stop.Through.Value
	}
	c.departures = b.trainEvents(c, tension.Departure)
	c.waits = b.ride(r, c.arrivals, c.departures, c.through, choices)
	if stop.Optional {
		b.priceStop(r, c)
	}
	return hull(choices)
}

// ride adds an activity for each train, whose duration lies in one of the ascending choices.
func (b *builder) ride(r *requirement, tails, heads []int, passengers float64, choices []window) []int {
	bounds := hull(choices)
	if bounds.span() >= b.period {
		fail(r.source, "%s: these times must be less than a period apart", r.text)
	}
	activities := make([]int, len(tails))
	for k := range tails {
		activities[k] = b.activity(r, tails[k], heads[k], bounds, passengers/float64(len(tails)))
		if len(choices) > 1 {
			b.require(r.as(kindBound), tails[k], heads[k], choices...)
		}
	}
	return activities
}

func hull(ascending []window) window { return window{ascending[0].lo, ascending[len(ascending)-1].hi} }

// bounds returns the least and the most time from the departure at one call to the arrival at a later one.
func (p *Plan) bounds(from, to *call) window {
	var total window
	add := func(activity int) {
		a := p.Network.Activities[activity]
		total = total.plus(window{a.Lower, a.Upper})
	}
	for _, c := range from.leg.calls[from.index+1 : to.index+1] {
		add(c.drives[0])
		if c != to {
			add(c.waits[0])
		}
	}
	return total
}
