package feed

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"heur/internal/files/gtfs"
	"heur/internal/scenario/exchange"
)

func shuttle() town { return newTown().every(30, "x", 0, "A B C", 10).every(30, "x", 25, "C B A2", 10) }

func (f town) replacing(name, old, replacement string) town {
	f[name] = strings.ReplaceAll(f[name], old, replacement)
	return f
}

// drawTown draws an hourly service with loops, branches, blocks, timed transfers and awkward names.
func drawTown(t *rapid.T, unit int) town {
	f := newTown()
	name := rapid.SampledFrom([]string{"Beech", "Ash", "true", "12", "=1+1", "a: b, [c]", `"x" #2`, "M out", "*&!%", "007", "", "Total", "#N/A", "2026-05-06", "- ü"})
	cell := func(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
	f.replacing(gtfs.StopsFile, "Beech", cell(name.Draw(t, "station"))).replacing(gtfs.RoutesFile, ",N,", ","+cell(name.Draw(t, "route"))+",")
	f[gtfs.TransfersFile] = "from_stop_id,to_stop_id,transfer_type\nB,B,1\nA,A2,1\n"
	ways := rapid.SampledFrom([]string{"A B C", "C B A2", "A B D", "D B A", "A B C D B A2", "B C D B", "C D", "D C", "A A2 B"})
	for vehicle := range rapid.IntRange(1, 4).Draw(t, "vehicles") {
		block := rapid.SampledFrom([]string{"", fmt.Sprint("b", vehicle)}).Draw(t, "block")
		start := rapid.IntRange(0, 59).Draw(t, "start") * minute
		for range rapid.IntRange(1, 3).Draw(t, "trips") {
			route, way := rapid.SampledFrom([]string{"m", "n", "x"}).Draw(t, "route"), ways.Draw(t, "way")
			run, again := rapid.IntRange(minute/unit, 9*minute/unit).Draw(t, "run")*unit, rapid.SampledFrom([]int{0, 7, 30}).Draw(t, "again")
			for h := 7; h < 15; h++ {
				f.trip(route, exchange.When(block != "", fmt.Sprint(block, h%3)), h*hour+start, way, run)
				if again > 0 {
					f.trip(route, "", h*hour+start+again*minute, way, run)
				}
			}
			start += run*strings.Count(way, " ") + rapid.IntRange(0, 12).Draw(t, "layover")*minute
		}
	}
	return f
}

// checkBlocks wants a block for each of the scenario's vehicles, none of which is in two places at once.
func checkBlocks(t failer, feed *gtfs.Feed, folder *exchange.Folder) {
	t.Helper()
	blocks := group(feed.Trips, func(trip *gtfs.Trip) string { return trip.Block })
	for _, block := range blocks {
		slices.SortFunc(block, func(a, b *gtfs.Trip) int {
			return int(cmp.Or(a.Calls[0].Departure-b.Calls[0].Departure, a.Calls[len(a.Calls)-1].Arrival-b.Calls[len(b.Calls)-1].Arrival))
		})
		for i, trip := range block[1:] {
			if before := block[i].Calls; trip.Block == "" || trip.Calls[0].Departure < before[len(before)-1].Arrival {
				t.Fatalf("trip %s leaves before its vehicle %q is there\n%s", trip.ID, trip.Block, scenarioOf(folder))
			}
		}
	}
	wantIn(t, scenarioOf(folder), fmt.Sprintf("vehicles: {max: %d}", len(blocks)))
}

func TestTodayIsValidAndComesBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := rapid.SampledFrom([]int{minute, 13}).Draw(t, "unit")
		f := drawTown(t, unit)
		folder := f.imported(t, exchange.Options{Period: 60})
		feed := exportedToday(t, folder, compiled(t, folder))
		checkBlocks(t, feed, folder)
		got, want := tripsFrom(feed, hour), tripsFrom(readZip(t, f.zip()), hour)
		if len(got) != len(want) || unit == minute && !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestScenarioStatesWhatTodayDelivers(t *testing.T) {
	f := newTown().every(20, "m", 0, "A B C D", 4).every(20, "m", 19, "D C B A", 4).every(20, "n", 6, "B C E", 4).every(20, "n", 1, "E C B", 4).
		every(60, "x", 10, "C F", 9).every(60, "x", 22, "F C", 9).every(60, "x", 30, "C F", 9).every(60, "x", 42, "F C", 9)
	f[gtfs.TransfersFile] = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id,to_route_id\n" +
		"C,C,1,,m,x\nC,C,2,600,n,x\nC,C,2,600,x,n\nB,B,2,200,,\n"
	wantIn(t, scenarioOf(f.imported(t, exchange.Options{})),
		"Wednesday 2026-05-13: the 16 trips starting from 11:00 to 12:00", "period: 60", "vehicles: {max: 6}", "    Beech: 4\n",
		`M: {every: 20, stops: lines/m.csv, stops_back: lines/m-back.csv, colour: "AA0000", id: m}`,
		"X: {every: [20, 40], turnaround: 3,",
		"Beech - Cherry: {time: 2, lines: [M, \"N\"], track: [Beech, Cherry]}",
		"{at: Cherry, from: M out train 1, to: X out train 1, time: 2-2}", "{at: Cherry, from: M out train 2, to: X out train 2, time: 2-2}")
}

func TestVehiclesFollowBlocksAndLinks(t *testing.T) {
	blocks, links := newTown(), newTown()
	links[gtfs.TransfersFile] = "from_trip_id,to_trip_id,transfer_type\n"
	for h := 9; h < 15; h++ {
		blocks.trip("x", "1", h*hour, "A B", 20*minute)
		blocks.trip("y", "1", h*hour+22*minute, "B A", 20*minute)
		links[gtfs.TransfersFile] += links.trip("x", "", h*hour, "A B", 20*minute) + "," + links.trip("y", "", h*hour+22*minute, "B A", 20*minute) + ",4\n"
	}
	for _, f := range []town{blocks, links} {
		folder := f.imported(t, exchange.Options{})
		wantIn(t, scenarioOf(folder), "vehicles: {max: 1}", `{at: Beech, from: [X], to: ["Y"], time: 2, flexible: false}`, `{at: Ash, from: ["Y"], to: [X], time: 5,`)
		checkBlocks(t, exportedToday(t, folder, compiled(t, folder)), folder)
	}
}

func TestOneWayServiceRunsBackEmpty(t *testing.T) {
	folder := newTown().every(60, "x", 0, "A F", 50).imported(t, exchange.Options{})
	wantIn(t, scenarioOf(folder), "needs 1 empty run", "to_station: Ash", "time: 17", "vehicles: {max: 2}")
}

func TestFrequenciesAreLikeTrips(t *testing.T) {
	want := scenarioOf(shuttle().imported(t, exchange.Options{}))
	for _, exact := range []string{"", "0", "1"} {
		f := newTown()
		f[gtfs.FrequenciesFile] = "trip_id,start_time,end_time,headway_secs,exact_times\n" +
			f.trip("x", "", 0, "A B C", 600) + ",09:00:00,15:00:00,1800," + exact + "\n" +
			f.trip("x", "", 11*hour+77, "C B A2", 600) + ",09:25:00,15:00:00,1800," + exact + "\n"
		if got := scenarioOf(f.imported(t, exchange.Options{})); got != want {
			t.Errorf("exact_times %q: got\n%s\nwant\n%s", exact, got, want)
		}
	}
}

func TestChoiceOfPeriod(t *testing.T) {
	wantIn(t, scenarioOf(newTown().every(24, "x", 0, "A B", 5).imported(t, exchange.Options{})), "period: 120", "every: 24", "follows this period exactly")

	extra := shuttle()
	extra.trip("y", "", 11*hour+5*minute, "A F", 600)
	folder := extra.imported(t, exchange.Options{})
	wantIn(t, scenarioOf(folder), "from 12:00 to 13:00", "Left out: 1 of the window's 17 trips", "No trip starts in the period on 1 route: Y")
	wantIn(t, string(file(folder, leftOutFile).Content), "Y,t25,11:05,Ash,Fig")
	wantIn(t, string(file(folder, fitFile).Content), "X,4,16,16,100%\nY,0,1,0,0%")

	wantIn(t, strings.Join(newTown().every(47, "x", 0, "A B", 5).imported(t, exchange.Options{}).Warnings, "\n"), "does not repeat")
}

func TestEarlyHoursHaveTheDayBefore(t *testing.T) {
	f := newTown()
	f.trip("x", "", 25*hour+10*minute, "A B", 600)
	wantIn(t, scenarioOf(f.imported(t, exchange.Options{From: new(time.Hour), To: new(2 * time.Hour)})), "the 1 trip")
}

func TestTypicalDay(t *testing.T) {
	first, _ := gtfs.ParseDate("2026-05-04")
	var days []gtfs.Day
	for d := range gtfs.Date(400) {
		trips := 3 // a ferry that outlasts the feed
		if d < 28 {
			trips = []int{100, 100, 100, 100, 120, 60, 40}[d%7]
		}
		days = append(days, gtfs.Day{Date: first + d, Trips: trips})
	}
	days[9].Trips = 40 // a holiday
	if got := typicalDay(days).String(); got != "2026-05-20" {
		t.Errorf("got %s", got)
	}
}

func TestPickingAPart(t *testing.T) {
	f := shuttle().every(60, "m", 0, "D E F", 5)
	for _, options := range []exchange.Options{{Routes: []string{"M"}}, {Routes: []string{"metro"}}, {Area: &exchange.Area{South: 50.045, West: 0, North: 51, East: 2}}} {
		folder := f.imported(t, options)
		feed := exportedToday(t, folder, compiled(t, folder))
		if got := tripsFrom(feed, hour); !slices.Equal(got, []string{"m D 11:00 E 11:05 F 11:10"}) || len(feed.Stops) != 3 || len(feed.Routes) != 1 {
			t.Errorf("%+v: got %q, %d stops and %d routes", options, got, len(feed.Stops), len(feed.Routes))
		}
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("od.csv", []byte("origin,destination,passengers\nA2,Cherry,5\nAsh,Chery,5\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for want, options := range map[string]exchange.Options{
		"nothing runs on Sunday 2026-05-10. There is service from 2026-05-04 to 2026-05-22, on Mondays,": {Date: time.Date(2026, 5, 10, 0, 0, 0, 0, time.UTC)},
		"the day's trips start from 09:00 to 14:55":                                                      {From: new(16 * time.Hour)},
		"shorter than a period of 60 min":                                                                {From: new(10 * time.Hour), To: new(630 * time.Minute)},
		`has no route "Express"`:                                                                         {Routes: []string{"Express"}},
		"the stops lie within 50.000,1.000,50.050,1.000":                                                 {Area: &exchange.Area{North: 1, East: 1}},
		"divide a minute": {Resolution: 7 * time.Second},
		`od.csv:3: the feed has no station or stop id "Chery"; did you mean "Cherry"?`: {Demand: "od.csv"},
	} {
		if _, err := importZip(shuttle().zip(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOddSecondsComeBack(t *testing.T) {
	f := newTown()
	for h := 9; h < 15; h++ {
		f.trip("x", "", h*hour, "A B C D", 97, 104, 99)
	}
	folder := f.imported(t, exchange.Options{})
	wantIn(t, scenarioOf(folder), "resolution: 30s")
	wantIn(t, fmt.Sprint(tripsFrom(exportedToday(t, folder, compiled(t, folder)), hour)), "[x A 11:00 B 11:01:37 C 11:03:21 D 11:05]")
}

func TestLineThatIsCutBackKeepsPlatformsAndPartOfItsShape(t *testing.T) {
	f := shuttle().replacing(gtfs.TripsFile, ",,\n", ",,s\n")
	f[gtfs.ShapesFile] = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\ns,50,1,1\ns,50.005,1.001,2\ns,50.01,1,3\ns,50.02,1,4\n"
	folder := f.imported(t, exchange.Options{})
	feed := exportedToday(t, folder, compiled(t, folder, "lines.X.between=[Ash, Beech]", "vehicles=null"))
	wantIn(t, fmt.Sprint(tripsFrom(feed, 30*minute)), "[x A 11:00 B 11:10 x B 11:05 A2 11:15]")
	shape, err := feed.Shapes(map[string]bool{feed.Trips[0].Shape: true})
	if err != nil || len(shape.Rows) != 3 || feed.Trips[0].Headsign != "Beech" {
		t.Errorf("got %v, %v, towards %s", shape.Rows, err, feed.Trips[0].Headsign)
	}
}

func TestRealFeeds(t *testing.T) {
	for _, name := range []string{"bart", "whatcom"} {
		path := filepath.Join("..", "..", "..", "..", "shared", "data", "gtfs", name+".zip")
		if _, err := os.Stat(path); err != nil {
			t.Skip("the folder ../shared is not there")
		}
		folder, err := importFeed(path, exchange.Options{})
		if err != nil {
			t.Fatal(err)
		}
		checkBlocks(t, exportedToday(t, folder, compiled(t, folder)), folder)
	}
}

// FuzzImport wants an error, or a scenario in which today's timetable is valid and exports.
func FuzzImport(f *testing.F) {
	seed := newTown()
	seed.trip("m", "1", 11*hour, "A B C", 300)
	seed.trip("n", "1", 11*hour+700, "C B A2", 290)
	seed[gtfs.FrequenciesFile] = "trip_id,start_time,end_time,headway_secs\n" + seed.trip("n", "", 0, "A B D", 200) + ",10:00:00,14:00:00,1100\n"
	seed[gtfs.TransfersFile] = "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nB,B,1,60\n"
	names := []string{gtfs.StopsFile, gtfs.RoutesFile, gtfs.CalendarFile, gtfs.TripsFile, gtfs.StopTimesFile, gtfs.FrequenciesFile, gtfs.TransfersFile}
	for i, name := range names {
		f.Add(uint8(i), seed[name])
	}
	f.Add(uint8(len(names)), string(seed.zip()))
	f.Fuzz(func(t *testing.T, which uint8, content string) {
		archive := []byte(content)
		if int(which) < len(names) {
			changed := town{names[which]: content}
			for name, text := range seed {
				if name != names[which] {
					changed[name] = text
				}
			}
			archive = changed.zip()
		}
		folder, err := importZip(archive, exchange.Options{})
		if err != nil || len(file(folder, exchange.TodayFile).Content) > 1<<14 {
			return
		}
		p := compiled(t, folder)
		if verdict := p.Network.Check(p.Labels.Today.Times); !verdict.Valid() {
			t.Fatalf("today's timetable is not valid: %+v\n%s", verdict, scenarioOf(folder))
		}
		_, _, _ = exportDay(file(folder, sourceFile), p, p.Labels.Today.Times) // facts may be missing
	})
}
