package compile

import (
	"fmt"
	"slices"
	"testing"

	"heur/internal/scenario/describe"
	"heur/portfolio"
	"heur/tension"
)

func TestFixedTurnarounds(t *testing.T) {
	p := mustLoad(t, `
period: 12
lines: {A: {trains: 2, tolerance: 1, flexible: false, turnaround: 1-9, buffer: 1, stops: {X: {turnaround: 3}, Y: 5}}}
vehicles: {price: 10}`)
	atY := func(v view, k int) int { return v.until(v.arrivals("A>", "Y")[k], v.departures("A<", "Y")[k], 2) }
	atX := func(v view, k int) int { return v.until(v.arrivals("A<", "X")[k], v.departures("A>", "X")[k], 4) }
	agree(t, p, meaning{
		given: spreadGiven,
		valid: func(v view) bool { return atY(v, 0) <= 9 && atY(v, 1) <= 9 },
		cost:  func(v view) float64 { return 10 * float64(4*5+atX(v, 0)+atX(v, 1)+atY(v, 0)+atY(v, 1)) / 12 },
	})
}

func TestFlexibleTurnarounds(t *testing.T) {
	for _, c := range []struct{ period, trains, tolerance, lo, hi int }{{12, 2, 0, 2, 5}, {12, 3, 0, 5, 7}, {24, 2, 1, 3, 8}, {30, 3, 1, 14, 17}} {
		p := mustLoad(t, fmt.Sprintf("period: %d\nlines: {A: {trains: %d, tolerance: %d, stops: {X: {turnaround: %d-%d}, Y: {run: 4, turnaround: %[4]d-%[5]d}}}}\nvehicles: {price: 10}",
			c.period, c.trains, c.tolerance, c.lo, c.hi))
		atX := func(v view) int { return v.standing(v.arrivals("A<", "X"), v.departures("A>", "X"), c.lo, c.hi) }
		atY := func(v view) int { return v.standing(v.arrivals("A>", "Y"), v.departures("A<", "Y"), c.lo, c.hi) }
		agree(t, p, meaning{
			given: spreadGiven,
			valid: func(v view) bool { return atX(v) >= 0 && atY(v) >= 0 },
			cost:  func(v view) float64 { return 10 * float64(2*4*c.trains+atX(v)+atY(v)) / float64(c.period) },
		})
	}
}

const sharedTerminus = `
period: 12
defaults: {turnaround: 1}
lines: {A: {stops: {X: , H: 2}}, B: {stops: {Y: , H: 5}}}
changes: {generate: false}
`

func atH(v view) (arrivals, departures []int) {
	return []int{v.arr("A>", "H"), v.arr("B>", "H")}, []int{v.dep("A<", "H"), v.dep("B<", "H")}
}

// fleetWith returns the vehicles of sharedTerminus if they stand at H for so long.
func fleetWith(v view, standing int) int {
	return (2*2 + 2*5 + standing + v.until(v.arr("A<", "X"), v.dep("A>", "X"), 1) + v.until(v.arr("B<", "Y"), v.dep("B>", "Y"), 1)) / 12
}

func TestFixedTurnaroundsBetweenLines(t *testing.T) {
	p := mustLoad(t, sharedTerminus+`vehicles: {price: 1}
turnarounds: {swap: {at: H, from: [A, B], to: [B, A], time: 2-6, flexible: false}}`)
	toB := func(v view) int { return v.until(v.arr("A>", "H"), v.dep("B<", "H"), 2) }
	toA := func(v view) int { return v.until(v.arr("B>", "H"), v.dep("A<", "H"), 2) }
	agree(t, p, meaning{
		valid: func(v view) bool { return toA(v) <= 6 && toB(v) <= 6 },
		cost:  func(v view) float64 { return float64(fleetWith(v, toA(v)+toB(v))) },
	})
}

func TestFlexibleTurnaroundsBetweenLines(t *testing.T) {
	standing := func(v view, hi int) int {
		arrivals, departures := atH(v)
		return v.standing(arrivals, departures, 2, hi)
	}
	agree(t, mustLoad(t, sharedTerminus+"turnarounds: {pool: {at: H, from: [A, B], time: 2}}"), meaning{
		also: func(v view, o *describe.Outcome) bool { return o.Vehicles == fleetWith(v, standing(v, 99)) },
	})
	agree(t, mustLoad(t, sharedTerminus+"vehicles: {price: 1}\nturnarounds: {pool: {at: H, from: [A, B], time: 2-5, tolerance: 0}}"), meaning{
		valid: func(v view) bool {
			arrivals, departures := atH(v)
			return v.gap(arrivals[0], arrivals[1]) == 6 && v.gap(departures[0], departures[1]) == 6 && standing(v, 5) >= 0
		},
		cost: func(v view) float64 { return float64(fleetWith(v, standing(v, 5))) },
	})
}

