package compile

import (
	"fmt"
	"strings"
	"testing"

	"heur/portfolio"
	"heur/tension"
)

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from: %s", part, text)
		}
	}
}

// twiceHourly is the line of Kroon et al., section 3.1.
const twiceHourly = `
period: 60
defaults: {turnaround: 10-25, passengers: 0}
vehicles: {price: 1000}
lines:
  AB: {trains: 2, flexible: %v, stops: {A: , B: 35-40}}
`

func TestKroonFlexibleTurnaroundSavesAVehicle(t *testing.T) {
	for flexible, want := range map[bool]int{false: 4, true: 3} {
		if got := best(t, fmt.Sprintf(twiceHourly, flexible)).Vehicles; got != want {
			t.Errorf("flexible %v: %d vehicles, want %d", flexible, got, want)
		}
	}
}

func TestKroonConnectionsTradeAgainstAVehicle(t *testing.T) {
	const branch = `  BC: {stops: {B: , C: 45}}
connections:
  out: {at: B, from: AB, to: BC, time: 5-15}
  back: {at: B, from: BC, to: AB, time: 5-15}`
	for flexible, want := range map[bool]struct {
		vehicles int
		minutes  float64
	}{false: {4 + 2, 5 + 5}, true: {3 + 2, 20}} {
		if o := best(t, fmt.Sprintf(twiceHourly, flexible)+branch); o.Vehicles != want.vehicles || o.WeightedDuration != want.minutes {
			t.Errorf("flexible %v: %d vehicles and %g minutes, want %v", flexible, o.Vehicles, o.WeightedDuration, want)
		}
	}
}

func TestFixedDeparturesCostAVehicle(t *testing.T) {
	const line = `
period: 60
lines: {ICE: {stops: {Frankfurt: {turnaround: 45}, Amsterdam: {run: 235, turnaround: 60}}}}
vehicles: {price: 1}
`
	const fixed = "windows: {f: {departure: ICE, at: Frankfurt, time: 0}, a: {departure: ICE, at: Amsterdam, time: %d}}"
	for more, want := range map[string]int{"": 10, fmt.Sprintf(fixed, 0): 10, fmt.Sprintf(fixed, 30): 11} {
		if got := best(t, line+more).Vehicles; got != want {
			t.Errorf("%s: %d vehicles, want %d", more, got, want)
		}
	}
}

// Liebchen and Möhring, Theorem 2: the two single tracks leave 3 minutes of slack to the two directions.
func TestSymmetryCanNeedHalfUnits(t *testing.T) {
	const line = `
period: 20
lines: {L: {dwell: 1-2, stops: {W: , A: 9, B: 8, E: 8}}}
single_tracks:
  west: {track: [W, A], crossing: 1}
  east: {track: [B, E], crossing: 2}
`
	if o := best(t, line); o.WeightedSlack != 3 {
		t.Errorf("without symmetry the slack is %g", o.WeightedSlack)
	}
	for _, axis := range []string{"0", "0:30"} {
		p := mustLoad(t, line+"symmetry: "+axis)
		found := solve(t, p)
		if found.Status != portfolio.Infeasible {
			t.Fatalf("axis %s: the status in whole minutes is %s", axis, found.Status)
		}
		wantAll(t, fmt.Sprint(p.Labels.Explain(found.Conflict.Activities)), "is single")
		if o := best(t, line+"resolution: 30s\nsymmetry: "+axis); o.WeightedSlack != 3 {
			t.Errorf("axis %s: in half minutes the slack is %g", axis, o.WeightedSlack)
		}
	}
}

func TestKroonSixTrainsMeetFourTwice(t *testing.T) {
	p := mustLoad(t, feeder(120, 6, 1, 4, 1)+"connections: {c: {at: H, from: A, to: B, time: 6-9}}")
	// But for the numbering of the trains, the first departure is early in the period.
	p.Network.Activities = append(p.Network.Activities, tension.Activity{Kind: tension.Sync, Head: p.lines[1].legs[0].first().departures[0], Upper: 11})
	agree(t, p, meaning{given: []tension.Kind{tension.Sync}, valid: func(v view) bool { return connecting(v, 6, 9) == 2 }})
}

func TestKroonCondition25(t *testing.T) {
	_, err := load(t, feeder(60, 3, 2, 2, 2)+"connections: {c: {at: H, from: A, to: B, time: 3-5}}")
	wantAll(t, fmt.Sprint(err), "scenario.yaml:6:", "condition 25", "3 × (2 + 2) + 2 = 14 min", "60 / 6 = 10 min")

	// Proposition 5.4: these times keep the construction's bounds, but have no connection.
	v, arrivals, departures := view{period: 60}, []int{14, 34, 54}, []int{3, 31}
	allowed := clock{period: 60}.connectionWindows(link{series{events: arrivals, tolerance: 2}, series{events: departures, tolerance: 2}}, window{3, 5})
	for arrival, departure := range product(arrivals, departures) {
		if !(clause{0, 1, allowed}).holds(tension.Timetable{arrival, departure}, 60) {
			t.Errorf("the construction refuses %d to %d", arrival, departure)
		}
	}
	if n := v.count(arrivals, departures, 3, 5); n != 0 {
		t.Errorf("there are %d connections", n)
	}
}

func TestTheorem3(t *testing.T) {
	_, err := load(t, `
period: 60
lines: {A: {trains: 2, stops: {P: , H: 9}}, B: {trains: 2, stops: {H: , R: 9}}}
matchings: {m: {at: H, from: A, to: B, headway: 21, dwell: 0-3}}`)
	wantAll(t, fmt.Sprint(err), "scenario.yaml:4:", "Theorem 3", "3 min wide", "3 × 21 − 60 = 3 min")
}
