package trips

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"heur/internal/cyclic"
)

// Table is a route's timetable in one direction: stations down, trains across.
type Table struct {
	Route string
	// Ends are the stops at which its trains end, each once.
	Ends []string
	Rows []Row
	// Columns are in order of time.
	Columns []Column

	clock Clock
	trips []*Trip
	stops []string // those of all its trips, in an order that suits each
}

// Row is a station's times. One where some train stands has a row for the arrivals and one for the departures.
type Row struct {
	Stop    string
	Arrival bool
	// Second marks the lower of a station's two rows.
	Second bool

	place int // in Table.stops
}

// Column is a train.
type Column struct {
	*Trip
	shift  int
	places []int // of its calls in Table.stops
}

// The marks in a table's cells.
const (
	Passes     = "|"
	BoardOnly  = "▲"
	AlightOnly = "▼"
)

// Marks explains them.
const Marks = Passes + " marks a train that does not stop or takes another way, " + BoardOnly + " a stop only for boarding, and " + AlightOnly + " one only for alighting."

// MaxRepeats limits how often one trip is listed, as an event's own period may be very short.
const MaxRepeats = 240

// repeats returns the shifts at which a trip runs in one period of the clock.
func (c Clock) repeats(trip *Trip) []int {
	shifts := make([]int, min(c.Period/trip.Period, MaxRepeats))
	for i := range shifts {
		shifts[i] = i * trip.Period
	}
	return shifts
}

// Tables returns the timetables of one period of the clock, in order of the routes'
// names. Branches and short turns share the table of the trips that run their way. Empty runs are left out.
func Tables(all []Trip, clock Clock) []Table {
	byRoute := map[string][]*Trip{}
	for i := range all {
		if slices.ContainsFunc(all[i].Calls, func(c Call) bool { return c.Board }) {
			byRoute[all[i].Route] = append(byRoute[all[i].Route], &all[i])
		}
	}
	var tables []Table
	for _, route := range slices.SortedFunc(maps.Keys(byRoute), CompareNames) {
		start := len(tables)
		slices.SortStableFunc(byRoute[route], func(a, b *Trip) int { return len(b.Calls) - len(a.Calls) })
		for _, trip := range byRoute[route] {
			i := slices.IndexFunc(tables[start:], func(t Table) bool { return t.suits(trip) })
			if i < 0 {
				i = len(tables) - start
				tables = append(tables, Table{Route: route, clock: clock})
			}
			tables[start+i].add(trip)
		}
	}
	for i := range tables {
		tables[i].addColumns()
		tables[i].addRows()
	}
	return tables
}

// suits reports whether a trip runs the table's way: by its line's direction, or else by the order of its stops.
func (t *Table) suits(trip *Trip) bool {
	sibling := slices.IndexFunc(t.trips, func(other *Trip) bool { return other.Line == trip.Line })
	if sibling >= 0 && trip.Direction != "" {
		return t.trips[sibling].Direction == trip.Direction
	}
	matches := func(calls []Call) int {
		return len(slices.DeleteFunc(align(t.stops, calls), func(place int) bool { return place < 0 }))
	}
	reversed := slices.Clone(trip.Calls)
	slices.Reverse(reversed)
	return matches(trip.Calls) >= max(2, matches(reversed))
}

func (t *Table) add(trip *Trip) {
	t.trips, t.stops = append(t.trips, trip), merge(t.stops, trip.Calls)
	if !slices.Contains(t.Ends, trip.Last().Stop) {
		t.Ends = append(t.Ends, trip.Last().Stop)
	}
}

func (t *Table) addColumns() {
	for _, trip := range t.trips {
		places := align(t.stops, trip.Calls)
		for _, shift := range t.clock.repeats(trip) {
			t.Columns = append(t.Columns, Column{trip, shift, places})
		}
	}
	t.sortColumns()
}

// align matches as many calls as it can to stops, in order: a longest common
// subsequence. It returns each call's place, or -1.
func align(stops []string, calls []Call) []int {
	places := slices.Repeat([]int{-1}, len(calls))
	from := 0
	for from < min(len(stops), len(calls)) && stops[from] == calls[from].Stop {
		places[from] = from
		from++
	}
	stops, calls = stops[from:], calls[from:]
	width := len(calls) + 1
	common := make([]int32, (len(stops)+1)*width) // from stop i and call j on
	for i := len(stops) - 1; i >= 0; i-- {
		for j := len(calls) - 1; j >= 0; j-- {
			common[i*width+j] = max(common[(i+1)*width+j], common[i*width+j+1])
			if stops[i] == calls[j].Stop {
				common[i*width+j] = common[(i+1)*width+j+1] + 1
			}
		}
	}
	for i, j := 0, 0; i < len(stops) && j < len(calls); {
		switch {
		case stops[i] == calls[j].Stop:
			places[from+j] = from + i
			i, j = i+1, j+1
		case common[(i+1)*width+j] >= common[i*width+j+1]:
			i++
		default:
			j++
		}
	}
	return places
}

