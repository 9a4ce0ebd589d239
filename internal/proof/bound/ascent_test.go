package bound

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"

	"heur/internal/proof/certificate"
	"heur/internal/testnet"
	"heur/tension"
)

// dense joins all events by changes, whose times are multiples of stride.
func dense(seed uint64, events, period, stride int) *tension.Network {
	r, n := rand.New(rand.NewPCG(seed, 0)), &tension.Network{Period: period, Events: make([]tension.Event, events)}
	for head := range events {
		for tail := range head {
			lower := stride * r.IntN(period/stride)
			n.Activities = append(n.Activities, tension.Activity{Tail: tail, Head: head, Lower: lower, Upper: lower + period - 1, Weight: float64(1 + r.IntN(20))})
		}
	}
	return n
}

func ascend(t tester, n *tension.Network, o Options, effort time.Duration) (*Ascent, Proof) {
	t.Helper()
	a, err := New(t.Context(), n, o)
	if err != nil {
		t.Fatal(err)
	}
	const slices = 100
	for i := range slices {
		a.Advance(t.Context(), float64(i)/slices, effort/slices)
	}
	proof, err := a.Confirm(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return a, proof
}

func TestBoundIsNeverAboveTheOptimum(t *testing.T) {
	features := testnet.Features{NegativeWeights: true, Origin: true, Symmetry: true, OwnPeriods: true, Sides: true}
	rapid.Check(t, func(t *rapid.T) {
		n := testnet.Small(features).Draw(t, "network")
		n.Activities = append(n.Activities, dense(rapid.Uint64().Draw(t, "seed"), len(n.Events), n.Period, 1).Activities...)
		_, proof := ascend(t, n, Options{Workers: rapid.IntRange(1, 2).Draw(t, "workers")}, time.Millisecond)
		if optimum, feasible := testnet.Optimum(n); feasible && proof.Value > optimum {
			t.Fatalf("bound %v, but the optimum is %v", proof.Value, optimum)
		}
	})
}

func TestTheGapClosesOnMostSmallNetworks(t *testing.T) {
	const networks = 20
	closed := 0
	for seed := range uint64(networks) {
		n := dense(seed, 5, 8, 1)
		optimum, _ := testnet.Optimum(n)
		_, proof := ascend(t, n, Options{}, 10*time.Millisecond)
		if proof.Value == optimum {
			closed++
		} else if proof.Value > optimum || proof.Value < 0.9*optimum {
			t.Errorf("seed %d: bound %v for an optimum of %v", seed, proof.Value, optimum)
		}
	}
	if closed < networks*3/4 {
		t.Errorf("the gap closed on only %d of %d", closed, networks)
	}
}

func TestTheUnitsOfTimeAndWeightDoNotMatter(t *testing.T) {
	_, want := ascend(t, dense(1, 9, 12, 1), Options{}, 30*time.Millisecond)
	for _, factor := range []float64{1e-9, 0.1, 1e15} {
		n := dense(1, 9, 12*7200, 7200)
		for i := range n.Activities {
			n.Activities[i].Weight *= factor
		}
		_, got := ascend(t, n, Options{}, 30*time.Millisecond)
		if ratio := got.Value / (7200 * factor * want.Value); math.Abs(ratio-1) > 0.02 || got.Certificate.Grid != 12 {
			t.Errorf("weights × %g: %v times the bound, on a grid of %d", factor, ratio, got.Certificate.Grid)
		}
	}
}

// sparse keeps a fifth of a dense network's activities, so that its cycles are long enough for chords.
func sparse(seed uint64, events, period int) *tension.Network {
	n := dense(seed, events, period, 1)
	kept := n.Activities[:0]
	for i, a := range n.Activities {
		if i%5 == 0 {
			kept = append(kept, a)
		}
	}
	n.Activities = kept
	return n
}

// The ascent's own sum can be right only if every trade, split, merger and drop has kept the books.
func TestTheCheckConfirmsTheEstimate(t *testing.T) {
	for _, workers := range []int{1, 3} {
		a, proof := ascend(t, sparse(2, 30, 20), Options{Workers: workers}, 200*time.Millisecond)
		a.addUpNow(t.Context())
		if sum := a.sum * a.unit; proof.Value <= 0 || math.Abs(sum/proof.Value-1) > 0.01 {
			t.Errorf("%d workers: the sum is %v, but the check finds %v", workers, sum, proof.Value)
		}
		if chord := a.edges[len(a.edges)-1]; chord.cost != nil {
			t.Errorf("%d workers: no chord was added", workers)
		}
	}
}

func TestAnUnfinishedSumAddsNothingToTheNext(t *testing.T) {
	a, _ := ascend(t, sparse(2, 30, 20), Options{Workers: 3}, 20*time.Millisecond)
	a.addUpNow(t.Context())
	want := a.sum
	a.phases = []phase{a.addUp()}
	a.work(t.Context(), 1) // each worker does one of the four parts at most
	if len(a.phases) == 0 {
		t.Fatal("the sum was finished")
	}
	a.phases = []phase{a.addUp()}
	a.work(t.Context(), time.Hour)
	if a.sum != want || want <= 0 {
		t.Errorf("the sum is %v, want %v", a.sum, want)
	}
}

func TestOneWorkerRepeatsItselfAndResumes(t *testing.T) {
	n := dense(3, 12, 30, 1)
	first, proof := ascend(t, n, Options{Seed: 5}, 50*time.Millisecond)
	if _, again := ascend(t, n, Options{Seed: 5}, 50*time.Millisecond); again.Value != proof.Value {
		t.Errorf("got %v and then %v", proof.Value, again.Value)
	}
	var file bytes.Buffer
	if err := proof.Certificate.Write(&file, n); err != nil {
		t.Fatal(err)
	}
	start, err := certificate.Parse("start", file.Bytes(), n)
	if err != nil {
		t.Fatal(err)
	}
	second, err := New(t.Context(), n, Options{Start: start})
	if err != nil {
		t.Fatal(err)
	}
	if sum := second.sum * second.unit; second.best.Value != proof.Value || len(second.cycles) != len(first.cycles) || sum < 0.99*proof.Value {
		t.Errorf("%d cycles for %v became %d for %v, confirmed as %v", len(first.cycles), proof.Value, len(second.cycles), sum, second.best.Value)
	}
}

func TestAnInterruptedRunKeepsItsWork(t *testing.T) {
	a, err := New(t.Context(), dense(4, 12, 30, 1), Options{Workers: 2})
	if err != nil {
		t.Fatal(err)
	}
	a.Advance(t.Context(), 0.5, 20*time.Millisecond)
	ctx, interrupt := context.WithCancel(t.Context())
	var rises []float64
	proof, err := a.Run(ctx, time.Now().Add(time.Hour), func(p Proof) {
		rises = append(rises, p.Value)
		interrupt()
	})
	if err != nil || rises[0] <= 0 || proof.Value != rises[len(rises)-1] {
		t.Errorf("got %v after %v, with error %v", proof.Value, rises, err)
	}
}

// tester is what [testing.T] and [rapid.T] have in common.
type tester interface {
	rapid.TB
	Context() context.Context
}
