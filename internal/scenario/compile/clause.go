package compile

import (
	"slices"
)

// clause says that the time from one event to another lies in one of some windows.
type clause struct {
	tail, head int
	windows    []window
}

// wish is a part of a soft requirement. Each broken clause counts as so many
// breaches, beyond the spare ones that cannot hold together with the rest.
type wish struct {
	*requirement
	clauses []clause
	times   int
	spare   int
}

// require keeps the time from tail to head in one of the windows, or charges for it if r is soft.
func (b *builder) require(r *requirement, tail, head int, windows ...window) {
	c := clause{tail, head, windows}
	if r.soft() {
		b.wish(wish{requirement: r, clauses: []clause{c}, times: 1})
		return
	}
	if c.empty() {
		b.activity(r, tail, head, window{1, 0}, 0)
		return
	}
	for _, w := range intersection(windows, b.period) {
		b.activity(r, tail, head, w, 0)
	}
}

func (c clause) empty() bool {
	return !slices.ContainsFunc(c.windows, func(w window) bool { return w.span() >= 0 })
}

func (b *builder) wish(w wish) {
	b.wishes = append(b.wishes, w)
	for _, c := range w.clauses {
		b.charge(w.requirement, c, float64(w.times)*w.price.Value)
	}
	b.offset(-float64(w.spare) * w.price.Value)
}

// charge adds price to the objective whenever the clause is broken. Each window
// gets two free activities in opposite directions, whose slacks add up to its
// span inside it and to a period more outside (Liebchen and Möhring, section 3.3).
func (b *builder) charge(r *requirement, c clause, price float64) {
	if c.empty() {
		b.offset(price)
		return
	}
	r, perMinute := r.as(kindSoft), b.perPeriod(price)
	for _, w := range intersection(c.windows, b.period) {
		b.price(b.activity(r, c.tail, c.head, b.from(w.lo), 0), perMinute)
		b.price(b.activity(r, c.head, c.tail, b.from(-w.hi), 0), perMinute)
		b.offset(-perMinute * b.minutes(w.span()))
	}
}

// price adds a price, in passenger-minutes, for each minute of an activity's slack.
func (b *builder) price(activity int, perMinute float64) {
	b.Network.Activities[activity].Price += perMinute
}

// offset adds a constant to the objective, in passenger-minutes.
func (b *builder) offset(cost float64) { b.Network.Offset += cost }

// discount takes a constant off the weighted slack, where that counts.
func (b *builder) discount(slack float64) {
	if !b.routed() {
		b.offset(-slack * b.Network.Scale)
	}
}

// perPeriod returns the price of a minute at which a period costs price.
func (p *Plan) perPeriod(price float64) float64 { return price / p.minutes(p.period) }
