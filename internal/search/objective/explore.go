package objective

import (
	"math/rand/v2"

	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/tension"
)

const (
	// hopeRate of the mutants are bred on hopeful loads, which favour up to hopeShare of the lines.
	hopeRate, hopeShare = 0.5, 0.5
	// mostRemaining is the largest share of a favoured change's slack that passengers still expect.
	mostRemaining = 0.5
	// foldRate of the graphs are folded.
	foldRate = 0.7
)

// Explore is [Function.Around] for a search that should get away from the
// members. Routes and timetable hold each other in place: a change that nobody
// uses has no weight, and so stays bad. Explore therefore gives passengers
// hopes and choices, at random. The bounds are always the true ones.
func (l *Function) Explore(rng *rand.Rand, members ...*pool.Member) *reduce.Graph {
	if !l.Routed() {
		return l.base
	}
	var g *reduce.Graph
	if len(members) == 0 || len(members) == 1 && rng.Float64() < hopeRate {
		g = l.Weighted(l.hopefulLoads(rng, members))
	} else {
		g = l.Around(members...)
	}
	if rng.Float64() < foldRate {
		g.Arcs = l.fold(g.Arcs)
	}
	return g
}

// hopefulLoads routes the passengers as if some lines had better connections
// than they have in the member or, without one, in a random timetable.
func (l *Function) hopefulLoads(rng *rand.Rand, members []*pool.Member) []float64 {
	n := l.network
	times, share := make(reduce.Times, l.Graph.Nodes()), 1.0
	if len(members) > 0 {
		times, share = members[0].Times, hopeShare*rng.Float64()
	} else {
		for v, period := range l.Graph.Periods {
			times[v] = rng.Int32N(int32(period))
		}
	}
	favoured := map[string]bool{}
	for _, e := range n.Events {
		if _, drawn := favoured[e.Line]; !drawn {
			favoured[e.Line] = rng.Float64() < share
		}
	}
	x, remaining := n.Tensions(l.Lift(times)), mostRemaining*rng.Float64()
	for i, a := range n.Activities {
		switch {
		case a.Kind != tension.Change && len(members) == 0:
			x[i] = a.Lower
		case a.Kind == tension.Change && (favoured[n.Events[a.Tail].Line] || favoured[n.Events[a.Head].Line]):
			x[i] = a.Lower + int(remaining*float64(x[i]-a.Lower))
		}
	}
	_, loads := l.router.Route(x)
	return loads
}

// slackOf identifies an arc's slack.
type slackOf struct{ tail, head, lower int }

// findHeadways finds the free arcs that come in evenly spaced sets, as the
// changes to a line with several trains a period do, and the spacing of each.
func findHeadways(g *reduce.Graph) map[slackOf]int {
	lowers := map[[2]int][]int{}
	for _, a := range g.Arcs {
		if a.Free() && a.Form == reduce.Difference && a.Modulus == g.Period {
			lowers[[2]int{a.Tail, a.Head}] = append(lowers[[2]int{a.Tail, a.Head}], a.Lower)
		}
	}
	headways := map[slackOf]int{}
	for ends, set := range lowers {
		for trains := 2; trains <= len(set); trains++ {
			headway := g.Period / trains
			if headway*trains != g.Period {
				continue
			}
			inClass := map[int]int{}
			for _, lower := range set {
				inClass[lower%headway]++
			}
			for _, lower := range set {
				if inClass[lower%headway] == trains {
					headways[slackOf{ends[0], ends[1], lower}] = headway
				}
			}
		}
	}
	return headways
}

// fold lets passengers take the next of several evenly spaced trains, and not
// only the one they were routed on: their slack counts modulo the headway.
func (l *Function) fold(arcs []reduce.Arc) []reduce.Arc {
	for i, a := range arcs {
		if headway, ok := l.headways[slackOf{a.Tail, a.Head, a.Lower}]; ok && a.Free() && a.Form == reduce.Difference && a.Modulus == l.Graph.Period {
			arcs[i].Modulus, arcs[i].Span, arcs[i].Lower = headway, headway-1, a.Lower%headway
		}
	}
	return reduce.Merge(arcs)
}
