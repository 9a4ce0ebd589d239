package drawing

import (
	"slices"
	"strconv"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/files/netzgrafik"
	"heur/internal/files/table"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/exchange"
)

const sourceFile = "source.json"

// section is the named entries under one of a scenario's keys.
type section struct {
	page  exchange.Page
	names exchange.Namer
}

func (s *section) add(name string, keysAndValues ...string) {
	s.page.Entry(s.names.Unique(name), keysAndValues...)
}

func (s *section) writeTo(p *exchange.Page, key, comment string) {
	if s.page.Len() > 0 {
		p.Linef("\n# %s\n%s:", comment, key)
		p.WriteString(s.page.String())
	}
}

func (m *importer) writeFolder() error {
	demand, names := "equal", m.stationsByName()
	if m.Demand != "" {
		demand = exchange.DemandFile
		rename := func(from, to *netzgrafik.Node, _ float64) (string, string, bool) {
			return m.stations[from], m.stations[to], true
		}
		if err := exchange.AddDemand(&m.folder, m.Demand, names, "the drawing has no node", rename); err != nil {
			return err
		}
	}
	m.account()
	var p exchange.Page
	for _, sentence := range m.folder.Summary {
		p.Linef("# %s", sentence)
	}
	p.Linef("version: %d", yamldoc.Version)
	p.Linef("period: %s", text(m.period))
	if m.step != minute {
		p.Linef("resolution: %s", text(m.step))
	}
	p.Linef("symmetry: %t", slices.ContainsFunc(m.lines, (*line).hasAxis))
	p.Linef("source: %s  # the drawing, into which a result's times are written", sourceFile)
	p.Linef("stations: %s", exchange.StationsFile)
	var held []string
	for _, l := range m.lines {
		if l.held {
			held = append(held, l.name)
		}
	}
	p.Linef("today: %s", exchange.Mapping("timetable", exchange.TodayFile, "hold", exchange.When(held != nil, exchange.List(held))))
	if m.vehicles() > 0 {
		p.Linef("vehicles: {max: %d}  # as many as today", m.vehicles())
	}
	p.Linef("demand: {table: %s, penalty: %s}", demand, text(m.Penalty))
	m.writeChanges(&p)
	m.writeLines(&p)
	m.windows.writeTo(&p, "windows", "Each lock also holds the mirror image of a symmetric train. Delete one to free that time.")
	m.connections.writeTo(&p, "connections", "The drawn connections, at no longer a wait than today.")
	m.headways.writeTo(&p, "headways", "The categories' headways, or today's gaps where those are shorter.")
	m.intervals.writeTo(&p, "intervals", "Headways that hold at one end of a section only, and locks that one and the same train must keep.")
	m.folder.Add(yamldoc.FileName, []byte(p.String()))
	m.folder.Add(sourceFile, m.Encode())
	m.writeStations(names)
	m.writeToday()
	return nil
}

// hasAxis reports whether the scenario keeps the line symmetric. One that is held has no need.
func (l *line) hasAxis() bool { return l.symmetric() && !l.held }

// stationsByName finds a node by its name in the scenario, or else by its id, or else by a full name that no other has.
func (m *importer) stationsByName() map[string]*netzgrafik.Node {
	named, uses := map[string]*netzgrafik.Node{}, map[string]int{}
	for _, n := range m.Nodes {
		uses[clean(n.FullName)]++
	}
	for _, n := range m.Nodes {
		if name := clean(n.FullName); uses[name] == 1 && name != "" {
			named[name] = n
		}
	}
	for _, n := range m.Nodes {
		named[strconv.Itoa(n.ID)] = n
	}
	for _, n := range m.Nodes {
		named[m.stations[n]] = n
	}
	return named
}

func (m *importer) writeStations(named map[string]*netzgrafik.Node) {
	var rows [][]string
	for _, n := range m.Nodes {
		ids, full := strconv.Itoa(n.ID), clean(n.FullName)
		if named[full] == n && full != m.stations[n] && full != ids && !strings.Contains(full, "|") && strings.Trim(full, "-0123456789") != "" {
			ids += "|" + full
		}
		rows = append(rows, []string{m.stations[n], table.Number(n.X), table.Number(n.Y), ids})
	}
	m.folder.AddTable(exchange.StationsFile, []string{"station", "x", "y", "id"}, rows)
}

func (m *importer) changeTime(n *netzgrafik.Node) int { return m.roundUp(n.Change) }

