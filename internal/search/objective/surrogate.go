package objective

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
	"heur/tension"
)

// decisions turn the objective into a graph's weighted slack.
type decisions struct {
	// loads fix the passengers' routes.
	loads []float64
	// levels give the Lagrange multiplier of each limit.
	levels []int
	// paid says for each charge whether its triggers are allowed.
	paid []bool
	// holds says that the heavy arcs keep their slacks in held, or none if that is nil.
	holds bool
	held  reduce.Times
}

// Around returns the graph on which to search near the given members: the one
// with their mean loads, and the first one's charges. It does not change
// between calls for a [Linear] network.
func (f *Function) Around(members ...*pool.Member) *reduce.Graph {
	return f.graph(f.decide(members))
}

// Explore is [Function.Around] for annealing, which should get away from the
// members and has few digits to work with. It may reconsider a charge, hold the
// heaviest arcs still, and give passengers other hopes. The bounds are never wider than the true ones.
func (f *Function) Explore(rng *rand.Rand, members ...*pool.Member) *reduce.Graph {
	d := f.decide(members)
	f.flipCharges(&d, rng, len(members) == 0)
	if f.heavy > 0 {
		f.holdHeavy(&d, rng, members)
	}
	if f.router != nil {
		return f.exploreRoutes(d, rng, members)
	}
	return f.graph(d)
}

func (f *Function) decide(members []*pool.Member) decisions {
	d := decisions{loads: f.idealLoads, levels: f.coarseLevels(), paid: slices.Repeat([]bool{true}, len(f.network.Charges))}
	if len(members) == 0 {
		return d
	}
	copy(d.paid, members[0].Paid)
	if f.router != nil {
		d.loads = make([]float64, len(f.network.Activities))
		for _, m := range members {
			for i, load := range m.Loads {
				d.loads[i] += load / float64(len(members))
			}
		}
	}
	return d
}

// flipCharges draws the charges of an initial member, with a chance of its own, and at times changes one of an offspring's.
func (f *Function) flipCharges(d *decisions, rng *rand.Rand, initial bool) {
	switch {
	case len(d.paid) == 0:
	case initial:
		chance := rng.Float64()
		for k := range d.paid {
			d.paid[k] = rng.Float64() < chance
		}
	case rng.Float64() < tuning.FlipRate:
		k := rng.IntN(len(d.paid))
		d.paid[k] = !d.paid[k]
	}
}

// graph returns the same pointer for the same recent decisions, so that a method can keep what it has built for it.
func (f *Function) graph(d decisions) *reduce.Graph {
	switch {
	case f.linear && !d.holds:
		return f.base
	case f.router != nil:
		return f.build(d)
	}
	key := fmt.Sprint(d.levels, d.paid, d.holds)
	if d.holds {
		key += fmt.Sprint(heavySlacks(f.base, f.heavy, d.held))
	}
	return f.cached(key, func() *reduce.Graph { return f.build(d) })
}

func (f *Function) build(d decisions) *reduce.Graph {
	g := f.base
	if !f.linear {
		weights := f.weights(d.loads)
		f.addMultipliers(weights, d.levels)
		g = f.Weighted(weights, f.untriggered(d.paid)...)
	}
	if d.holds {
		return hold(g, heavyWeight(g), d.held)
	}
	return g
}

// untriggered returns bounds that keep the activities out of the unpaid charges' triggers.
func (f *Function) untriggered(paid []bool) (bounds []tension.Activity) {
	n := f.network
	for k, charge := range n.Charges {
		if paid[k] {
			continue
		}
		for _, trigger := range charge.Triggers {
			a, period := n.Activities[trigger.Activity], n.Modulus(trigger.Activity)
			first, last := max(trigger.Lower, a.Lower), min(trigger.Upper, a.Lower+period-1)
			if first <= last && last-first < period-1 {
				bounds = append(bounds, tension.Activity{Tail: a.Tail, Head: a.Head, Lower: last + 1, Upper: first + period - 1})
			}
		}
	}
	return bounds
}
