package compile

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// series is events that follow one another at given gaps, within a tolerance.
type series struct {
	events    []int
	tolerance int
	spacing   spacing
	// shuffled says that the events are evenly spread, but in an order that the solver picks.
	shuffled bool
}

// series returns the events, one of each of the leg's trains, with their spread.
func (l *leg) series(events []int) series {
	return series{events: events, tolerance: l.line.tolerance, spacing: l.spacing}
}

func (s series) exact() bool { return s.tolerance == 0 }

func (s series) even() bool { return s.spacing == nil }

// repeats returns how often the gaps repeat in a period.
func (s series) repeats() int { return len(s.events) / max(1, len(s.spacing)) }

// offset returns the time from the first event to the k-th, from 0, if the series
// is exact. Past the last event it goes on into the next period.
func (s series) offset(k, period int) int {
	if s.even() {
		return k * period / len(s.events)
	}
	time := k / len(s.spacing) * period / s.repeats()
	for _, gap := range s.spacing[:k%len(s.spacing)] {
		time += gap
	}
	return time
}

func (s series) offsets(period int) []int {
	offsets := make([]int, len(s.events))
	for k := range offsets {
		offsets[k] = s.offset(k, period)
	}
	return offsets
}

// checkSpread refuses a spread that no times have, or that leaves the order of the trains open.
func (b *builder) checkSpread(trains, tolerance int, source tension.Source) {
	switch {
	case tolerance == 0 && b.period%trains != 0:
		fail(source, "%d trains do not divide a period of %s into steps of %s; allow a tolerance, or choose a finer resolution",
			trains, b.say(b.period), b.say(1))
	case 2*trains*tolerance >= b.period:
		fail(source, "a tolerance of %s is too wide for %d trains in %s: it must be less than half their interval",
			b.say(tolerance), trains, b.say(b.period))
	}
}

// spread keeps the events in their order and at their gaps (Kroon et al., condition 22).
func (b *builder) spread(r *requirement, s series) {
	n := len(s.events)
	for i := range n {
		for j := i + 1; j < n && (j == i+1 || !s.exact()); j++ {
			apart := window{}.widen(s.tolerance)
			if s.even() {
				apart = apart.shiftByPart(j-i, n, b.period)
			} else {
				apart = apart.shift(s.offset(j, b.period) - s.offset(i, b.period))
			}
			b.require(r, s.events[i], s.events[j], apart)
		}
	}
}

// spreadInAnyOrder leaves the order to the solver. The places that two events
// take relative to a third then agree only if the tolerance is below a third of the interval.
func (b *builder) spreadInAnyOrder(r *requirement, s series) {
	n := len(s.events)
	b.checkSpread(n, s.tolerance, r.source)
	if 3*n*s.tolerance >= b.period {
		fail(r.source, "a tolerance of %s is too wide for %d trains of several lines: it must be less than a third of their interval", b.say(s.tolerance), n)
	}
	for first, second := range pairs(s.events) {
		b.require(r, first, second, b.repeat(window{}.widen(s.tolerance), n)[1:]...)
	}
}

// repeat returns w at each n-th of the period.
func (c clock) repeat(w window, n int) []window {
	windows := make([]window, n)
	for k := range windows {
		windows[k] = w.shiftByPart(k, n, c.period)
	}
	return windows
}

func (c clock) sayTolerance(tolerance int) string {
	if tolerance == 0 {
		return ""
	}
	return " within " + c.say(tolerance)
}

// nearest makes the least of some slacks linear, where they differ by fixed
// offsets modulo the period: it is Σ share × slack − excess. A slack's share is
// the gap to the next longer one, by which the least jumps when that slack wraps round.
func (c clock) nearest(offsets []int) (shares []float64, excess float64) {
	order := make([]int, len(offsets))
	for k := range order {
		order[k] = k
	}
	after := func(k int) int { return cyclic.Mod(offsets[k]-offsets[0], c.period) }
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(after(j), after(k)) })
	shares = make([]float64, len(offsets))
	next, area := c.period, 0
	for _, k := range slices.Backward(order) {
		gap := next - after(k)
		shares[k] = float64(gap) / float64(c.period)
		area += gap * after(k)
		next = after(k)
	}
	return shares, float64(area) / float64(c.period)
}
