package feed

import (
	"maps"
	"slices"
	"strconv"

	"heur/internal/files/gtfs"
	"heur/internal/scenario/exchange"
)

// carried are the files that pass from the feed through the source into each export.
var carried = []string{gtfs.AgencyFile, gtfs.StopsFile, gtfs.RoutesFile, gtfs.TransfersFile, "levels.txt", "pathways.txt", "attributions.txt"}

// service is the one service_id of a source or an export.
const service = "day"

// writeSource writes the part of the feed that an export needs, as a small feed
// of its own: the period's trips on their day, and the files that are carried.
func (m *importer) writeSource() error {
	w := gtfs.NewWriter()
	tables, err := carriedTables(m.feed)
	if err != nil {
		return err
	}
	if m.picked() {
		m.keepOnlyUsed(tables)
	}
	for _, file := range carried {
		dropped := dropDangling(tables, file)
		if file == gtfs.TransfersFile && dropped > 0 && !m.picked() {
			m.folder.Warnf("%s: an export numbers its trips anew, so it will lack the %s for single trips", m.name, exchange.Count(dropped, "transfer rule"))
		}
		w.Table(file, tables[file])
	}
	w.Day(service, m.date)
	var day timetable
	seen := map[*gtfs.Trip]bool{} // a trip with frequencies is needed once
	for _, g := range m.legs {
		for _, t := range g.trains {
			if !seen[t.Trip] {
				seen[t.Trip] = true
				day = append(day, journey{Trip: *t.Trip, shift: m.timing(t.run)})
			}
		}
	}
	shapes, err := m.feed.Shapes(day.shapes())
	if err != nil {
		return err
	}
	day.write(w, shapes)
	content, err := w.Bytes()
	m.folder.Add(sourceFile, content)
	return err
}

func carriedTables(feed *gtfs.Feed) (map[string]*gtfs.Table, error) {
	tables := maps.Clone(feed.Tables)
	for _, file := range carried {
		if tables[file] != nil {
			continue
		}
		t, err := feed.Table(file)
		if err != nil {
			return nil, err
		}
		tables[file] = t
		if t == nil {
			tables[file] = &gtfs.Table{}
		}
	}
	return tables, nil
}

// keepOnlyUsed removes the stops, routes and agencies that the scenario has no use for.
func (m *importer) keepOnlyUsed(tables map[string]*gtfs.Table) {
	keep := func(file, column string, used func(id string) bool) {
		t := tables[file]
		t.Rows = slices.DeleteFunc(t.Rows, func(row []string) bool { return !used(t.Cell(row, column)) })
	}
	routes, agencies := map[string]bool{}, map[string]bool{}
	for _, r := range m.typical.runs {
		routes[r.Route.ID], agencies[r.Route.Agency] = true, true
	}
	keep(gtfs.StopsFile, "stop_id", func(id string) bool { return m.stations.of[m.feed.Stop(id)].name != "" })
	keep(gtfs.RoutesFile, "route_id", func(id string) bool { return routes[id] })
	keep(gtfs.AgencyFile, "agency_id", func(id string) bool { return agencies[id] || agencies[""] })
}

// dropDangling removes a file's rows that name a trip, or a stop, route or agency that is not there. It returns how many.
func dropDangling(tables map[string]*gtfs.Table, file string) int {
	if slices.Contains([]string{gtfs.AgencyFile, gtfs.StopsFile, gtfs.RoutesFile}, file) {
		return 0
	}
	t, before := tables[file], len(tables[file].Rows)
	for column, known := range map[string]map[string]bool{
		"stop_id": tables[gtfs.StopsFile].Values("stop_id"), "route_id": tables[gtfs.RoutesFile].Values("route_id"),
		"agency_id": tables[gtfs.AgencyFile].Values("agency_id"), "trip_id": nil,
	} {
		for _, side := range []string{"", "from_", "to_"} {
			t.Rows = slices.DeleteFunc(t.Rows, func(row []string) bool {
				id := t.Cell(row, side+column)
				return id != "" && !known[id]
			})
		}
	}
	return before - len(t.Rows)
}

// journey is a trip to write. Its calls may be shared, as shift is added to their times.
type journey struct {
	gtfs.Trip
	shift  int
	number string
}

// timetable is the trips of a feed to write.
type timetable []journey

func (day timetable) shapes() map[string]bool {
	ids := map[string]bool{}
	for _, j := range day {
		if j.Shape != "" {
			ids[j.Shape] = true
		}
	}
	return ids
}

// write writes the trips, their calls, and those of the shapes that they follow.
func (day timetable) write(w *gtfs.Writer, shapes *gtfs.Table) {
	used := day.shapes()
	shapes.Rows = slices.DeleteFunc(shapes.Rows, func(row []string) bool { return !used[row[0]] })
	drawn := shapes.Values("shape_id")
	w.Table(gtfs.ShapesFile, shapes)
	w.Rows(gtfs.TripsFile, []string{"route_id", "service_id", "trip_id", "trip_headsign", "trip_short_name", "direction_id", "block_id", "shape_id"},
		func(yield func([]string) bool) {
			for _, j := range day {
				if !yield([]string{j.Route.ID, service, j.ID, j.Headsign, j.number, j.Direction, j.Block, exchange.When(drawn[j.Shape], j.Shape)}) {
					return
				}
			}
		})
	w.Rows(gtfs.StopTimesFile, []string{"trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence", "pickup_type", "drop_off_type", "timepoint"},
		func(yield func([]string) bool) {
			var row []string
			for _, j := range day {
				for i, c := range j.Calls {
					row = append(row[:0], j.ID, gtfs.Clock(max(0, int(c.Arrival)+j.shift)), gtfs.Clock(max(0, int(c.Departure)+j.shift)), c.Stop.ID,
						strconv.Itoa(i+1), strconv.Itoa(int(c.Pickup)), strconv.Itoa(int(c.DropOff)), strconv.Itoa(exchange.Bit(!c.Estimated)))
					if !yield(row) {
						return
					}
				}
			}
		})
}
