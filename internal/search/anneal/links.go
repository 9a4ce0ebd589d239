package anneal

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
)

// link is a term before its factor is known: what one or more arcs to a held
// node cost, as a function of the own node's time.
type link struct {
	start, entry, modulus int // lane 0 reads this entry of the table at start
	other                 int // a node
	slot                  int32
	// height is the true cost of a full-scale entry, and 0 for a barrier.
	height float64
	// flattening is what [Stage.Flat] adds to it.
	flattening float64
	// forbidden is the share of the period that a barrier rules out.
	forbidden float64
}

// links returns the links of node v, for the arcs whose other end is held.
// An arc's slack is sign × (own time + entry − the time in the other slot).
func (a *Annealer) links(v int, held func(other int) bool) []link {
	type bound struct {
		link
		gap gap
	}
	var links []link
	var bounds []bound
	for _, i := range a.Incidence[v] {
		arc := &a.graph.Arcs[i]
		l := link{other: arc.Other(v), modulus: arc.Modulus, height: float64(arc.Weight) * float64(arc.Modulus)}
		if !held(l.other) {
			continue
		}
		if l.other == v {
			links = append(links, a.loopLinks(arc, l)...)
			continue
		}
		tailSign, sign := arc.Form.Signs()
		if v == arc.Tail {
			sign = tailSign
		}
		if l.slot, l.entry = a.slotOf[l.other], -sign*arc.Lower; arc.Form != reduce.Difference {
			l.slot = a.negated(l.slot)
		}
		if arc.Weight > 0 {
			l.start = a.tables.sawFor(arc.Modulus, sign, 0)
			links = append(links, l)
		}
		if !arc.Free() {
			g := gap{first: 1 - l.entry, length: arc.Modulus - 1 - arc.Span}
			if sign > 0 {
				g.first += arc.Span
			}
			g.first = cyclic.Mod(g.first, arc.Modulus)
			bounds = append(bounds, bound{l, g})
		}
	}

	// Bounds towards the same slot share a barrier.
	order := func(b, c bound) int { return cmp.Or(int(b.slot-c.slot), b.modulus-c.modulus) }
	slices.SortStableFunc(bounds, order)
	var gaps []gap
	for i, b := range bounds {
		if gaps = append(gaps, b.gap); i+1 == len(bounds) || order(b, bounds[i+1]) != 0 {
			links, gaps = append(links, a.barriers(b.link, gaps)...), nil
		}
	}
	return links
}

// barriers returns links like l that forbid the gaps.
func (a *Annealer) barriers(l link, gaps []gap) []link {
	var links []link
	for _, piece := range a.tables.pieces(gaps) {
		l.height, l.forbidden, l.entry = 0, 0, -piece[0].first
		for i, g := range piece { // measured from the first, so that equal shapes share a table
			piece[i].first = cyclic.Mod(g.first+l.entry, l.modulus)
			l.forbidden += float64(g.length) / float64(l.modulus)
		}
		l.start = a.tables.barrierFor(l.modulus, 1, 0, piece...)
		links = append(links, l)
	}
	return links
}

// loopLinks returns the links of an arc between an event and its mirror image,
// whose slack moves twice as fast as the node's time.
func (a *Annealer) loopLinks(arc *reduce.Arc, l link) []link {
	_, sign := arc.Form.Signs()
	phase := arc.Lower % 2
	l.slot, l.entry = a.zeroSlot(), -sign*(arc.Lower+phase)/2
	var links []link
	if arc.Weight > 0 {
		l.start = a.tables.sawFor(arc.Modulus, 2*sign, phase)
		links = append(links, l)
	}
	if forbidden := arc.Modulus - 1 - arc.Span; forbidden > 0 {
		l.start = a.tables.barrierFor(arc.Modulus, 2*sign, phase, gap{arc.Span + 1, forbidden})
		// Only every second slack occurs, which may add one to those forbidden.
		l.height, l.forbidden = 0, float64(forbidden+1)/float64(arc.Modulus)
		links = append(links, l)
	}
	return links
}
