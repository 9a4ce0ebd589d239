package compile

import (
	"iter"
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
	sections := b.sharedSections(entry.Value.Track, entry.Source)
	b.warnOfSkips(entry.Source, sections, passesAnyTime)
	for _, s := range sections {
		r := named(tension.Headway, entry, entry.Value.Price, "trains %s follow at least %s apart", s, b.say(headway))
		for way := range s.ways {
			listed := b.passages(s.ways[way])
			trains := slices.Concat(listed, b.skipPassages(s.skips[way]))
			checkTrains(r, trains)
			b.eachEncounter(r, pairs(trains), func(e *encounter) {
				b.follow(e, e.first.enter, e.second.enter, headway)
				if !sameFixedTime(e.first.run, e.second.run) || r.soft() {
					b.follow(e, e.first.leave, e.second.leave, headway)
				}
			})
			if r.soft() {
				continue
			}
			b.forbidOvertaking(r, listed, pairs(listed), headway)
			if len(trains) > len(listed) {
				b.added(func() { b.forbidOvertaking(r, trains, pairsBeyond(trains, len(listed)), headway) })
			}
		}
	}
}

// follow keeps two trains apart at one end of a section, unless they are coupled there.
func (b *builder) follow(e *encounter, first, second, headway int) {
	keep := func() { b.keep(e, first, second, b.apart(headway)) }
	if b.lead(first) == b.lead(second) {
		b.retired(keep)
		return
	}
	keep()
}

func sameFixedTime(v, w window) bool { return v == w && v.span() == 0 }

// pairsBeyond yields the pairs that are not both among the first n trains.
func pairsBeyond(trains []*passage, n int) iter.Seq2[*passage, *passage] {
	return func(yield func(*passage, *passage) bool) {
		for i := n; i < len(trains); i++ {
			for _, first := range trains[:i] {
				if !yield(first, trains[i]) {
					return
				}
			}
		}
	}
}

// forbidOvertaking cuts the section into steps over which no running time varies
// by twice the headway (Liebchen and Möhring, section 3.2), and keeps the order of some pairs on each.
func (b *builder) forbidOvertaking(r *requirement, trains []*passage, some iter.Seq2[*passage, *passage], headway int) {
	if len(trains) < 2 {
		return
	}
	steps := 1
	for slices.ContainsFunc(trains, func(p *passage) bool { return share(p.run, steps).span() >= 2*headway }) {
		steps++
	}
	parts := map[*passage][]step{}
	for _, p := range trains {
		parts[p] = b.subdivide(r, p, steps)
	}
	b.eachEncounter(r, some, func(e *encounter) {
		if b.lead(e.first.enter) == b.lead(e.second.enter) || b.lead(e.first.leave) == b.lead(e.second.leave) {
			return // they part or join on the way, in either order
		}
		first, second := parts[e.first], parts[e.second]
		for k := range steps {
			if k > 0 {
				b.require(r, first[k].enter, second[k].enter, b.apart(headway))
			}
			b.keepOrder(r, first[k], second[k], headway)
		}
	})
}

// step is a part of a passage.
type step struct {
	enter, leave int // events
	run          window
}

// share returns bounds for one of n steps that allow an even pace at any running time.
func share(run window, n int) window { return window{run.lo / n, ceilDiv(run.hi, n)} }

// subdivide lays a chain of helper events beside a passage.
func (b *builder) subdivide(r *requirement, p *passage, steps int) []step {
	if steps == 1 {
		return []step{{p.enter, p.leave, p.run}}
	}
	run := share(p.run, steps)
	if steps*run.hi-p.run.lo >= b.period || p.run.hi-steps*run.lo >= b.period {
		fail(r.source, "%s: a running time of %s varies too much to rule out overtaking; narrow it, or name a station in between", r.text, b.sayRange(p.run))
	}
	chain := make([]step, steps)
	for k, enter := 0, p.enter; k < steps; k++ {
		leave := p.leave
		if k < steps-1 {
			leave = b.helper(r)
		}
		b.require(r.as(kindBound), enter, leave, run)
		chain[k], enter = step{enter, leave, run}, leave
	}
	return chain
}

// keepOrder bounds the time from one train's entering to the other's leaving.
// That time is a gap plus a running time by way of either end, and as neither sum
// ranges over a period, the two are equal: nobody has overtaken. Trains that
// cannot gain twice the headway on each other need no such bound.
func (b *builder) keepOrder(r *requirement, first, second step, headway int) {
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
