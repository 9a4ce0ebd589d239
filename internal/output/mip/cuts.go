package mip

import (
	"cmp"
	"math"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/output/basis"
)

// cut requires of a cycle that
//
//	forward × (slack of its forward steps) + backward × (slack of the others) ≥ bound.
//
// The bound is positive, so it cuts off the relaxation's favourite: no slack anywhere.
type cut struct {
	cycle                    func() basis.Cycle // there are too many long cycles to keep
	forward, backward, bound int
	change                   bool    // a change-cycle inequality
	gain                     float64 // by how much it alone raises that relaxation's objective
}

// addCuts adds up to limit inequalities. With no LP solver at hand, it ranks
// them by dual ascent: a cut's gain uses up weight on its activities, and cuts
// that still gain something go before those that only repeat the others.
func (b *builder) addCuts(limit int) {
	if limit == 0 {
		return
	}
	weights := make([]float64, len(b.n.Activities))
	for i := range weights {
		weights[i] = max(b.slackCost(i)/b.unit(), 0)
	}
	candidates := b.candidateCuts(weights)
	slices.SortStableFunc(candidates, func(c, d cut) int { return cmp.Compare(d.gain, c.gain) })
	var gaining, others []cut
	for _, c := range candidates {
		if len(gaining) == limit {
			break
		}
		cycle := c.cycle()
		price := b.price(c, cycle, weights)
		if price < 1e-9 {
			others = append(others, c)
			continue
		}
		gaining = append(gaining, c)
		for _, step := range cycle {
			weights[step.Activity] -= price * float64(c.coefficient(step.Forward))
		}
	}
	for _, c := range slices.Concat(gaining, others)[:min(limit, len(candidates))] {
		b.addCut(c)
	}
}

func (c cut) coefficient(forward bool) int {
	if forward {
		return c.forward
	}
	return c.backward
}

// price returns the least cost of a unit on the cut's left side, or +Inf if no slack adds to it.
func (b *builder) price(c cut, cycle basis.Cycle, weights []float64) float64 {
	price := math.Inf(1)
	for _, step := range cycle {
		if coefficient := c.coefficient(step.Forward); coefficient > 0 && basis.MaxSlack(b.n, step.Activity) > 0 {
			price = min(price, weights[step.Activity]/float64(coefficient))
		}
	}
	return price
}

// candidateCuts looks at the basis, and at the fundamental cycles of two forests:
// one of narrow activities, and one of activities on which slack is dear.
func (b *builder) candidateCuts(weights []float64) []cut {
	var cuts []cut
	seen := make(map[[3]int]bool)
	consider := func(walk func() basis.Cycle, inBasis bool) {
		cycle := walk()
		if key := fingerprint(cycle); !seen[key] {
			seen[key] = true
			for _, c := range b.inequalities(cycle) {
				c.cycle, c.gain = walk, b.price(c, cycle, weights)*float64(c.bound)
				if !math.IsInf(c.gain, 1) && (c.change || !inBasis) { // a basis has its cycle inequalities as bounds
					cuts = append(cuts, c)
				}
			}
		}
	}
	for i := 0; b.basis != nil && i < b.basis.Len(); i++ {
		consider(func() basis.Cycle { return b.basis.Cycle(i) }, true)
	}
	span := func(a int) float64 { return float64(basis.MaxSlack(b.n, a)) }
	cheapness := func(a int) float64 { return span(a) / (1 + weights[a]) }
	for _, cost := range []func(int) float64{span, cheapness} {
		forest := basis.MinimumForest(b.n, cost)
		for _, chord := range forest.Chords {
			consider(func() basis.Cycle { return forest.Cycle(chord) }, false)
		}
	}
	return cuts
}

// fingerprint tells cycles apart whatever their start and direction. A rare clash only loses a cut.
func fingerprint(cycle basis.Cycle) [3]int {
	var sums [3]int
	for _, step := range cycle {
		a := step.Activity + 1
		sums = [3]int{sums[0] + a, sums[1] + a*a, sums[2] + a*a*a}
	}
	return sums
}

// inequalities returns those that the cycle breaks if it has no slack: Nachtigall's
// change-cycle inequality and Odijk's cycle inequalities, (7) and (6) in the case study.
func (b *builder) inequalities(cycle basis.Cycle) []cut {
	modulus, length := cycle.Modulus(b.n), cycle.Length(b.n)
	least, most := cycle.Periods(b.n)
	missing := cyclic.Mod(-length, modulus)
	all := []cut{
		{forward: modulus - missing, backward: missing, bound: missing * (modulus - missing), change: true},
		{forward: 1, backward: -1, bound: least*modulus - length},
		{forward: -1, backward: 1, bound: length - most*modulus},
	}
	return slices.DeleteFunc(all, func(c cut) bool { return c.bound <= 0 })
}

func (b *builder) addCut(c cut) {
	var left sum
	for _, step := range c.cycle() {
		left.add(c.coefficient(step.Forward), b.slacks[step.Activity])
	}
	prefix, count := "odijk", &b.CycleCuts
	if c.change {
		prefix, count = "change", &b.ChangeCycleCuts
	}
	b.require(name(prefix, *count), left.terms, atLeast, c.bound-left.constant)
	*count++
}
