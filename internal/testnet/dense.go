package testnet

import (
	"math/rand/v2"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
)

// DenseGraph draws a graph that is small enough to enumerate, but has too many
// cycles to be settled by simplifying it. It has every form of arc, or nodes
// with periods of their own, or neither, and is often infeasible.
func DenseGraph(random *rand.Rand) *reduce.Graph {
	g := &reduce.Graph{Period: 4 + random.IntN(3), Mirrored: random.IntN(3) == 0}
	ownPeriods := !g.Mirrored && random.IntN(2) == 0
	for range 4 + random.IntN(2) {
		period := g.Period
		if own := 2 + random.IntN(g.Period); ownPeriods && g.Period%own == 0 {
			period = own
		}
		g.Periods = append(g.Periods, period)
	}
	for range 6 + random.IntN(12) {
		a := reduce.Arc{Tail: random.IntN(g.Nodes()), Head: random.IntN(g.Nodes()), Weight: random.Int64N(10)}
		if g.Mirrored {
			a.Form = reduce.Form(random.IntN(3))
		}
		a.Modulus = cyclic.GCD(g.Periods[a.Tail], g.Periods[a.Head])
		a.Lower, a.Span = random.IntN(a.Modulus), max(random.IntN(a.Modulus), random.IntN(a.Modulus))
		if a.Tail != a.Head || a.Form != reduce.Difference {
			g.Arcs = append(g.Arcs, a)
		}
	}
	return g
}
