package certificate

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// Shed leaves out the activities that matter least, until the eliminations on the grid need at most
// mostPairs tables at once. No term is negative, so bounds stay true. But more events may then be eliminated,
// and a certificate that relies on that proves less for the whole problem. It must not overlap with other calls.
func (p *Problem) Shed(ctx context.Context, grid, mostPairs int) {
	events, all := len(p.network.Events), len(p.terms)
	fits := func() bool {
		return len(p.terms) <= mostPairs || p.reduce(ctx, newGraph(events, grid), mostPairs) || ctx.Err() != nil
	}
	mostPairs = max(mostPairs, 0)
	if fits() {
		return
	}
	slices.SortFunc(p.terms, func(a, b term) int { return cmp.Or(cmp.Compare(a.freedom(), b.freedom()), cmp.Compare(b.rate, a.rate)) })
	// Only the terms beyond a spanning forest make cycles, and each that does leaves one to three pairs.
	p.terms = p.terms[:min(all-1, events+mostPairs/2)]
	for !fits() {
		kept := len(p.terms)
		p.terms = p.terms[:kept-max((kept-events)/4, kept/32, 1)]
	}
	p.terms = slices.Clone(p.terms)
	p.relaxations = append(p.relaxations, fmt.Sprintf("%d activities that are light or loosely bounded are left out, to save memory", all-len(p.terms)))
}

// freedom is 0 for a term that holds a line together, and 1 for one that allows most differences, as a change does.
func (t term) freedom() int {
	if 3*t.span > 2*t.modulus {
		return 1
	}
	return 0
}
