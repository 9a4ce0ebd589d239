package feed

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/exchange"
)

// sourceFile is the scenario's source.
const sourceFile = "source.zip"

func (m *importer) writeFolder() error {
	demand := "assumed"
	if m.Demand != "" {
		if err := m.addDemand(); err != nil {
			return err
		}
		demand = exchange.DemandFile
	} else if !m.canAssumeDemand() {
		demand = "equal"
	}
	if m.Demand == "" {
		m.notef("Demand is assumed, not counted; --demand takes a table.")
	}
	m.account()
	var p exchange.Page
	for _, sentence := range m.folder.Summary {
		p.Linef("# %s", sentence)
	}
	p.Linef("version: %d", yamldoc.Version)
	p.Linef("description: %s", exchange.Quote(fmt.Sprintf("The service of %s from %s to %s.",
		sayDate(m.date), timeOfDay(m.typical.start), timeOfDay(m.typical.start+m.typical.length))))
	p.Linef("period: %s", m.text(m.period))
	if m.step != minute {
		p.Linef("resolution: %ds", m.step)
	}
	p.Linef("source: %s  # the feed's stops, routes and shapes, for the export", sourceFile)
	p.Linef("stations: %s", exchange.StationsFile)
	p.Linef("today: {timetable: %s}", exchange.TodayFile)
	p.Linef("vehicles: {max: %d}  # as many as today", m.vehicles)
	p.Linef("demand: {table: %s, penalty: %d, seated: %d, walk: %d%s}", demand, changePenalty/minute, seatedTime/minute, nearby,
		exchange.When(m.isLocal(), fmt.Sprintf(", longest: %d", longestJourney/minute)))
	m.writeChanges(&p)
	m.writeLines(&p)
	m.writeTurnarounds(&p)
	m.writeHeadways(&p)
	m.writeConnections(&p)
	m.folder.Add(yamldoc.FileName, []byte(p.String()))
	m.writeStations()
	m.writeToday()
	return m.writeSource()
}

// isLocal reports whether all trips are shorter than a journey may count. On long-distance networks none is cut short.
func (m *importer) isLocal() bool {
	return !slices.ContainsFunc(m.legs, func(g *leg) bool { return g.duration()*m.step >= longestJourney })
}

// canAssumeDemand reports whether all stations have a place, and two are far enough apart for the rule to give passengers.
func (m *importer) canAssumeDemand() bool {
	const shortestTrip = 1000 // metres
	listed := m.stations.listed
	if slices.ContainsFunc(listed, func(s *station) bool { return !s.stops[0].Located() }) {
		return false
	}
	return slices.ContainsFunc(listed, func(from *station) bool {
		return from.departures > 0 && slices.ContainsFunc(listed, func(to *station) bool { return to.arrivals > 0 && from.metres(to) >= shortestTrip })
	})
}

func (m *importer) writeChanges(p *exchange.Page) {
	p.Linef("changes:\n  time: %d", changeTime/minute)
	heading := "  stations:\n"
	for _, s := range m.stations.listed {
		if s.changeTime() != changeTime {
			p.Linef("%s    %s: %s", heading, exchange.Quote(s.name), m.text(min(m.roundUp(s.change), m.period-1)))
			heading = ""
		}
	}
}

var hexColour = regexp.MustCompile(`^[0-9a-fA-F]{6}$`)

func (m *importer) writeLines(p *exchange.Page) {
	ample := m.round(ampleTurnaround)
	mode := slices.MaxFunc(group(m.lines, func(l *line) string { return string(l.legs[0].route.mode) }),
		func(a, b []*line) int { return len(a) - len(b) })[0].legs[0].route.mode
	p.Linef("defaults: {turnaround: %s, mode: %s}", m.text(ample), mode)
	p.Linef("\nlines:")
	files := exchange.Namer{Pattern: "%s-%d"}
	for _, l := range m.lines {
		out, back := l.legs[0], l.legs[len(l.legs)-1]
		source := out.trains[0].Route
		turnaround := -1
		for _, g := range l.legs {
			if turnaround < 0 || 0 <= g.turnaround && g.turnaround < turnaround {
				turnaround = g.turnaround
			}
		}
		tables := make([]string, 2)
		for i, g := range l.legs {
			tables[i] = "lines/" + files.Unique(exchange.Slug(l.name)+exchange.When(i > 0, "-back")) + ".csv"
			m.writeStops(tables[i], g, g.turnaround > turnaround)
		}
		p.Linef("  # %s to %s%s", out.first().name, out.last().name, exchange.When(out != back, " and back"))
		p.Entry(l.name,
			"every", m.every(out),
			"every_back", exchange.When(m.every(back) != m.every(out), m.every(back)),
			"turnaround", exchange.When(turnaround >= 0 && turnaround != ample, m.text(turnaround)),
			"stops", tables[0], "stops_back", tables[1], "one_way", exchange.When(out == back, "true"),
			"route", exchange.When(l.name != out.route.name, exchange.Quote(out.route.name)),
			"mode", exchange.When(out.route.mode != mode, string(out.route.mode)),
			"colour", exchange.When(hexColour.MatchString(source.Colour), strconv.Quote(source.Colour)),
			"id", exchange.Quote(source.ID))
	}
}

