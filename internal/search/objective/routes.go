package objective

import (
	"math/rand/v2"

	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
	"heur/tension"
)

// exploreRoutes gives passengers hopes and choices, at random. Routes and
// timetable hold each other in place: a change that nobody uses has no weight, and so stays bad.
func (f *Function) exploreRoutes(d decisions, rng *rand.Rand, members []*pool.Member) *reduce.Graph {
	if len(members) == 0 || len(members) == 1 && rng.Float64() < tuning.HopeRate {
		d.loads = f.hopefulLoads(rng, members)
	}
	g := f.build(d)
	if rng.Float64() < tuning.FoldRate {
		g.Arcs = f.fold(g.Arcs)
	}
	return g
}

// hopefulLoads routes the passengers as if some lines had better connections
// than they have in the member or, without one, in a random timetable.
func (f *Function) hopefulLoads(rng *rand.Rand, members []*pool.Member) []float64 {
	n := f.network
	times, share := make(reduce.Times, f.Graph.Nodes()), 1.0
	if len(members) > 0 {
		times, share = members[0].Times, tuning.HopeShare*rng.Float64()
	} else {
		for v, period := range f.Graph.Periods {
			times[v] = rng.Int32N(int32(period))
		}
	}
	favoured := map[string]bool{}
	for _, e := range n.Events {
		if _, drawn := favoured[e.Line]; !drawn {
			favoured[e.Line] = rng.Float64() < share
		}
	}
	x, remaining := n.Tensions(f.Lift(times)), tuning.MostRemaining*rng.Float64()
	for i, a := range n.Activities {
		switch {
		case a.Kind != tension.Change && len(members) == 0:
			x[i] = a.Lower
		case a.Kind == tension.Change && (favoured[n.Events[a.Tail].Line] || favoured[n.Events[a.Head].Line]):
			x[i] = a.Lower + int(remaining*float64(x[i]-a.Lower))
		}
	}
	_, loads := f.router.Route(x)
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
func (f *Function) fold(arcs []reduce.Arc) []reduce.Arc {
	for i, a := range arcs {
		if headway, ok := f.headways[slackOf{a.Tail, a.Head, a.Lower}]; ok && a.Free() && a.Form == reduce.Difference && a.Modulus == f.Graph.Period {
			arcs[i].Modulus, arcs[i].Span, arcs[i].Lower = headway, headway-1, a.Lower%headway
		}
	}
	return reduce.Merge(arcs)
}
