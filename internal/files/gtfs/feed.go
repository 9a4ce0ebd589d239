package gtfs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"heur/tension"
)

// Feed is a feed that has been read, but for its stop times and shapes.
type Feed struct {
	Stops     []*Stop
	Routes    []*Route
	Trips     []*Trip
	Transfers []Transfer
	// Tables hold agency.txt, stops.txt, routes.txt and transfers.txt with all their columns.
	Tables map[string]*Table

	archive  *Archive
	stops    map[string]*Stop
	routes   map[string]*Route
	trips    map[string]*Trip
	services map[string]*Service
	notes    []*note
}

// LocationType tells what a [Stop] is. The other types are parts of a station's building.
type LocationType int

// The location types that trips have to do with.
const (
	Platform LocationType = 0
	Station  LocationType = 1
)

// Stop is a row of stops.txt. Its coordinates are NaN if they are blank.
type Stop struct {
	ID, Name string
	Lat, Lon float64
	Type     LocationType
	Parent   *Stop
}

// Route is a row of routes.txt.
type Route struct {
	ID, Agency          string
	ShortName, LongName string
	Type                int
	// Colour is six hexadecimal digits, if the feed is right, or empty.
	Colour string
}

// Name returns what passengers call the route.
func (r *Route) Name() string { return cmp.Or(r.ShortName, r.LongName, r.ID) }

// Trip is a row of trips.txt.
type Trip struct {
	ID                     string
	Route                  *Route
	Service                *Service
	Headsign, Block, Shape string
	Direction              string
	Frequencies            []Frequency
	// Calls are set by [Feed.ReadCalls], in their order and with all their times.
	Calls []Call
}

// Frequency repeats a trip from Start until before End. All are in seconds.
type Frequency struct {
	Start, End, Headway int
	// Exact says that the times are promised, and not only the headway.
	Exact bool
}

// TransferType tells what a [Transfer] says.
type TransferType int

// The transfer types.
const (
	Recommended TransferType = iota
	Timed
	MinimumTime
	Impossible
	InSeat
	SameVehicle
)

// Transfer is a row of transfers.txt.
type Transfer struct {
	From, To End
	Type     TransferType
	Seconds  int
}

// End is one side of a transfer. What is nil does not narrow it.
type End struct {
	Stop  *Stop
	Route *Route
	Trip  *Trip
}

// note is a kind of fault that leaves the rest of the feed usable.
type note struct {
	kind, text string
	count      int
}

func (f *Feed) note(kind string, source tension.Source, format string, args ...any) {
	i := slices.IndexFunc(f.notes, func(n *note) bool { return n.kind == kind })
	if i < 0 {
		i = len(f.notes)
		f.notes = append(f.notes, &note{kind: kind, text: fmt.Sprintf("%s: %s", source, fmt.Sprintf(format, args...))})
	}
	f.notes[i].count++
}

// Warnings tells what was left out or assumed so far: the first case of each kind, and how many there are.
func (f *Feed) Warnings() []string {
	var warnings []string
	for _, n := range f.notes {
		text := n.text
		if n.count > 1 {
			text += fmt.Sprintf(" (and %d more like it)", n.count-1)
		}
		warnings = append(warnings, text)
	}
	return warnings
}

