package compile

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"heur/internal/cyclic"
	"heur/internal/testnet"
	"heur/portfolio"
	"heur/tension"

	"pgregory.net/rapid"
)

const twoLines = `
period: 60
lines:
  Red: {trains: 2, stops: {Harbour: , Central: 10, Airport: 12}}
  Blue: {stops: {Central: , Hilltop: 20}}
`

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		twoLines + "headway: {}":                                                              `:6: unknown key "headway"; did you mean "headways"?`,
		twoLines + "hubs: {Centrall: 3}":                                                      `:6: no line serves a station "Centrall"; did you mean "Central"?`,
		twoLines + "stations: [Harbour, Central, Airport, Hill Top]":                          `:5: unknown station "Hilltop"; did you mean "Hill Top"?`,
		twoLines + "windows: {w: {departure: Rad to Airport, at: Central, time: 0}}":          `unknown line "Rad"; did you mean "Red"?`,
		twoLines + "windows: {w: {departure: Red to Airprt, at: Central, time: 0}}":           `line Red has no station "Airprt"; did you mean "Airport"?`,
		twoLines + "windows: {w: {departure: Red, at: Central, time: 0}}":                     `Write "Red to Airport" or "Red to Harbour"`,
		twoLines + "windows: {w: {departure: Red to Airport, at: Airport, time: 0}}":          "has no departure at Airport",
		twoLines + "windows: {w: {at: Central, time: 0}}":                                     `either "arrival" or "departure"`,
		twoLines + "windows: {w: {departure: Blue, at: Central, time: []}}":                   "the list of times is empty",
		twoLines + "changes: {time: 2.5}":                                                     `:6: 2.5 min is not a multiple of the resolution, 1 min; round it, or set "resolution: 30s"`,
		twoLines + "changes: {time: 8-3}":                                                     "ends before it starts",
		twoLines + "changes: {passengers: -1}":                                                "-1 is not between 0 and",
		twoLines + "changes: {list: missing.csv}":                                             ":6: cannot read the table",
		twoLines + "changes: {list: [{at: Central, from: Red, to: Blue, time: 2-5}]}":         `only 1 can connect; state it under "connections"`,
		twoLines + "changes: {list: [{at: Central, from: Blue, to: Red, price: 5}]}":          "a price needs a longest time",
		twoLines + "changes: {list: [{at: Central, from: Red, to: Red}]}":                     "is no change",
		twoLines + "headways: {h: {track: [Harbour, Hilltop], time: 2}}":                      "none of the lines runs between Harbour and Hilltop",
		twoLines + "headways: {h: {track: [Harbour, Central], lines: Blue, time: 2}}":         "Blue does not run on this track",
		twoLines + "turnarounds: {t: {at: Central, from: Blue, to: Red, time: 2}}":            "line Red does not end at Central",
		twoLines + "new_tracks: {n: {track: [Central, Hilltop], run: 20, price: 1}}":          "must be faster than the old one",
		twoLines + "symmetry: 10s":                                                            "multiple of half the resolution",
		twoLines + "defaults: {tolerance: 15}":                                                "less than half their interval",
		sharedTerminus + "turnarounds: {t: {at: H, from: A, to: B, time: 2}}":                 "none come to run A to X",
		sharedTerminus + "turnarounds: {t: {at: H, from: [A, B], to: B, time: 2}}":            "2 trains arrive, but 1 leave",
		sharedTerminus + "turnarounds: {t: {at: H, from: [A, B], time: 2-5}}":                 "only if their trains are evenly spread",
		"period: 60\nlines: {A: {stops: {X: 5, Y: 5}}}":                                       "X on line A is the first stop",
		"period: 60\nlines: {A: {stops: {X: , Y: }}}":                                         "needs the running time from X",
		"period: 60\nlines: {A: {stops: [X, {Y: 3, Z: 4}]}}":                                  "one stop for each item",
		"period: 60\nlines: {A: {trains: 7, stops: {X: , Y: 5}}}":                             "7 trains do not divide a period of 60 min",
		"period: 60\nlines: {A: {trains: 99999999999, stops: {X: , Y: 5}}}":                   "a line has 1 to 120 trains",
		"period: 60\nlines: {A: {stops: {X: , Y: 0-1}}}\nsingle_tracks: {s: {track: [X, Y]}}": "varies too much",
		"period: 1\nlines: {A: {stops: {X: , Y: 5}}}":                                         "the period must be 2 to",
		"period: 60\nlines: {}":                                                               "no lines",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "scenario.yaml:") {
			t.Errorf("%s\ngot:  %v\nwant: %s", text, err, want)
		}
	}
}

