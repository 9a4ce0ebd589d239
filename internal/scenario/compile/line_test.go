package compile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"heur/portfolio"
	"heur/tension"
)

func TestShapesOfLines(t *testing.T) {
	type figures struct {
		vehicles          int
		running, stopping float64
	}
	for line, want := range map[string]figures{
		"dwell: 1, stops: {X: , Y: 14, Z: 14, X: 29}":                                           {2, 114, 6},
		"dwell: 1, one_way: true, trains: 2, stops: [X, Y: 44, {station: X, run: 44}]":          {3, 176, 4},
		"dwell: 1, one_way: true, stops: {X: , Y: 20, X: 20}":                                   {1, 40, 20}, // it waits for its next round
		"dwell: 1, one_way: true, turnaround: 30, stops: {X: , Y: 9, Z: 3, Y: 3, X: 9}":         {1, 24, 3},
		"turnaround: 5, stops: {X: , Y: 30}, stops_back: {Z: , W: {run: 11, dwell: 2}, X: 10}":  {2, 51, 2},
		"stops: {X: , Y: {run: 5, dwell: 1, dwell_back: 3}, Z: 5}":                              {1, 20, 4},
		"between: [Z, X], dwell: 1, stops: {W: , X: 40, Y: 5, Z: 6, V: 40}":                     {1, 22, 2},
		"between: [X, Y], stops: {X: , Y: 5, Z: 40}, stops_back: {Z: , Y: 40, W: 3, X: 4}":      {1, 12, 0},
		"every: [10, 20], turnaround: 1, stops: {X: , Y: 5}":                                    {2, 40, 0},
		"every: [10, 20], every_back: [15, 15], turnaround: 1, stops: {X: , Y: {run: 1}, Z: 1}": {1, 16, 0},
	} {
		o := best(t, "period: 60\nvehicles: {price: 100}\nlines: {A: {passengers: 9, "+line+"}}")
		if got := (figures{o.Vehicles, o.Running, o.Stopping}); got != want {
			t.Errorf("%s: got %+v, want %+v", line, got, want)
		}
	}
}

func TestRidersSitThroughTheEndOfARing(t *testing.T) {
	const ring = "period: 60\nlines: {A: {one_way: true, passengers: 10, dwell: 1, stops: {X: , Y: 25, X: %s}}}"
	for end, want := range map[string]float64{"30": 30, "{run: 30, through: 2}": 6, "{run: 30, turnaround: 1}": 0} {
		if got := best(t, fmt.Sprintf(ring, end)).Cost; got != want {
			t.Errorf("X: %s costs %g, want %g", end, got, want)
		}
	}
	if found := solve(t, mustLoad(t, fmt.Sprintf(ring, "{run: 30, dwell: 1-3}"))); found.Status != portfolio.Infeasible {
		t.Errorf("a round of at most 59 min is %s", found.Status)
	}
}

func TestPeriodFollowsFromTheLines(t *testing.T) {
	p := mustLoad(t, `
resolution: 30s
defaults: {every: 7.5}
lines: {A: {stops: {X: , Y: 5}}, B: {every: [5, 15], stops: {X: , Y: 5}}, C: {every: [6, 6], stops: {X: , Y: 5}}}`)
	if got := fmt.Sprint(p.Network.Period, p.lines[0].trains, p.lines[1].trains, p.lines[2].trains); got != "120 8 6 10" {
		t.Errorf("the period and the trains are %s", got)
	}
}

func TestAVariantSetsTheFrequencyEitherWay(t *testing.T) {
	const base = `version: 1
period: 60
lines: {A: {trains: 2, stops: {X: , Y: 5}}, B: {every: [20, 40], every_back: [25, 35], stops: {X: , Y: 5}}}`
	p := mustLoad(t, "extends: base.yaml\nlines: {A: {every: 20}, B: {trains: 4}}", "base.yaml", base)
	if a, b := p.lines[0], p.lines[1]; a.trains != 3 || b.trains != 4 || b.legs[1].spacing != nil {
		t.Errorf("A has %d trains, and B %d with the gaps %v back", a.trains, b.trains, b.legs[1].spacing)
	}
}

