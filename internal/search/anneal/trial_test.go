package anneal

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
)

func TestATrialIsKeptOnlyIfTheWholeTimetableGains(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		a := settled(t)
		a.Begin(a.Times())
		for range 5 {
			before, group := slices.Clone(a.Kept()), a.Grow(rapid.IntRange(1, 3).Draw(t, "size"))
			a.Align(group, Stage{Temperature: 100})
			kept := a.Settle(t.Context(), group, 0)
			from, to := a.graph.Cost(before), a.graph.Cost(a.Kept())
			if kept && !to.Less(from) || !kept && !slices.Equal(before, a.Kept()) {
				t.Fatalf("from %v at %+v to %v at %+v, kept: %v", before, from, a.Kept(), to, kept)
			}
			if current := a.graph.Cost(a.Times()); current != to {
				t.Fatalf("the next trial starts at %+v, not at %+v", current, to)
			}
		}
	})
}
