package certificate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"heur/internal/cyclic"
)

// Bound is what a certificate proves.
type Bound struct {
	// Value is at most the objective of any valid timetable. It is +Inf if the check shows that there is none.
	Value float64
	// Relaxations say what was left out of the problem.
	Relaxations []string
}

// Check adds up the certificate, on so many goroutines. It fails if the certificate is malformed or ctx ends.
func (p *Problem) Check(ctx context.Context, c *Certificate, workers int) (Bound, error) {
	grid, err := p.Grid(c)
	if err != nil {
		return Bound{}, err
	}
	if err := c.validate(len(p.network.Events), grid); err != nil {
		return Bound{}, err
	}
	var sum, next atomic.Int64
	addCycles := func() {
		scratch := [3]table{make(table, grid), make(table, grid), make(table, grid)}
		for i := next.Add(1); i <= int64(len(c.Cycles)) && ctx.Err() == nil; i = next.Add(1) {
			sum.Add(p.cycleCost(ctx, c.Cycles[i-1], scratch))
		}
	}
	var helpers sync.WaitGroup
	for range workers - 1 {
		helpers.Go(addCycles)
	}
	kept := p.keptCost(ctx, c, grid)
	addCycles()
	helpers.Wait()
	if ctx.Err() != nil {
		return Bound{}, ctx.Err()
	}
	bound := Bound{Value: p.objective(plus(kept, sum.Load())), Relaxations: p.relaxations}
	if lossless := p.network.Period / p.Stride(); grid%lossless != 0 {
		bound.Relaxations = append(slices.Clip(p.relaxations), fmt.Sprintf("times are rounded to 1/%d of the period", grid))
	}
	return bound, nil
}

// spread sets shares to the step's table, with the given cost for the differences that it does not list.
func (p *Problem) spread(shares table, step Step, unlisted int64) {
	shares.fill(unlisted)
	d := cyclic.Mod(step.First, len(shares))
	for _, share := range step.Shares {
		switch units := share / p.unit; {
		case math.Abs(units) < ceiling:
			shares[d] = int64(units)
		case units < 0:
			shares[d] = -ceiling
		default: // NaN too
			shares[d] = ceiling
		}
		if d++; d == len(shares) {
			d = 0
		}
	}
}

// keptCost returns a bound on what the pairs of events keep, once the cycles have their shares.
func (p *Problem) keptCost(ctx context.Context, c *Certificate, grid int) int64 {
	g, shares := newGraph(len(p.network.Events), grid), make(table, grid)
	for _, cycle := range c.Cycles {
		if ctx.Err() != nil {
			break
		}
		for _, step := range cycle {
			p.spread(shares, step, ceiling)
			for d := range shares {
				shares[d] = -shares[d]
			}
			g.add(step.From, step.To, shares)
		}
	}
	p.reduce(ctx, g, math.MaxInt)
	return g.least()
}

// cycleCost returns a bound on the cycle's shares, for differences that add up to 0.
func (p *Problem) cycleCost(ctx context.Context, cycle Cycle, scratch [3]table) int64 {
	if len(cycle) == 0 {
		return 0
	}
	// Each step pays its least share. Above that, the cycle keeps to listed differences, or pays the ceiling somewhere.
	var base, highest int64 = 0, -ceiling
	shares, sums, next := scratch[0], scratch[1], scratch[2]
	for i, step := range cycle {
		p.spread(shares, step, forbidden)
		least := min(slices.Min(shares), ceiling)
		base, highest = base+least, max(highest, least)
		switch {
		case i == 0:
			copy(sums, shares)
		case i == len(cycle)-1: // only the sum 0 is wanted
			closed := int64(forbidden)
			shares.reverse()
			for d, back := range shares {
				closed = min(closed, plus(sums[d], back))
			}
			sums[0] = closed
		case ctx.Err() == nil:
			next.chain(sums, shares)
			sums, next = next, sums
		}
	}
	return min(sums[0], base-highest+ceiling)
}

// objective turns a bound on the terms into one on the network's objective.
func (p *Problem) objective(units int64) float64 {
	if units == forbidden {
		return math.Inf(1)
	}
	sum := big.NewInt(max(units, 0)) // no term is negative
	sum.Add(sum, &p.constant)
	if p.quantum.Sign() > 0 {
		up := new(big.Int).Neg(sum)
		sum.Add(sum, up.Mod(up, &p.quantum))
	}
	total := new(big.Float).SetInt(sum)
	total.Mul(total, big.NewFloat(p.unit))
	total = new(big.Float).SetPrec(53).SetMode(big.ToNegativeInf).Add(total, big.NewFloat(p.passengers))
	value, _ := total.Float64()
	return p.network.Offset + cmp.Or(p.network.Scale, 1)*value
}

// Estimate returns the objective that a sum of the costs of [Problem.Edges] stands for. It proves nothing.
func (p *Problem) Estimate(sum float64) float64 {
	return p.objective(int64(min(sum/p.unit, forbidden)))
}