func TestUnevenGaps(t *testing.T) {
	p := mustLoad(t, "period: 12\nlines: {A: {one_way: true, every: [3, 4, 5], tolerance: 1, stops: {X: , Y: 1}}}")
	agree(t, p, meaning{valid: func(v view) bool {
		d := v.departures("A>", "X")
		return v.until(d[0], d[1], 2) <= 4 && v.until(d[1], d[2], 3) <= 5 && v.until(d[2], d[0], 4) <= 6
	}})
}

func TestUnevenTurnarounds(t *testing.T) {
	for _, hi := range []int{4, 8} {
		p := mustLoad(t, fmt.Sprintf(`
period: 12
vehicles: {price: 1, max: 3}
lines: {A: {every: [2, 3, 7], every_back: [3, 4, 5], turnaround: 1-%d, stops: {X: , Y: 3}}}`, hi))
		vehicles := func(v view) int {
			there := v.standing(v.arrivals("A>", "Y"), v.departures("A<", "Y"), 1, hi)
			home := v.standing(v.arrivals("A<", "X"), v.departures("A>", "X"), 1, hi)
			if there < 0 || home < 0 {
				return 99
			}
			return (18 + there + home) / 12
		}
		agree(t, p, meaning{
			given: []tension.Kind{tension.Sync},
			valid: func(v view) bool { return vehicles(v) <= 3 },
			cost:  func(v view) float64 { return float64(vehicles(v)) },
		})
	}
}

func TestUnevenChanges(t *testing.T) {
	const lines = `
period: 12
lines: {A: {one_way: true, every: [5, 7], stops: {X: , H: 1}}, B: {one_way: true, every: [2, 3, 7], stops: {H: , Y: 1}}}
`
	waits := func(v view) (all []int) {
		for _, arrival := range v.arrivals("A>", "H") {
			wait := v.period
			for _, departure := range v.departures("B>", "H") {
				wait = min(wait, v.until(arrival, departure, 2)-2)
			}
			all = append(all, wait)
		}
		return all
	}
	given := []tension.Kind{tension.Sync}
	agree(t, mustLoad(t, lines+"changes: {time: 2-5, passengers: 2}"), meaning{
		given: given,
		valid: func(v view) bool { return slices.Max(waits(v)) <= 3 },
		cost:  func(v view) float64 { return float64(waits(v)[0] + waits(v)[1]) },
	})
	agree(t, mustLoad(t, lines+"connections: {c: {at: H, from: A, to: B, time: 2-3}}"), meaning{
		given: given,
		valid: func(v view) bool { return slices.Min(waits(v)) <= 1 },
		cost:  func(v view) float64 { return float64(slices.Min(waits(v))) },
	})
}

func TestFrequentLinesNeedFewActivities(t *testing.T) {
	p := mustLoad(t, "period: 120\nlines: {A: {one_way: true, trains: 40, stops: {X: , H: 1}}, B: {one_way: true, trains: 60, stops: {H: , Y: 1}}}")
	if got := len(slices.Concat(p.Changes[0].Ways...)); got != 120 {
		t.Errorf("the change has %d activities, not lcm(40, 60)", got)
	}
}

func TestRidersStayOnBoard(t *testing.T) {
	const through = `
period: 60
defaults: {%s}
lines: {W: {stops: {X: , H: 10}}, E: {stops: {H: , Y: 10}}}
changes: {time: 5, passengers: 100, within: 0}
turnarounds: %s`
	const fixed = "{on: {at: H, from: [W, E], to: [E, W], flexible: false, time: %s}}"
	const flexible = "{east: {at: H, from: W, to: E, time: %[1]s}, west: {at: H, from: E, to: W, time: %[1]s}}"
	for _, trains := range []string{"trains: 1", "trains: 3", "every: [25, 35]", "trains: 2, tolerance: 1"} {
		for _, turns := range []string{fmt.Sprintf(fixed, "1-1"), fmt.Sprintf(fixed, "2"), fmt.Sprintf(flexible, "1-1")} {
			if o := best(t, fmt.Sprintf(through, trains, turns)); o.Cost != 0 || o.Changes != 2 {
				t.Errorf("%s, %s: %d changes cost %g", trains, turns, o.Changes, o.Cost)
			}
		}
	}
	pool := mustLoad(t, fmt.Sprintf(through, "", "{pool: {at: H, from: [W, E], time: 1}}"))
	wantAll(t, fmt.Sprint(pool.Warnings), "counts as a change even where the vehicle runs on")
}