// Read reads a feed. The archive must stay open for [Feed.ReadCalls], [Feed.Shapes] and [Feed.Table].
func Read(a *Archive) (*Feed, error) {
	if err := a.checkSizes(); err != nil {
		return nil, err
	}
	for _, file := range []string{StopsFile, RoutesFile, TripsFile, StopTimesFile} {
		if !a.Has(file) {
			return nil, fmt.Errorf("%s: the feed has no %s", a.Name, file)
		}
	}
	if !a.Has(CalendarFile) && !a.Has(CalendarDatesFile) {
		return nil, fmt.Errorf("%s: the feed has neither %s nor %s", a.Name, CalendarFile, CalendarDatesFile)
	}
	f := &Feed{
		archive: a, Tables: map[string]*Table{},
		stops: map[string]*Stop{}, routes: map[string]*Route{}, trips: map[string]*Trip{}, services: map[string]*Service{},
	}
	for _, part := range []struct {
		file string
		read func(*scanner)
	}{
		{AgencyFile, f.readAgencies}, {StopsFile, f.readStops}, {RoutesFile, f.readRoutes},
		{CalendarFile, f.readCalendar}, {CalendarDatesFile, f.readCalendarDates},
		{TripsFile, f.readTrips}, {FrequenciesFile, f.readFrequencies}, {TransfersFile, f.readTransfers},
	} {
		if err := f.scanOptional(part.file, part.read); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// Stop returns the stop with this id, or nil.
func (f *Feed) Stop(id string) *Stop { return f.stops[id] }

// keep starts the entry of [Feed.Tables] for a file.
func (f *Feed) keep(file string, s *scanner) *Table {
	f.Tables[file] = &Table{Header: s.header}
	return f.Tables[file]
}

func (f *Feed) readAgencies(s *scanner) { f.Tables[AgencyFile] = s.table() }

// define enters a row's value under its id, which must be new.
func define[T any](s *scanner, known map[string]*T, id string, value *T) {
	if known[id] != nil {
		s.failf("the id %q is there twice", id)
	}
	known[id] = value
}

// refer looks up the id in a cell, which must be in the file named.
func refer[T any](s *scanner, known map[string]*T, c column, file string) *T {
	value := known[string(s.bytes(c))]
	if value == nil && c >= 0 {
		s.failf("%s %q is not in %s", s.header[c], s.bytes(c), file)
	}
	return value
}

func (f *Feed) readStops(s *scanner) {
	id, name, lat, lon := s.required("stop_id"), s.optional("stop_name"), s.required("stop_lat"), s.required("stop_lon")
	kind, parent := s.optional("location_type"), s.optional("parent_station")
	table := f.keep(StopsFile, s)
	var lines []int
	for s.nextKept() {
		stop := &Stop{ID: s.id(id), Name: s.text(name), Lat: s.number(lat, 90), Lon: s.number(lon, 360), Type: LocationType(s.count(kind))}
		define(s, f.stops, stop.ID, stop)
		f.Stops, table.Rows, lines = append(f.Stops, stop), append(table.Rows, s.row()), append(lines, s.line)
	}
	for i, row := range table.Rows {
		if parent < 0 || row[parent] == "" {
			continue
		}
		stop := f.Stops[i]
		stop.Parent = f.stops[row[parent]]
		if stop.Parent == nil || stop.Parent == stop {
			f.note("parent", tension.Source{File: s.file, Line: lines[i]}, "parent_station %q is no other stop in %s, so stop %q stands alone", row[parent], StopsFile, stop.ID)
			stop.Parent, row[parent] = nil, ""
		}
	}
}

// Located reports whether the stop has coordinates.
func (s *Stop) Located() bool { return !math.IsNaN(s.Lat + s.Lon) }

func (f *Feed) readRoutes(s *scanner) {
	id, agency, kind := s.required("route_id"), s.optional("agency_id"), s.required("route_type")
	short, long, colour := s.optional("route_short_name"), s.optional("route_long_name"), s.optional("route_color")
	table := f.keep(RoutesFile, s)
	for s.nextKept() {
		route := &Route{ID: s.id(id), Agency: s.text(agency), ShortName: s.text(short), LongName: s.text(long), Type: s.count(kind), Colour: s.text(colour)}
		define(s, f.routes, route.ID, route)
		f.Routes, table.Rows = append(f.Routes, route), append(table.Rows, s.row())
	}
}

func (f *Feed) readTrips(s *scanner) {
	id, route, service := s.required("trip_id"), s.required("route_id"), s.required("service_id")
	headsign, direction, block, shape := s.optional("trip_headsign"), s.optional("direction_id"), s.optional("block_id"), s.optional("shape_id")
	texts := map[string]string{} // most trips share theirs
	shared := func(c column) string {
		text, known := texts[string(s.bytes(c))]
		if !known {
			text = s.text(c)
			texts[text] = text
		}
		return text
	}
	for s.nextKept() {
		trip := &Trip{
			ID: s.id(id), Route: refer(s, f.routes, route, RoutesFile), Service: f.services[string(s.bytes(service))],
			Headsign: shared(headsign), Direction: shared(direction), Block: shared(block), Shape: shared(shape),
		}
		if trip.Service == nil {
			f.note("service", s.source(), "service_id %q is in no calendar, so trip %q never runs", s.bytes(service), trip.ID)
			trip.Service = &Service{}
		}
		define(s, f.trips, trip.ID, trip)
		f.Trips = append(f.Trips, trip)
	}
}

func (f *Feed) readFrequencies(s *scanner) {
	id, start, end := s.required("trip_id"), s.required("start_time"), s.required("end_time")
	headway, exact := s.required("headway_secs"), s.optional("exact_times")
	for s.nextKept() {
		trip := refer(s, f.trips, id, TripsFile)
		row := Frequency{Start: int(s.clock(start)), End: int(s.clock(end)), Headway: s.count(headway), Exact: s.count(exact) == 1}
		switch {
		case row.Headway == 0:
			s.reject(headway, "at least 1")
		case row.Start == blank || row.End == blank:
			s.failf("start_time and end_time must be given")
		case trip != nil:
			trip.Frequencies = append(trip.Frequencies, row)
		}
	}
}

func (f *Feed) readTransfers(s *scanner) {
	kind, seconds := s.optional("transfer_type"), s.optional("min_transfer_time")
	table := f.keep(TransfersFile, s)
	from, to := f.endReader(s, "from"), f.endReader(s, "to")
	for s.nextKept() {
		t := Transfer{Type: TransferType(s.count(kind)), Seconds: s.count(seconds)}
		if from(&t.From) && to(&t.To) {
			f.Transfers, table.Rows = append(f.Transfers, t), append(table.Rows, s.row())
		}
	}
}

// endReader returns a function that reads one side of a transfer, and reports whether all its ids are known.
func (f *Feed) endReader(s *scanner, side string) func(*End) bool {
	stop, route, trip := s.optional(side+"_stop_id"), s.optional(side+"_route_id"), s.optional(side+"_trip_id")
	check := func(c column, found bool, file string) bool {
		if found || len(s.bytes(c)) == 0 {
			return true
		}
		f.note("transfer", s.source(), "%s %q is not in %s, so the rule is left out", s.header[c], s.bytes(c), file)
		return false
	}
	return func(end *End) bool {
		*end = End{f.stops[string(s.bytes(stop))], f.routes[string(s.bytes(route))], f.trips[string(s.bytes(trip))]}
		return check(stop, end.Stop != nil, StopsFile) && check(route, end.Route != nil, RoutesFile) && check(trip, end.Trip != nil, TripsFile)
	}
}
