package modsimplex_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/internal/testnet/synth"
	"heur/modsimplex"
)

func TestSolveMatchesEnumeration(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.All).Draw(t, "network")
		want, feasible := testnet.Optimum(n)
		timetable, err := modsimplex.Solve(t.Context(), n, modsimplex.Options{Iterations: 10})
		if err != nil || feasible != (timetable != nil) {
			t.Fatalf("got %v, %v, but feasible is %v", timetable, err, feasible)
		}
		if !feasible {
			return
		}
		got, err := n.Objective(timetable)
		if err != nil || !testnet.Valid(n, timetable) || math.Abs(got-want) > 1e-6 {
			t.Fatalf("%v costs %v, want %v: %v", timetable, got, want, err)
		}
	})
}

func TestSeedDecidesTheResult(t *testing.T) {
	n, _, err := synth.Hidden(synth.Size{Period: 60, Lines: 20, Drives: 6, Changes: 300}, 1)
	if err != nil {
		t.Fatal(err)
	}
	solve := func(seed int64) []int {
		timetable, err := modsimplex.Solve(t.Context(), n, modsimplex.Options{Iterations: 4, Seed: seed})
		if err != nil || timetable == nil {
			t.Fatal(timetable, err)
		}
		return timetable
	}
	if first := solve(1); !slices.Equal(first, solve(1)) || slices.Equal(first, solve(2)) {
		t.Error("equal seeds, and only those, should give equal timetables")
	}
}
