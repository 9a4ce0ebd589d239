// Package shift prices moving one side of a cut against the other, at all
// shifts of the period together.
package shift

import (
	"math/bits"

	"heur/internal/search/reduce"
)

// Row is the change in cost of a set of arcs as a function of the shift. Each
// arc adds a sawtooth, so the sum is a common slope and a few jumps. Only those
// are stored and visited, which keeps a long period nearly as cheap as a short one.
type Row struct {
	slope int64
	jumps []reduce.Cost // jumps[d] comes between the shifts d−1 and d
	used  []uint64      // has a bit for each jump that may be other than zero
	// The words of used outside [low, high) are zero.
	low, high int
}

// NewRow returns the row of no arcs.
func NewRow(period int) *Row {
	words := (period + 63) / 64
	return &Row{jumps: make([]reduce.Cost, period), used: make([]uint64, words), low: words}
}

// Add includes an arc with the given slack, which grows by rate for each unit of
// the shift: 1 if the head of a difference moves, -1 if its tail does, and from -2 to 2 under symmetry.
func (r *Row) Add(a *reduce.Arc, slack, rate int) { r.include(a, slack, rate, 1) }

// Remove undoes [Row.Add].
func (r *Row) Remove(a *reduce.Arc, slack, rate int) { r.include(a, slack, rate, -1) }

func (r *Row) include(a *reduce.Arc, slack, rate, sign int) {
	if rate == 0 {
		return
	}
	r.slope += int64(sign*rate) * a.Weight
	// The slack wraps round after one distance, and crosses the upper bound after another.
	wrap, bound := a.Modulus-slack, a.Span+1-slack
	if rate < 0 {
		wrap, bound, rate, sign = slack+1, slack-a.Span, -rate, -sign
	}
	drop := reduce.Cost{Slack: -int64(sign*a.Modulus) * a.Weight}
	if !a.Free() {
		if bound <= 0 {
			bound += a.Modulus
		}
		r.jump(bound, a.Modulus, rate, reduce.Cost{Violations: sign})
		drop.Violations = -sign
	}
	r.jump(wrap, a.Modulus, rate, drop)
}

// jump adds a jump at each shift by which a slack of speed 1 or 2 has covered another of some evenly spaced distances.
func (r *Row) jump(first, every, speed int, by reduce.Cost) {
	for distance := first; distance <= speed*(len(r.jumps)-1); distance += every {
		d := (distance + speed - 1) >> (speed - 1)
		r.jumps[d].Violations += by.Violations
		r.jumps[d].Slack += by.Slack
		r.used[d>>6] |= 1 << (d & 63)
		r.low, r.high = min(r.low, d>>6), max(r.high, d>>6+1)
	}
}

// Best returns the shift that lowers the cost most, and the change that it
// makes. Both are zero if no shift lowers it. At any other best shift, an arc is
// within one step of a bound or of the end of its modulus.
func (r *Row) Best() (shift int, change reduce.Cost) {
	var level reduce.Cost // the sum of the jumps so far
	from := 0
	// piece tries the lower end of the straight piece that ends before the shift to.
	piece := func(to int) {
		if level.Violations > change.Violations {
			return
		}
		d := from
		if r.slope < 0 {
			d = to - 1
		}
		if slack := level.Slack + r.slope*int64(d); level.Violations < change.Violations || slack < change.Slack {
			shift, change = d, reduce.Cost{Violations: level.Violations, Slack: slack}
		}
	}
	for i := r.low; i < r.high; i++ {
		for word := r.used[i]; word != 0; word &= word - 1 {
			d := i<<6 + bits.TrailingZeros64(word)
			jump := r.jumps[d]
			if jump == (reduce.Cost{}) {
				r.used[i] &^= word & -word
				continue
			}
			piece(d)
			from = d
			level.Violations += jump.Violations
			level.Slack += jump.Slack
		}
	}
	piece(len(r.jumps))
	return shift, change
}

// Clear removes all arcs.
func (r *Row) Clear() {
	r.slope = 0
	for i := r.low; i < r.high; i++ {
		for word := r.used[i]; word != 0; word &= word - 1 {
			r.jumps[i<<6+bits.TrailingZeros64(word)] = reduce.Cost{}
		}
		r.used[i] = 0
	}
	r.low, r.high = len(r.used), 0
}
