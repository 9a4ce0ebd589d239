package reduce

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// arcsOf states the network as arcs between events, and one more node after
// them for the clock's zero.
func arcsOf(n *tension.Network, weights []int64) []Arc {
	arcs := make([]Arc, 0, len(n.Activities))
	for i, activity := range n.Activities {
		m := n.Modulus(i)
		a := Arc{
			Tail: activity.Tail, Head: activity.Head, Modulus: m,
			Lower:  cyclic.Mod(activity.Lower, m),
			Span:   min(activity.Upper-activity.Lower, m-1),
			Weight: max(weights[i], -weights[i]),
		}
		if weights[i] < 0 { // measure the slack down from the upper bound
			a.Tail, a.Head, a.Lower = a.Head, a.Tail, cyclic.Mod(-a.Lower-a.Span, m)
		}
		arcs = append(arcs, a)
	}
	if n.Symmetry != nil {
		for _, pair := range n.Symmetry.Pairs {
			if pair[0] == pair[1] {
				sum := cyclic.Mod(n.Symmetry.Sum%n.Period, n.Period)
				arcs = append(arcs, Arc{Tail: pair[0], Head: pair[0], Form: Sum, Lower: sum, Modulus: n.Period})
			}
		}
	}
	return arcs
}

// simplify restates arcs between the nodes that their ends were contracted
// into. It drops those with a constant slack and those that neither bind nor
// cost, and merges those with the same slack. The result is not consistent if a
// constant slack breaks its bound. It overwrites arcs.
func simplify(arcs []Arc, placeOf func(int) place) (kept []Arc, consistent bool) {
	kept, consistent = arcs[:0], true
	for _, a := range arcs {
		if a.Free() && a.Weight == 0 || a.Modulus == 1 {
			continue
		}
		if a = a.between(placeOf(a.Tail), placeOf(a.Head)); a.Tail != a.Head || a.Form != Difference {
			kept = append(kept, a)
		} else if cyclic.Mod(-a.Lower, a.Modulus) > a.Span {
			consistent = false
		}
	}
	return Merge(kept), consistent
}

// Merge sorts the arcs and merges those with the same slack, in place.
func Merge(arcs []Arc) []Arc {
	slices.SortFunc(arcs, compareSlacks)
	merged := arcs[:0]
	for _, a := range arcs {
		if last := len(merged) - 1; last >= 0 && compareSlacks(merged[last], a) == 0 {
			merged[last].Weight += a.Weight
			merged[last].Span = min(merged[last].Span, a.Span)
		} else {
			merged = append(merged, a)
		}
	}
	return merged
}

func compareSlacks(a, b Arc) int {
	if a.Tail != b.Tail {
		return a.Tail - b.Tail
	}
	return cmp.Or(a.Head-b.Head, int(a.Form)-int(b.Form), a.Modulus-b.Modulus, a.Lower-b.Lower)
}

// between returns the arc with the same slack whose ends are the places' nodes.
func (a Arc) between(tail, head place) Arc {
	tailSign, headSign := a.Form.Signs()
	a.Lower = cyclic.Mod(a.Lower-tailSign*tail.offset-headSign*head.offset, a.Modulus)
	a.Tail, a.Head = tail.node, head.node
	switch tailSign, headSign = tailSign*tail.sign, headSign*head.sign; {
	case tailSign != headSign:
		if a.Form = Difference; headSign < 0 {
			a.Tail, a.Head = a.Head, a.Tail
		}
		return a
	case headSign > 0:
		a.Form = Sum
	default:
		a.Form = NegativeSum
	}
	a.Tail, a.Head = min(a.Tail, a.Head), max(a.Tail, a.Head)
	return a
}