func TestOneWayLinesShareVehicles(t *testing.T) {
	const lines = `
period: 60
defaults: {trains: 2}
lines: {Up: {one_way: true, stops: {X: , Y: 40}}, Down: {one_way: true, stops: {Z: , X: 35}}}
vehicles: {max: %d}
turnarounds:
  top: {at: Y, to_station: Z, from: Up, to: Down, time: 5}
`
	const foot = "  foot: {from: Down, to: Up, time: 5}"
	wantAll(t, fmt.Sprint(mustLoad(t, fmt.Sprintf(lines, 2)).Warnings), "scenario.yaml:5: the cap on the fleet leaves out Up and Down")
	if found := solve(t, mustLoad(t, fmt.Sprintf(lines, 2)+foot)); found.Status != portfolio.Infeasible {
		t.Errorf("two rounds of 85 min with 2 vehicles are %s", found.Status)
	}
	if o := best(t, fmt.Sprintf(lines, 3)+foot); o.Vehicles != 3 {
		t.Errorf("%d vehicles", o.Vehicles)
	}
}

func TestSingleTrainsRunOn(t *testing.T) {
	o := best(t, `
period: 60
vehicles: {price: 1}
lines: {A: {trains: 2, stops: {H: , X: 10}}, B: {stops: {H: , Y: 5}}}
turnarounds: {swap: {at: H, from: [A train 1, B], to: [B, A train 2], flexible: false, time: 0}}`)
	if o.Vehicles != 1 || len(o.Circulations[0].Trips) != 6 {
		t.Errorf("circulations: %+v", o.Circulations)
	}
}

func TestNamesOfCallsAndDirections(t *testing.T) {
	const lines = `
period: 60
lines:
  Loop: {one_way: true, stops: {W: , "X ": 3, Y: 4, "X ": 5, Z: 6}}
  Ring: {stops: {P: , Q: 3, R: 4, S: 5, P: 6}}
  Odd: {stops: {P: , Q: 3, R: 4}, stops_back: {R: , "Gate #2": 3, P: 4}}
windows: {w: {%s, time: 0}}`
	for event, want := range map[string]string{
		"departure: Loop, at: X#2":             "departure of Loop to Z at X #2",
		"departure: Loop, at: X":               `write "X #1" or "X #2"`,
		"departure: Loop, at: X#3":             "has no departure at X #3",
		"departure: Ring via S, at: P":         "departure of Ring to P via S at P",
		"departure: Ring to S, at: R":          "departure of Ring to P via Q at R",
		"arrival: Ring from S, at: R":          "arrival of Ring to P via S at R",
		"arrival: Ring to P via Q, at: P":      "arrival of Ring to P via Q at P",
		"departure: Ring back, at: Q":          "departure of Ring to P via S at Q",
		"departure: Ring to R, at: P":          "may be either direction",
		`departure: Odd, at: "Gate #2"`:        "departure of Odd to P at Gate #2",
		`departure: "Odd to Gate #2", at: R`:   "departure of Odd to P at R",
		`departure: "Odd to Gate #2", at: "Q"`: "is not a direction at Q",
	} {
		p, err := load(t, fmt.Sprintf(lines, event))
		got := fmt.Sprint(err)
		if err == nil {
			got = p.Labels.Requirements[len(p.Network.Activities)-1].Text
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", event, got, want)
		}
	}
}

func TestWalksAndClosedDoors(t *testing.T) {
	p := mustLoad(t, `
period: 60
lines:
  A: {stops: {X: , H: {run: 5, alight: false, alight_back: true, board_back: false}, Y: 5}}
  B: {stops: {H: , Z: 5}}
  C: {stops: {V: , W: 5}}
changes: {generate: true, list: [{at: Z, to_station: V, from: B, to: C, time: 4}]}`)
	var got []string
	for _, c := range p.changes {
		got = append(got, c.String())
	}
	want := []string{
		"the change at Z from B from H to C to W at V",
		"the change at H from A from Y to B to Z",
		"the change at H from B from Z to A to Y",
	}
	if !slices.Equal(got, want) {
		t.Errorf("changes: %q", got)
	}
	closed := slices.DeleteFunc(slices.Clone(p.Network.Events), func(e tension.Event) bool { return !e.Closed })
	if len(closed) != 2 || closed[0].Kind != tension.Arrival || closed[1].Direction != "<" {
		t.Errorf("closed events: %+v", closed)
	}
}