func TestSpreadInAnyOrder(t *testing.T) {
	b := newBuilder(mustLoad(t, "period: 15\nlines: {A: {stops: {X: , Y: 1}}}").scenario)
	var events []int
	for range 4 {
		events = append(events, b.event(tension.Source{}, tension.Event{Line: "A", Stop: "X", Kind: tension.Departure}))
	}
	b.spreadInAnyOrder(&requirement{}, series{events: events, tolerance: 1})
	agree(t, b.Plan, meaning{valid: func(v view) bool {
		times := slices.Sorted(slices.Values(v.departures("A", "X")))
		for k := range times {
			for l := range k {
				if off := 4*(times[k]-times[l]) - 15*(k-l); off < -4 || off > 4 {
					return false
				}
			}
		}
		return true
	}})
}

func TestCapOnTheFleet(t *testing.T) {
	agree(t, mustLoad(t, sharedTerminus+"vehicles: {max: 3}"), meaning{valid: func(v view) bool {
		arrivals, departures := atH(v)
		return fleetWith(v, v.until(arrivals[0], departures[0], 1)+v.until(arrivals[1], departures[1], 1)) <= 3
	}})
}

func TestMatching(t *testing.T) {
	for _, c := range []struct{ period, headway, longest int }{{8, 3, 1}, {11, 5, 4}} {
		p := mustLoad(t, fmt.Sprintf(`
period: %d
lines: {A: {stops: {P: , H: 1}}, B: {stops: {Q: , H: 1}}, C: {stops: {H: , R: 1}}, D: {stops: {H: , S: 1}}}
changes: {generate: false}
matchings: {m: {at: H, from: [A, B], to: [C, D], headway: %d, dwell: 1-%d, passengers: {A: {D: 4}}}}`, c.period, c.headway, c.longest))
		// Tie the way back to the first event, so that the enumeration is over the way there.
		n := p.Network
		for e, event := range n.Events {
			if time, ok := map[string]int{"Carrival": 0, "Darrival": c.headway, "Adeparture": 1, "Bdeparture": c.headway + 1}[event.Line+string(event.Kind)]; ok && event.Stop == "H" {
				n.Activities = append(n.Activities, tension.Activity{Kind: tension.Sync, Head: e, Lower: time, Upper: time})
			}
		}
		agree(t, p, meaning{
			given: spreadGiven,
			valid: func(v view) bool {
				arrivals, departures := []int{v.arr("A>", "H"), v.arr("B>", "H")}, []int{v.dep("C>", "H"), v.dep("D>", "H")}
				return v.gap(arrivals[0], arrivals[1]) >= c.headway && v.gap(departures[0], departures[1]) >= c.headway && v.standing(arrivals, departures, 1, c.longest) >= 0
			},
			cost: func(v view) float64 {
				return float64(4 * (v.until(v.arr("A>", "H"), v.dep("D>", "H"), 1) - 1 + c.period - c.headway))
			},
			also: func(v view, o *describe.Outcome) bool {
				return (v.until(v.arr("A>", "H"), v.dep("D>", "H"), 1) <= c.longest) == (o.Choices[0].Text == "A from P runs on at H as D to S")
			},
		})
	}
}

// twoShuttles needs 2 vehicles at the least, and 4 for changes without a wait.
const twoShuttles = `
period: 20
defaults: {turnaround: 2}
lines: {A: {stops: {X: , H: 8}}, B: {stops: {Y: , H: 8}}}
changes: {time: 3, passengers: 10}
`

func TestSolveKeepsTheCap(t *testing.T) {
	free := best(t, twoShuttles)
	capped := best(t, twoShuttles+"vehicles: {max: 2}")
	if free.Vehicles <= 2 || free.Cost != 0 || capped.Vehicles != 2 || capped.Cost != 180 {
		t.Errorf("without the cap %d vehicles at cost %g, with it %d at %g", free.Vehicles, free.Cost, capped.Vehicles, capped.Cost)
	}
}

func TestSolveProvesACapTooLow(t *testing.T) {
	for _, more := range []string{
		"vehicles: {max: 1}",
		"vehicles: {max: 2}\nintervals: {i: {from: {arrival: A, at: H}, to: {departure: A, at: H}, time: 5}}",
	} {
		p := mustLoad(t, twoShuttles+more)
		found := solve(t, p)
		if found.Status != portfolio.Infeasible {
			t.Fatalf("%s: the status is %s", more, found.Status)
		}
		reasons := p.Labels.Explain(found.Conflict.Activities)
		for _, k := range found.Conflict.Limits {
			reasons = append(reasons, fmt.Sprintf("%s: %s", p.Network.Limits[k].Source, p.Network.Limits[k].Name))
		}
		wantAll(t, fmt.Sprint(reasons), "scenario.yaml:6: the fleet has at most")
	}
}

func TestSolvePaysForASharedTrackOnce(t *testing.T) {
	// The busy line gains 2 × 5 × 10 and the quiet one 2 × 5 × 1, so each line's half of the price is worth it to the busy one only.
	const scenario = `
period: 60
lines: {Busy: {passengers: 10, stops: {X: , Y: 20}}, Quiet: {stops: {X: , Y: 20}}}
new_tracks: {n: {track: [X, Y], run: 15, price: %d}}`
	for price, want := range map[int]float64{100: 100, 120: 110} {
		if o := best(t, fmt.Sprintf(scenario, price)); o.Cost != want || o.Choices[0].Taken != (price < 110) {
			t.Errorf("at a price of %d: cost %g, want %g; %+v", price, o.Cost, want, o.Choices)
		}
	}
}
