package compile

import (
	"fmt"

	"heur/internal/cyclic"
	"heur/tension"
)

// series is events that are evenly spread over the period, within a tolerance.
type series struct {
	events    []int
	tolerance int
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

// spread keeps the events in their order and evenly spread (Kroon et al., condition 22).
func (b *builder) spread(r *requirement, events []int, tolerance int) {
	for i, first := range events {
		for k, second := range events[i+1:] {
			if k == 0 || tolerance > 0 {
				b.require(r, first, second, window{}.widen(tolerance).shiftByPart(k+1, len(events), b.period))
			}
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

// link is the pairs of events from one series to another.
type link struct{ from, to series }

// count returns the most pairs that can be a given time apart.
func (l link) count() int { return cyclic.GCD(len(l.from.events), len(l.to.events)) }

// slots returns how many different times apart the pairs are, give or take the tolerances.
func (l link) slots() int { return len(l.from.events) * len(l.to.events) / l.count() }

func (l link) tolerance() int { return l.from.tolerance + l.to.tolerance }

// connect requires that gcd(n, m) pairs of the link are a time apart that lies
// in one of the windows, and lets the solver choose the pairs (Kroon et al.,
// Theorem 5.3). If r is soft, each of these connections that is missed has its price.
func (b *builder) connect(r *requirement, l link, windows ...window) {
	if l.tolerance() == 0 {
		b.connectExact(r, l, windows)
		return
	}
	if len(windows) > 1 {
		fail(r.source, "%s: a choice of times needs trains that are spread exactly, without a tolerance", r.text)
	}
	w := windows[0]
	if !b.binds(w) {
		return
	}
	b.checkCondition25(r, l, w)
	if r.soft() {
		all := wish{requirement: r, times: 1, spare: l.count() * (l.slots() - 1)}
		for from, to := range product(l.from.events, l.to.events) {
			all.clauses = append(all.clauses, clause{from, to, windows})
		}
		b.wish(all)
		return
	}
	allowed := b.connectionWindows(l, w)
	for from, to := range product(l.from.events, l.to.events) {
		b.require(r, from, to, allowed...)
	}
}

// connectionWindows returns the times that a pair may be apart: w, or what the other slots make of it.
func (c clock) connectionWindows(l link, w window) []window {
	return append(c.repeat(w.widen(l.tolerance()), l.slots())[1:], w)
}

// connectExact needs no precondition: without tolerances, one pair's time settles all the others'.
func (b *builder) connectExact(r *requirement, l link, windows []window) {
	checkSize(r, len(windows)*l.slots())
	var allowed []window
	for _, w := range windows {
		allowed = append(allowed, b.repeat(w, l.slots())...)
	}
	c := clause{l.from.events[0], l.to.events[0], allowed}
	if !r.soft() {
		b.require(r, c.tail, c.head, allowed...)
		return
	}
	b.wish(wish{requirement: r, clauses: []clause{c}, times: l.count()})
}

// checkCondition25 refuses tolerances so wide that the pairs cannot be told
// apart, so that a connection might be promised that is not there (Kroon et al.,
// Proposition 5.4). Counting the connections made needs less room than forcing them.
func (b *builder) checkCondition25(r *requirement, l link, w window) {
	factor, name := 3, "condition 25 of Kroon et al."
	if r.soft() {
		factor, name = 1, "the condition for a soft connection"
	}
	need := factor*l.tolerance() + w.span()
	if need*l.slots() < b.period {
		return
	}
	sum := fmt.Sprintf("%d × (%s + %s) + %s = %s", factor, b.number(l.from.tolerance), b.number(l.to.tolerance), b.number(w.span()), b.say(need))
	fail(r.source, "%s: %s fails for %d and %d trains: %d × the tolerances + the range's width is %s, which is not below period / lcm = %s / %d = %.4g min; narrow the range or the tolerances",
		r.text, name, len(l.from.events), len(l.to.events), factor, sum, b.number(b.period), l.slots(), b.minutes(b.period)/float64(l.slots()))
}
