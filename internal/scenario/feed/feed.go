// Package feed imports a GTFS feed as a scenario, and exports a scenario's timetable as a feed.
//
// The import takes one typical period of one day, and states what it delivers as
// ordinary keys. So today's timetable is valid in the scenario, and any other
// valid one needs no more vehicles and no tighter turnarounds or headways.
package feed

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"heur/internal/files/gtfs"
	"heur/internal/scenario/exchange"
)

// Format is GTFS.
var Format = &exchange.Format{
	Name: "gtfs", Title: "a feed", ResultFile: "gtfs.zip",
	Flags:     []string{"date", "from", "to", "period", "resolution", "demand", "routes", "area"},
	Recognise: gtfs.Recognise, Import: importFeed, Export: exportDay,
}

// Times are in seconds, unless they are said to be in steps of the resolution.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

// The rules of the import.
const (
	defaultFrom   = 10 * hour
	defaultWindow = 4 * hour

	// sameTime is how far apart two times may be for one trip to repeat another.
	sameTime = 1 * minute
	// nearby is how far apart, in metres, two stops of one station or terminus may be.
	nearby = 250

	// The scenario keeps today's turnarounds and headways, but need not keep more than these.
	ampleTurnaround  = 5 * minute
	ampleHeadway     = 3 * minute
	ampleTramHeadway = 1 * minute
	// timedWait is the longest wait, beyond the change time, at which a timed transfer counts as made today.
	timedWait = 5 * minute

	changeTime     = 2 * minute
	changePenalty  = 5 * minute
	seatedTime     = 10 * minute
	longestJourney = 3 * hour

	// What a scenario can hold.
	maxTrains = 120
	maxLines  = 2000
	maxCalls  = 250_000
)

// importer holds what the steps of an import hand on.
type importer struct {
	exchange.Options
	clock
	name     string // of the feed, for messages
	feed     *gtfs.Feed
	stations stations
	folder   exchange.Folder

	date      gtfs.Date
	from, to  int          // the window
	trips     []*gtfs.Trip // those picked, with their calls
	patternOf map[*gtfs.Trip]*pattern
	typical   *slice

	lines       []*line
	legs        []*leg
	turnarounds []turnaround
	vehicles    int
	headways    []*headway
	connections []connection
	notes       []string // for the summary
}

func importFeed(path string, options exchange.Options) (*exchange.Folder, error) {
	archive, err := gtfs.Open(path)
	if err != nil {
		return nil, err
	}
	defer archive.Close() //nolint:errcheck // it is only read
	return importArchive(archive, options)
}

func importArchive(archive *gtfs.Archive, options exchange.Options) (*exchange.Folder, error) {
	m := &importer{Options: options, name: archive.Name, folder: exchange.Folder{Read: archive.Paths}}
	if err := m.readOptions(); err != nil {
		return nil, err
	}
	var err error
	m.feed, err = gtfs.Read(archive)
	if err != nil {
		return nil, err
	}
	m.stations = groupStops(m.feed)
	for _, step := range []func() error{m.pickTrips, m.pickPeriod, m.formLines} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	m.turnVehicles()
	m.keepHeadways()
	m.keepTimedTransfers()
	if err := m.writeFolder(); err != nil {
		return nil, err
	}
	m.folder.Warnings = slices.Concat(m.feed.Warnings(), m.folder.Warnings)
	return &m.folder, nil
}

func (m *importer) readOptions() error {
	resolution := cmp.Or(m.Resolution, time.Minute)
	if resolution%time.Second != 0 || time.Minute%resolution != 0 {
		return fmt.Errorf("--resolution: want whole seconds that divide a minute, such as 30s, not %s", resolution)
	}
	m.step = int(resolution.Seconds())
	if m.Period > day/minute {
		return fmt.Errorf("--period: %d minutes are more than a day", m.Period)
	}
	length := max(defaultWindow, m.Period*minute)
	switch {
	case m.From != nil && m.To != nil:
		m.from, m.to = int(m.From.Seconds()), int(m.To.Seconds())
	case m.From != nil:
		m.from, m.to = int(m.From.Seconds()), int(m.From.Seconds())+length
	case m.To != nil:
		m.from, m.to = max(0, int(m.To.Seconds())-length), int(m.To.Seconds())
	default:
		m.from, m.to = defaultFrom, defaultFrom+length
	}
	switch period := cmp.Or(m.Period*minute, hour); {
	case m.to <= m.from:
		return fmt.Errorf("the window ends at %s, but starts at %s: write %s for that time on the next day", timeOfDay(m.to), timeOfDay(m.from), timeOfDay(m.to+day))
	case m.to-m.from < period:
		return fmt.Errorf("the window from %s to %s is shorter than a period of %d min: widen it, or give a shorter --period", timeOfDay(m.from), timeOfDay(m.to), period/minute)
	case m.to > 2*day:
		return fmt.Errorf("the window ends at %s, later than 48:00: choose another --date", timeOfDay(m.to))
	}
	return nil
}

// picked reports whether the user asked for only a part of the feed.
func (m *importer) picked() bool { return m.Routes != nil || m.Area != nil }