// merge adds to stops those of the calls that have no place there, each after the stops that it bypasses.
func merge(stops []string, calls []Call) []string {
	var merged, waiting []string
	next := 0
	for j, place := range align(stops, calls) {
		waiting = append(waiting, calls[j].Stop)
		if place >= 0 {
			merged = append(append(merged, stops[next:place]...), waiting...)
			next, waiting = place+1, waiting[:0]
		}
	}
	return slices.Concat(merged, stops[next:], waiting)
}

// sortColumns orders the trains by their times at the stop that most of them serve.
// A train that does not come there counts by its start. Of hours that are all alike it keeps one.
func (t *Table) sortColumns() {
	served := make([]int, len(t.stops))
	for _, c := range t.Columns {
		for _, place := range c.places {
			served[place]++
		}
	}
	busiest := slices.Index(served, slices.Max(served))
	time := func(c Column) int {
		call := c.Calls[max(0, slices.Index(c.places, busiest))]
		return cyclic.Mod(call.Departs+c.shift, t.clock.Period)
	}
	slices.SortStableFunc(t.Columns, func(a, b Column) int { return cmp.Compare(time(a), time(b)) })
	var needed int
	t.clock, needed = t.clock.condense(len(t.Columns), func(i int) int { return time(t.Columns[i]) }, func(i, j int) bool { return t.Columns[i].runsLike(t.Columns[j].Trip) })
	t.Columns = t.Columns[:needed]
}

// addRows leaves out the stops that all trains pass.
func (t *Table) addRows() {
	type use struct{ served, departs, stands bool }
	uses := make([]use, len(t.stops))
	for _, c := range t.Columns {
		for j, call := range c.Calls {
			if call.Alight || call.Board {
				u := &uses[c.places[j]]
				*u = use{true, u.departs || call.Board, u.stands || call.Departs > call.Arrives}
			}
		}
	}
	for place, u := range uses {
		switch stop := t.stops[place]; {
		case u.departs && u.stands:
			t.Rows = append(t.Rows, Row{Stop: stop, Arrival: true, place: place}, Row{Stop: stop, Second: true, place: place})
		case u.served:
			t.Rows = append(t.Rows, Row{Stop: stop, Arrival: !u.departs, place: place})
		}
	}
}

// Cell returns what stands in a row of a column: a time, perhaps with a mark;
// [Passes]; or nothing, before the train's start and after its end.
func (t *Table) Cell(row, column int) string {
	r, c := t.Rows[row], t.Columns[column]
	j, calls := slices.BinarySearch(c.places, r.place)
	if !calls && (j == 0 || j == len(c.Calls)) {
		return ""
	}
	call, first, last := c.Calls[j], j == 0, j == len(c.Calls)-1
	switch {
	case !calls || !call.Alight && !call.Board:
		return Passes
	case r.Arrival && first, r.Second && last:
		return ""
	}
	text := t.clock.Minute(call.Departs + c.shift)
	if r.Arrival || !r.Second && !call.Board {
		text = t.clock.Minute(call.Arrives + c.shift)
	}
	switch {
	case !call.Alight && !first:
		text += BoardOnly
	case !call.Board && !last:
		text += AlightOnly
	}
	return text
}

// Label returns "arr" or "dep".
func (r Row) Label() string {
	if r.Arrival {
		return "arr"
	}
	return "dep"
}

// Title names the table, as in "S1 to Harbour / Airport", with the stops' names that name gives.
// A ring's two directions end at the same stop, so it is named by its way.
func (t *Table) Title(name func(stop string) string) string {
	ends := make([]string, len(t.Ends))
	for i, stop := range t.Ends {
		ends[i] = name(stop)
	}
	title := Named("Line", t.Route) + " to " + strings.Join(ends, " / ")
	if len(t.stops) > 2 && t.stops[0] == t.stops[len(t.stops)-1] {
		title += " via " + name(t.stops[1])
	}
	return title
}

// Marked reports whether a cell has one of the [Marks].
func Marked(cell string) bool { return strings.ContainsAny(cell, Passes+BoardOnly+AlightOnly) }
