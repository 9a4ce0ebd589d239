package compile

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// directory finds things by name. A name that is spelt exactly wins; otherwise
// it overlooks what a table's cell does not keep, such as a space at the end.
type directory[T any] struct {
	names        []string
	exact, loose map[string]T
}

func plain(name string) string { return strings.TrimSpace(table.Normalize(name)) }

func (d *directory[T]) add(name string, value T) {
	if d.exact == nil {
		d.exact, d.loose = map[string]T{}, map[string]T{}
	}
	if _, known := d.exact[name]; !known {
		d.exact[name], d.names = value, append(d.names, name)
		d.alias(name, value)
	}
}

// alias adds a further name for something that has been added, unless that name is taken.
func (d *directory[T]) alias(name string, value T) {
	if _, taken := d.loose[plain(name)]; !taken {
		d.loose[plain(name)] = value
	}
}

func (d *directory[T]) find(name string) (T, bool) {
	value, found := d.exact[name]
	if !found {
		value, found = d.loose[plain(name)]
	}
	return value, found
}

// findStation returns the station with this name or id.
func (p *Plan) findStation(name string) (string, bool) { return p.stationNamed.find(name) }

// findLine returns the line with this name, or nil.
func (p *Plan) findLine(name string) *line {
	l, _ := p.lineNamed.find(name)
	return l
}

func (b *builder) station(name spec.Name) string {
	station, _ := b.findStation(name.Value)
	if b.serving[station] == nil {
		fail(name.Source, "no line serves a station %q%s", name.Value, yamldoc.Suggest(name.Value, b.stations))
	}
	return station
}

func (p *Plan) line(name spec.Name) *line {
	l := p.findLine(name.Value)
	if l == nil {
		fail(name.Source, "unknown line %q%s", name.Value, yamldoc.Suggest(name.Value, p.scenario.Lines.Names()))
	}
	return l
}

// place is a station, or only each leg's nth call there, from 1.
type place struct {
	station string
	nth     int
}

func (p place) String() string {
	if p.nth == 0 {
		return p.station
	}
	return fmt.Sprintf("%s#%d", p.station, p.nth)
}

// place resolves "STATION" or "STATION#2".
func (b *builder) place(name spec.Name) place {
	nth := 0
	if _, found := b.findStation(name.Value); !found {
		name.Value, nth = cutNumber(name.Value, "#")
	}
	return place{b.station(name), nth}
}

// cutNumber splits a number from 1 off the end of text, where it follows mark. Otherwise the number is 0.
func cutNumber(text, mark string) (string, int) {
	i := strings.LastIndex(text, mark)
	if i < 0 {
		return text, 0
	}
	number, err := strconv.Atoi(text[i+len(mark):])
	if err != nil || number < 1 {
		return text, 0
	}
	return text[:i], number
}

// cutTrain splits "LINE train 2", or the same with a direction. The train is 0 if the name has none.
func (p *Plan) cutTrain(name spec.Name) (_ spec.Name, train int) {
	if p.findLine(name.Value) != nil {
		return name, 0
	}
	name.Value, train = cutNumber(name.Value, " train ")
	if l, _, _ := p.parseDirection(name); train > l.trains {
		fail(name.Source, "line %s has no train %d; change or remove this entry", l.name, train)
	}
	return name, train
}

// at returns the leg's calls at a place.
func (l *leg) at(p place) []*call {
	calls := l.callsAt[p.station]
	switch {
	case p.nth == 0:
		return calls
	case p.nth > len(calls):
		return nil
	}
	return calls[p.nth-1 : p.nth]
}

// legs resolves a line or one of its directions, as seen from the station at,
// and returns those that serve it. If at is empty, it looks from anywhere.
func (p *Plan) legs(name spec.Name, at string) []*leg {
	l, word, heading := p.parseDirection(name)
	serving := slices.DeleteFunc(slices.Clone(l.legs), func(g *leg) bool { return at != "" && g.callsAt[at] == nil })
	if len(serving) == 0 {
		fail(name.Source, "line %s does not serve %s%s", l.name, at, l.ifCut())
	}
	if word == "" {
		return serving
	}
	distance := func(g *leg) int { return g.distance(at, word, heading) }
	slices.SortStableFunc(serving, func(x, y *leg) int { return distance(x) - distance(y) })
	switch {
	case distance(serving[0]) == unreached && at != "":
		fail(name.Source, "%q is not a direction at %s; write %q", name.Value, at, serving[0].String())
	case distance(serving[0]) == unreached:
		fail(name.Source, "%q is not a direction; write %q", name.Value, serving[0].String())
	case len(serving) > 1 && distance(serving[0]) == distance(serving[1]):
		fail(name.Source, "%q may be either direction; write %q or %q", name.Value, serving[0].String(), serving[1].String())
	}
	return serving[:1]
}