func TestHugeScenarioIsRefused(t *testing.T) {
	var lines strings.Builder
	for i := range 20 {
		fmt.Fprintf(&lines, "  L%d: {trains: 120, stops: {X: , Y: 1}}\n", i)
	}
	_, err := load(t, "period: 120\ndefaults: {flexible: false}\nchanges: {generate: false}\nbalances: {b: {track: [X, Y]}}\nlines:\n"+lines.String())
	wantAll(t, fmt.Sprint(err), "scenario.yaml:5: ", "more than the limit")
}

func TestStationsThatLookAlike(t *testing.T) {
	p := mustLoad(t, twoLines+"  Green: {stops: {Centarl: , Dock 1: 3, Dock 2: 3}}\n  Grey: {stops: {Dock 3: , Airport: 5}}")
	if len(p.Warnings) != 1 {
		t.Fatalf("warnings: %q", p.Warnings)
	}
	wantAll(t, p.Warnings[0], `scenario.yaml:6: "Central" and "Centarl"`)
}

func TestTablesGiveTheSameNetwork(t *testing.T) {
	inPlace := mustLoad(t, `
period: 10
resolution: 30s
lines: {A: {stops: {X: , Süd: {run: 2.5, dwell: 0.5-1, passengers: 1.5}, Z: 3}}, B: {stops: {Süd: , Q: 4}}}
changes: {list: [{at: Süd, from: A from X, to: B, passengers: 20}]}`)
	inTables := mustLoad(t, `
period: 10
resolution: 30s
lines: {A: {stops: a.csv}, B: {stops: {Süd: , Q: 4}}}
changes: {list: changes.csv}`,
		"a.csv", "Line A\r\nStation;Dwell;Run (min);Passengers;Note\r\nX;;;;\r\nS\xfcd;0,5..1;2:30;1,5;busy\r\n\r\nZ;;3;;\r\n",
		"changes.csv", "at,from,to,passengers\nSüd,A from X,B,20\n")
	same := func(x, y tension.Activity) bool { x.Source = y.Source; return x == y }
	if !slices.EqualFunc(inPlace.Network.Activities, inTables.Network.Activities, same) || !slices.Equal(inPlace.Network.Events, inTables.Network.Events) {
		t.Errorf("in place: %+v\nin tables: %+v", inPlace.Network, inTables.Network)
	}
	wantAll(t, fmt.Sprint(inTables.Labels.Explain([]int{0}), inTables.Files), "a.csv:4: A runs from X to Süd in 2.5 min", "a.csv", "changes.csv")
}

func TestMistakesInTables(t *testing.T) {
	for table, want := range map[string]string{
		"station,run,dwel\nX,,\nY,3,\n":   `a.csv:1: unknown column "dwel"; did you mean "dwell"?`,
		"X,\nY,3,1\n":                     "header",
		"station,run\n":                   "a.csv: the table has no rows",
		"station,run (s)\nX,\nY,90\n":     `a.csv:1: column "run (s)": a bare number is minutes`,
		"station,run\nX,\nY,3\nTotal,3\n": "a.csv:4: \"Total\" looks like a row of totals",
		"station,run\nX,\nY,soon\n":       `a.csv:3: "soon" is not a time`,
		"station,run,pass\nX,\nY,3,hm\n":  `a.csv:3: pass "hm" is neither true nor false`,
	} {
		_, err := load(t, "period: 60\nlines: {A: {stops: a.csv}}", "a.csv", table)
		wantAll(t, fmt.Sprint(err), want)
	}
}

