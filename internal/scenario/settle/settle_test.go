package settle

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"heur/tension"
)

func TestEventsArePlacedAsWellAsByEnumeration(t *testing.T) {
	random, solvable := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		n := &tension.Network{Period: 7, Events: make([]tension.Event, 5)}
		for range 1 + random.IntN(9) {
			lower := random.IntN(9)
			n.Activities = append(n.Activities, tension.Activity{
				Tail: random.IntN(5), Head: 2 + random.IntN(3), Lower: lower, Upper: lower + 1 + random.IntN(7), Price: float64(random.IntN(3)),
			})
		}
		value := func(times tension.Timetable) float64 {
			if !n.Check(times).Valid() {
				return math.Inf(1)
			}
			return n.ObjectiveFor(n.Tensions(times), 0)
		}
		given, want := tension.Timetable{random.IntN(7), random.IntN(7), 0, 0, 0}, math.Inf(1)
		for code := range 7 * 7 * 7 {
			want = min(want, value(tension.Timetable{given[0], given[1], code % 7, code / 7 % 7, code / 49}))
		}
		got := slices.Clone(given)
		Events(n, got, []bool{true, true, false, false, false})
		if value(got) != want || !slices.Equal(got[:2], given[:2]) {
			t.Fatalf("from %v, %v costs %g, want %g\n%+v", given, got, value(got), want, n.Activities)
		}
		if !math.IsInf(want, 1) {
			solvable++
		}
	}
	if solvable < 500 {
		t.Errorf("only %d networks had a timetable", solvable)
	}
}

func TestOnlyWhatCannotBeKeptIsBroken(t *testing.T) {
	n := &tension.Network{Period: 60, Events: make([]tension.Event, 3), Activities: []tension.Activity{
		{Tail: 0, Head: 1, Lower: 5, Upper: 9}, {Tail: 0, Head: 1, Lower: 20, Upper: 30}, {Tail: 1, Head: 2, Lower: 3, Upper: 3}, {Tail: 2, Head: 0, Lower: 49, Upper: 49},
	}}
	times := tension.Timetable{10, 0, 0}
	Events(n, times, []bool{true, false, false})
	if broken := n.Check(times).Activities; !slices.Equal(broken, []int{1}) {
		t.Errorf("%v breaks %v, want only activity 1", times, broken)
	}
}
