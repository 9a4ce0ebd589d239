package compile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

func (b *builder) station(name spec.Name) string {
	if b.serving[name.Value] == nil {
		fail(name.Source, "no line serves a station %q%s", name.Value, yamldoc.Suggest(name.Value, b.stations))
	}
	return name.Value
}

func (p *Plan) line(name spec.Name) *line {
	l := p.lineNamed[name.Value]
	if l == nil {
		fail(name.Source, "unknown line %q%s", name.Value, yamldoc.Suggest(name.Value, p.scenario.Lines.Names()))
	}
	return l
}

// legs resolves "LINE", "LINE to STATION" or "LINE from STATION", as seen from
// the station at. The line must serve it.
func (p *Plan) legs(name spec.Name, at string) []*leg {
	l, towards, heading := p.parseDirection(name)
	if l.legs[0].callAt[at] == nil {
		fail(name.Source, "line %s does not serve %s", l.name, at)
	}
	if heading == "" {
		return l.legs
	}
	for _, g := range l.legs {
		here, there := g.callAt[at], g.callAt[heading]
		if towards && (there == g.last() || there.index > here.index) || !towards && (there == g.first() || there.index < here.index) {
			return []*leg{g}
		}
	}
	fail(name.Source, "%q is not a direction at %s; write %q", name.Value, at, l.legs[0].String())
	return nil
}

// parseDirection returns the line, and the station that it runs towards or comes from, if any.
func (p *Plan) parseDirection(name spec.Name) (l *line, towards bool, heading string) {
	if l := p.lineNamed[name.Value]; l != nil {
		return l, false, ""
	}
	unknown := name
	for i := range name.Value {
		for _, word := range []string{" to ", " from "} {
			heading, found := strings.CutPrefix(name.Value[i:], word)
			if !found {
				continue
			}
			unknown.Value = name.Value[:i]
			if l := p.lineNamed[unknown.Value]; l != nil {
				if stations := l.legs[0].callAt; stations[heading] == nil {
					fail(name.Source, "line %s has no station %q%s", l.name, heading, yamldoc.Suggest(heading, slices.Sorted(maps.Keys(stations))))
				}
				return l, word == " to ", heading
			}
		}
	}
	return p.line(unknown), false, ""
}

// legsAt resolves a list of lines and directions. An empty one stands for all at the station.
func (b *builder) legsAt(names spec.Names, at string) []*leg {
	if len(names) == 0 {
		return b.serving[at]
	}
	var legs []*leg
	for _, name := range names {
		for _, g := range b.legs(name, at) {
			if slices.Contains(legs, g) {
				fail(name.Source, "%s is named twice", g)
			}
			legs = append(legs, g)
		}
	}
	return legs
}

// events returns a call's arrivals or departures.
func (c *call) events(kind tension.Kind) []int {
	if kind == tension.Arrival {
		return c.arrivals
	}
	return c.departures
}

// calls returns the calls of the named line or direction that have an arrival, or a departure, at a station.
func (b *builder) calls(name spec.Name, at string, kind tension.Kind) []*call {
	var calls []*call
	for _, g := range b.legs(name, at) {
		if c := g.callAt[at]; c.events(kind) != nil {
			calls = append(calls, c)
		}
	}
	if calls == nil {
		fail(name.Source, "%s has no %s at %s", name.Value, kind, at)
	}
	return calls
}

// moment is the arrival or the departure of a call.
type moment struct {
	*call
	kind tension.Kind
}

func (b *builder) moment(e spec.Event) moment {
	at, name, kind := b.station(e.At), e.Departure, tension.Departure
	if e.Arrival.Given() == e.Departure.Given() {
		fail(e.At.Source, `give either "arrival" or "departure", with the line and its direction`)
	}
	if e.Arrival.Given() {
		name, kind = e.Arrival, tension.Arrival
	}
	calls := b.calls(name, at, kind)
	if len(calls) > 1 {
		fail(name.Source, "which direction? Write %q or %q", calls[0].leg.String(), calls[1].leg.String())
	}
	return moment{calls[0], kind}
}

func (m moment) series() series { return series{m.events(m.kind), m.leg.line.tolerance} }

func (m moment) String() string {
	if m.kind == tension.Arrival {
		return fmt.Sprintf("the arrival of %s at %s", m.leg.arriving(), m.station)
	}
	return fmt.Sprintf("the departure of %s at %s", m.leg, m.station)
}

// warnOfLookalikes points out stations that are probably one, spelt in two ways.
// Without a list of stations nothing else would, and their changes would be missing.
func (b *builder) warnOfLookalikes() {
	const shortest = 6 // shorter names often differ by one letter
	seen := map[string]string{}
	for _, station := range b.stations {
		letters := []rune(strings.ToLower(station))
		spellings := []string{string(letters)}
		for i := 0; i < len(letters)-1 && len(letters) >= shortest && len(letters) < 100; i++ {
			if !unicode.IsDigit(letters[i]) {
				spellings = append(spellings, string(letters[:i])+string(letters[i+1:]))
			}
		}
		for _, spelling := range spellings {
			other, found := seen[spelling]
			if g := b.serving[station][0]; found && g.callAt[other] == nil {
				b.warn(g.callAt[station].stop.Source, "%q and %q count as two stations; if that is right, list all under \"stations\"", other, station)
				break
			}
		}
		for _, spelling := range spellings {
			seen[spelling] = station
		}
	}
}
