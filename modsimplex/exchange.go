package modsimplex

import "math/rand/v2"

// exchange prices every fundamental cut of a random spanning tree at every shift.
// An exchange shifts a subtree until another arc reaches a bound, and can take
// the place of the arc above the subtree. The best exchange of each path is made
// at once, and later paths are priced on the result.
func (s *simplex) exchange(rng *rand.Rand) {
	s.chooseTree(rng)
	for _, leaf := range s.tree.leaves {
		if s.meter.stopped {
			return
		}
		s.accept(s.pricePath(leaf))
	}
}

// pricePath returns the best exchange on the path whose leaf has the given place.
func (s *simplex) pricePath(leaf int32) (best offer) {
	s.clearCut()
	for from, top := leaf, leaf; top != none && s.includeAll(s.tree.order[from:top+1]); from, top = top+1, s.tree.next[top] {
		best = s.price(best)
	}
	return best
}

// chooseTree picks arcs at a bound in random order, the narrow ones first: a cut
// that crosses few of those has many valid shifts.
func (s *simplex) chooseTree(rng *rand.Rand) {
	s.tree.reset()
	for _, wanted := range [...]bool{true, false} {
		s.tight = s.tight[:0]
		for i := range s.graph.Arcs {
			a := &s.graph.Arcs[i]
			if narrow(a) == wanted && (s.slack(i) == 0 || s.slack(i) == a.Span) {
				s.tight = append(s.tight, int32(i))
			}
		}
		rng.Shuffle(len(s.tight), func(i, j int) { s.tight[i], s.tight[j] = s.tight[j], s.tight[i] })
		for _, i := range s.tight {
			s.tree.join(i, s.nodes())
		}
	}
	s.tree.layOut(rng)
}
