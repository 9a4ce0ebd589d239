package feed

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"heur/internal/scenario/exchange"
)

// The files that account for an import.
const (
	fitFile     = "fit.csv"
	leftOutFile = "left-out.csv"
)

func (m *importer) notef(format string, args ...any) {
	m.notes = append(m.notes, fmt.Sprintf(format, args...))
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", math.Floor(100*share+1e-9)) }

// account says what was picked, how well the real service follows it, and what was left out.
func (m *importer) account() {
	s := m.typical
	window := fmt.Sprintf("%s to %s", timeOfDay(m.from), timeOfDay(m.from+s.periods*s.length))
	say := func(format string, args ...any) {
		m.folder.Summary = append(m.folder.Summary, fmt.Sprintf(format, args...))
	}
	say("%s: the %s starting from %s to %s, repeated every %d min.", sayDate(m.date), exchange.Count(len(s.runs), "trip"),
		timeOfDay(s.start), timeOfDay(s.start+s.length), s.length/minute)
	fits := s.routeFits()
	var worst, absent []string
	for _, f := range slices.SortedStableFunc(slices.Values(fits), func(a, b routeFit) int { return cmp.Compare(a.share(s.periods), b.share(s.periods)) }) {
		switch {
		case f.inPeriod == 0:
			absent = append(absent, f.name)
		case f.share(s.periods) < 1:
			worst = append(worst, fmt.Sprintf("%s (%s)", f.name, percent(f.share(s.periods))))
		}
	}
	say("%s as %s, with %s and %s.", exchange.Count(len(fits)-len(absent), "route"), exchange.Count(len(m.lines), "line"),
		exchange.Count(len(m.stations.listed), "station"), exchange.Count(m.vehicles, "vehicle"))
	switch {
	case s.periods == 1:
		say("The window is one period long, so nothing shows whether the service repeats.")
	case worst == nil && absent == nil:
		say("From %s, the service follows this period exactly.", window)
	case worst == nil:
		say("From %s, the other periods agree with it in %s of their trips.", window, percent(s.fit))
	default:
		say("From %s, the other periods agree with it in %s of their trips. Least regular: %s; %s has every route.", window, percent(s.fit), exchange.Some(worst, 5), fitFile)
	}
	m.listFits(fits)
	if leftOut := m.listLeftOut(); leftOut > 0 {
		say("Left out: %d of the window's %d trips, which %s lists.", leftOut, len(s.window), leftOutFile)
	}
	if absent != nil {
		say("No trip starts in the period on %s: %s.", exchange.Count(len(absent), "route"), exchange.Some(absent, 8))
	}
	m.tellOfRounding()
	m.folder.Summary = append(m.folder.Summary, m.notes...)
	if s.fit < poorFit {
		m.folder.Warnf("%s: the service does not repeat every %d min: from %s, the other periods agree with the one taken in only %s of their trips. "+
			"The results are about that period alone; try another --period, or some --routes", m.name, s.length/minute, window, percent(s.fit))
	}
}

func (m *importer) listFits(fits []routeFit) {
	var rows [][]string
	for _, f := range fits {
		rows = append(rows, []string{f.name, strconv.Itoa(f.inPeriod), strconv.Itoa(f.inWindow), strconv.Itoa(f.repeating), percent(f.share(m.typical.periods))})
	}
	m.folder.AddTable(fitFile, []string{"route", "trips in the period", "trips in the window", "of which repeat the period", "fit"}, rows)
}

func (m *importer) listLeftOut() int {
	var rows [][]string
	for _, r := range m.typical.window {
		if !r.repeats {
			calls := r.pattern.calls
			rows = append(rows, []string{r.pattern.route.name, r.ID, timeOfDay(r.start), calls[0].stops[0].Name, calls[len(calls)-1].stops[0].Name})
		}
	}
	if rows != nil {
		m.folder.AddTable(leftOutFile, []string{"route", "trip_id", "departure", "from", "to"}, rows)
	}
	return len(rows)
}

// tellOfRounding says where the scenario's times are not quite the feed's.
func (m *importer) tellOfRounding() {
	var evened, assimilated, odd int
	for _, g := range m.legs {
		evened += exchange.Bit(g.trains[0].evened)
		for _, t := range g.trains {
			assimilated += exchange.Bit(!g.equals(m.profileOf(t.run)))
			odd += exchange.Bit(m.hasOddSeconds(t.run))
		}
	}
	if odd > 0 {
		m.notef("The times of %s are rounded to %d s; the export has their running times to the second again.", exchange.Count(odd, "trip"), m.step)
	}
	if assimilated > 0 {
		m.notef("On the way, %s took the times of the line's others, at most %d s from their own.", exchange.Count(assimilated, "trip"), m.step)
	}
	if evened > 0 {
		m.notef("For %s the feed gives only a headway, which is rounded to divide the period.", exchange.Count(evened, "direction"))
	}
}

func (c clock) hasOddSeconds(r *run) bool {
	for _, call := range r.Calls {
		if (int(call.Arrival)+r.shift())%c.step != 0 || (int(call.Departure)+r.shift())%c.step != 0 {
			return true
		}
	}
	return false
}

// tellOfVehicles says how the vehicles were counted. The first links are those that the feed states.
func (m *importer) tellOfVehicles(links []link, stated int) {
	empty := 0
	for _, l := range links[stated:] {
		empty += exchange.Bit(m.emptyRun(l.from, l.to) > 0)
	}
	switch {
	case stated == 0:
		m.notef("The feed has no blocks for these trips, so the vehicles are the fewest that can run each route, with %d min for a train to turn.", ampleTurnaround/minute)
	case stated < len(links):
		m.notef("The vehicles follow the feed's blocks after %d of the %d trips, and otherwise take the next departure.", stated, len(links))
	}
	if empty > 0 {
		m.notef("To repeat, the period needs %s, whose times are estimated.", exchange.Count(empty, "empty run"))
	}
}
