package genetic

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/search/objective"
	"heur/internal/testnet/synth"
)

func breeder(t *testing.T) *Breeder {
	t.Helper()
	n, _, err := synth.Hidden(synth.Size{Period: 60, Lines: 30, Drives: 5, Headways: 40, Changes: 400}, 1)
	if err != nil {
		t.Fatal(err)
	}
	l, err := objective.New(n)
	if err != nil {
		t.Fatal(err)
	}
	return New(l, rand.New(rand.NewPCG(1, 1)))
}

func TestChildrenBeatTheirParentsAndLeaveThemAlone(t *testing.T) {
	b := breeder(t)
	parent, mate := b.Found(t.Context(), FewSweeps), b.Found(t.Context(), FewSweeps)
	before, better := slices.Concat(parent.Times, mate.Times), 0
	for range 50 {
		if child := b.Breed(t.Context(), parent, mate); child != nil && child.Beats(parent.Fitness) && child.Beats(mate.Fitness) {
			better++
		}
	}
	if better < 5 {
		t.Errorf("%d of 50 children beat both parents", better)
	}
	if !slices.Equal(before, slices.Concat(parent.Times, mate.Times)) {
		t.Error("a parent has changed")
	}
}

func TestAnInterruptedBreederOffersNothing(t *testing.T) {
	b := breeder(t)
	parent := b.Found(t.Context(), FewSweeps)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for range 10 {
		if b.Found(ctx, FewSweeps) != nil || b.Breed(ctx, parent, parent) != nil || b.Repair(ctx, parent) != nil {
			t.Fatal("got a member")
		}
	}
}
