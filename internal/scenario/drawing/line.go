package drawing

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/files/netzgrafik"
	"heur/internal/scenario/exchange"
	"heur/internal/scenario/spec"
)

// line is a route of the drawing.
type line struct {
	*netzgrafik.Route
	name, public string
	every        int
	legs         []*leg // out, and back unless it runs one way
	// mirrored tells for each event of the way out whether its image on the way back is symmetric. They then add up to sum.
	mirrored []bool
	sum      int
	// held and hourBound say that the drawing can show no other times, or only those within the same hour.
	held, hourBound bool
}

// leg is one direction of a line. Its events are the first departure, each later arrival and departure, and the last arrival.
type leg struct {
	*line
	way     netzgrafik.Way
	back    bool
	calls   []string
	towards string
	drawn   []*netzgrafik.Time
	times   []int // of one train, rising
}

// event is an arrival or a departure of a leg's trains.
type event struct {
	*leg
	index int
}

// span is a range of times.
type span struct{ least, most int }

func (m *importer) nameStations() {
	var names exchange.Namer
	m.stations = map[*netzgrafik.Node]string{}
	for _, n := range m.Nodes {
		name := cmp.Or(clean(n.Name), clean(n.FullName), fmt.Sprint("Node ", n.ID))
		m.stations[n] = names.Unique(exchange.Unmistakable(name))
	}
}

// clean also cuts a name to a length that suits a key.
func clean(name string) string { return exchange.Clean(fmt.Sprintf("%.100s", name)) }

// directionWord would make a line's name look like that of another line's direction or train.
var directionWord = regexp.MustCompile(` (to|from|via|out|back|train)\b`)

// lineID names a route: by its trainrun, and its place among that one's routes if it is not the first.
func lineID(r *netzgrafik.Route) string {
	part := slices.Index(r.Routes, r)
	return strconv.Itoa(r.ID) + exchange.When(part > 0, fmt.Sprint("/", part+1))
}

func (m *importer) formLines() {
	var names exchange.Namer
	m.leaving, m.arriving = map[*netzgrafik.End]event{}, map[*netzgrafik.End]event{}
	for _, r := range m.Drawing.Routes {
		l := &line{Route: r, every: r.Frequency.Every, public: exchange.Unmistakable(cmp.Or(clean(r.Category.Name+" "+r.Name), fmt.Sprint("Train ", r.ID)))}
		l.name = names.Unique(directionWord.ReplaceAllString(l.public, "-$1"))
		out, back := r.Times()
		m.addLeg(l, r.Out, out)
		if !r.OneWay {
			m.addLeg(l, r.Back, back)
			m.findSymmetry(l)
		}
		for _, g := range l.legs {
			g.towards = g.heading()
		}
		m.checkLine(l)
		m.lines = append(m.lines, l)
	}
}

func (m *importer) addLeg(l *line, way netzgrafik.Way, times []int) {
	g := &leg{line: l, way: way, back: l.legs != nil, calls: []string{m.stations[way[0].Node]}, drawn: way.Events(), times: times}
	for i, e := range way {
		g.calls = append(g.calls, m.stations[e.Far.Node])
		m.leaving[e], m.arriving[e.Far] = event{g, 2 * i}, event{g, 2*i + 1}
	}
	l.legs = append(l.legs, g)
}

// findSymmetry keeps the symmetry that the drawing asks for and has. The hour in which
// the images lie is taken at the far terminus, from where the editor mirrors the train.
func (m *importer) findSymmetry(l *line) {
	out := l.legs[0]
	l.mirrored = make([]bool, len(out.times))
	for i := range slices.Backward(out.times) {
		e := event{out, i}
		sum := cyclic.Mod(e.time()+e.image().time(), m.period)
		if !e.end().Symmetric {
			continue
		}
		if sum%hour != 0 || l.symmetric() && sum != l.sum {
			m.breaks(lopsided, l.name, e.station(), "a full hour", say(sum%hour))
			continue
		}
		l.mirrored[i], l.sum = true, sum
	}
}

func (l *line) symmetric() bool { return slices.Contains(l.mirrored, true) }

// mirrorsExactly reports whether the way back is the image of the way out about minute 0, from end to end.
func (l *line) mirrorsExactly() bool {
	return !l.OneWay && !slices.Contains(l.mirrored, false) && l.sum%l.every == 0
}

func (l *line) ring() bool { return l.Out[0].Node == l.Back[0].Node }

