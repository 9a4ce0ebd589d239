package compile

import (
	"iter"
	"slices"

	"heur/internal/cyclic"
)

// passage is the time for which a train holds a section of track, or a platform.
type passage struct {
	stretch
	train        int
	enter, leave int // events
	run          window
	// copied says that the leg's trains are alike but for their offsets from the first.
	copied bool
	offset int
	added  bool // see [builder.added]
}

func (b *builder) newPassage(s stretch, train int) *passage {
	p := &passage{stretch: s, train: train}
	if trains := s.from.leg.series(s.from.leg.first().departures); trains.exact() {
		p.copied, p.offset = true, trains.offset(train, b.period)
	}
	return p
}

// passages lists the trains of one direction.
func (b *builder) passages(way []stretch) []*passage {
	var passages []*passage
	for _, s := range way {
		run := b.bounds(s.from, s.to)
		for k, enter := range s.from.departures {
			p := b.newPassage(s, k)
			p.enter, p.leave, p.run = enter, s.to.arrivals[k], run
			passages = append(passages, p)
		}
	}
	return b.coupledOnce(passages)
}

// coupledOnce keeps one part of each coupled train.
func (b *builder) coupledOnce(passages []*passage) []*passage {
	seen := map[[2]int]bool{}
	return slices.DeleteFunc(passages, func(p *passage) bool {
		train := [2]int{b.lead(p.enter), b.lead(p.leave)}
		again := seen[train]
		seen[train] = true
		return again
	})
}

// encounter is two trains that a requirement keeps apart.
type encounter struct {
	*requirement
	first, second *passage
	// stands is for how many pairs of trains this one does.
	stands int
	// from and to delimit its activities.
	from, to int
}

// likeness is what two pairs of trains have in common if they meet in the same way.
type likeness struct {
	first, second stretch
	apart         int
}

// eachEncounter calls keep for each pair of trains. Of pairs that are alike it
// keeps only the first, so two frequent lines need activities in proportion
// to their trains, not to the square of that.
func (b *builder) eachEncounter(r *requirement, all iter.Seq2[*passage, *passage], keep func(*encounter)) {
	like := func(x, y *passage) likeness {
		return likeness{x.stretch, y.stretch, cyclic.Mod(y.offset-x.offset, b.period)}
	}
	alike := map[likeness]int{}
	for x, y := range all {
		if x.copied && y.copied {
			alike[like(x, y)]++
		}
	}
	for x, y := range all {
		e := encounter{requirement: r, first: x, second: y, stands: 1, from: len(b.Network.Activities)}
		if x.copied && y.copied {
			e.stands, alike[like(x, y)] = alike[like(x, y)], 0
		}
		switch added := x.added || y.added; {
		case e.stands == 0 && (added || b.adding):
		case e.stands == 0:
			b.retired(func() { keep(&e) })
		case added:
			b.added(func() { keep(&e) })
		default:
			keep(&e)
		}
		if e.to = len(b.Network.Activities); e.to > e.from {
			b.encounters = append(b.encounters, e)
		}
	}
}

// keep is [builder.require] for all the pairs of trains that e stands for.
func (b *builder) keep(e *encounter, tail, head int, w window) {
	if e.soft() {
		b.wish(wish{requirement: e.requirement, clauses: []clause{{tail, head, []window{w}}}, times: e.stands})
		return
	}
	b.require(e.requirement, tail, head, w)
}

// apart returns the times from one event to another that keep them a gap apart, whichever comes first.
func (c clock) apart(gap int) window { return window{gap, c.period - gap} }

func (b *builder) separate(r *requirement, events []int, gap int) {
	checkSize(r, len(events)*len(events)/2)
	for first, second := range pairs(events) {
		b.require(r, first, second, b.apart(gap))
	}
}

// maxTrainsInOnePlace keeps the number of their pairs within seconds of work.
const maxTrainsInOnePlace = 2000

func checkTrains(r *requirement, trains []*passage) {
	if len(trains) > maxTrainsInOnePlace {
		fail(r.source, "%s: %d trains are more than the limit of %d", r.text, len(trains), maxTrainsInOnePlace)
	}
}
