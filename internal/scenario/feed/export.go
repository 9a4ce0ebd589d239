package feed

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"heur/internal/files/gtfs"
	"heur/internal/output/rollout"
	"heur/internal/output/trips"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/exchange"
	"heur/tension"
)

// The trips of a result folder's feed start within these hours, and at least
// within a margin round those that were imported.
const (
	firstStart = 6 * hour
	lastStart  = 22 * hour
	margin     = 4 * hour
)

// exporter puts one timetable into a feed.
type exporter struct {
	*catalogue
	clock
	plan     *compile.Plan
	periodic []trips.Trip
	// journeys has each periodic trip in the feed's terms, with the times of its first period.
	journeys map[*trips.Trip]*journey
	next     map[*trips.Trip]onward
}

// onward is the trip that a vehicle runs next, so many steps after it started the one before.
type onward struct {
	trip  *trips.Trip
	after int
}

func exportDay(source exchange.File, p *compile.Plan, t tension.Timetable) ([]byte, []string, error) {
	e, err := newExporter(&source, p, t)
	if err != nil {
		return nil, nil, err
	}
	from, to := firstStart, lastStart
	for _, trip := range e.models {
		start := int(trip.Calls[0].Departure) / hour * hour
		from, to = min(from, max(0, start-margin)), max(to, start+hour+margin)
	}
	content, err := e.write(rollout.Clock(from), rollout.Clock(to))
	return content, nil, err
}

// Export returns a feed, as a zip file, with the trips of a valid timetable that
// start between two times of one day. The source is nil for a scenario that was
// not imported from a feed. If facts are missing, the error lists them all.
func Export(source *exchange.File, p *compile.Plan, t tension.Timetable, from, to rollout.Clock) ([]byte, error) {
	e, err := newExporter(source, p, t)
	if err != nil {
		return nil, err
	}
	return e.write(from, to)
}

func newExporter(source *exchange.File, p *compile.Plan, t tension.Timetable) (*exporter, error) {
	e := &exporter{
		clock: clock{int(math.Round(minute / p.Labels.UnitsPerMinute)), p.Network.Period},
		plan:  p, periodic: trips.Trace(p.Network, t, &p.Labels),
		journeys: map[*trips.Trip]*journey{}, next: map[*trips.Trip]onward{},
	}
	var err error
	e.catalogue, err = newCatalogue(source, p)
	if err != nil {
		return nil, err
	}
	starting := map[int]*trips.Trip{}
	for i := range e.periodic {
		trip := &e.periodic[i]
		starting[trip.First().Departure], e.journeys[trip] = trip, e.describe(trip)
	}
	if err := e.complete(); err != nil {
		return nil, err
	}
	successors := p.Successors(t)
	for i := range e.periodic {
		trip := &e.periodic[i]
		if s, counted := successors[trip.Last().Arrival]; counted && starting[s.Departure] != nil {
			e.link(trip, onward{starting[s.Departure], trip.Last().Arrives - trip.First().Departs + s.After})
		}
	}
	return e, nil
}

// describe puts a trip in the feed's terms. From an imported trip along the same
// stations it takes the platforms and the shape and, if they take the same steps, the odd seconds.
func (e *exporter) describe(trip *trips.Trip) *journey {
	j := &journey{Trip: gtfs.Trip{
		Route: e.route(trip.Line), Headsign: e.plan.Labels.StationName(trip.Last().Stop), Direction: strconv.Itoa(exchange.Bit(trip.Direction == "<")),
	}}
	like := e.model(trip, j.Route)
	if like.Trip != nil {
		j.Route, j.Direction, j.Shape = like.Route, like.Direction, e.shape(like)
		if like.offset+len(like.calls) == len(like.Calls) {
			j.Headsign = like.Headsign
		}
	}
	for i, c := range trip.Calls {
		call := gtfs.Call{Arrival: int32(c.Arrives * e.step), Departure: int32(c.Departs * e.step)}
		board, alight := c.Board || i == len(trip.Calls)-1, c.Alight || i == 0
		switch {
		case like.Trip != nil:
			was := like.calls[i]
			call.Stop, call.Pickup, call.DropOff, call.Estimated = was.Stop, was.Pickup, was.DropOff, was.Estimated
			if like.sameSteps {
				call.Arrival, call.Departure = call.Arrival+e.oddSeconds(was.Arrival), call.Departure+e.oddSeconds(was.Departure)
			}
		case !board && !alight:
			continue // a junction has no place in a feed
		default:
			call.Stop = e.stop(trip.Calls, i)
		}
		call.Pickup, call.DropOff = access(c.Board, call.Pickup, i == len(trip.Calls)-1), access(c.Alight, call.DropOff, i == 0)
		j.Calls = append(j.Calls, call)
	}
	first, last := &j.Calls[0], &j.Calls[len(j.Calls)-1]
	first.Arrival, last.Departure = first.Departure, last.Arrival
	first.Estimated, last.Estimated = false, false
	return j
}

// access returns a pickup or drop-off type: the imported one, as far as the scenario agrees or, at a trip's end, says nothing.
func access(allowed bool, was uint8, moot bool) uint8 {
	switch {
	case !allowed && !moot:
		return gtfs.NotAvailable
	case allowed && was == gtfs.NotAvailable:
		return 0
	}
	return was
}

