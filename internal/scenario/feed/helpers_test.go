package feed

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"heur/internal/files/gtfs"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/exchange"
)

// failer is what the tests of packages testing and rapid have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// town is an invented feed, by file. Its stops A to F lie 1.1 km apart, and A2 is A's other side.
type town map[string]string

func newTown() town {
	return town{
		gtfs.AgencyFile: "agency_id,agency_name,agency_url,agency_timezone\nv,Vale Transport,https://example.org,Europe/London\n",
		gtfs.StopsFile: "stop_id,stop_name,stop_lat,stop_lon\nA,Ash,50,1\nA2,Ash,50.0003,1\nB,Beech,50.01,1\nC,Cherry,50.02,1\n" +
			"D,Date,50.03,1\nE,Elder,50.04,1\nF,Fig,50.05,1\n",
		gtfs.RoutesFile:    "route_id,agency_id,route_short_name,route_type,route_color\nm,v,M,1,AA0000\nn,v,N,1,\nx,v,X,3,\ny,v,Y,3,\n",
		gtfs.CalendarFile:  "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nwk,1,1,1,1,1,0,0,20260504,20260522\n",
		gtfs.TripsFile:     "route_id,service_id,trip_id,block_id,shape_id\n",
		gtfs.StopTimesFile: "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n",
	}
}

// trip adds a trip along stops such as "A B C", with the seconds from each to the next, and returns its id.
func (f town) trip(route, block string, start int, stops string, runs ...int) string {
	id := fmt.Sprint("t", strings.Count(f[gtfs.TripsFile], "\n"))
	f[gtfs.TripsFile] += fmt.Sprintf("%s,wk,%s,%s,\n", route, id, block)
	for i, stop := range strings.Fields(stops) {
		f[gtfs.StopTimesFile] += fmt.Sprintf("%s,%s,%[2]s,%s,%d\n", id, gtfs.Clock(start), stop, i)
		start += runs[min(i, len(runs)-1)]
	}
	return id
}

// every adds trips from a minute after 09:00 until 15:00. Its times are minutes.
func (f town) every(gap int, route string, first int, stops string, run int) town {
	for start := 9*hour + first*minute; start < 15*hour; start += gap * minute {
		f.trip(route, "", start, stops, run*minute)
	}
	return f
}

func (f town) zip() []byte {
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		file, _ := w.CreateHeader(&zip.FileHeader{Name: name})
		fmt.Fprint(file, f[name])
	}
	_ = w.Close() // a buffer does not fail
	return content.Bytes()
}

func importZip(content []byte, options exchange.Options) (*exchange.Folder, error) {
	archive, err := gtfs.OpenBytes("town.zip", content)
	if err != nil {
		return nil, err
	}
	return importArchive(archive, options)
}

func (f town) imported(t failer, options exchange.Options) *exchange.Folder {
	t.Helper()
	folder, err := importZip(f.zip(), options)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return folder
}

func file(folder *exchange.Folder, name string) exchange.File {
	for _, f := range folder.Files {
		if f.Name == name {
			return f
		}
	}
	return exchange.File{}
}

func scenarioOf(folder *exchange.Folder) string {
	return string(file(folder, yamldoc.FileName).Content)
}

func compiled(t failer, folder *exchange.Folder, settings ...string) *compile.Plan {
	t.Helper()
	var overrides []yamldoc.Override
	for _, setting := range settings {
		override, err := yamldoc.ParseOverride(setting)
		if err != nil {
			t.Fatalf("%v", err)
		}
		overrides = append(overrides, override)
	}
	document, err := yamldoc.LoadFS(folder.At("town"), exchange.FileName("town"), overrides...)
	if err != nil {
		t.Fatalf("%v\n%s", err, scenarioOf(folder))
	}
	p, err := compile.Compile(document)
	if err != nil {
		t.Fatalf("%v\n%s", err, scenarioOf(folder))
	}
	return p
}

// exportedToday checks that today's timetable is valid, and returns its export, read again.
func exportedToday(t failer, folder *exchange.Folder, p *compile.Plan) *gtfs.Feed {
	t.Helper()
	today := p.Labels.Today.Times
	if verdict := p.Network.Check(today); !verdict.Valid() {
		t.Fatalf("today's timetable is not valid: %+v\n%s", verdict, scenarioOf(folder))
	}
	content, _, err := exportDay(file(folder, sourceFile), p, today)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return readZip(t, content)
}

func readZip(t failer, content []byte) *gtfs.Feed {
	t.Helper()
	archive, err := gtfs.OpenBytes("gtfs.zip", content)
	if err != nil {
		t.Fatalf("%v", err)
	}
	feed, err := gtfs.Read(archive)
	if err == nil {
		_, err = feed.ReadCalls(feed.Trips)
	}
	if err != nil || feed.Warnings() != nil {
		t.Fatalf("%v, %q", err, feed.Warnings())
	}
	return feed
}

// tripsFrom describes the trips that start within a time after 11:00, in order.
func tripsFrom(feed *gtfs.Feed, seconds int32) []string {
	var all []string
	for _, trip := range feed.Trips {
		if start := trip.Calls[0].Departure - 11*hour; 0 <= start && start < seconds {
			text := trip.Route.ID
			for _, c := range trip.Calls {
				text += " " + c.Stop.ID + " " + timeOfDay(int(c.Departure))
			}
			all = append(all, text)
		}
	}
	slices.Sort(all)
	return all
}

func wantIn(t failer, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Fatalf("%q is not in:\n%s", part, text)
		}
	}
}
