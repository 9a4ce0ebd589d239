package compile

// exclusion lets one train at a time hold a place: a single track or a platform.
type exclusion struct {
	*builder
	chains map[chainOf][]int
}

type chainOf struct {
	*passage
	steps int
}

func (b *builder) newExclusion() exclusion { return exclusion{b, map[chainOf][]int{}} }

// keepApart lets each train enter only a gap after the other has left (Liebchen
// and Möhring, section 3.1). The two stays and the two gaps then add up to a
// multiple of the period. Unless the stays vary widely, that can only be one period.
func (b exclusion) keepApart(e *encounter, gap int) {
	x, y := e.first, e.second
	both := x.run.plus(y.run)
	busy, free := both.lo+2*gap, window{gap, b.period - gap - both.lo}
	if free.span() < 0 && !e.soft() {
		e.requirement = e.but("two trains block it for %s of the period's %s", b.say(busy), b.number(b.period))
	}
	if both.span() > 0 && both.span() >= busy && free.span() >= 0 {
		if e.stands > 0 { // the first release refused these, so there are no ids to retire
			b.keepOut(e, x, y, gap)
			b.keepOut(e, y, x, gap)
		}
		return
	}
	if both.span() > 0 || !e.soft() {
		b.keep(e, y.leave, x.enter, free)
	}
	b.keep(e, x.leave, y.enter, free)
}

// keepOut keeps the other train from entering while the holder, whose stay varies
// widely, is there. It follows that stay in steps too short for the other to fit in between.
func (b exclusion) keepOut(e *encounter, holder, other *passage, gap int) {
	if holder.run.span() == 0 {
		return
	}
	longest := holder.run.lo + other.run.lo + 2*gap - 1
	if longest < 1 || e.soft() && holder.run.hi+other.run.lo+2*gap > b.period {
		fail(e.source, "%s: %s takes %s there, which varies too much; narrow it", e.text, holder.from.leg, b.sayRange(holder.run))
	}
	r, entry := hard(e.kind, e.source, "%s", e.text), other.enter
	if e.soft() { // a stand-in keeps out, and the train pays if it is not there too
		entry = b.helper(r)
		b.keep(e, entry, other.enter, window{})
	}
	latest := b.period - gap - other.run.lo
	b.require(r, holder.enter, entry, window{holder.run.lo + gap, latest})
	for _, point := range b.chain(r, holder, ceilDiv(holder.run.span(), longest)) {
		b.require(r, point, entry, window{gap, latest - holder.run.lo})
	}
}

// chain returns the ends of steps that share the variable part of a stay. The first has its least time too.
func (b exclusion) chain(r *requirement, p *passage, steps int) []int {
	if points := b.chains[chainOf{p, steps}]; points != nil {
		return points
	}
	points, before, least := make([]int, steps), p.enter, p.run.lo
	for k := range points {
		points[k] = p.leave
		if k < steps-1 {
			points[k] = b.helper(r)
		}
		if steps > 1 {
			b.require(r, before, points[k], window{0, (p.run.span() + k) / steps}.shift(least))
		}
		before, least = points[k], 0
	}
	b.chains[chainOf{p, steps}] = points
	return points
}