// ifCut ends a message about a station that the line may have lost.
func (l *line) ifCut() string {
	if l.Between == nil {
		return ""
	}
	return fmt.Sprintf(", as %s cuts it back; change this entry, or remove it by setting it to null", l.Between[0].Source)
}

const unreached = math.MaxInt32

// distance says how well the words fit the leg: 0 if they name it, and otherwise
// by the number of calls between the station at and the heading.
func (l *leg) distance(at, word, heading string) int {
	switch word {
	case "out", "back":
		if l.back == (word == "back") {
			return 0
		}
		return unreached
	case "to":
		if heading == l.towards {
			return 0
		}
	case "from":
		if heading == l.first().station {
			return 0
		}
	}
	here := l.callsAt[at]
	if at == "" && word == "from" {
		here = []*call{l.last()}
	} else if at == "" {
		here = []*call{l.first()}
	}
	least := unreached
	for from, to := range product(here, l.callsAt[heading]) {
		steps := to.index - from.index
		if word == "from" {
			steps = -steps
		}
		if steps <= 0 && l.ring {
			steps += len(l.calls) - 1
		}
		if steps > 0 {
			least = min(least, steps)
		}
	}
	return least
}

// parseDirection splits "LINE", "LINE out", "LINE back", and "LINE to STATION"
// or the same with "from" or "via".
func (p *Plan) parseDirection(name spec.Name) (l *line, word, heading string) {
	if l := p.findLine(name.Value); l != nil {
		return l, "", ""
	}
	unknown := name
	for i := range name.Value {
		rest, spaced := strings.CutPrefix(name.Value[i:], " ")
		word, heading, _ := strings.Cut(rest, " ")
		whole, partial := rest == "out" || rest == "back", heading != "" && slices.Contains([]string{"to", "from", "via"}, word)
		if !spaced || !whole && !partial {
			continue
		}
		unknown.Value = name.Value[:i]
		switch l := p.findLine(unknown.Value); {
		case l != nil && whole:
			return l, word, ""
		case l != nil:
			return l, word, p.heading(l, spec.Name{Value: heading, Source: name.Source})
		}
	}
	return p.line(unknown), "", ""
}

// heading resolves one of a line's stations, or where one of its legs leads.
func (p *Plan) heading(l *line, name spec.Name) string {
	station, _ := p.findStation(name.Value)
	stations := map[string][]*call{}
	for _, g := range l.legs {
		if g.callsAt[station] != nil {
			return station
		}
		maps.Copy(stations, g.callsAt)
	}
	g := l.legTowards(name.Value)
	if g == nil {
		fail(name.Source, "line %s has no station %q%s", l.name, name.Value, cmp.Or(l.ifCut(), yamldoc.Suggest(name.Value, slices.Sorted(maps.Keys(stations)))))
	}
	return g.towards
}

// legTowards returns the leg whose field towards is the text, or nil.
func (l *line) legTowards(text string) *leg {
	var legs directory[*leg]
	for _, g := range l.legs {
		legs.add(g.towards, g)
	}
	g, _ := legs.find(text)
	return g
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

// calls returns the calls of the named line or direction that have an arrival, or a departure, at a place.
func (b *builder) calls(name spec.Name, at place, kind tension.Kind) []*call {
	var calls []*call
	for _, g := range b.legs(name, at.station) {
		for _, c := range g.at(at) {
			if c.events(kind) != nil {
				calls = append(calls, c)
			}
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
	at, name, kind := b.place(e.At), e.Departure, tension.Departure
	if e.Arrival.Given() == e.Departure.Given() {
		fail(e.At.Source, `give either "arrival" or "departure", with the line and its direction`)
	}
	if e.Arrival.Given() {
		name, kind = e.Arrival, tension.Arrival
	}
	calls := b.calls(name, at, kind)
	switch first, last := calls[0], calls[len(calls)-1]; {
	case first.leg != last.leg:
		fail(name.Source, "which direction? Write %q or %q", first.leg.String(), last.leg.String())
	case first != last:
		fail(e.At.Source, "%s calls more than once at %s; write %q or %q", first.leg, at, first.name(), calls[1].name())
	}
	return moment{calls[0], kind}
}

func (m moment) series() series { return m.leg.series(m.events(m.kind)) }

func (m moment) String() string {
	if m.kind == tension.Arrival {
		return fmt.Sprintf("the arrival of %s at %s", m.leg.arriving(), m.name())
	}
	return fmt.Sprintf("the departure of %s at %s", m.leg, m.name())
}
