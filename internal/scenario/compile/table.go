package compile

import (
	"cmp"
	"iter"
	"slices"
	"strconv"

	"heur/internal/cyclic"
	"heur/internal/files/table"
	"heur/internal/scenario/settle"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// WriteTable writes the arrivals and departures by line, direction, train and
// station, in minutes within the period. A scenario can name the file as today's timetable.
func (p *Plan) WriteTable(path string, t tension.Timetable) error {
	time := func(events []int, train int) string {
		if events == nil {
			return ""
		}
		return p.number(cyclic.Mod(t[events[train]], p.period))
	}
	header := []string{"line", "towards", "train", "station", "arrival", "departure"}
	for c := range p.allCalls() {
		if calls := c.leg.callsAt[c.station]; len(calls) > 1 && c.arrivals != nil && c.departures != nil {
			header = append(header, "call") // so that the rows may be sorted
			break
		}
	}
	return table.Write(path, header, func(yield func([]string) bool) {
		for g := range p.allLegs() {
			for k := range g.line.trains {
				for _, c := range g.calls {
					nth := strconv.Itoa(slices.Index(g.callsAt[c.station], c) + 1)
					row := []string{g.line.name, g.towards, strconv.Itoa(k + 1), c.station, time(c.arrivals, k), time(c.departures, k), nth}
					if !yield(row[:len(header)]) {
						return
					}
				}
			}
		}
	})
}

func (p *Plan) allLegs() iter.Seq[*leg] {
	return func(yield func(*leg) bool) {
		for _, l := range p.lines {
			for _, g := range l.legs {
				if !yield(g) {
					return
				}
			}
		}
	}
}

// moments returns a leg's arrivals and departures in running order.
func (g *leg) moments() []moment {
	moments := make([]moment, 0, 2*len(g.calls))
	for _, c := range g.calls {
		moments = append(moments, moment{c, tension.Arrival}, moment{c, tension.Departure})
	}
	return moments[1 : len(moments)-1]
}

// ReadTable reads a timetable, valid or not, from a table like [Plan.WriteTable]'s.
// It must have each arrival and departure once.
func (p *Plan) ReadTable(file *table.File) (_ tension.Timetable, err error) {
	rows, err := spec.ReadCalls(file)
	if err != nil {
		return nil, err
	}
	defer catch(&err)
	t, known := make(tension.Timetable, len(p.Network.Events)), make([]bool, len(p.Network.Events))
	seen := visits{}
	for _, row := range rows {
		g, station := p.legOf(row)
		c, _ := seen.next(g, station, row)
		train := cmp.Or(row.Train, 1)
		switch {
		case c == nil:
			fail(row.Call.Source, "%s has no call %d at %s", g, row.Call.Value, station)
		case train < 1 || train > g.line.trains:
			fail(row.Line.Source, "line %s has no train %d", g.line.name, train)
		}
		for m, time := range timesOf(c, row) {
			event := c.events(m.kind)[train-1]
			if known[event] {
				fail(time.Source, "%s is given twice for train %d", m, train)
			}
			t[event], known[event] = p.units(time)%p.period, true
		}
	}
	for g := range p.allLegs() {
		for _, m := range g.moments() {
			if k := slices.IndexFunc(m.events(m.kind), func(e int) bool { return !known[e] }); k >= 0 {
				fail(tension.Source{File: file.Name}, "%s is missing for train %d", m, k+1)
			}
		}
	}
	p.renumberTrains(t, known)
	settle.Events(p.Network, t, known)
	return t, nil
}

// legOf returns the leg and the station that a row is about. Any station ahead may stand for the terminus.
func (p *Plan) legOf(row spec.Call) (*leg, string) {
	l := p.line(row.Line)
	station, known := p.findStation(row.Station.Value)
	if !known {
		station = row.Station.Value
	}
	g := l.legTowards(row.Towards.Value)
	if g == nil {
		g = p.legs(spec.Name{Value: l.name + " to " + row.Towards.Value, Source: row.Towards.Source}, station)[0]
	}
	if g.callsAt[station] == nil {
		fail(row.Station.Source, "%s does not serve %s", g, station)
	}
	return g, station
}

// timesOf yields the times in a row that the call has.
func timesOf(c *call, row spec.Call) iter.Seq2[moment, spec.Time] {
	return func(yield func(moment, spec.Time) bool) {
		if c.arrivals != nil && row.Arrival.Given() && !yield(moment{c, tension.Arrival}, row.Arrival) {
			return
		}
		if c.departures != nil && row.Departure.Given() {
			yield(moment{c, tension.Departure}, row.Departure)
		}
	}
}

// visits counts the rows that each train has had for each of its calls.
type visits map[visit]int

type visit struct {
	*call
	train int
}

// next returns the call that a row is about, or nil, and how many rows that has had before.
// Unless the row says which it is, it is the first that is due and has the row's kinds of times.
func (v visits) next(g *leg, station string, row spec.Call) (c *call, before int) {
	calls := g.callsAt[station]
	if row.Call.Given() {
		if row.Call.Value < 1 || row.Call.Value > len(calls) {
			return nil, 0
		}
		calls = calls[row.Call.Value-1 : row.Call.Value]
	}
	rank := func(c *call) int {
		rank := 2 * v[visit{c, row.Train}]
		if row.Arrival.Given() != (c.arrivals != nil) || row.Departure.Given() != (c.departures != nil) {
			rank++
		}
		return rank
	}
	c = slices.MinFunc(calls, func(x, y *call) int { return rank(x) - rank(y) })
	v[visit{c, row.Train}]++
	return c, v[visit{c, row.Train}] - 1
}
