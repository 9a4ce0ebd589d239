package report

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"heur/internal/labels"
	"heur/internal/testnet"
	"heur/tension"
)

const maxBytes = 3_000_000

var notANumber = regexp.MustCompile(`NaN|Inf\b|∞|ZgotmplZ|%!`)

func TestRunPageLeadsWithVerdictAndFigures(t *testing.T) {
	wantInOrder(t, runPage(t, railway(4, plain)),
		"Valid timetable.", "Weighted slack", "1,234,567", "4.26", "4 lines", "a warning",
		"a wish", "<h2>Line timetables", "R1 to Halt 7", "<h2>Station departures", "<h2>Vehicle circulations", "<h2>Waiting at changes", "The worst changes",
		"<h2>Station clocks", "<h2>Time-distance diagrams", "Objective over time", "by modsimplex", "Skipped: no lines")
}

func TestRunWithoutTimetable(t *testing.T) {
	b := newBuilder(60)
	b.train("S1", 0, 10, "A", "B")
	b.Problems, b.Notes = []string{"a requirement"}, []Note{{"Why", []string{"the arithmetic"}}}

	b.Timetable, b.Search = nil, Search{Status: Unknown, Ending: "It was interrupted."}
	wantInOrder(t, runPage(t, b.Run), "No valid timetable found.", "interrupted", "closest timetable breaks", "a requirement")

	b.Search = Search{Status: Infeasible, Symmetry: true, Minimal: true}
	page := runPage(t, b.Run)
	wantInOrder(t, page, "No timetable exists.", "The conflict", "No symmetric timetable", "Leaving out any one", "a requirement", "the arithmetic")
	if strings.Contains(page, "<svg") {
		t.Error("a chart without a timetable")
	}
}

func TestSearchTellsWhereTheOptimumLies(t *testing.T) {
	search := railway(1, plain).Search
	wantInOrder(t, search.section().Lead, "Objective was 2,000,000", "1,020,000 in the best, found after 50 s", "below 816,000", "somewhere in the gap of 20%")
	if legend := search.section().Cards[0].Legend; legend[len(legend)-1].Label != "lower bound" {
		t.Errorf("the chart shows %v", legend)
	}
}

