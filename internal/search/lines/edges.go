package lines

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
)

// edge stands for all arcs between two nodes, where they can be a branch of a tree.
type edge struct {
	Branch
	arcs   int
	weight float64
	// choices is the number of differences between the two times that the arcs allow.
	choices int
	narrow  bool
	// rank is low for an edge that lies on a plain path, as a line's edges do, and
	// higher for one that leaves a path sideways.
	rank int
}

// stiffEdges returns the edges that trees may use, the stiffest first: the
// narrow ones, and the wide ones that are so heavy that they continue a line.
func stiffEdges(g *reduce.Graph, incidence [][]int) []*edge {
	var narrow []*edge
	var wide [][]reduce.Arc
	for _, bundle := range bundles(g, incidence) {
		if !mayBeNarrow(bundle) {
			wide = append(wide, bundle)
		} else if e := newEdge(bundle, g.Periods[bundle[0].Tail]); e != nil && e.narrow {
			narrow = append(narrow, e)
		}
	}
	degree := make([]int, g.Nodes())
	for _, e := range narrow {
		degree[e.From]++
		degree[e.To]++
	}
	for _, e := range narrow {
		e.rank = max(degree[e.From], 2) + max(degree[e.To], 2)
	}
	slices.SortStableFunc(narrow, func(e, f *edge) int {
		return cmp.Or(e.rank-f.rank, cmp.Compare(float64(e.choices)*(f.weight+1), float64(f.choices)*(e.weight+1)))
	})
	return append(narrow, heavyEdges(g, narrow, wide, degree)...)
}

// bundles groups the arcs by their pair of nodes, for the pairs that can share a tree.
func bundles(g *reduce.Graph, incidence [][]int) [][]reduce.Arc {
	var all [][]reduce.Arc
	sorted := make([]reduce.Arc, 0, len(g.Arcs))
	for v, arcs := range incidence {
		if g.Mirrored && v == 0 {
			continue
		}
		first := len(sorted)
		for _, i := range arcs {
			if other := g.Arcs[i].Other(v); other > v && g.Periods[other] == g.Periods[v] {
				sorted = append(sorted, g.Arcs[i])
			}
		}
		rest := sorted[first:]
		slices.SortStableFunc(rest, func(a, b reduce.Arc) int { return a.Other(v) - b.Other(v) })
		for len(rest) > 0 {
			n := 1
			for n < len(rest) && rest[n].Other(v) == rest[0].Other(v) {
				n++
			}
			if !slices.ContainsFunc(rest[:n], func(a reduce.Arc) bool { return a.Form != reduce.Difference }) {
				all = append(all, rest[:n])
			}
			rest = rest[n:]
		}
	}
	return all
}

// mayBeNarrow reports whether the arcs between them rule out half the period.
func mayBeNarrow(bundle []reduce.Arc) bool {
	forbidden := 0.0
	for _, a := range bundle {
		forbidden += float64(a.Modulus-1-a.Span) / float64(a.Modulus)
	}
	return forbidden >= 0.5
}

// heavyEdges picks the wide bundles that join the loose ends of two paths and
// carry a good part of the paths' load, like a stop that may last any time.
func heavyEdges(g *reduce.Graph, narrow []*edge, wide [][]reduce.Arc, degree []int) []*edge {
	const loadShare, meanShare = 0.3, 0.25
	load := make([]float64, g.Nodes())
	for _, e := range narrow {
		load[e.From], load[e.To] = max(load[e.From], e.weight), max(load[e.To], e.weight)
	}
	var mean float64
	for _, bundle := range wide {
		mean += weightOf(bundle) / float64(len(wide))
	}
	wide = slices.DeleteFunc(wide, func(bundle []reduce.Arc) bool {
		a, w := bundle[0], weightOf(bundle)
		return w <= meanShare*mean || w < loadShare*max(load[a.Tail], load[a.Head])
	})
	slices.SortStableFunc(wide, func(a, b []reduce.Arc) int { return cmp.Compare(weightOf(b), weightOf(a)) })

	var heavy []*edge
	for _, bundle := range wide {
		if a := bundle[0]; degree[a.Tail] > 1 || degree[a.Head] > 1 {
			continue
		}
		if e := newEdge(bundle, g.Periods[bundle[0].Tail]); e != nil {
			degree[e.From]++
			degree[e.To]++
			e.rank = 2 * len(degree) // after all narrow ones
			heavy = append(heavy, e)
		}
	}
	return heavy
}

func weightOf(bundle []reduce.Arc) (sum float64) {
	for _, a := range bundle {
		sum += float64(a.Weight)
	}
	return sum
}

// newEdge finds the bundle's cost over the span of its narrowest arc. It returns
// nil if the bundle allows nothing, or if the cost is neither linear nor short enough for a table.
func newEdge(bundle []reduce.Arc, period int) *edge {
	window := func(a reduce.Arc) int { return period - a.Modulus + a.Span + 1 }
	lead := slices.MinFunc(bundle, func(a, b reduce.Arc) int { return window(a) - window(b) })
	cost := func(delay int) int64 { return bundleCost(bundle, lead.Head, lead.Lower+delay) }
	e := &edge{Branch: Branch{From: lead.Tail, To: lead.Head}, arcs: len(bundle), weight: weightOf(bundle)}

	first, last, pieces := 0, 0, 0
	breaks := breakpoints(bundle, lead, window(lead))
	for i, from := range breaks[:len(breaks)-1] {
		if cost(from) == Forbidden {
			continue
		}
		if pieces == 0 {
			first = from
		}
		last, pieces, e.choices = breaks[i+1]-1, pieces+1, e.choices+breaks[i+1]-from
	}
	switch {
	case pieces == 1:
		e.Steps = ramp(last-first, cost(min(first+1, last))-cost(first))
	case pieces == 0 || last-first >= maxTaps:
		return nil
	default:
		costs := make([]int64, last-first+1)
		for k := range costs {
			costs[k] = cost(first + k)
		}
		e.Steps = []Step{{1, costs}}
	}
	e.Offset, e.narrow = lead.Lower+first, 2*e.choices <= period
	return e
}

// breakpoints returns 0, the window's end, and the slacks of lead in between at
// which another arc wraps round or crosses its bound, in ascending order.
func breakpoints(bundle []reduce.Arc, lead reduce.Arc, window int) []int {
	breaks := []int{0, window}
	for _, a := range bundle {
		wraps, crosses := a.Lower-lead.Lower, a.Lower+a.Span+1-lead.Lower
		if a.Head != lead.Head {
			wraps, crosses = 1-a.Lower-lead.Lower, -a.Lower-a.Span-lead.Lower
		}
		for _, at := range [2]int{wraps, crosses} {
			for delay := cyclic.Mod(at, a.Modulus); delay < window; delay += a.Modulus {
				breaks = append(breaks, delay)
			}
		}
	}
	slices.Sort(breaks)
	return slices.Compact(breaks)
}

// bundleCost returns the cost if the node later comes so much after the other.
func bundleCost(bundle []reduce.Arc, later, difference int) (cost int64) {
	for _, a := range bundle {
		x := difference
		if a.Head != later {
			x = -x
		}
		slack := cyclic.Mod(x-a.Lower, a.Modulus)
		if slack > a.Span {
			return Forbidden
		}
		cost += a.Weight * int64(slack)
	}
	return cost
}
