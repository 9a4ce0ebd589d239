package certificate

import (
	"slices"

	"heur/internal/cyclic"
)

const (
	// ceiling is the most that a term or a share counts. Lowering a cost keeps a bound true, and so does any change to a share.
	// With at most 2^23 terms, and 2^22 steps that each count twice, no sum reaches 2^60.
	ceiling = 1 << 36
	// forbidden is the cost of a difference that no valid timetable has.
	forbidden = 1 << 62
)

// table has a cost for each difference of two times.
type table []int64

func filled(grid int, cost int64) table { return slices.Repeat(table{cost}, grid) }

func plus(a, b int64) int64 {
	if a == forbidden || b == forbidden {
		return forbidden
	}
	return a + b
}

// reversed returns the table for the way back.
func (t table) reversed() table {
	back := slices.Clone(t)
	slices.Reverse(back[1:])
	return back
}

// from returns the table that starts with the cost of difference d.
func (t table) from(d int) table {
	d = cyclic.Mod(d, len(t))
	return slices.Concat(t[d:], t[:d])
}

// only returns the one difference that is allowed, or -1.
func (t table) only() int {
	allowed := func(cost int64) bool { return cost != forbidden }
	d := slices.IndexFunc(t, allowed)
	if slices.ContainsFunc(t[d+1:], allowed) {
		return -1
	}
	return d
}

// chain returns the least cost of each sum of a difference from a and one from b.
func chain(a, b table) table {
	sums, twice := filled(len(a), forbidden), slices.Concat(a, a)
	for j, y := range b {
		if y == forbidden {
			continue
		}
		for d, x := range twice[len(a)-j:][:len(sums)] {
			sums[d] = min(sums[d], x+y)
		}
	}
	for d, sum := range sums {
		if sum > forbidden/2 {
			sums[d] = forbidden
		}
	}
	return sums
}
