package compile

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// line is a line with the defaults filled in.
type line struct {
	spec.Line
	name      string
	source    tension.Source
	trains    int
	tolerance int
	legs      []*leg // there, and back unless the line is one way
}

// leg is one direction of a line.
type leg struct {
	line      *line
	direction string
	calls     []*call
	callAt    map[string]*call
}

// call is a leg's visit to a station. Its slices have an entry for each train.
type call struct {
	leg     *leg
	index   int
	station string
	stop    yamldoc.Named[spec.Stop]

	run     spec.Range // from the call before, as are the next two
	riders  float64
	faster  *newTrack
	dwell   spec.Range
	through float64

	arrivals, departures []int // events; a leg's first call has no arrivals, its last no departures
	drives, waits        []int // the activities that end at them
}

func (l *leg) first() *call { return l.calls[0] }

func (l *leg) last() *call { return l.calls[len(l.calls)-1] }

func (l *leg) String() string { return l.line.name + " to " + l.last().station }

// arriving names the leg for someone who gets off it.
func (l *leg) arriving() string { return l.line.name + " from " + l.first().station }

func (c *call) before() *call { return c.leg.calls[c.index-1] }

func (c *call) after() *call { return c.leg.calls[c.index+1] }

// public reports whether passengers can count on getting on and off.
func (c *call) public() bool { return !c.stop.Value.Pass && !c.stop.Value.Optional }

// counted reports whether the line's vehicles belong to the fleet.
func (l *line) counted() bool { return !l.OneWay && !l.External }

var one = spec.Amount{Value: 1}

func (b *builder) readLines() {
	if len(b.scenario.Lines) == 0 {
		fail(b.scenario.Period.Source, "the scenario has no lines")
	}
	if len(b.scenario.Lines) > maxLines {
		fail(b.scenario.Lines[maxLines].Source, "the scenario has more than the limit of %d lines", maxLines)
	}
	known := map[string]bool{}
	for _, station := range b.scenario.Stations.List {
		known[station.Name] = true
	}
	for _, entry := range b.scenario.Lines {
		l := b.newLine(entry)
		for _, stop := range l.Stops.List {
			if len(known) > 0 && !known[stop.Name] {
				fail(stop.Source, "unknown station %q%s", stop.Name, yamldoc.Suggest(stop.Name, yamldoc.Map[spec.Station](b.scenario.Stations.List).Names()))
			}
			if b.serving[stop.Name] == nil {
				b.stations = append(b.stations, stop.Name)
			}
			b.serving[stop.Name] = append(b.serving[stop.Name], l.legs...)
		}
		b.lines, b.lineNamed[l.name] = append(b.lines, l), l
	}
	if len(known) == 0 {
		b.warnOfLookalikes()
	}
}

func (b *builder) newLine(entry yamldoc.Named[spec.Line]) *line {
	l := &line{Line: entry.Value, name: entry.Name, source: entry.Source}
	own, defaults := &l.Service, b.scenario.Defaults
	own.Trains = spec.First(own.Trains, defaults.Trains, yamldoc.At[int]{Value: 1})
	own.Tolerance = spec.First(own.Tolerance, defaults.Tolerance)
	own.Dwell = spec.First(own.Dwell, defaults.Dwell)
	own.Passengers = spec.First(own.Passengers, defaults.Passengers, one)
	own.Turnaround = spec.First(own.Turnaround, defaults.Turnaround)
	own.Buffer = spec.First(own.Buffer, defaults.Buffer)
	own.Flexible = spec.First(own.Flexible, defaults.Flexible, yamldoc.At[bool]{Value: true})

	if l.trains = own.Trains.Value; l.trains < 1 || l.trains > maxTrains {
		fail(own.Trains.Source, "a line has 1 to %d trains in a period", maxTrains)
	}
	if l.trains > 1 {
		l.tolerance = b.units(own.Tolerance)
		b.checkSpread(l.trains, l.tolerance, cmp.Or(own.Tolerance.Source, own.Trains.Source))
	}
	l.checkStops()
	l.legs = []*leg{l.newLeg(">")}
	if !l.OneWay {
		l.legs = append(l.legs, l.newLeg("<"))
	}
	return l
}

// checkStops refuses what is missing, and what would have no effect.
func (l *line) checkStops() {
	stops := l.Stops.List
	if len(stops) < 2 {
		fail(l.source, "line %s needs at least two stops", l.name)
	}
	for i, entry := range stops {
		stop, terminus := entry.Value, i == 0 || i == len(stops)-1
		var fault string
		switch {
		case i == 0 && (stop.Run.Given() || stop.RunBack.Given() || stop.Passengers.Given()):
			fault = "is the first stop, so no section leads to it; give each running time at the stop where it ends"
		case i > 0 && !stop.Run.Given():
			fault = "needs the running time from " + stops[i-1].Name
		case terminus && (stop.Dwell.Given() || stop.Through.Given() || stop.Optional):
			fault = "is a terminus: it has a turnaround, but no dwell, through passengers or optional stop"
		case stop.Turnaround.Given() && (!terminus || !l.counted()):
			fault = "has a turnaround, but no vehicle that is counted turns there"
		case stop.Optional && !stop.Dwell.Given():
			fault = "is optional and needs a dwell: the time lost by stopping"
		case stop.Price.Given() && !stop.Optional:
			fault = "has a price, but is not optional"
		default:
			continue
		}
		fail(entry.Source, "%s on line %s %s", entry.Name, l.name, fault)
	}
}

