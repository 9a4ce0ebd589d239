package tension_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

// leastAssignment tries every order of the columns.
func leastAssignment(ways [][]int, x tension.Tensions, used []bool) int {
	if len(ways) == 0 {
		return 0
	}
	least := math.MaxInt
	for j, way := range ways[0] {
		if !used[j] {
			used[j] = true
			least = min(least, x[way]+leastAssignment(ways[1:], x, used))
			used[j] = false
		}
	}
	return least
}

func TestAnExclusiveChoiceIsTheLeastAssignment(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 5).Draw(t, "trains")
		x := tension.Tensions(rapid.SliceOfN(rapid.IntRange(-3, 20), n*n, n*n).Draw(t, "durations"))
		choice := tension.Choice{Ways: make([][]int, n), Exclusive: true}
		for i := range x {
			choice.Ways[i/n] = append(choice.Ways[i/n], i)
		}
		sum, columns := 0, map[int]bool{}
		for row, a := range choice.Taken(x) {
			sum, columns[a%n] = sum+x[a], true
			if a/n != row {
				t.Fatalf("arrival %d takes activity %d", row, a)
			}
		}
		if want := leastAssignment(choice.Ways, x, make([]bool, n)); sum != want || len(columns) != n {
			t.Fatalf("%d departures take %d in all, want %d", len(columns), sum, want)
		}
	})
}

// sides has one arrival, and two departures 7 and 4 after it.
func sides() (*tension.Network, tension.Timetable) {
	return &tension.Network{
		Period: 10, Events: make([]tension.Event, 3), Scale: 0.5, Offset: 100,
		Activities: []tension.Activity{
			{Head: 1, Lower: 1, Upper: 10, Weight: 2, Price: 1}, {Head: 2, Lower: 1, Upper: 10, Weight: 2, Price: 1},
			{Tail: 2, Head: 1, Lower: 2, Upper: 5, Weight: 10},
		},
		Choices: []tension.Choice{{Ways: [][]int{{0, 1}}}},
		Limits:  []tension.Limit{{Terms: []tension.Term{{Activity: 0, Factor: 2}, {Activity: 1, Factor: 2}, {Activity: 2, Factor: 1}}, Max: 11}},
		Charges: []tension.Charge{
			{Price: 40, Triggers: []tension.Trigger{{Activity: 2, Lower: 3, Upper: 3}, {Activity: 1, Lower: 0, Upper: 9}}},
			{Price: 1000, Triggers: []tension.Trigger{{Activity: 2, Lower: 4, Upper: 5}}},
		},
	}, tension.Timetable{0, 7, 4}
}

func TestTheObjectiveCountsTakenWaysPricesAndChargesOnce(t *testing.T) {
	n, timetable := sides()
	const want = 100 + 0.5*(3*(2+1)+10+40)
	if got, err := n.Objective(timetable); got != want || err != nil {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}

func TestBothChecksKeepTheLimits(t *testing.T) {
	n, timetable := sides()
	for limit, want := range map[int][]int{11: nil, 10: {0}} {
		n.Limits[0].Max = limit
		_, ofTensions := n.CheckTensions(n.Tensions(timetable))
		for _, verdict := range []tension.Verdict{n.Check(timetable), ofTensions} {
			if !slices.Equal(verdict.Limits, want) || verdict.Valid() != (want == nil) {
				t.Errorf("a limit of %d on 2 × 4 + 3 gives %+v", limit, verdict)
			}
		}
	}
}

func TestMalformedSidesAreErrors(t *testing.T) {
	for want, spoil := range map[string]func(*tension.Network){
		"names activity 3":    func(n *tension.Network) { n.Limits[0].Terms[0].Activity = 3 },
		"names activity -1":   func(n *tension.Network) { n.Charges[1].Triggers[0].Activity = -1 },
		"factor 5000":         func(n *tension.Network) { n.Limits[0].Terms[0].Factor = 5000 },
		"price -1":            func(n *tension.Network) { n.Charges[0].Price = -1 },
		"price NaN":           func(n *tension.Network) { n.Activities[0].Price = math.NaN() },
		"in a choice already": func(n *tension.Network) { n.Choices = append(n.Choices, n.Choices[0]) },
		"is exclusive":        func(n *tension.Network) { n.Choices[0].Exclusive = true },
		"takes 2 of 1":        func(n *tension.Network) { n.Choices[0].Take = 2 },
		"needs a scale":       func(n *tension.Network) { n.Scale = -1 },
	} {
		n, _ := sides()
		spoil(n)
		if err := n.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
