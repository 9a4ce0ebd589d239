package settle

import (
	"cmp"
	"iter"
	"slices"

	"heur/internal/cyclic"
)

// span is the times from lo to hi.
type span struct{ lo, hi int }

// times is a set of times within the period, as ascending spans that do not touch. It is never changed.
type times []span

func only(time int) times { return times{{time, time}} }

func (s times) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, part := range s {
			for time := part.lo; time <= part.hi; time++ {
				if !yield(time) {
					return
				}
			}
		}
	}
}

// plus returns each sum of one of the times and one of by, modulo the period.
func (s times) plus(by span, period int) times {
	var parts times
	for _, part := range s {
		width := part.hi - part.lo + by.hi - by.lo
		if width >= period-1 {
			return times{{0, period - 1}}
		}
		lo := cyclic.Mod(part.lo+by.lo, period)
		parts = append(parts, span{lo, min(lo+width, period-1)})
		if lo+width >= period {
			parts = append(parts, span{0, lo + width - period})
		}
	}
	slices.SortFunc(parts, func(a, b span) int { return cmp.Compare(a.lo, b.lo) })
	merged := parts[:1]
	for _, part := range parts[1:] {
		if last := &merged[len(merged)-1]; part.lo <= last.hi+1 {
			last.hi = max(last.hi, part.hi)
		} else {
			merged = append(merged, part)
		}
	}
	return merged
}

func (s times) intersect(other times) times {
	var common times
	for len(s) > 0 && len(other) > 0 {
		if part := (span{max(s[0].lo, other[0].lo), min(s[0].hi, other[0].hi)}); part.lo <= part.hi {
			common = append(common, part)
		}
		if s[0].hi < other[0].hi {
			s = s[1:]
		} else {
			other = other[1:]
		}
	}
	return common
}
