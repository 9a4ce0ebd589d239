package genetic

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/search/method"
	"heur/internal/search/objective"
	"heur/internal/search/pool"
	"heur/internal/testnet/synth"
	"heur/tension"
)

func network(t *testing.T) *tension.Network {
	t.Helper()
	n, _, err := synth.Hidden(synth.Size{Period: 60, Lines: 30, Drives: 5, Headways: 40, Changes: 400}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// couple returns a step, and an epoch that has closed on two short anneals.
func couple(t *testing.T) (method.Step, *pool.Epoch) {
	t.Helper()
	f, err := objective.New(network(t))
	if err != nil {
		t.Fatal(err)
	}
	step := Step(&method.Env{Objective: f, Budget: &method.Budget{Tasks: 1}, Rand: rand.New(rand.NewPCG(1, 1))})
	epoch := pool.NewPopulation(func() float64 { return 0.3 }).Epoch()
	for epoch.Initialising() {
		step(t.Context(), epoch)
	}
	return step, epoch
}

func TestOffspringBeatTheirParentsAndLeaveThemAlone(t *testing.T) {
	step, epoch := couple(t)
	parent := epoch.Best()
	before := slices.Clone(parent.Times)
	for range 50 {
		step(t.Context(), epoch)
	}
	if !epoch.Best().Beats(parent.Fitness) {
		t.Errorf("none of 50 offspring beats %v", parent.Fitness)
	}
	if !slices.Equal(before, parent.Times) {
		t.Error("a parent has changed")
	}
}

func TestAnInterruptedStepOffersNothing(t *testing.T) {
	step, epoch := couple(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for range 20 {
		if m, _ := step(ctx, epoch); m != nil {
			t.Fatal("got a member")
		}
	}
}

func TestSolveIsNoWorseThanAStart(t *testing.T) {
	n := network(t)
	good, err := Solve(t.Context(), n, Options{Iterations: 200})
	if err != nil || !n.Check(good).Valid() {
		t.Fatalf("got %v, %v", good, err)
	}
	kept, err := Solve(t.Context(), n, Options{Iterations: 1, Starts: []tension.Timetable{good}})
	if err != nil || n.WeightedSlack(n.Tensions(kept)) > n.WeightedSlack(n.Tensions(good)) {
		t.Errorf("got %v, %v", kept, err)
	}
}
