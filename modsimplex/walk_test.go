package modsimplex

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/search/reduce"
	"heur/internal/testnet"
)

func after(sweeps int) func(int) float64 {
	return func(done int) float64 { return float64(done) / float64(sweeps) }
}

// blurredCost is what the walk minimises, arc by arc.
func blurredCost(w *walk, times reduce.Times) (sum float64) {
	for _, a := range w.graph.Arcs {
		sum += w.profile.cost(&sawtooth{int32(a.Modulus), int32(a.Span), float64(a.Weight)}, a.Slack(times))
	}
	return sum
}

// withinWindow reports whether a pivot at v is sure to consider the shift from one timetable to another.
func withinWindow(tree *tree, v int32, from, to reduce.Times) bool {
	if tree.up[v] == none {
		return true
	}
	a := &tree.graph.Arcs[tree.up[v].arc()]
	return !narrow(a) || a.Slack(from) > a.Span || a.Slack(to) <= a.Span && a.Modulus == tree.graph.Period
}

// Without noise each pivot on a path must be a best shift of its subtree, and leave the profile true for the next.
func TestPivotsMatchEveryShiftTried(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, times, rng := plantedAny(t, 10)
		w := newWalk(g, rng)
		w.times, w.meter = times, newMeter(t.Context())
		w.profile.blur, w.profile.penalty = rng.IntN(2)*rng.IntN(1<<14), 1000
		tree := w.trees[0]
		w.chooseTree(tree, true)
		for _, leaf := range tree.leaves {
			start, before := slices.Clone(times), slices.Clone(times)
			for top := leaf; top != none; top = tree.next[top] {
				next := tree.next[top]
				tree.next[top] = none
				copy(times, start)
				w.climb(tree, leaf, 0)
				tree.next[top] = next
				wellFormed(t, g, times)

				v := tree.order[top]
				least, reached := math.Inf(1), false
				for d := range g.Period {
					other := turned(tree, before, subtree(tree, v), d)
					reached = reached || slices.Equal(other, times)
					if withinWindow(tree, v, before, other) {
						least = min(least, blurredCost(w, other))
					}
				}
				if got := blurredCost(w, times); !reached || got > min(least, blurredCost(w, before))+1e-6 {
					t.Fatalf("the pivot at node %d leads from %v to %v at %v, and the best shift costs %v", v, before, times, got, least)
				}
				copy(before, times)
			}
		}
	})
}

func TestCoolingStopsWithATimetable(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, _, rng := plantedAny(t, 300)
		w := newWalk(g, rng)
		times := w.start()
		wellFormed(t, g, times)
		w.cool(&countdown{t.Context(), rng.IntN(10)}, times, 1, func(int) float64 { return 0 })
		wellFormed(t, g, times)
	})
}
