package certificate

import "slices"

const (
	// ceiling is the most that a term or a share counts. Lowering a cost keeps a bound true, and so does any change to a share.
	// With at most 2^23 terms, and 2^22 steps that each count twice, no sum reaches 2^60.
	ceiling = 1 << 36
	// forbidden is the cost of a difference that no valid timetable has.
	forbidden = 1 << 62
)

// table has a cost for each difference of two times.
type table []int64

func (t table) fill(cost int64) {
	for d := range t {
		t[d] = cost
	}
}

func plus(a, b int64) int64 {
	if a == forbidden || b == forbidden {
		return forbidden
	}
	return a + b
}

// reverse makes t the table for the way back.
func (t table) reverse() { slices.Reverse(t[1:]) }

// rotate makes t the table that starts with the cost of difference d in costs.
func (t table) rotate(costs table, d int) { copy(t[copy(t, costs[d:]):], costs) }

// only returns the one difference that is allowed, or -1.
func (t table) only() int {
	allowed := func(cost int64) bool { return cost != forbidden }
	d := slices.IndexFunc(t, allowed)
	if slices.ContainsFunc(t[d+1:], allowed) {
		return -1
	}
	return d
}

// allowed counts the differences that are not forbidden.
func (t table) allowed() int {
	count := 0
	for _, cost := range t {
		if cost != forbidden {
			count++
		}
	}
	return count
}

// chain sets t, a third table, to the least cost of each sum of a difference from a and one from b.
func (t table) chain(a, b table) {
	if a.allowed() < b.allowed() {
		a, b = b, a
	}
	t.fill(forbidden)
	for j, y := range b {
		if y != forbidden {
			t[j:].lowerTo(a, y)
			t[:j].lowerTo(a[len(a)-j:], y)
		}
	}
	for d, sum := range t {
		if sum > forbidden/2 {
			t[d] = forbidden
		}
	}
}

// lowerTo lowers each entry to the corresponding cost plus extra.
func (t table) lowerTo(costs table, extra int64) {
	for d, cost := range costs[:len(t)] {
		t[d] = min(t[d], cost+extra)
	}
}
