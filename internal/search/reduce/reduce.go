package reduce

import (
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// Reduction ties a network to its graph. A valid timetable of the graph lifts
// to a valid one of the network, and an optimal one to an optimal one.
type Reduction struct {
	Graph *Graph
	// Contradictory says that the reduction met an activity that no timetable
	// satisfies once the fixed ones hold. The graph leaves it out.
	Contradictory bool

	network *tension.Network
	places  []place // of each event
	events  []int   // of each node; -1 for the clock's zero
	grain   int     // the network's time units in one of the graph's
}

// place says that a time is sign × the time of node + offset.
type place struct{ node, sign, offset int }

// New reduces a network that has passed [tension.Network.Validate]. It replaces
// one event of each symmetric pair by the other's mirror image, contracts fixed
// activities, leaves and arrivals that are best early, drops what neither binds nor costs, merges equal
// activities, and divides out a factor common to all times.
//
// What the objective needs beyond fixed weights is left whole: an activity that
// passengers may choose, or that is part of a limit, a charge or a choice, gets
// weight 1, and [Reduction.Weighted] supplies the ones to search on.
func New(n *tension.Network) *Reduction {
	weights, kept := fixedWeights(n)
	whole, _ := wholeWeights(n, weights)
	c := newContraction(n)
	arcs := arcsOf(n, whole)
	c.contractFixed(arcs)
	c.contractArrivals(n, arcs)
	rest, consistent := simplify(arcs, c.find)
	c.contractLeaves(rest, kept)

	r := &Reduction{Graph: &Graph{Period: n.Period, Mirrored: n.Symmetry != nil}, network: n, grain: 1}
	r.Contradictory = !consistent
	r.number(c)
	r.Graph = r.Weighted(weights)
	if len(kept) == 0 {
		r.coarsen()
	}
	return r
}

// fixedWeights returns the weights for [New], and the events whose best time does not follow from them.
func fixedWeights(n *tension.Network) (weights []float64, kept []int) {
	weights = make([]float64, len(n.Activities))
	keep := func(i int) {
		weights[i], kept = 1, append(kept, n.Activities[i].Tail, n.Activities[i].Head)
	}
	for i, a := range n.Activities {
		switch {
		case n.Demand == nil:
			weights[i] = a.Weight + a.Price
		case a.Price < 0:
			keep(i)
		case a.Price > 0 || a.Kind == tension.Drive || a.Kind == tension.Wait || a.Kind == tension.Change:
			weights[i] = 1
		}
	}
	for _, limit := range n.Limits {
		for _, term := range limit.Terms {
			keep(term.Activity)
		}
	}
	for _, charge := range n.Charges {
		for _, trigger := range charge.Triggers {
			keep(trigger.Activity)
		}
	}
	for _, choice := range n.Choices {
		for _, i := range slices.Concat(choice.Ways...) {
			keep(i)
		}
	}
	if n.Demand != nil && n.Demand.Journeys != nil { // every time counts, in the first wait
		for e := range n.Events {
			kept = append(kept, e)
		}
	}
	return weights, kept
}

// number makes a node of each event that others were contracted into.
func (r *Reduction) number(c *contraction) {
	node := make([]int, len(c.places))
	if r.Graph.Mirrored {
		r.events, r.Graph.Periods = []int{-1}, []int{r.Graph.Period}
	}
	for e := range r.network.Events {
		if c.find(e).node == e {
			node[e] = len(r.events)
			r.events, r.Graph.Periods = append(r.events, e), append(r.Graph.Periods, c.periods[e])
		}
	}
	r.places = make([]place, len(r.network.Events))
	for e := range r.places {
		r.places[e] = c.find(e)
		r.places[e].node = node[r.places[e].node]
	}
}

// coarsen divides all times by their common factor. An optimum survives this,
// because with fixed modulo parameters the problem is totally unimodular. That
// is not so under symmetry.
func (r *Reduction) coarsen() {
	g := r.Graph
	if g.Mirrored {
		return
	}
	r.grain = g.Period
	for _, period := range g.Periods {
		r.grain = cyclic.GCD(r.grain, period)
	}
	for _, a := range g.Arcs {
		r.grain = cyclic.GCD(cyclic.GCD(r.grain, a.Modulus), a.Lower)
		if !a.Free() {
			r.grain = cyclic.GCD(r.grain, a.Span)
		}
	}
	g.Period /= r.grain
	for v := range g.Periods {
		g.Periods[v] /= r.grain
	}
	r.divide(g.Arcs)
}

func (r *Reduction) divide(arcs []Arc) {
	for i := range arcs {
		a := &arcs[i]
		a.Lower, a.Span, a.Modulus = a.Lower/r.grain, a.Span/r.grain, a.Modulus/r.grain
	}
}

// Weighted returns the graph for other weights, one for each activity, with the
// same nodes. Unless an activity was left whole, its weight may not be negative,
// or other than zero, if it was not so in [New]. The bounds, if any, hold beside
// the activities' own, and must join events of activities that were left whole.
func (r *Reduction) Weighted(weights []float64, bounds ...tension.Activity) *Graph {
	n := *r.network
	if len(bounds) > 0 {
		n.Activities, weights = slices.Concat(n.Activities, bounds), slices.Concat(weights, make([]float64, len(bounds)))
	}
	g := *r.Graph
	whole, rounded := wholeWeights(&n, weights)
	g.Arcs, _ = simplify(arcsOf(&n, whole), func(e int) place {
		if e == len(r.places) {
			return place{sign: 1}
		}
		return r.places[e]
	})
	g.Rounded = rounded
	r.divide(g.Arcs)
	return &g
}

// Lift returns the network's timetable that t stands for.
func (r *Reduction) Lift(t Times) tension.Timetable {
	lifted := make(tension.Timetable, len(r.places))
	for e, p := range r.places {
		lifted[e] = p.sign*int(t[p.node])*r.grain + p.offset
	}
	zero := 0
	if origin := r.network.Origin(); origin >= 0 {
		zero = lifted[origin]
	}
	for e := range lifted {
		lifted[e] = cyclic.Mod(lifted[e]-zero, r.network.EventPeriod(e))
	}
	return lifted
}

// Project returns the nodes' times in t. They are valid if t is.
func (r *Reduction) Project(t tension.Timetable) Times {
	times := make(Times, len(r.events))
	for v, e := range r.events {
		if e >= 0 {
			times[v] = int32(cyclic.Mod(t[e]%r.network.Period, r.network.EventPeriod(e)) / r.grain)
		}
	}
	return times
}
