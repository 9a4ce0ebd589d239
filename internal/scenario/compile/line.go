package compile

import (
	"fmt"
	"iter"
	"slices"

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
	legs      []*leg // out, and back unless the line is one way
	mirrored  bool   // the legs are symmetric
}

// leg is one direction of a line: a sequence of calls.
type leg struct {
	line    *line
	back    bool
	ring    bool   // it ends where it starts, and its vehicles run it again
	counted bool   // its vehicles belong to the fleet
	towards string // the terminus, with as much more as tells it from the other leg
	spacing spacing
	calls   []*call
	callsAt map[string][]*call
}

// call is a leg's visit to a station. Its slices have an entry for each train.
type call struct {
	leg     *leg
	index   int
	station string
	stop    yamldoc.Named[spec.Stop] // with the values of this direction

	run             spec.Range // from the call before, as are the next two
	riders          float64
	faster          *newTrack
	dwell           spec.Range
	through         float64
	platform        spec.Name
	boards, alights bool

	arrivals, departures []int // events; a leg's first call has no arrivals, its last no departures
	drives, waits        []int // the activities that end at them
}

func (l *leg) first() *call { return l.calls[0] }

func (l *leg) last() *call { return l.calls[len(l.calls)-1] }

func (l *leg) String() string { return l.line.name + " to " + l.towards }

// arriving names the leg for someone who gets off it.
func (l *leg) arriving() string {
	if l.towards != l.last().station {
		return l.String()
	}
	return l.line.name + " from " + l.first().station
}

func (l *leg) direction() string {
	if l.back {
		return "<"
	}
	return ">"
}

// next returns the leg that the line's own vehicles run after this one, or nil.
func (l *leg) next() *leg {
	switch {
	case l.ring:
		return l
	case l.line.OneWay:
		return nil
	case l.back:
		return l.line.legs[0]
	}
	return l.line.legs[1]
}

func (c *call) before() *call { return c.leg.calls[c.index-1] }

func (c *call) after() *call { return c.leg.calls[c.index+1] }

// public reports whether passengers can count on the trains' stopping.
func (c *call) public() bool { return !c.stop.Value.Pass && !c.stop.Value.Optional }

// name returns the station, and which call it is where a planner could be in doubt.
func (c *call) name() string {
	same := c.leg.callsAt[c.station]
	if len(same) == 1 || len(same) == 2 && same[0] == c.leg.first() && same[1] == c.leg.last() {
		return c.station
	}
	return fmt.Sprintf("%s#%d", c.station, slices.Index(same, c)+1)
}

var one = spec.Amount{Value: 1}

func (b *builder) readLines() {
	if len(b.scenario.Lines) > maxLines {
		fail(b.scenario.Lines[maxLines].Source, "the scenario has more than the limit of %d lines", maxLines)
	}
	for _, entry := range b.scenario.Lines {
		l := b.newLine(entry)
		for _, g := range l.legs {
			for _, c := range g.calls {
				b.serve(c)
			}
		}
		b.lines = append(b.lines, l)
		b.lineNamed.add(l.name, l)
	}
	if len(b.scenario.Stations.List) == 0 {
		b.warnOfLookalikes()
	}
}

func (b *builder) newLine(entry yamldoc.Named[spec.Line]) *line {
	l := &line{Line: entry.Value, name: entry.Name, source: entry.Source}
	l.Service = withDefaults(l.Service, b.scenario.Defaults)
	out, back := b.directions(l)
	l.legs = []*leg{l.newLeg(out, false)}
	if back != nil {
		l.legs = append(l.legs, l.newLeg(back, true))
	}
	closed := !slices.ContainsFunc(l.legs, func(g *leg) bool { return g.first().station != g.last().station })
	for _, g := range l.legs {
		g.ring, g.towards = closed, g.heading()
	}
	l.mirrored = b.isMirrored(l)
	b.spaceTrains(l)
	return l
}

func withDefaults(own, defaults spec.Service) spec.Service {
	if !own.Trains.Given() && len(own.Every) == 0 {
		own.Trains, own.Every = defaults.Trains, defaults.Every
	}
	own.Tolerance = spec.First(own.Tolerance, defaults.Tolerance)
	own.Dwell = spec.First(own.Dwell, defaults.Dwell)
	own.Passengers = spec.First(own.Passengers, defaults.Passengers, one)
	own.Turnaround = spec.First(own.Turnaround, defaults.Turnaround)
	own.Buffer = spec.First(own.Buffer, defaults.Buffer)
	own.Flexible = spec.First(own.Flexible, defaults.Flexible, yamldoc.At[bool]{Value: true})
	own.Mode = spec.First(own.Mode, defaults.Mode)
	return own
}

func (l *line) newLeg(list stops, back bool) *leg {
	g := &leg{line: l, back: back, callsAt: map[string][]*call{}}
	for i, entry := range list {
		stop := entry.Value
		c := &call{
			leg: g, index: i, station: entry.Name, stop: entry,
			run: stop.Run, riders: spec.First(stop.Passengers, l.Passengers).Value, dwell: stop.Dwell, platform: stop.Platform,
			boards:  !stop.Pass && (stop.Board.Value || !stop.Board.Given()),
			alights: !stop.Pass && (stop.Alight.Value || !stop.Alight.Given()),
		}
		if c.public() {
			c.dwell = spec.First(c.dwell, l.Dwell)
		}
		g.calls = append(g.calls, c)
		g.callsAt[c.station] = append(g.callsAt[c.station], c)
	}
	return g
}

// heading returns the terminus. If both legs end there, it adds the first station at which they part.
func (l *leg) heading() string {
	terminus, legs := l.last().station, l.line.legs
	if len(legs) == 1 || legs[0].last().station != legs[1].last().station {
		return terminus
	}
	for i := range min(len(legs[0].calls), len(legs[1].calls)) {
		if legs[0].calls[i].station != legs[1].calls[i].station {
			return terminus + " via " + l.calls[i].station
		}
	}
	if l.back {
		return terminus + " (back)"
	}
	return terminus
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