func (m *importer) writeChanges(p *exchange.Page) {
	served, uses, usual := map[*netzgrafik.Node]bool{}, map[int]int{}, 0
	for e := range m.leaving {
		served[e.Node], served[e.Far.Node] = true, true
	}
	for _, n := range m.Nodes {
		time := m.changeTime(n)
		uses[time]++
		if uses[time] > uses[usual] {
			usual = time
		}
	}
	p.Linef("changes:\n  time: %s", text(usual))
	heading := "  stations:\n"
	for _, n := range m.Nodes {
		if served[n] && m.changeTime(n) != usual {
			p.Linef("%s    %s: %s", heading, exchange.Quote(m.stations[n]), text(m.changeTime(n)))
			heading = ""
		}
	}
}

func (m *importer) writeLines(p *exchange.Page) {
	p.Linef("defaults: {mode: rail}\n\nlines:")
	files := exchange.Namer{Pattern: "%s-%d"}
	anyAxis := slices.ContainsFunc(m.lines, (*line).hasAxis)
	for _, l := range m.lines {
		out, stops := l.legs[0], "lines/"+files.Unique(exchange.Slug(l.name))+".csv"
		symmetry := exchange.When(anyAxis && !l.OneWay && !l.hasAxis(), "false")
		if l.hasAxis() && l.sum%l.every != 0 {
			symmetry = text(l.sum / 2)
		}
		p.Linef("  # %s to %s%s", out.calls[0], out.last().station(), exchange.When(!l.OneWay, " and back"))
		p.Entry(l.name, "every", text(l.every), "stops", stops, "one_way", exchange.When(l.OneWay, "true"),
			"turnaround", m.turnaround(l.legs...), "symmetry", symmetry,
			"route", exchange.When(l.public != l.name, exchange.Quote(l.public)), "id", exchange.Quote(lineID(l.Route)))
		m.writeStops(stops, l)
	}
}

// turnaround writes the time for the vehicles of some legs of a line. A vehicle can always wait for a later departure,
// but if each of them takes the next one today, that must stay so: the drawing shows no other.
func (m *importer) turnaround(legs ...*leg) string {
	l := legs[0].line
	least := m.roundUp(l.Category.Turnaround)
	switch {
	case legs[0].next() == nil:
		return ""
	case least == 0 || slices.ContainsFunc(legs, func(g *leg) bool { return g.turn() < least }):
		return text(least)
	}
	return span{least, l.every - m.step}.asRange()
}

func (m *importer) writeStops(name string, l *line) {
	out, back, last := l.legs[0], l.legs[len(l.legs)-1], len(l.Out)
	differs := func(own, other string) string { return exchange.When(own != other, own) }
	rows := [][]string{{"station", "run", "dwell", "pass", "run_back", "dwell_back", "turnaround", "asymmetric"}}
	for i, station := range out.calls {
		var run, dwell, pass, runBack, dwellBack, turnaround string
		if i > 0 {
			run = text(l.Out[i-1].Run())
			runBack = exchange.When(!l.OneWay, differs(text(l.Out[i-1].Far.Run()), run))
		}
		switch {
		case 0 < i && i < last:
			dwell, pass = m.dwells(out, i).String(), exchange.When(l.Out[i].NonStop, "true")
			if !l.OneWay {
				dwellBack = differs(m.dwells(back, last-i).String(), dwell)
			}
		case l.ring():
		case i == 0:
			turnaround = differs(m.turnaround(back), m.turnaround(l.legs...))
		default:
			turnaround = differs(m.turnaround(out), m.turnaround(l.legs...))
		}
		rows = append(rows, []string{station, run, differs(dwell, "0"), pass, runBack, dwellBack, turnaround, l.asymmetry(i)})
	}
	m.folder.AddStops(name, rows)
}

// asymmetry names the sides of a call that are free of the line's symmetry.
func (l *line) asymmetry(call int) string {
	if !l.hasAxis() {
		return ""
	}
	before, after := call > 0 && !l.mirrored[2*call-1], call < len(l.Out) && !l.mirrored[2*call]
	if before && after {
		return "both"
	}
	return exchange.When(before, "before") + exchange.When(after, "after")
}

func (m *importer) writeToday() {
	var rows [][]string
	for _, l := range m.lines {
		for _, g := range l.legs {
			first := g.times[0] % l.every
			for k := range m.period / l.every {
				at := func(index int) string {
					if index < 0 || index == len(g.times) {
						return ""
					}
					return text(cyclic.Mod(first+k*l.every+g.times[index]-g.times[0], m.period))
				}
				for i, station := range g.calls {
					rows = append(rows, []string{l.name, g.towards, strconv.Itoa(k + 1), station, at(2*i - 1), at(2 * i)})
				}
			}
		}
	}
	m.folder.AddToday(rows)
}
