package objective

import (
	"math/rand/v2"
	"slices"

	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// A weight that dwarfs the others sets the annealer's temperature and uses up
// the digits of its rows, so that it sees nothing else. Such arcs are settled
// first, and then held at their slacks while the rest is annealed.

// heavyWeight returns the least weight that dwarfs the others, or 0 if none does.
func heavyWeight(g *reduce.Graph) int64 {
	var weights []int64
	for _, a := range g.Arcs {
		if a.Weight > 0 && a.Span > 0 {
			weights = append(weights, a.Weight)
		}
	}
	slices.Sort(weights)
	for k := len(weights)/3 + 1; k < len(weights); k++ {
		if weights[k]/tuning.HeavyGap > weights[k-1] || weights[k]/tuning.HeavyRatio > weights[(len(weights)-1)*9/10] {
			return weights[k]
		}
	}
	return 0
}

// holdHeavy holds the heavy arcs if they cannot get better, and otherwise every other time.
func (f *Function) holdHeavy(d *decisions, rng *rand.Rand, members []*pool.Member) {
	f.mu.Lock()
	tight := f.tight
	f.mu.Unlock()
	if len(members) > 0 && !tight {
		d.held = members[0].Times
	}
	d.holds = rng.IntN(2) == 0 || tight
}

// hold returns g with each arc of at least the heavy weight fixed at its slack in t.
func hold(g *reduce.Graph, heavy int64, t reduce.Times) *reduce.Graph {
	if heavy == 0 {
		return g
	}
	held := *g
	held.Arcs = slices.Clone(g.Arcs)
	for i := range held.Arcs {
		if a := &held.Arcs[i]; a.Weight >= heavy {
			a.Lower, a.Span, a.Weight = (a.Lower+heldSlack(a, t))%a.Modulus, 0, 0
		}
	}
	return &held
}

// heldSlack is 0 if t is nil or breaks the arc.
func heldSlack(a *reduce.Arc, t reduce.Times) int {
	if t == nil || a.Slack(t) > a.Span {
		return 0
	}
	return a.Slack(t)
}

func heavySlacks(g *reduce.Graph, heavy int64, t reduce.Times) (slacks []int) {
	for i := range g.Arcs {
		if a := &g.Arcs[i]; a.Weight >= heavy {
			slacks = append(slacks, heldSlack(a, t))
		}
	}
	return slacks
}

func noSlack(slacks []int) bool { return slices.Max(slacks) == 0 }
