package result

import (
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
	"heur/tension"
)

func TestOdijkRulesOutExactlyTheInfeasibleCycles(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 4).Draw(t, "size")
		n := &tension.Network{Period: rapid.IntRange(2, 7).Draw(t, "period"), Events: make([]tension.Event, size)}
		var all []int
		for e := range size {
			a := tension.Activity{Tail: e, Head: (e + 1) % size, Lower: rapid.IntRange(-9, 9).Draw(t, "lower")}
			a.Upper = a.Lower + rapid.IntRange(0, 2).Draw(t, "span")
			if rapid.Bool().Draw(t, "reversed") {
				a.Tail, a.Head = a.Head, a.Tail
			}
			n.Activities, all = append(n.Activities, a), append(all, e)
		}
		_, feasible := testnet.Optimum(n)
		if cycle := impossibleCycle(n, rapid.Permutation(all).Draw(t, "order")); (cycle == nil) != feasible {
			t.Fatalf("feasible: %v, but the cycle is %+v", feasible, cycle)
		}
	})
}

func TestOdijkNeedsOneSimpleCycle(t *testing.T) {
	for name, arcs := range map[string][][2]int{
		"nothing":    nil,
		"a path":     {{0, 1}, {1, 2}},
		"two cycles": {{0, 1}, {1, 0}, {2, 3}, {3, 2}},
		"an eight":   {{0, 1}, {1, 0}, {1, 2}, {2, 1}},
	} {
		n := &tension.Network{Period: 10, Events: make([]tension.Event, 4)}
		var all []int
		for i, arc := range arcs {
			n.Activities, all = append(n.Activities, tension.Activity{Tail: arc[0], Head: arc[1], Lower: 1, Upper: 1}), append(all, i)
		}
		if cycle := impossibleCycle(n, all); cycle != nil {
			t.Errorf("%s is taken for the cycle %+v", name, cycle)
		}
	}
}
