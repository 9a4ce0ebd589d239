package compile

import (
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// keepHeadway separates following trains at both ends of each section. A hard
// headway also keeps them in their order in between.
func (b *builder) keepHeadway(entry yamldoc.Named[spec.Headway]) {
	headway := b.units(entry.Value.Time)
	if headway == 0 {
		fail(entry.Value.Time.Source, "a headway must be more than 0")
	}
	for _, s := range b.sections(entry.Value.Track, entry.Source) {
		r := named(tension.Headway, entry, entry.Value.Price, "trains %s follow at least %s apart", s, b.say(headway))
		for _, way := range s.ways {
			trains := b.passages(way)
			for first, second := range pairs(trains) {
				b.require(r, first.enter, second.enter, b.apart(headway))
				if !sameFixedTime(first.run, second.run) || r.soft() {
					b.require(r, first.leave, second.leave, b.apart(headway))
				}
			}
			if len(trains) > 1 && !r.soft() {
				b.forbidOvertaking(r, trains, headway)
			}
		}
	}
}

func sameFixedTime(v, w window) bool { return v == w && v.span() == 0 }

// forbidOvertaking cuts the section into steps over which no running time varies
// by twice the headway (Liebchen and Möhring, section 3.2), and keeps the order on each.
func (b *builder) forbidOvertaking(r *requirement, trains []passage, headway int) {
	steps := 1
	for slices.ContainsFunc(trains, func(p passage) bool { return share(p.run, steps).span() >= 2*headway }) {
		steps++
	}
	parts := make([][]passage, len(trains))
	for i, p := range trains {
		parts[i] = b.subdivide(r, p, steps)
	}
	for first, second := range pairs(parts) {
		for k := range steps {
			if k > 0 {
				b.require(r, first[k].enter, second[k].enter, b.apart(headway))
			}
			b.keepOrder(r, first[k], second[k], headway)
		}
	}
}

// share returns bounds for one of n steps that allow an even pace at any running time.
func share(run window, n int) window { return window{run.lo / n, ceilDiv(run.hi, n)} }

// subdivide lays a chain of helper events beside a passage.
func (b *builder) subdivide(r *requirement, p passage, steps int) []passage {
	if steps == 1 {
		return []passage{p}
	}
	step := share(p.run, steps)
	if steps*step.hi-p.run.lo >= b.period || p.run.hi-steps*step.lo >= b.period {
		fail(r.source, "%s: a running time of %s varies too much to rule out overtaking; narrow it, or name a station in between", r.text, b.sayRange(p.run))
	}
	chain := make([]passage, steps)
	for k, enter := 0, p.enter; k < steps; k++ {
		leave := p.leave
		if k < steps-1 {
			leave = b.helper(r)
		}
		b.require(r.as(kindBound), enter, leave, step)
		chain[k], enter = passage{enter, leave, step}, leave
	}
	return chain
}

// keepOrder bounds the time from one train's entering to the other's leaving.
// That time is a gap plus a running time by way of either end, and as neither sum
// ranges over a period, the two are equal: nobody has overtaken. Trains that
// cannot gain twice the headway on each other need no such bound.
func (b *builder) keepOrder(r *requirement, first, second passage, headway int) {
	if max(first.run.hi-second.run.lo, second.run.hi-first.run.lo) < 2*headway {
		return
	}
	common := window{max(first.run.lo, second.run.lo), min(first.run.hi, second.run.hi)}
	across := b.apart(headway).plus(common)
	if across.span() < 0 {
		r = r.but("their running times differ so much that one would overtake another")
	}
	b.require(r, first.enter, second.leave, across)
}