func TestStationsAndLinesAreLabelled(t *testing.T) {
	p := mustLoad(t, `
period: 60
stations: stations.csv
lines: {A: {route: "7", colour: E30613, mode: tram, stops: {s2: , Y: {run: 5, platform: 1, platform_back: 2}}}}`,
		"stations.csv", "station;lat;lon;id\nX;47,5;-7,25;s1|s2\nY;;;\nUnserved;;;\n")
	x, a := p.Labels.Stations["X"], p.Labels.Lines["A"]
	got := fmt.Sprintln(x.Lat, x.Lon, x.Located, p.Labels.Stations["Y"].Located, a.Route, a.Colour, a.Mode, a.Towards, p.Labels.Platforms)
	if want := "47.5 -7.25 true false 7 #E30613 tram map[<:X >:Y] map[1:1 2:2]\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestMistakesInLines(t *testing.T) {
	const stops = "stops: {X: , Y: 5}"
	for text, want := range map[string]string{
		"lines: {A: {every: 20, " + stops + "}, B: {" + stops + "}}":                           `give "every" for each line, which B lacks`,
		"period: 60\nlines: {A: {every: 40, " + stops + "}}":                                   `set "period: 120"`,
		"period: 60\nlines: {A: {every: [0, 60], " + stops + "}}":                              "must be more than 0",
		"period: 60\nlines: {A: {every: 20, trains: 2, " + stops + "}}":                        "keep one of the two keys",
		"period: 60\nlines: {A: {every: 20, every_back: 30, " + stops + "}}":                   "3 trains out but 2 back",
		"period: 60\nlines: {A: {every: [4, 56], tolerance: 2, " + stops + "}}":                "less than half the shortest gap",
		"lines: {A: {every: 997, " + stops + "}, B: {every: 991, " + stops + "}}":              "repeat together only after",
		"period: 60\nlines: {A: {one_way: true, symmetry: true, " + stops + "}}":               "cannot be symmetric",
		"period: 60\nsymmetry: {every: 45}\nlines: {A: {" + stops + "}}":                       "does not fit a period",
		"period: 60\nlines: {A: {between: [X, Q], " + stops + "}}":                             `has no station "Q"`,
		"period: 60\nlines: {A: {colour: red, " + stops + "}}":                                 "six hexadecimal digits",
		"period: 60\nstations: {X: {lat: 4}, Y: }\nlines: {A: {" + stops + "}}":                "only one of two coordinates",
		"period: 60\nstations: {X: {id: a}, Y: {id: a}}\nlines: {A: {" + stops + "}}":          "the same id",
		"period: 60\nlines: {A: {" + stops + ", stops_back: {Y: , X: {run: 5, run_back: 6}}}}": "a value for the way back",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "scenario.yaml:") {
			t.Errorf("%s\ngot:  %v\nwant: %s", text, err, want)
		}
	}
}

func TestRoutedRidersStayInTheirVehicle(t *testing.T) {
	const ring = `
period: 60
lines: {A: {one_way: true, trains: 2, dwell: 1, stops: {X: , Y: 29, Z: 29, X: 29}}}
demand: [{origin: Z, destination: Y, passengers: 1}]`
	o := best(t, ring)
	if want := 14.5 + 29 + 1 + 29; o.Cost != want {
		t.Errorf("the journey across the end of the ring costs %g, want %g", o.Cost, want)
	}
}

func TestConnectionsOfSingleTrains(t *testing.T) {
	p := mustLoad(t, `
period: 12
lines: {A: {one_way: true, every: [5, 7], stops: {X: , H: 1}}, B: {one_way: true, trains: 3, stops: {H: , Y: 1}}}
connections:
  named: {at: H, from: A train 2, to: B to Y train 3, time: 1-6}
  any: {at: H, from: A train 1, to: B, time: 1-2}`)
	agree(t, p, meaning{given: []tension.Kind{tension.Sync}, valid: func(v view) bool {
		arrivals, departures := v.arrivals("A>", "H"), v.departures("B>", "H")
		return v.until(arrivals[1], departures[2], 1) <= 6 && v.count(arrivals[:1], departures, 1, 2) == 1
	}})
}
