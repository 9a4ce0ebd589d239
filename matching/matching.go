package matching

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// build returns a timetable. It may violate arcs, since a cluster never bends
// once it is formed. If ctx ends, the clusters that are left stay where they are.
func build(ctx context.Context, g *reduce.Graph, rng *rand.Rand) reduce.Times {
	c := newClusters(g)
	for _, i := range stiffArcs(g, rng) {
		if ctx.Err() != nil {
			break
		}
		c.merge(g.Arcs[i].Tail, g.Arcs[i].Head)
	}
	for {
		c.settle(ctx)
		pairs := c.pairs(ctx)
		if len(pairs) == 0 {
			return c.times
		}
		for i := range pairs {
			pairs[i].stake *= jitter(rng)
		}
		for _, p := range match(pairs, g.Nodes()) {
			if ctx.Err() != nil {
				break
			}
			c.merge(p.first, p.second)
		}
	}
}

// match chooses the pairs to merge in a round: those whose stake is the largest
// that either cluster has. The other clusters wait for a later round, unless the
// matching is too small, as in a star; then the next best pairs join it.
func match(pairs []pair, nodes int) []pair {
	slices.SortFunc(pairs, func(p, q pair) int { return cmp.Compare(q.stake, p.stake) })
	seen, clusters := make([]bool, nodes), 0
	var chosen []pair
	rest := pairs[:0]
	for _, p := range pairs {
		if seen[p.first] || seen[p.second] {
			rest = append(rest, p)
		} else {
			chosen = append(chosen, p)
		}
		for _, k := range []int{p.first, p.second} {
			if !seen[k] {
				seen[k] = true
				clusters++
			}
		}
	}
	missing := max(clusters/tuning.MatchingProgress-len(chosen), 0)
	return append(chosen, rest[:missing]...)
}

// stiffArcs returns the arcs that hold lines together, the stiffest first: those
// that rule out half their modulus, and those that carry a third of the weight at both
// their ends, like a stop that may last any time.
func stiffArcs(g *reduce.Graph, rng *rand.Rand) []int {
	narrow := func(a reduce.Arc) bool { return 2*(a.Span+1) <= a.Modulus }
	load := make([]int64, g.Nodes())
	for _, a := range g.Arcs {
		load[a.Tail] += a.Weight
		load[a.Head] += a.Weight
	}
	var stiff []int
	stiffness := make([]float64, len(g.Arcs))
	for i, a := range g.Arcs {
		if narrow(a) || 3*a.Weight > max(load[a.Tail], load[a.Head]) {
			stiff = append(stiff, i)
			stiffness[i] = float64(a.Weight+1) / float64(a.Span+1) * jitter(rng)
			if !narrow(a) {
				stiffness[i] = -1 / stiffness[i] // in the same order, but after all narrow arcs
			}
		}
	}
	slices.SortFunc(stiff, func(i, j int) int { return cmp.Compare(stiffness[j], stiffness[i]) })
	return stiff
}

func jitter(rng *rand.Rand) float64 { return math.Exp(tuning.MatchingNoise * rng.NormFloat64()) }