// checkLine notes the running, stopping and turnaround times that break a rule, once if both directions do so alike.
func (m *importer) checkLine(l *line) {
	noted := map[breach]bool{}
	note := func(r *rule, at string, wanted, actual int) {
		b := breach{r, l.name, at, say(wanted), say(actual)}
		if !noted[b] {
			noted[b], m.breaches = true, append(m.breaches, b)
		}
	}
	for _, g := range l.legs {
		for i, e := range g.way {
			if difference := e.Run() - e.Travel.Seconds; difference < -1 || difference > 1 { // each is rounded to the second
				note(wrongTravelTime, fmt.Sprintf("%s, section %d", between(g.calls[i], g.calls[i+1]), e.ID), e.Travel.Seconds, e.Run())
			}
			switch {
			case i == 0:
			case e.NonStop && g.dwell(i) > 0:
				note(slowPass, g.calls[i], 0, g.dwell(i))
			case !e.NonStop && g.dwell(i) < e.Dwell:
				note(shortStop, g.calls[i], e.Dwell, g.dwell(i))
			}
		}
		if g.next() != nil && g.turn() < min(l.Category.Turnaround, l.every) {
			note(shortTurn, g.last().station(), l.Category.Turnaround, g.turn())
		}
	}
}

// between names a track alike from both its ends.
func between(a, b string) string { return min(a, b) + " - " + max(a, b) }

// dwell returns today's stopping time at a call on the way.
func (g *leg) dwell(call int) int { return g.times[2*call] - g.times[2*call-1] }

// dwells returns the stopping times that the scenario allows at a call on the way.
func (m *importer) dwells(g *leg, call int) span {
	today, e := g.dwell(call), g.way[call]
	if e.NonStop {
		return span{today, today}
	}
	return span{min(today, e.Dwell), max(today, min(e.Dwell+extraDwell, hour-m.step))}
}

// next returns the leg that a vehicle runs after this one, or nil if the drawing does not say.
func (g *leg) next() *leg {
	switch {
	case g.ring():
		return g
	case g.OneWay:
		return nil
	case g.back:
		return g.legs[0]
	}
	return g.legs[1]
}

func (g *leg) last() event { return event{g, len(g.times) - 1} }

// turn returns the time from the leg's last arrival to the next departure.
func (g *leg) turn() int { return cyclic.Mod(g.next().times[0]-g.last().time(), g.every) }

// vehicles counts today's. Each takes the first departure that leaves it the least turnaround time.
func (m *importer) vehicles() int {
	vehicles := 0
	for _, l := range m.lines {
		least, busy := m.roundUp(l.Category.Turnaround), 0
		for _, g := range l.legs {
			if g.next() != nil {
				busy += g.last().time() - g.times[0] + least + cyclic.Mod(g.turn()-least, l.every)
			}
		}
		vehicles += busy / l.every
	}
	return vehicles
}

// heading returns where the leg leads, as a table of departures has it.
func (g *leg) heading() string {
	terminus := g.last().station()
	if g.OneWay || !g.ring() {
		return terminus
	}
	for i, station := range g.calls {
		if g.legs[0].calls[i] != g.legs[1].calls[i] {
			return terminus + " via " + station
		}
	}
	return terminus + exchange.When(g.back, " (back)")
}

// direction names the leg in the scenario.
func (g *leg) direction() string {
	switch {
	case g.OneWay:
		return g.name
	case !g.ring() && !strings.Contains(" "+g.towards, " train "):
		return g.name + " to " + g.towards
	case g.back:
		return g.name + " back"
	}
	return g.name + " out"
}

func (e event) time() int { return e.times[e.index] }

func (e event) arrives() bool { return e.index%2 == 1 }

func (e event) call() int { return (e.index + 1) / 2 }

func (e event) station() string { return e.calls[e.call()] }

// end returns the end of the section at which the event lies.
func (e event) end() *netzgrafik.End { return e.way.EndOf(e.index) }

// passes reports whether the train runs through without a stop.
func (e event) passes() bool { return e.end().NonStop && e.index > 0 && e != e.last() }

// image returns the other direction's event at the same end of the section.
func (e event) image() event {
	other := e.legs[1]
	if e.back {
		other = e.legs[0]
	}
	return event{other, len(e.times) - 1 - e.index}
}

// place names the call: the station, with a number if the leg has several there.
func (e event) place() string {
	nth, all := 0, 0
	for i, station := range e.calls {
		if station != e.station() {
			continue
		}
		all++
		if i == e.call() {
			nth = all
		}
	}
	return e.station() + exchange.When(all > 1, fmt.Sprint("#", nth))
}

// fields returns the keys and values by which a scenario names the event.
func (e event) fields() []string {
	kind := "departure"
	if e.arrives() {
		kind = "arrival"
	}
	return []string{kind, exchange.Quote(e.direction()), "at", exchange.Quote(e.place())}
}

func (s span) String() string {
	if s.least == s.most {
		return text(s.least)
	}
	return s.asRange()
}

// asRange is for the keys at which a single time would be a minimum.
func (s span) asRange() string {
	if s.least%3 != 0 || s.most%3 != 0 {
		return fmt.Sprintf("%ds..%ds", s.least, s.most)
	}
	return text(s.least) + ".." + text(s.most)
}

// text writes a time as the drawing does, in minutes, if two decimals can.
func text(seconds int) string {
	if seconds%3 != 0 {
		return exchange.Time(seconds)
	}
	return spec.FormatTime(seconds)
}
