package certificate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"heur/internal/cyclic"
)

// DefaultGrid serves a certificate that states none, if the period is past [MaxGrid].
const DefaultGrid = 60

// Grid returns the number of differences in the certificate's tables, or says why the network cannot have them.
func (p *Problem) Grid(c *Certificate) (int, error) {
	return gridFor(p.network.Period, len(p.network.Activities), c.Grid)
}

func gridFor(period, activities, stated int) (int, error) {
	most := min(period, max(LargestGrid(activities), 2*DefaultGrid))
	switch {
	case stated == 0 && period > most:
		return DefaultGrid, nil
	case stated < 0 || stated > most:
		return 0, fmt.Errorf("a grid of %d is not between 1 and %d, the limit for this network", stated, most)
	}
	return cmp.Or(stated, period), nil
}

// LargestGrid returns the grid up to which the check of so many activities stays within [MaxWork].
func LargestGrid(activities int) int {
	return min(MaxGrid, int(math.Sqrt(MaxWork/float64(activities+1))))
}

// Stride returns the largest divisor of the period that all bounds keep to. A grid of the period ÷ that loses nothing.
func (p *Problem) Stride() int {
	stride := p.network.Period
	for _, t := range p.terms {
		stride = cyclic.GCD(cyclic.GCD(stride, t.modulus), cyclic.Mod(t.lower, t.modulus))
		if t.span < t.modulus-1 {
			stride = cyclic.GCD(stride, t.span)
		}
	}
	return stride
}

// tabulate sets costs to the term's on a grid of that length, for times that are counted from the events' zeros.
//
// A coarse grid still gives a true bound. Shift a timetable by a random fraction of a
// cell, and round its times down: each difference goes to one of the two grid points
// round it, and is right on average. So it is enough that the line between two
// neighbouring entries is nowhere above the term's cost.
func (t term) tabulate(costs table, period int, zeros []int) {
	grid := len(costs)
	costs.fill(forbidden)
	cell := int64(period) // all lengths are in 1/grid of a time step
	for lower := cyclic.Mod(t.lower+zeros[t.tail]-zeros[t.head], t.modulus); lower < period; lower += t.modulus {
		start := int64(lower) * int64(grid)
		point := start / cell
		d := int(point)
		for slack := point*cell - start; slack < int64(t.span)*int64(grid)+cell; slack += cell {
			var cost int64
			if slack >= cell {
				cost = t.cost(slack, int64(grid))
			}
			costs[d] = min(costs[d], cost)
			if d++; d == grid {
				d = 0
			}
		}
	}
}

// cost returns what a slack of numerator ÷ denominator costs, or less.
func (t term) cost(numerator, denominator int64) int64 {
	if float64(t.rate)*float64(numerator) > 1<<62 {
		return ceiling
	}
	return min(t.rate*numerator/denominator, ceiling)
}

// zeros returns the time from which each event's is counted on a coarse grid. They put the
// lower bounds of a spanning forest on the grid, that of the narrowest and then the heaviest terms.
func (p *Problem) zeros(grid int) []int {
	period := p.network.Period
	zeros := make([]int, len(p.network.Events))
	if grid == period {
		return zeros
	}
	terms := slices.Clone(p.terms)
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Or(cmp.Compare(a.span, b.span), cmp.Compare(b.rate, a.rate)) })
	tree := make([]*[]int, len(zeros))
	for e := range tree {
		tree[e] = &[]int{e}
	}
	for _, t := range terms {
		stays, moves, by := tree[t.tail], tree[t.head], zeros[t.tail]+t.lower-zeros[t.head]
		if stays == moves {
			continue
		}
		if len(*stays) < len(*moves) {
			stays, moves, by = moves, stays, -by
		}
		for _, e := range *moves {
			tree[e], zeros[e] = stays, cyclic.Mod(zeros[e]+by, period)
		}
		*stays = append(*stays, *moves...)
	}
	return zeros
}