func TestAgainstToday(t *testing.T) {
	run := railway(1, plain)
	journeys := []Journey{{"A", "B", 10, 20, 15}, {"A", "C", 60, 20, 19}, {"B", "C", 20, 10, 12}, {"C", "A", 10, 9, 9}}
	run.Today = &Today{Figures: []Figure{{"Mean wait", 5.32, "min"}}, Journeys: slices.Values(journeys), Moves: []Move{{"R1", "B", -2, 1}}}
	s := newView(run).againstToday()
	wantInOrder(t, s.Lead, "70% of the passengers have a shorter journey", "20% a longer")
	var got []string
	for _, c := range s.Cards {
		for _, row := range c.Table.Rows {
			got = append(got, strings.Join(texts(row), "; "))
		}
	}
	want := []string{"Mean wait (min); 5.32; 4.26; −1.06 (−20%)", "R1; B; −2 to +1", "A → C; 60; 20; 19", "A → B; 10; 20; 15", "B → C; 20; 10; 12"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMapHasNorthUpAndCrossesTheDateLine(t *testing.T) {
	b := newBuilder(60)
	b.train("S1", 0, 10, "A", "B", "lost")
	b.Stations = map[string]labels.Station{"A": {Lat: 60, Lon: 179.9, Located: true}, "B": {Lat: 60.1, Lon: -179.9, Located: true}}
	s := newService(newView(b.Run))
	if at, _ := s.positions(); tenths(at["B"].X) != 11.1 || tenths(at["B"].Y) != -11.1 {
		t.Errorf("B lies at %v km from A, want 11.1 east and north", at["B"])
	}
	wantInOrder(t, s.networkMap().Cards[0].Caption, "1 station without coordinates")
}

func TestLightLineColoursAreDarkened(t *testing.T) {
	v := view{Run: Run{Labels: labels.Labels{Lines: map[string]labels.Line{"a": {Colour: "#102030"}, "b": {Colour: "#FFFFFF"}, "c": {Colour: "#0;x:y}"}}}}}
	if got, want := []colour{v.ownColour("a"), v.ownColour("b"), v.ownColour("c")}, []colour{"#102030", "#969696", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLargePageSaysWhatItLeavesOut(t *testing.T) {
	s := newService(newView(railway(1200, plain)))
	wantInOrder(t, s.timetables().Lead, "of 1,200 lines; timetables.xlsx")
	wantInOrder(t, s.departures().Lead, "These are the busiest", "timetables.xlsx")
}

func TestWaiting(t *testing.T) {
	b := newBuilder(120)
	_, in := b.train("S1", 100, 10, "A", "hub")
	soon, _ := b.train("S2", 118, 10, "hub", "B")
	late, _ := b.train("3", 15, 10, "hub", "C")
	b.join(tension.Change, in, soon, 6, 0) // waits 1 min
	b.join(tension.Change, in, late, 6, 0) // waits 9.5 min, into the next period
	b.UnitsPerMinute, b.Stations, b.Weights = 2, map[string]labels.Station{"hub": {Name: "Central"}}, []float64{0, 0, 0, 30, 10}

	s := newService(newView(b.Run)).waiting()
	wantInOrder(t, s.Lead, "3.12 min on average", "2 changes", "at most 1 min", "at most 9.5 min")
	want := []string{"Central", "S1 from A", "Line 3 to C", "55", "07′30″", "1", "3", "9.5", "10", "95"}
	if got := texts(s.Cards[len(s.Cards)-1].Table.Rows[0]); !slices.Equal(got, want) {
		t.Errorf("worst change %q, want %q", got, want)
	}
}

func TestWorstChangesListARecurringOneOnce(t *testing.T) {
	b := newBuilder(60)
	for _, train := range []struct{ start, wait int }{{30, 4}, {0, 4}, {15, 4}, {45, 9}} {
		_, in := b.train("S1", train.start, 10, "A", "hub")
		out, _ := b.train("S2", train.start+12+train.wait, 10, "hub", "B")
		b.join(tension.Change, in, out, 2, 10)
	}
	s := newService(newView(b.Run)).waiting()
	var got []string
	for _, row := range s.Cards[len(s.Cards)-1].Table.Rows {
		got = append(got, strings.Join(texts(row), "; "))
	}
	want := []string{"hub; S1 from A; S2 to B; 10; 16; 3; 2; 4; 30; 120", "hub; S1 from A; S2 to B; 55; 06; 1; 2; 9; 10; 90"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTypicalWaitsOfZero(t *testing.T) {
	v := newView(newBuilder(60).Run)
	for want, byWait := range map[string][]float64{
		"60% of them go on at once, and nine in ten wait at most 2 min.": {60, 0, 40},
		"95% of them go on at once.":                                     {95, 5},
	} {
		if got := v.typicalWaits(byWait, 100); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFactsTellRoutesFromLines(t *testing.T) {
	b := newBuilder(60)
	b.train("S1", 0, 10, "A", "B", "C")
	b.train("S1 (2)", 30, 10, "A", "B")
	b.Lines = map[string]labels.Line{"S1 (2)": {Route: "S1"}}
	if facts := newView(b.Run).facts(); !slices.Contains(facts, "1 route as 2 lines") {
		t.Errorf("the facts are %q", facts)
	}
}

func TestLongLineNamesGiveWayInLabels(t *testing.T) {
	b := newBuilder(60)
	out, end := b.train(long("Coast"), 0, 20, "Hill", "Harbour")
	back, home := b.train(long("Coast"), 30, 20, "Harbour", "Hill")
	b.join(tension.Turnaround, end, back, 10, 0)
	b.join(tension.Turnaround, home, out, 10, 0)
	s := newService(newView(b.Run))
	for want, c := range map[string]card{`^30 · Coast.*…$`: s.circulations().Cards[0], `^Coast.*… to Harbour$`: s.stationClock("Hill", []int{out, home}, nil)} {
		if !slices.ContainsFunc(c.Drawing.Labels, func(l label) bool { return regexp.MustCompile(want).MatchString(l.Text) }) {
			t.Errorf("no label matches %s: %v", want, c.Drawing.Labels)
		}
	}
}

func TestChangesOfANetworkWithoutKinds(t *testing.T) {
	b := newBuilder(60)
	from, to := b.event("", "", "", 0), b.event("", "", "", 10)
	b.join("", from, to, 3, 5)
	b.join("", from, to, 3, 0)
	b.join("", from, to, 8, 7)
	b.Network.Activities[2].Upper = 12
	changes, _ := newView(b.Run).changes()
	if want := []Change{{from, to, 3, 7, 5, "1"}}; !slices.Equal(changes, want) {
		t.Errorf("changes %v, want %v", changes, want)
	}
	wantInOrder(t, runPage(t, b.Run), "does not say which activities are changes", "Activity 1", "Event 1", "Event 2")
}

func TestDiagramCutsPathsAtTheWindow(t *testing.T) {
	b := newBuilder(60)
	b.train("S1", 50, 40, "A", "B")
	s := newService(newView(b.Run))
	corridors, complete := s.corridors()
	if len(corridors) != 1 || !complete {
		t.Fatalf("corridors %v, complete %v", corridors, complete)
	}
	identity := plot{area: box{0, 0, 60, 40}, x: axis{high: 60}, y: axis{low: 40}}
	paths, _ := s.trainPaths(identity, corridors[0], s.legsAlong(corridors[0]), 60)
	var got path
	for _, g := range paths[0].segments {
		got = got.line(g.from, g.to)
	}
	if want := "M0 10L30 40M50 0L60 10"; got.String() != want {
		t.Errorf("path %s, want %s", got, want)
	}
}

func TestCorridorHasExpressesButNotDetours(t *testing.T) {
	b := newBuilder(60)
	b.train("local", 0, 10, "A", "B", "C", "D")
	b.train("express", 5, 24, "D", "A")
	b.train("detour", 5, 55, "A", "C")
	b.train("ring", 0, 5, "X", "Y", "Z", "X")
	s := newService(newView(b.Run))
	corridors, _ := s.corridors()
	var lines []string
	for _, key := range s.diagram(corridors[0]).Legend {
		lines = append(lines, key.Label)
	}
	if want := []string{"express", "local"}; !slices.Equal(lines, want) {
		t.Errorf("lines %q, want %q", lines, want)
	}
}

func TestClockTurnsHourlyOnlyIfCallsRepeat(t *testing.T) {
	for _, test := range []struct{ second, ownPeriod, turn, calls int }{{67, 0, 60, 1}, {68, 0, 120, 2}, {37, 60, 60, 2}, {8, 30, 60, 4}} {
		b := newBuilder(120)
		one, _ := b.train("S1", 7, 10, "A", "B")
		two, _ := b.train("S1", test.second, 10, "A", "B")
		for e := range b.Network.Events {
			b.Network.Events[e].Period = test.ownPeriod
		}
		if calls, turn, _ := newService(newView(b.Run)).calls([]int{one, two}); turn != test.turn || len(calls) != test.calls {
			t.Errorf("%+v: %d calls in a turn of %d", test, len(calls), turn)
		}
	}
}

func TestGroupedCallsFitAndLoseNone(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		var calls []call
		for e, time := range slices.Sorted(slices.Values(rapid.SliceOfN(rapid.IntRange(0, 3600), 30, maxCalls).Draw(t, "times"))) {
			calls = append(calls, call{event: e, time: time, arrival: rapid.Bool().Draw(t, "arrival")})
		}
		rows := groupCalls(calls)
		all := slices.SortedFunc(slices.Values(slices.Concat(rows...)), func(a, b call) int { return a.event - b.event })
		if len(rows) > maxRows || !slices.Equal(all, calls) {
			t.Fatalf("%d rows hold %d of %d calls", len(rows), len(all), len(calls))
		}
	})
}

func TestCirculationsFollowTurnarounds(t *testing.T) {
	b := newBuilder(60)
	out, end := b.train("S1", 0, 35, "A", "B")
	back, home := b.train("S1", 50, 35, "B", "A")
	b.join(tension.Turnaround, end, back, 10, 0)
	b.join(tension.Turnaround, home, out, 10, 0)
	got := newService(newView(b.Run)).turnarounds()
	want := []Trip{{"S1", "A", "B", 0, 35, 15}, {"S1", "B", "A", 50, 35, 35}}
	if len(got) != 1 || got[0].Vehicles != 2 || !slices.Equal(got[0].Trips, want) {
		t.Errorf("circulations %v, want 2 vehicles on %v", got, want)
	}
	wantInOrder(t, runPage(t, b.Run), "2 vehicles in 1 circulation, with 41.7%", "leaves B at 50, reaches A at 25")

	b.join(tension.Turnaround, end, out, 10, 0)
	if got := newService(newView(b.Run)).turnarounds(); got != nil {
		t.Errorf("circulations %v, though a vehicle has a choice", got)
	}
}

func TestAnyNetworkGivesASoundPage(t *testing.T) {
	testnet.Check(t, func(r *rapid.T) {
		run := Run{Network: testnet.Small(testnet.All).Draw(r, "network"), Search: Search{Status: Optimal}}
		run.UnitsPerMinute = rapid.SampledFrom([]float64{0, 2, 60, 0.1}).Draw(r, "units")
		name := rapid.SampledFrom([]string{"A", "B", "7", ""})
		for e := range run.Network.Events {
			event := &run.Network.Events[e]
			event.Stop, event.Line = name.Draw(r, "stop"), name.Draw(r, "line")
			event.Kind = rapid.SampledFrom([]tension.Kind{tension.Arrival, tension.Departure, ""}).Draw(r, "kind")
			run.Timetable = append(run.Timetable, rapid.IntRange(0, run.Network.Period-1).Draw(r, "time"))
		}
		run.Stations = map[string]labels.Station{}
		for _, stop := range []string{"A", "B", "7"} {
			degrees := rapid.SampledFrom([]float64{0, 1e-9, 48, -90})
			run.Stations[stop] = labels.Station{Lat: degrees.Draw(r, "lat"), Lon: 2 * degrees.Draw(r, "lon"), Located: rapid.Bool().Draw(r, "located")}
		}
		for i := range run.Network.Activities {
			run.Network.Activities[i].Kind = rapid.SampledFrom([]tension.Kind{tension.Drive, tension.Wait, tension.Change, tension.Turnaround, ""}).Draw(r, "kind")
		}
		objective := rapid.SampledFrom([]float64{0, -5, 1e-7, 3, 1e22}).Draw(r, "objective")
		for range rapid.IntRange(0, 3).Draw(r, "improvements") {
			run.Search.History = append(run.Search.History, Step{Elapsed: run.Search.Elapsed, Value: objective})
			run.Search.Elapsed += time.Duration(rapid.Int64Range(0, int64(time.Hour)).Draw(r, "elapsed"))
			run.Search.Bounds = append(run.Search.Bounds, Step{Elapsed: run.Search.Elapsed, Value: -1e3 + float64(len(run.Search.Bounds))})
			objective -= rapid.Float64Range(0, 100).Draw(r, "gain")
		}
		if found := notANumber.FindString(runPage(t, run)); found != "" {
			r.Fatalf("the page shows %s", found)
		}
	})
}

func TestAxisCoversItsValues(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		value := rapid.Map(rapid.Float64Range(-1e12, 1e12), func(x float64) float64 { return math.Round(x*1e4) / 1e4 })
		values := rapid.SliceOfN(value, 1, 3).Draw(t, "values")
		a := numberAxis("", values...)
		for _, x := range values {
			if share := a.share(x); !(share > -1e-6 && share < 1+1e-6) {
				t.Fatalf("%g is outside %v", x, a)
			}
		}
		if distinct := slices.CompactFunc(slices.Clone(a.ticks), func(a, b tick) bool { return a.label == b.label }); len(distinct) != len(a.ticks) || len(a.ticks) < 2 || len(a.ticks) > 9 {
			t.Fatalf("ticks %v", a.ticks)
		}
	})
}

func TestSpread(t *testing.T) {
	got := spread([]float64{0, 1, 50, 50, 80, 100}, 10, 0, 95)
	if want := []float64{0, 10, 45, 55, 80, 95}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFormat(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 61855004.4: "61,855,004", 123.45678: "123.5", -4.256: "−4.26", 0.00123: "0.0012", 2e18: "2e+18"} {
		if got := format(x); got != want {
			t.Errorf("format(%g) = %s, want %s", x, got, want)
		}
	}
}

func TestPagesAreBoundedAndRepeatable(t *testing.T) {
	for name, write := range map[string]func() string{
		"run":   func() string { return runPage(t, railway(300, plain)) },
		"sweep": func() string { return sweepPage(t, grid(70, plain)) },
	} {
		if page := write(); len(page) > maxBytes || page != write() {
			t.Errorf("%s: the page has %d bytes, or differs the second time", name, len(page))
		}
	}
}

func TestWriteErrorIsReturned(t *testing.T) {
	reader, writer := io.Pipe()
	if err := errors.Join(reader.Close(), WriteRun(writer, railway(1, plain))); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRailway(b *testing.B) {
	for _, lines := range []int{100, 1000} {
		run := railway(lines, plain)
		b.Run(fmt.Sprint(len(run.Network.Activities), "_activities"), func(b *testing.B) { benchmarkRun(b, run) })
	}
}

func benchmarkRun(b *testing.B, run Run) {
	var page string
	for b.Loop() {
		page = runPage(b, run)
	}
	b.ReportMetric(float64(len(page))/1e6, "MB/page")
}
