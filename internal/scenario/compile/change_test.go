package compile

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"heur/internal/cyclic"
	"heur/internal/scenario/describe"
)

// feeder has n trains arriving at H and m leaving, each with a tolerance.
func feeder(period, n, delta, m, eta int) string {
	return fmt.Sprintf(`
period: %d
lines:
  A: {one_way: true, trains: %d, tolerance: %d, stops: {X: , H: 1}}
  B: {one_way: true, trains: %d, tolerance: %d, stops: {H: , Y: 1}}
`, period, n, delta, m, eta)
}

func connecting(v view, lo, hi int) int {
	return v.count(v.arrivals("A>", "H"), v.departures("B>", "H"), lo, hi)
}

func waits(v view, least int) []int {
	var all []int
	for _, arrival := range v.arrivals("A>", "H") {
		wait := 0
		for v.count([]int{arrival}, v.departures("B>", "H"), least, least+wait) == 0 {
			wait++
		}
		all = append(all, wait)
	}
	slices.Sort(all)
	return all
}

func mean(values []int) float64 {
	sum := 0
	for _, value := range values {
		sum += value
	}
	return float64(sum) / float64(len(values))
}

func TestChangingPassengersTakeTheNextTrain(t *testing.T) {
	for n, m := range product([]int{1, 2, 3, 4}, []int{1, 2, 3, 4}) {
		agree(t, mustLoad(t, feeder(24, n, 0, m, 0)+"changes: {time: 2, buffer: 1, passengers: 12}"), meaning{
			given: spreadGiven,
			cost:  func(v view) float64 { return 12 * mean(waits(v, 3)) },
		})
	}
}

func TestBoundedChange(t *testing.T) {
	agree(t, mustLoad(t, feeder(24, 2, 0, 4, 0)+"changes: {list: [{at: H, from: A, to: B, time: 2-5, buffer: 1}]}"), meaning{
		given: spreadGiven,
		valid: func(v view) bool { return slices.Max(waits(v, 3)) <= 2 },
	})
}

func TestFlexibleConnections(t *testing.T) {
	for _, c := range []struct{ period, n, delta, m, eta, width int }{
		{12, 1, 0, 1, 0, 3}, {24, 2, 0, 3, 0, 1}, {24, 4, 0, 2, 0, 3}, {24, 2, 1, 2, 1, 4}, {24, 2, 1, 1, 0, 5}, {48, 3, 1, 2, 1, 1}, {36, 3, 1, 3, 2, 2}, {25, 2, 1, 2, 1, 3},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			text := feeder(c.period, c.n, c.delta, c.m, c.eta) + fmt.Sprintf("connections:\n  c:\n    at: H\n    from: A\n    to: B\n    time: 2-%d\n", 2+c.width)
			promised := cyclic.GCD(c.n, c.m)
			hard := meaning{given: spreadGiven, valid: func(v view) bool { return connecting(v, 2, 2+c.width) >= promised }}
			if c.n == c.m || c.delta+c.eta == 0 {
				hard.cost = func(v view) float64 { return 6 * mean(waits(v, 2)[:promised]) }
			}
			agree(t, mustLoad(t, text+"    passengers: 6"), hard)
			agree(t, mustLoad(t, text+"    passengers: 0\n    price: 11"), meaning{
				given: spreadGiven,
				cost:  func(v view) float64 { return float64(11 * (promised - connecting(v, 2, 2+c.width))) },
			})
		})
	}
}

const twoChanges = `
period: 10
lines:
  A: {one_way: true, stops: {X: , H: 1}}
  B: {one_way: true, stops: {H: , Y: 1}}
  C: {one_way: true, stops: {H: , Z: 1}}
changes:
  time: 2
  buffer: 1
  list: [{at: H, from: A, to: C, passengers: 1}, {at: H, from: A, to: B, passengers: 5}]
`

func changeTo(v view, leg string) int { return v.until(v.arr("A>", "H"), v.dep(leg, "H"), 3) }

func TestAsManyShortWaitsAsPossible(t *testing.T) {
	waiting := func(v view) float64 { return float64(5*(changeTo(v, "B>")-3) + changeTo(v, "C>") - 3) }
	agree(t, mustLoad(t, twoChanges+"  within: {wait: 4, price: 100}"), meaning{cost: func(v view) float64 {
		return waiting(v) + price(100, changeTo(v, "B>") <= 7) + price(100, changeTo(v, "C>") <= 7)
	}})
	agree(t, mustLoad(t, twoChanges+"  within: 4\n  top: 1"), meaning{
		valid: func(v view) bool { return changeTo(v, "B>") <= 7 },
		also: func(v view, o *describe.Outcome) bool {
			return o.TopMeanWait == float64(changeTo(v, "B>")-3) && math.Abs(o.MeanWait-waiting(v)/6) < 1e-5
		},
	})
}

func TestNoWorseThanToday(t *testing.T) {
	const today = "line;towards;station;arrival;departure\nA;H;H;9;\nB;Y;H;;1\nC;Z;H;;4\nGone;Q;H;;7\n"
	agree(t, mustLoad(t, twoChanges+"today: {timetable: today.csv, worse: 2}", "today.csv", today), meaning{
		valid: func(v view) bool { return changeTo(v, "B>") <= 2+2 && changeTo(v, "C>") <= 5+2 },
	})
}

func TestGeneratedChanges(t *testing.T) {
	p := mustLoad(t, `
period: 60
lines:
  A: {stops: {P: , X: 5, Y: 5, Z: 5}}
  B: {stops: {X: , Y: 5, Z: 5, Q: 5}}
  C: {stops: {R: , Y: {run: 5, pass: true}, S: 5}}
changes: {generate: true, list: [{at: X, from: A, to: B, passengers: 9}]}`)
	var got []string
	for _, c := range p.changes {
		got = append(got, fmt.Sprint(c, " ", c.passengers))
	}
	want := []string{
		"the change at X from A from P to B to Q 9",
		"the change at X from B from Q to A to P 1",
		"the change at Z from A from P to B to Q 1",
		"the change at Z from B from Q to A to P 1",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
