package drawing

import (
	"fmt"
	"slices"
	"strings"

	"heur/internal/scenario/exchange"
)

const breachesFile = "exceptions.csv"

// breach is one of the drawing's rules that it breaks itself, at one place.
type breach struct {
	rule           *rule
	line, at       string
	wanted, actual string
}

// rule has the words for a kind of breach: what one is called, and how the scenario allows it.
type rule struct{ noun, fault, remedy string }

var (
	shortStop       = &rule{"stop", "shorter than the node's stopping time", "Each may stay so"}
	slowPass        = &rule{"non-stop transit", "with time between arrival and departure", "Each keeps that time"}
	wrongTravelTime = &rule{"run", "at odds with the stated travel time", "Each keeps the time from departure to arrival"}
	lopsided        = &rule{"section end", "marked as symmetric but not so", "Each is free of symmetry"}
	shortTurn       = &rule{"turnaround", "shorter than the category's least", "There the vehicle takes a later departure"}
	shortChange     = &rule{"connection", "shorter than the node's connection time", "Each may stay so"}
	passedChange    = &rule{"connection", "with a train that does not stop", "Each is left out"}
	shortHeadway    = &rule{"headway", "shorter than the categories'", "Each may stay so"}
	overtaking      = &rule{"encounter", "in which one train overtakes another between two nodes", "Each may stay so"}

	rules = []*rule{shortStop, slowPass, wrongTravelTime, lopsided, shortTurn, shortChange, passedChange, shortHeadway, overtaking}
)

func (m *importer) breaks(r *rule, line, at, wanted, actual string) {
	m.breaches = append(m.breaches, breach{r, line, at, wanted, actual})
}

// say writes a duration for a sentence.
func say(seconds int) string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.2f", float64(seconds)/minute), "0"), ".") + " min"
}

func (m *importer) sayf(format string, args ...any) {
	m.folder.Summary = append(m.folder.Summary, fmt.Sprintf(format, args...))
}

// linesWhere names the lines for which something holds, or returns nothing.
func (m *importer) linesWhere(holds func(*line) bool) string {
	var names []string
	for _, l := range m.lines {
		if holds(l) {
			names = append(names, l.name)
		}
	}
	return exchange.Some(names, 5)
}

// account says what was imported, what was assumed, and where the drawing breaks its own rules.
func (m *importer) account() {
	m.sayf("%s and %s, repeated every %s, with %s.", exchange.Count(len(m.lines), "line"), exchange.Count(len(m.Nodes), "station"),
		say(m.period), exchange.Count(m.vehicles(), "vehicle"))
	switch locks := m.locks(); {
	case locks > 0 && m.Unlock:
		m.sayf("Freed: %s.", exchange.Count(locks, "locked time"))
	case locks > 0:
		m.sayf("Kept: %s, which --unlock frees.", exchange.Count(locks, "locked time"))
	}
	m.sayf("Running times stay as drawn. A stop may last up to %s longer than its least, or as long as today.", say(extraDwell))
	if m.Demand == "" {
		m.sayf("A drawing has no passengers, so demand is taken to be equal between all stations; --demand takes a table.")
	}
	for _, note := range []struct {
		words string
		holds func(*line) bool
	}{
		{"Taken to run all day, though drawn for some hours or days only", func(l *line) bool { return l.PartTime }},
		{"Drawn with gaps, so each piece is a line", func(l *line) bool { return len(l.Routes) > 1 }},
		{"Drawn as a circle, and taken to turn at one of its nodes", func(l *line) bool { return l.Closed }},
		{"Kept within today's hour, as the drawing could not show another", func(l *line) bool { return l.hourBound }},
		{"Held at today's times, as the drawing could not show others", func(l *line) bool { return l.held }},
	} {
		if names := m.linesWhere(note.holds); names != "" {
			m.sayf("%s: %s.", note.words, names)
		}
	}
	if m.Assumed != nil {
		m.sayf("Not in the file, and assumed: %s.", strings.Join(m.Assumed, ", "))
	}
	m.listBreaches()
}

func (m *importer) listBreaches() {
	if m.breaches == nil {
		return
	}
	m.sayf("The drawing breaks its own rules in %s, which %s lists:", exchange.Count(len(m.breaches), "place"), breachesFile)
	var rows [][]string
	for _, r := range rules {
		own := slices.DeleteFunc(slices.Clone(m.breaches), func(b breach) bool { return b.rule != r })
		for _, b := range own {
			rows = append(rows, []string{r.noun + " " + r.fault, b.line, b.at, b.wanted, b.actual})
		}
		if len(own) > 0 {
			m.sayf("- %s %s, such as %s (%s). %s.", exchange.Count(len(own), r.noun), r.fault, own[0].line, own[0].at, r.remedy)
		}
	}
	m.folder.AddTable(breachesFile, []string{"exception", "line", "at", "the rule", "as drawn"}, rows)
}

// locks counts the locked arrivals and departures that trains make.
func (m *importer) locks() int {
	locks := 0
	for _, l := range m.lines {
		for _, g := range l.legs {
			for _, time := range g.drawn {
				if time.Locked {
					locks++
				}
			}
		}
	}
	return locks
}
