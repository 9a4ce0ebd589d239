package bound

import (
	"context"
	"runtime"
	"testing"
	"time"

	"heur/internal/proof/certificate"
	"heur/tension"
)

// gauge is a context that measures the live heap now and then when it is asked for its error. It serves one worker.
type gauge struct {
	context.Context
	calls, peak int
}

func (g *gauge) Err() error {
	if g.calls++; g.calls%500 == 0 {
		g.peak = max(g.peak, liveHeap())
	}
	return nil
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// twice runs an ascent and a second from its certificate. It returns the last proof, and the most heap that they took.
func twice(t *testing.T, n *tension.Network, o Options) (proof Proof, bytes int) {
	t.Helper()
	ctx, before := &gauge{Context: t.Context()}, liveHeap()
	for range 2 {
		a, err := New(ctx, n, o)
		if err != nil {
			t.Fatal(err)
		}
		for i := range 20 {
			a.Advance(t.Context(), float64(i)/20, 4*time.Millisecond)
		}
		if proof, err = a.Confirm(ctx); err != nil {
			t.Fatal(err)
		}
		o.Start = proof.Certificate
	}
	return proof, ctx.peak - before
}

func TestTheMemoryLimitHolds(t *testing.T) {
	const limit = 2 << 20
	for _, c := range []struct{ events, relaxations int }{{80, 0}, {200, 1}} {
		n := sparse(1, c.events, 20)
		proof, bytes := twice(t, n, Options{Memory: limit})
		if bytes > limit || bytes < limit/2 || proof.Value <= 0 || len(proof.Relaxations) != c.relaxations {
			t.Errorf("%d events: %d bytes for the bound %v", c.events, bytes, proof.Bound)
		}
		whole, _ := certificate.New(t.Context(), n)
		if bound, err := whole.Check(t.Context(), proof.Certificate, 1); err != nil || c.relaxations == 0 && bound.Value != proof.Value {
			t.Errorf("%d events: the check finds %v, not %v, with error %v", c.events, bound.Value, proof.Value, err)
		}
	}
}

func TestNoMemoryAtAllGivesTheTrivialBound(t *testing.T) {
	a, proof := ascend(t, dense(1, 9, 12, 1), Options{Memory: 1}, time.Millisecond)
	if proof.Value != 0 || !a.Exhausted() {
		t.Errorf("got %v, exhausted: %v", proof.Bound, a.Exhausted())
	}
}
