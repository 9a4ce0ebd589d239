package compile

import (
	"fmt"

	"heur/internal/cyclic"
)

// link is the pairs of events from one series to another.
type link struct{ from, to series }

// count returns how many pairs are a given time apart if one is.
func (l link) count() int { return cyclic.GCD(l.from.repeats(), l.to.repeats()) }

func (l link) even() bool { return l.from.even() && l.to.even() }

// differences returns for each slot of an exact link how much further apart its
// pair is than the first: those from the first event to each other, then from the second, and so on.
func (l link) differences(period int) []int {
	differences, to := make([]int, 0, l.slots()), l.to.offsets(period)
	for _, from := range l.from.offsets(period)[:len(l.from.events)/l.count()] {
		for _, offset := range to {
			differences = append(differences, offset-from)
		}
	}
	return differences
}

// meeting returns the times of a first pair at which one of those that differ from it by so much lies in one of the windows.
func meeting(differences []int, windows ...window) []window {
	allowed := make([]window, 0, len(differences)*len(windows))
	for _, w := range windows {
		for _, difference := range differences {
			allowed = append(allowed, w.shift(-difference))
		}
	}
	return allowed
}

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
	if !l.even() {
		fail(r.source, "%s: that can be promised for uneven gaps only if no line has a tolerance", r.text)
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
	if len(windows) == 1 && !b.binds(windows[0]) {
		return
	}
	checkSize(r, len(windows)*l.slots())
	b.requireOfFirst(r, l, l.count(), meeting(l.differences(b.period), windows...))
}

// requireOfFirst is [builder.require] for the first pair of an exact link, which stands for so many.
func (b *builder) requireOfFirst(r *requirement, l link, pairs int, allowed []window) {
	c := clause{l.from.events[0], l.to.events[0], allowed}
	if !r.soft() {
		b.require(r, c.tail, c.head, allowed...)
		return
	}
	b.wish(wish{requirement: r, clauses: []clause{c}, times: pairs})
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
