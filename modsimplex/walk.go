package modsimplex

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/search/lines"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// walk leaves local optima by accepting worse pivots. A sweep pivots once on every
// fundamental cut of a tree, to a shift drawn by its price, in time that is about
// linear in the arcs and grows only slowly with the period.
//
// In a basis of tight arcs alone most cuts have half the network on one side, and
// no shift is ever worth making. So these trees keep the stiff arcs of each line,
// even while they are between their bounds, and only some of the tight changes.
type walk struct {
	*adjacency
	links []link // for each end
	// stiff has the arcs within lines, the stiffest first, and ties the others.
	stiff, ties []int32
	// unit is the scale of temperatures, and lineSize the nodes in an average line.
	unit     float64
	lineSize int32

	// The sweeps take turns on a few trees, which are renewed one by one.
	trees  []*tree
	sweeps int

	times   reduce.Times
	profile profile
	noise   noise
	rng     *rand.Rand
	meter   meter
	later   []int32 // arcs
}

// link is an end with all that it takes to price it.
type link struct {
	end
	// offset is minus the lower bound, and enough periods to make any sum of times positive.
	offset int32
	sawtooth
}

func newWalk(g *reduce.Graph, rng *rand.Rand) *walk {
	structure := lines.Find(g)
	w := &walk{
		adjacency: newAdjacency(g), unit: structure.Unit, lineSize: int32(g.Nodes() / max(len(structure.Lines), 1)),
		profile: newProfile(g.Period), rng: rng,
	}
	w.profile.penalty = tuning.PivotPenalty * w.unit
	w.links = make([]link, len(w.ends))
	for i, e := range w.ends {
		a := &g.Arcs[e.half.arc()]
		w.links[i] = link{e, int32(8*g.Period - a.Lower), sawtooth{int32(a.Modulus), int32(a.Span), float64(a.Weight)}}
	}
	for i, a := range g.Arcs {
		if structure.LineOf[a.Tail] == structure.LineOf[a.Head] {
			w.stiff = append(w.stiff, int32(i))
		} else {
			w.ties = append(w.ties, int32(i))
		}
	}
	slices.SortStableFunc(w.stiff, func(i, j int32) int { return cmp.Compare(stiffness(&g.Arcs[j]), stiffness(&g.Arcs[i])) })
	for range tuning.Trees {
		w.trees = append(w.trees, newTree(w.adjacency))
	}
	for i := range w.noise.samples {
		w.noise.samples[i] = float32(math.Log(rng.ExpFloat64()))
	}
	return w
}

// stiffness is positive for narrow arcs only, and grows with the weight.
func stiffness(a *reduce.Arc) float64 {
	if narrow(a) {
		return float64(a.Weight+1) / float64(a.Span+1)
	}
	return -float64(a.Span+1) / float64(a.Weight+1)
}

// start returns a timetable with each line at a random time, and its stiffest arcs at their lower bounds.
func (w *walk) start() reduce.Times {
	t, times := w.trees[0], make(reduce.Times, w.nodes())
	t.reset()
	for _, i := range w.stiff {
		t.join(i, w.nodes())
	}
	t.layOut(w.rng)
	for _, v := range t.queue {
		period := w.graph.Periods[v]
		times[v] = w.rng.Int32N(int32(period))
		for _, e := range w.at(v) {
			if e.half == t.up[v] {
				times[v] = int32(cyclic.Mod(int(times[v])-int(e.rate)*w.graph.Arcs[e.half.arc()].Slack(times), period))
			}
		}
	}
	return times
}

// cool changes times by sweeps, from the given heat down to none, where 1 is enough to
// forget the timetable. done tells how far it should be after so many sweeps: 1 ends it.
// The result may violate arcs. If ctx ends, it is the timetable of that moment.
func (w *walk) cool(ctx context.Context, times reduce.Times, heat float64, done func(sweeps int) float64) {
	w.times, w.meter, w.sweeps = times, newMeter(ctx), 0
	for share := 0.0; share < 1 && !w.meter.stopped; share = done(w.sweeps) {
		now, quench := heat*max(1-share/(1-tuning.QuenchShare), 0), min((1-share)/tuning.QuenchShare, 1)
		w.profile.blur = int(tuning.PivotBlur * now * (1 << 16))
		low, high := tuning.PivotTemperature.Low, tuning.PivotTemperature.High
		w.sweep(w.unit * low * math.Pow(high/low, now) * quench)
	}
}

// sweep pivots on all the cuts of the next tree.
func (w *walk) sweep(temperature float64) {
	turn := w.sweeps % len(w.trees)
	t := w.trees[turn]
	if w.sweeps < len(w.trees) || w.sweeps%tuning.SweepsPerTree == 0 {
		w.chooseTree(t, turn%2 == 1)
	}
	w.sweeps++
	for _, leaf := range t.leaves {
		if w.meter.stopped {
			return
		}
		w.noise.at = w.rng.Uint32()
		w.climb(t, leaf, temperature)
	}
}