// every writes the shortest cycle of a leg's gaps.
func (c clock) every(g *leg) string {
	gaps := c.gaps(g)
	cycle := 1
	for len(gaps)%cycle != 0 || !slices.Equal(gaps[cycle:], gaps[:len(gaps)-cycle]) {
		cycle++
	}
	texts := make([]string, cycle)
	for i := range texts {
		texts[i] = c.text(gaps[i])
	}
	if cycle == 1 {
		return texts[0]
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// writeStops writes a leg's table.
func (m *importer) writeStops(name string, g *leg, ownTurnaround bool) {
	last := len(g.calls) - 1
	rows := [][]string{{"station", "run", "dwell", "board", "alight", "turnaround"}}
	for i, c := range g.calls {
		run, dwell := g.arrivals[i]-g.departures[max(0, i-1)], g.departures[i]-g.arrivals[i]
		rows = append(rows, []string{
			c.name, exchange.When(i > 0, m.text(run)), exchange.When(dwell > 0, m.text(dwell)),
			exchange.When(!c.board, "false"), exchange.When(!c.alight, "false"), exchange.When(i == last && ownTurnaround, m.text(g.turnaround)),
		})
	}
	m.folder.AddStops(name, rows)
}

func (m *importer) writeTurnarounds(p *exchange.Page) {
	if m.turnarounds != nil {
		p.Linef("\n# Where vehicles do not simply turn on their own line.\nturnarounds:")
	}
	var names exchange.Namer
	for _, u := range m.turnarounds {
		at, toStation := u.arriving.last(), u.leaving.first()
		p.Entry(names.Unique(u.arriving.line.name+" as "+u.leaving.line.name),
			"at", exchange.Quote(at.name), "to_station", exchange.When(toStation != at, exchange.Quote(toStation.name)),
			"from", exchange.List(u.from), "to", exchange.List(u.to), "time", m.text(u.least), "flexible", exchange.When(!u.flexible, "false"))
	}
}

func (m *importer) writeHeadways(p *exchange.Page) {
	if m.headways != nil {
		p.Linef("\n# Today's least gaps on shared rails, up to %d min (trams: %d).\nheadways:", ampleHeadway/minute, ampleTramHeadway/minute)
	}
	var names exchange.Namer
	for _, h := range m.headways {
		var track []string
		for _, s := range h.track {
			track = append(track, s.name)
		}
		p.Entry(names.Unique(track[0]+" - "+track[len(track)-1]), "time", m.text(h.steps), "lines", exchange.List(namesOf(h.legs)), "track", exchange.List(track))
	}
}

func (m *importer) writeConnections(p *exchange.Page) {
	if m.connections != nil {
		p.Linef("\n# The feed's timed transfers, at no longer a wait than today.\nconnections:")
	}
	var names exchange.Namer
	for _, c := range m.connections {
		p.Entry(names.Unique(c.at.name), "at", exchange.Quote(c.at.name), "to_station", exchange.When(c.toStation != c.at, exchange.Quote(c.toStation.name)),
			"from", exchange.Quote(c.from), "to", exchange.Quote(c.to), "time", m.text(c.least)+"-"+m.text(c.longest))
	}
}

func (m *importer) writeStations() {
	var rows [][]string
	for _, s := range m.stations.listed {
		place := s.stops[0]
		rows = append(rows, []string{
			s.name, exchange.When(place.Located(), table.Number(place.Lat)), exchange.When(place.Located(), table.Number(place.Lon)),
			strconv.Itoa(s.departures), strconv.Itoa(s.arrivals), s.ids(),
		})
	}
	m.folder.AddTable(exchange.StationsFile, []string{"station", "lat", "lon", "departures", "arrivals", "id"}, rows)
}

func (m *importer) writeToday() {
	var rows [][]string
	for _, g := range m.legs {
		for k, t := range g.trains {
			for i, c := range g.calls {
				rows = append(rows, []string{
					g.line.name, g.last().name, strconv.Itoa(k + 1), c.name,
					exchange.When(i > 0, m.text(m.wrap(t.leaves+g.arrivals[i]))), exchange.When(i < len(g.calls)-1, m.text(m.wrap(t.leaves+g.departures[i]))),
				})
			}
		}
	}
	m.folder.AddToday(rows)
}
