package compile

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
)

// window is the times from lo to hi. It is empty if hi is below lo.
type window struct{ lo, hi int }

func (w window) span() int { return w.hi - w.lo }

func (w window) shift(by int) window { return window{w.lo + by, w.hi + by} }

func (w window) widen(by int) window { return window{w.lo - by, w.hi + by} }

func (w window) plus(v window) window { return window{w.lo + v.lo, w.hi + v.hi} }

// shiftByPart shifts w by k n-ths of the period, and keeps the whole times that it then covers.
func (w window) shiftByPart(k, n, period int) window {
	return window{w.lo + ceilDiv(k*period, n), w.hi + k*period/n}
}

// intersection returns windows that, modulo the period, have in common exactly
// the union of the given ones: one for each gap in the union (Liebchen and
// Möhring, section 3.3). The union must not be empty.
func intersection(union []window, period int) []window {
	if w := union[0]; len(union) == 1 && w.span() < period-1 { // by far the most common case
		return []window{w.shift(cyclic.Mod(w.lo, period) - w.lo)}
	}
	var sorted []window
	for _, w := range union {
		if w.span() >= 0 {
			sorted = append(sorted, w.shift(cyclic.Mod(w.lo, period)-w.lo))
		}
	}
	slices.SortFunc(sorted, func(a, b window) int { return cmp.Compare(a.lo, b.lo) })
	covered := slices.MaxFunc(sorted, func(a, b window) int { return cmp.Compare(a.hi, b.hi) }).hi - period
	var common []window
	for _, w := range sorted {
		if w.lo > covered+1 {
			common = append(common, window{w.lo, covered + period})
		}
		covered = max(covered, w.hi)
	}
	return common
}

// ceilDiv is for x of at least 0.
func ceilDiv(x, n int) int { return (x + n - 1) / n }