// chooseTree spans the lines. If they are to be grouped, it joins them by narrow
// arcs and by some tight ones, the heavier the likelier.
func (w *walk) chooseTree(t *tree, grouped bool) {
	t.reset()
	w.later = w.later[:0]
	for _, i := range w.stiff {
		if w.rng.Float64() < tuning.DeferredArcs { // a cycle of stiff arcs must not always open at the same one
			w.later = append(w.later, i)
		} else {
			t.join(i, w.nodes())
		}
	}
	for _, i := range w.later {
		t.join(i, w.nodes())
	}
	if grouped {
		w.later = w.later[:0]
		for _, i := range w.ties {
			a := &w.graph.Arcs[i]
			slack := a.Slack(w.times)
			tight := slack == 0 || slack == a.Span
			if narrow(a) || tight && w.rng.Float64()*w.unit < tuning.Grouping*float64(a.Weight)*float64(a.Modulus) {
				w.later = append(w.later, i)
			}
		}
		w.rng.Shuffle(len(w.later), func(i, j int) { w.later[i], w.later[j] = w.later[j], w.later[i] })
		for _, i := range w.later {
			t.join(i, tuning.GroupLines*w.lineSize)
		}
	}
	t.layOut(w.rng)
	w.meter.spend(len(w.ends))
}

// climb pivots on each cut of a path, from its leaf up. Meanwhile the side's nodes
// hold their times less the profile's shift, so that a pivot need not touch them.
func (w *walk) climb(t *tree, leaf int32, temperature float64) {
	p, period, times := &w.profile, w.graph.Period, w.times
	p.clear()
	end, unpriced := leaf, half(none)
	for top := leaf; top != none; top = t.next[top] {
		var limits window
		limits, unpriced = w.extend(t, leaf, end, top, unpriced)
		if w.meter.stopped {
			break
		}
		for _, v := range t.order[end : top+1] {
			times[v] -= int32(t.sign[v]) * int32(p.shift)
		}
		end = top + 1
		if unpriced == none {
			p.pivot(window{forth: period - 1}, temperature, &w.noise)
			w.meter.spend(period / 16)
		} else {
			p.pivot(limits, temperature*tuning.StiffHeat, &w.noise)
		}
	}
	for _, v := range t.order[leaf:end] {
		time := wrap(int(times[v])+int(t.sign[v])*p.shift, period)
		if time >= w.graph.Periods[v] {
			time %= w.graph.Periods[v]
		}
		times[v] = int32(time)
	}
}

// extend brings the profile from the side order[leaf:end] to the side order[leaf:top+1].
// If the arc above top is narrow and holds, it stays unpriced, and limits the shift instead.
// below is the arc that was left so on the step before, or none. If the meter stops, the profile is of no use.
func (w *walk) extend(t *tree, leaf, end, top int32, below half) (limits window, unpriced half) {
	p, times, up := &w.profile, w.times, t.up[t.order[top]]
	unpriced = none
	for place := end; place <= top && !w.meter.stopped; place++ {
		v := t.order[place]
		links := w.links[w.first[v]:w.first[v+1]]
		w.meter.spend(len(links) * w.mostWraps)
		for i := range links {
			l := &links[i]
			if l.half.opposite() == below {
				continue
			}
			rate, otherRate := int(l.rate*t.sign[v]), int(l.otherRate*t.sign[l.other])
			otherPlace := t.place[l.other]
			joins := uint32(otherPlace-end) <= uint32(top-end)
			if joins && (rate+otherRate == 0 || otherPlace > place) {
				continue
			}
			sum := l.offset + int32(l.rate)*times[v] + int32(l.otherRate)*times[l.other]
			inside := uint32(otherPlace-leaf) < uint32(end-leaf)
			if inside {
				sum += int32(otherRate * p.shift)
			}
			slack := int(uint32(sum) % uint32(l.modulus))
			switch {
			case l.half == up && 2*l.span < l.modulus && slack <= int(l.span):
				limits, unpriced = window{back: slack, forth: int(l.span) - slack, tilt: float64(rate) * l.weight}, up
				if rate < 0 {
					limits.back, limits.forth = limits.forth, limits.back
				}
				continue
			case inside:
				p.add(&l.sawtooth, slack, otherRate, -1)
				rate += otherRate
			case joins:
				rate += otherRate
			}
			if rate != 0 {
				p.add(&l.sawtooth, slack, rate, 1)
			}
		}
	}
	return limits, unpriced
}
