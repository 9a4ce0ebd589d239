package lines

import (
	"math"
	"slices"
)

// Branch gives the cost of each allowed difference between two times: To comes
// Offset after From, and later still by one choice from each step.
type Branch struct {
	From, To, Offset int
	Steps            []Step
	// Merged says that hidden nodes lie on it. It then has one step.
	Merged bool
}

// Step offers the delay k × Stride at Costs[k]. Its first and last delay are allowed.
type Step struct {
	Stride int
	Costs  []int64
}

// Forbidden is the cost of a delay that breaks a bound.
const Forbidden = math.MaxInt64

const (
	// A linear cost over more than directTaps delays is split into steps of radix
	// delays, so that a move takes O(T log span) and not O(T span).
	directTaps = 20
	radix      = 8
	// maxTaps bounds a step whose cost is not linear.
	maxTaps = 512
)

// ramp returns steps that offer each delay up to span, at slope for each unit.
func ramp(span int, slope int64) []Step {
	step := func(stride, taps int) Step {
		costs := make([]int64, taps)
		for k := range costs {
			costs[k] = slope * int64(k*stride)
		}
		return Step{stride, costs}
	}
	if span < directTaps {
		return []Step{step(1, span+1)}
	}
	var steps []Step
	for covered := 0; covered < span; {
		stride := min(covered+1, span-covered)
		taps := min(radix, (span-covered)/stride+1)
		steps = append(steps, step(stride, taps))
		covered += stride * (taps - 1)
	}
	return steps
}

// from returns the same branch as seen from its end v.
func (b Branch) from(v int) Branch {
	if b.From == v {
		return b
	}
	reversed := Branch{From: b.To, To: b.From, Offset: -b.Offset, Merged: b.Merged}
	for _, step := range b.Steps {
		reversed.Offset -= step.Stride * (len(step.Costs) - 1)
		step.Costs = slices.Clone(step.Costs)
		slices.Reverse(step.Costs)
		reversed.Steps = append(reversed.Steps, step)
	}
	return reversed
}