func (l *line) newLeg(direction string) *leg {
	stops := slices.Clone(l.Stops.List)
	if direction == "<" {
		slices.Reverse(stops)
	}
	g := &leg{line: l, direction: direction, callAt: map[string]*call{}}
	for i, stop := range stops {
		c := &call{leg: g, index: i, station: stop.Name, stop: stop, dwell: stop.Value.Dwell}
		if c.public() {
			c.dwell = spec.First(c.dwell, l.Dwell)
		}
		section := stop.Value
		if direction == "<" && i > 0 {
			section = stops[i-1].Value
			section.Run = spec.First(section.RunBack, section.Run)
		}
		c.run, c.riders = section.Run, spec.First(section.Passengers, l.Passengers).Value
		g.calls, g.callAt[c.station] = append(g.calls, c), c
	}
	return g
}

// runLines adds the events of all trains, and their running and stopping.
func (b *builder) runLines() {
	for _, l := range b.lines {
		spread := hard(tension.Sync, l.Trains.Source, "the %d trains of %s are evenly spread%s", l.trains, l.name, b.sayTolerance(l.tolerance))
		for _, g := range l.legs {
			g.first().departures = b.trainEvents(g.first(), tension.Departure)
			b.spread(spread, g.first().departures, l.tolerance)
			for _, c := range g.calls[1:] {
				if b.drive(c).span() > 0 {
					b.spread(spread, c.arrivals, l.tolerance)
				}
				if c != g.last() && b.wait(c).span() > 0 {
					b.spread(spread, c.departures, l.tolerance)
				}
			}
		}
	}
}

func (b *builder) trainEvents(c *call, kind tension.Kind) []int {
	events := make([]int, c.leg.line.trains)
	for k := range events {
		events[k] = b.event(c.stop.Source, tension.Event{
			Kind: kind, Stop: c.station, Line: c.leg.line.name, Direction: c.leg.direction, Repetition: k + 1,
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
	r := hard(tension.Drive, c.run.Source(), "%s runs from %s to %s in %s", c.leg.line.name, c.before().station, c.station, text)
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
	r := hard(tension.Wait, cmp.Or(c.dwell.Source(), c.stop.Source), "%s %s at %s for %s", c.leg, verb, c.station, b.sayRange(b.exactly(c.dwell)))
	c.through = spec.First(stop.Through, spec.Amount{Value: min(c.riders, c.after().riders)}).Value
	c.departures = b.trainEvents(c, tension.Departure)
	c.waits = b.ride(r, c.arrivals, c.departures, c.through, choices)
	if stop.Optional {
		b.offerStop(r, c)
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

// mirror pairs each event with its counterpart in the other direction (Liebchen
// and Möhring, Lemma 4). A mirror reverses time, and so the order of a line's trains.
func (b *builder) mirror() {
	symmetry := b.scenario.Symmetry
	if !symmetry.On.Value {
		return
	}
	sum := 2 * symmetry.Axis.Seconds
	if sum%b.unit != 0 {
		fail(symmetry.Axis.Source, "the axis must be a multiple of half the resolution of %s", b.say(1))
	}
	b.Network.Symmetry = &tension.Symmetry{Sum: sum / b.unit % b.period}
	pair := func(there, back []int) {
		for k, e := range there {
			b.Network.Symmetry.Pairs = append(b.Network.Symmetry.Pairs, [2]int{e, back[cyclic.Mod(-k, len(back))]})
		}
	}
	for _, l := range b.lines {
		if !l.counted() {
			continue
		}
		for _, there := range l.legs[0].calls {
			back := l.legs[1].callAt[there.station]
			pair(there.arrivals, back.departures)
			pair(there.departures, back.arrivals)
		}
	}
}

func (p *Plan) allCalls() iter.Seq[*call] {
	return func(yield func(*call) bool) {
		for _, l := range p.lines {
			for _, g := range l.legs {
				for _, c := range g.calls {
					if !yield(c) {
						return
					}
				}
			}
		}
	}
}

// bounds returns the least and the most time from the departure at one call to the arrival at a later one.
func (p *Plan) bounds(from, to *call) window {
	var total window
	add := func(activity int) {
		a := p.Network.Activities[activity]
		total = total.plus(window{a.Lower, a.Upper})
	}
	for _, c := range from.leg.calls[from.index+1 : to.index+1] {
		if add(c.drives[0]); c != to {
			add(c.waits[0])
		}
	}
	return total
}
