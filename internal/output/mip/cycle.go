package mip

import (
	"fmt"
	"slices"
	"strings"

	"heur/internal/output/basis"
)

// maxSteps bounds the total length of a basis, and with it the model's size.
const maxSteps = 50_000_000

// candidate is a cycle basis that was considered.
type candidate struct {
	name basis.Name
	basis.Size
	// unusable, if set, is why there is no such basis to use.
	unusable error
}

// cycleFormulation has an integer for each cycle of an integral basis, within
// Odijk's bounds: system (5) of Liebchen and Möhring's case study.
func (b *builder) cycleFormulation(wanted basis.Name) error {
	if err := b.chooseBasis(wanted); err != nil {
		return err
	}
	// Once the integers are fixed, the best slacks are whole by themselves, unless further rows tie them.
	b.addSlacks(b.n.Symmetry == nil && len(b.local) == 0)
	b.deriveTimes()
	for i := range b.basis.Len() {
		cycle := b.basis.Cycle(i)
		periods := variable{name: name(cycleLetter, i), meaning: "periods round the cycle", activity: b.describe(cycle)}
		if periods.lower, periods.upper = cycle.Periods(b.n); periods.lower > periods.upper {
			return fmt.Errorf("%w: the durations round the cycle of activities %s cannot add up to a multiple of %d",
				ErrInfeasible, periods.activity, cycle.Modulus(b.n))
		}
		length := sum{constant: cycle.Length(b.n)}
		for _, step := range cycle {
			length.add(basis.Sign(step), b.slacks[step.Activity])
		}
		b.requireMultiple(name("cycle", i), length, cycle.Modulus(b.n), periods)
	}
	return nil
}

// chooseBasis measures every basis, and takes the wanted one or else the one with the smallest search space.
func (b *builder) chooseBasis(wanted basis.Name) error {
	var best candidate
	for _, kind := range basis.Names {
		found, err := basis.New(b.n, kind)
		c := candidate{name: kind, unusable: err}
		if err == nil {
			if c.Size = found.Size(); c.Steps > maxSteps {
				c.unusable = fmt.Errorf("its cycles have more than %d activities in all", maxSteps)
			}
		}
		b.bases = append(b.bases, c)
		if c.unusable == nil && (kind == wanted || wanted == "" && (b.basis == nil || c.smaller(best))) {
			b.basis, b.basisName, best = found, kind, c
		}
	}
	if b.basis != nil {
		return nil
	}
	if i := slices.Index(basis.Names, wanted); i >= 0 {
		return fmt.Errorf("cannot use the basis %s: %w", wanted, b.bases[i].unusable)
	} else if wanted != "" {
		return fmt.Errorf("unknown basis %q", wanted)
	}
	return fmt.Errorf("the cycle formulation has no basis for this network: %w; the arc formulation needs none",
		b.bases[slices.Index(basis.Names, basis.Span)].unusable)
}

func (c candidate) smaller(other candidate) bool {
	const rounding = 1e-6
	return c.LogSpace < other.LogSpace-rounding || c.LogSpace <= other.LogSpace+rounding && c.Steps < other.Steps
}

// deriveTimes adds up the durations along the basis's forest. The cycles do not
// need the times, but symmetry does, and they make a solution readable by itself.
func (b *builder) deriveTimes() {
	for _, e := range b.basis.Forest.Order {
		time := &b.variables[e]
		parent, step, ok := b.basis.Forest.Parent(e)
		if !ok {
			if b.n.Symmetry == nil { // each part may then be shifted freely
				time.upper, time.start = 0, 0
			}
			continue
		}
		a, sign := step.Activity, basis.Sign(step)
		value := sum{[]term{{1, parent}}, sign * b.n.Activities[a].Lower}
		value.add(sign, b.slacks[a])
		time.lower, time.upper = b.multiples(value, 1)
		time.continuous, time.derived, time.start = true, true, b.startValue(value.terms)+value.constant
		b.require(name("time", e), append(value.terms, term{-1, e}), equal, -value.constant)
	}
}

// describe lists the ids of the cycle's first activities; the cycle's row has them all.
func (b *builder) describe(cycle basis.Cycle) string {
	const most = 12
	var ids []string
	for _, step := range cycle[:min(len(cycle), most)] {
		ids = append(ids, b.n.Activities[step.Activity].ID)
	}
	if len(cycle) > most {
		ids = append(ids, fmt.Sprintf("and %d more", len(cycle)-most))
	}
	return strings.Join(ids, " ")
}