func (c clock) oddSeconds(time int32) int32 { return time - int32(c.round(int(time))*c.step) }

// likeTrip is an imported trip, of which some calls are at the same stations as a trip of the timetable.
type likeTrip struct {
	*gtfs.Trip
	offset    int
	calls     []gtfs.Call
	sameSteps bool
}

// model returns the route's imported trip that is most like a trip of the timetable, if any runs along all its stations.
func (e *exporter) model(trip *trips.Trip, r *gtfs.Route) likeTrip {
	var best likeTrip
	var bestRank []int
	for _, like := range e.passing[trip.First().Stop] {
		rest := like.Calls[like.offset:]
		if len(rest) < len(trip.Calls) || like.Route != r && (like.Route.Name() != r.Name() || like.Route.Agency != r.Agency) {
			continue
		}
		like.calls = rest[:len(trip.Calls)]
		if !slices.EqualFunc(like.calls, trip.Calls, func(was gtfs.Call, c trips.Call) bool { return e.stationOf[was.Stop] == c.Stop }) {
			continue
		}
		moved := trip.First().Departs - e.round(int(like.calls[0].Departure))
		like.sameSteps = e.takeSameSteps(like.calls, trip.Calls, moved)
		rank := []int{exchange.Bit(!like.sameSteps), len(like.Calls), min(e.wrap(moved), e.wrap(-moved))}
		if bestRank == nil || slices.Compare(rank, bestRank) < 0 {
			best, bestRank = like, rank
		}
	}
	return best
}

func (c clock) takeSameSteps(was []gtfs.Call, calls []trips.Call, moved int) bool {
	for i := range len(calls) - 1 {
		if c.round(int(was[i].Departure))+moved != calls[i].Departs || c.round(int(was[i+1].Arrival))+moved != calls[i+1].Arrives {
			return false
		}
	}
	return true
}

// link notes a vehicle's next trip. Odd seconds must not make it leave before it has arrived.
func (e *exporter) link(trip *trips.Trip, next onward) {
	e.next[trip] = next
	shift := (trip.First().Departs + next.after - next.trip.First().Departs) * e.step
	leaves := e.journeys[next.trip].Calls[0].Departure + int32(shift)
	calls := e.journeys[trip].Calls
	for i := range calls {
		calls[i].Arrival, calls[i].Departure = min(calls[i].Arrival, leaves), min(calls[i].Departure, leaves)
	}
}

func (e *exporter) write(from, to rollout.Clock) ([]byte, error) {
	trains, err := rollout.Trains(e.periodic, e.plan.Labels.UnitsPerMinute, from, to)
	if err != nil {
		return nil, err
	}
	if len(trains) == 0 {
		return nil, fmt.Errorf("no trip starts from %s to %s, and a feed needs one", from, to)
	}
	blocks := e.blocks(trains)
	day := make(timetable, len(trains))
	for i, train := range trains {
		j := *e.journeys[train.Trip]
		j.ID, j.Block, j.shift = strconv.Itoa(train.Number), blocks[i], train.Shift*e.step
		j.number = exchange.When(j.Route.Mode() == gtfs.Rail, j.ID)
		day[i] = j
	}
	w := gtfs.NewWriter()
	for _, file := range carried {
		w.Table(file, e.tables[file])
	}
	w.Table("feed_info.txt", e.feedInfo())
	w.Day(service, e.date)
	day.write(w, e.shapes)
	return w.Bytes()
}

// blocks names each train's vehicle, or has "" where the scenario does not count it.
func (e *exporter) blocks(trains []rollout.Train) []string {
	type departure struct {
		trip *trips.Trip
		step int
	}
	index := make(map[departure]int, len(trains))
	for i, train := range trains {
		index[departure{train.Trip, train.First().Departs + train.Shift}] = i
	}
	onto, reached := map[int]int{}, make([]bool, len(trains))
	for i, train := range trains {
		next := e.next[train.Trip]
		if j, runs := index[departure{next.trip, train.First().Departs + train.Shift + next.after}]; runs && j != i {
			onto[i], reached[j] = j, true
		}
	}
	blocks, vehicles := make([]string, len(trains)), 0
	for first, train := range trains {
		if reached[first] || e.next[train.Trip].trip == nil {
			continue
		}
		vehicles++
		for i, runs := first, true; runs; i, runs = onto[i] {
			blocks[i] = strconv.Itoa(vehicles)
		}
	}
	return blocks
}

// feedInfo says what the feed is, so that nobody takes it for the operator's own.
func (e *exporter) feedInfo() *gtfs.Table {
	agencies, info := e.tables[gtfs.AgencyFile], &gtfs.Table{}
	agency := func(column string) string { return agencies.Cell(agencies.Rows[0], column) }
	info.Add("feed_publisher_name", "heur", "feed_publisher_url", agency("agency_url"), "feed_lang", cmp.Or(agency("agency_lang"), "und"),
		"feed_start_date", e.date.Cell(), "feed_end_date", e.date.Cell(),
		"feed_version", "a planning study"+exchange.When(e.plan.Labels.DemandAssumed, " for an assumed demand"))
	return info
}
