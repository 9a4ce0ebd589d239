package certificate

import (
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

func TestSheddingKeepsTheBoundTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := testnet.Small(everything).Draw(t, "network")
		p, _ := New(t.Context(), n)
		p.Shed(t.Context(), n.Period, rapid.IntRange(-1, 4).Draw(t, "pairs"))
		if bound, err := p.Check(t.Context(), arbitrary(t, n), 1); err != nil || bound.Value > least(n) {
			t.Fatalf("bound %v with error %v, but the optimum is %v", bound.Value, err, least(n))
		}
	})
}

func TestSheddingBeginsWithTheLightestChange(t *testing.T) {
	n := &tension.Network{Period: 10, Events: make([]tension.Event, 4), Activities: []tension.Activity{
		{Tail: 0, Head: 3, Upper: 9, Weight: 2}, {Tail: 0, Head: 1, Lower: 1, Upper: 2, Weight: 1}, {Tail: 1, Head: 2, Lower: 1, Upper: 2, Weight: 1},
		{Tail: 0, Head: 2, Lower: 7, Upper: 16, Weight: 30},
	}}
	p, _ := New(t.Context(), n)
	p.Shed(t.Context(), n.Period, 2)
	// The triangle is left, whose change waits for 5.
	if bound, _ := p.Check(t.Context(), &Certificate{}, 1); bound.Value != 5*30 || len(bound.Relaxations) != 1 {
		t.Errorf("got %v", bound)
	}
}