func TestConflictNamesTheFewRequirements(t *testing.T) {
	p := mustLoad(t, twoLines+`windows:
  early: {departure: Blue, at: Central, time: 0}
  late: {arrival: Blue, at: Hilltop, time: 25-30}
  harmless: {departure: Red, at: Harbour, time: 7}`)
	found := solve(t, p)
	if found.Status != portfolio.Infeasible {
		t.Fatalf("the status is %s", found.Status)
	}
	want := []string{
		"scenario.yaml:5: Blue runs from Central to Hilltop in 20 min",
		"scenario.yaml:7: the departure of Blue to Hilltop at Central is at minute 0 (early)",
		"scenario.yaml:8: the arrival of Blue from Central at Hilltop is at minute 25-30 (late)",
	}
	if got := p.Labels.Explain(found.Conflict.Activities); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAnImpossibleRequirementSaysWhy(t *testing.T) {
	const lines = "period: 20\nlines: {A: {stops: {X: , Y: 3}}, B: {stops: {X: , Y: 18}}}\n"
	for requirement, want := range map[string]string{
		"single_tracks: {s: {track: [X, Y], lines: B, crossing: 1}}": "block it for 38 min of the period's 20",
		"headways: {h: {track: [X, Y], time: 3}}":                    "one would overtake another",
	} {
		p := mustLoad(t, lines+requirement)
		wantAll(t, fmt.Sprint(p.Labels.Explain(solve(t, p).Conflict.Activities)), want)
	}
}

func TestAnswerInWordsAndAsATable(t *testing.T) {
	const line = `
period: 10
resolution: 30s
lines: {"=A": {trains: 2, turnaround: 1, stops: {X: , Y: 3.5}}}
windows:
  out: {departure: =A, at: X, time: 2}
  back: {departure: =A, at: Y, time: 1:30}
  wish: {arrival: =A, at: Y, time: 0, price: 4}
`
	p := mustLoad(t, line)
	timetable := solve(t, p).Timetable
	var text strings.Builder
	p.Evaluate(timetable).WriteText(&text)
	wantAll(t, text.String(), "=A from X at 02 07, from Y at 01′30″ 06′30″", " 1 on =A: 2 trips",
		"scenario.yaml:8: the arrival of =A from X at Y is at minute 0 (wish); at a price of 4")

	if err := p.WriteTable("table.csv", timetable); err != nil {
		t.Fatal(err)
	}
	table, err := os.ReadFile("table.csv")
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, string(table), "line,towards,train,station,arrival,departure", "'=A,Y,1,X,,", ",X,,2", ",X,,7", ",Y,5.5,", ",Y,0.5,")
	again := mustLoad(t, line+"today: {timetable: table.csv, worse: 0}", "table.csv", string(table))
	if calls := again.scenario.Today.Timetable.List; len(calls) != 8 || calls[1].Line.Value != "=A" || calls[1].Arrival.Seconds%300 != 30 {
		t.Errorf("read back as %+v", calls)
	}
}

func TestIntersectionEqualsUnion(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		period := rapid.IntRange(2, 12).Draw(t, "period")
		var union []window
		for range rapid.IntRange(1, 4).Draw(t, "windows") {
			union = append(union, window{0, rapid.IntRange(0, period).Draw(t, "span")}.shift(rapid.IntRange(-20, 20).Draw(t, "start")))
		}
		for time := range period {
			outside := func(w window) bool { return cyclic.Mod(time-w.lo, period) > w.span() }
			inUnion := slices.ContainsFunc(union, func(w window) bool { return !outside(w) })
			if common := intersection(union, period); inUnion == slices.ContainsFunc(common, outside) {
				t.Fatalf("%v and %v differ at %d", union, common, time)
			}
		}
	})
}
