package compile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/scenario/spec"
	"heur/tension"
)

func (b *builder) isMirrored(l *line) bool {
	own := l.Symmetry.On
	if own.Value && l.OneWay {
		fail(own.Source, "line %s runs one way, so it cannot be symmetric", l.name)
	}
	if own.Given() {
		return own.Value
	}
	return b.scenario.Symmetry.On.Value && !l.OneWay && !l.External
}

// axis says that a time and its image add up to sum, give or take multiples of every.
type axis struct{ sum, every int }

func (b *builder) axisOf(own spec.Symmetry) axis {
	common := b.scenario.Symmetry
	time, every := spec.First(own.Axis, common.Axis), spec.First(own.Every, common.Every)
	if 2*time.Seconds%b.unit != 0 {
		fail(time.Source, "the axis must be a multiple of half the resolution of %s", b.say(1))
	}
	a := axis{2 * time.Seconds / b.unit % b.period, b.period}
	if every.Given() {
		a.every = b.units(every)
	}
	if a.every == 0 || b.period%a.every != 0 {
		fail(every.Source, "symmetry that repeats every %s does not fit a period of %s", b.say(a.every), b.say(b.period))
	}
	return a
}

// mirror makes the lines symmetric. The network has one axis, the scenario's or else the first line's.
func (b *builder) mirror() {
	n, tied := b.Network, b.tiedLines()
	if common := b.scenario.Symmetry; common.On.Value {
		n.Symmetry = &tension.Symmetry{Sum: b.axisOf(common).sum}
	}
	for _, l := range b.lines {
		if !l.mirrored {
			continue
		}
		a := b.axisOf(l.Symmetry)
		if n.Symmetry == nil {
			n.Symmetry = &tension.Symmetry{Sum: a.sum}
		}
		b.mirrorLine(l, a, tied[l] && l.trains > 1)
	}
}

// tiedLines returns those whose trains' numbers have a meaning, because a vehicle
// or a connection goes by number. On other lines the way back can be numbered to suit the mirror.
func (b *builder) tiedLines() map[*line]bool {
	tied := maps.Clone(b.numbered)
	for _, u := range b.turns {
		for _, e := range slices.Concat(u.arrivals, u.departures) {
			if !u.flexible {
				tied[b.findLine(b.Network.Events[e].Line)] = true
			}
		}
	}
	for spreading := true; spreading; { // coupled trains go by number too
		spreading = false
		for _, coupling := range b.scenario.Couplings {
			var lines []*line
			for _, name := range coupling.Value.Lines {
				l, _, _ := b.parseDirection(name)
				lines = append(lines, l)
			}
			anyTied := slices.ContainsFunc(lines, func(l *line) bool { return tied[l] })
			for _, l := range lines {
				spreading = spreading || tied[l] != anyTied
				tied[l] = anyTied
			}
		}
	}
	return tied
}

// mirrorLine pairs each event with its counterpart in the other direction (Liebchen
// and Möhring, Lemma 4). A mirror reverses time, and so the order of a line's trains.
// Where the network's axis and one such pairing would say too much, it pairs an event
// with a helper, from which activities lead to the counterparts that it may have.
func (b *builder) mirrorLine(l *line, a axis, tied bool) {
	out, symmetry := l.legs[0].series(l.legs[0].first().departures), b.Network.Symmetry
	r := b.symmetryOf(l, a)
	step, cycle := a.every, b.period/out.repeats()
	switch {
	case out.exact() && tied:
		step = cyclic.GCD(step, cycle)
	case out.exact() && step%cycle == 0: // another train is at each of the other axes
		step = b.period
	case tied && step == b.period && out.even() && 3*l.trains*l.tolerance < b.period:
		b.mirrorAnyTrain(r, l, a.sum-symmetry.Sum)
		return
	case tied:
		b.warn(r.source, "line %s has a tolerance and fixed turnarounds, so heur tries only the symmetric timetables in which its first train out mirrors its first train back, and proves nothing of the others", l.name)
		symmetry.Narrowed = true
	}
	shift, first := window{}.shift(a.sum-symmetry.Sum), l.firstImage()
	for _, pair := range l.counterparts() {
		there, back := pair[0], pair[1]
		for k, e := range there {
			image := back[cyclic.Mod(first-k, l.trains)]
			switch {
			case step == b.period && shift.lo == 0:
				symmetry.Pairs = append(symmetry.Pairs, [2]int{e, image})
			case k == 0 || !out.exact():
				b.require(r, b.imageOf(r, e), image, b.repeat(shift, b.period/step)...)
			}
		}
	}
}

// mirrorAnyTrain wants each image to fall on a train, or else so far from it that
// only another train's can. An image between two trains would be too close to one of them.
func (b *builder) mirrorAnyTrain(r *requirement, l *line, shift int) {
	on := window{shift, shift}
	allowed := b.repeat(on.widen(l.tolerance), l.trains)
	allowed[0] = on
	for _, pair := range l.counterparts() {
		there, back := pair[0], pair[1]
		for _, e := range there {
			image := b.imageOf(r, e)
			for _, other := range back {
				b.require(r, image, other, allowed...)
			}
		}
	}
}

// imageOf returns a new helper event that mirrors e about the network's axis.
func (b *builder) imageOf(r *requirement, e int) int {
	image := b.helper(r)
	b.Network.Symmetry.Pairs = append(b.Network.Symmetry.Pairs, [2]int{e, image})
	return image
}

func (b *builder) symmetryOf(l *line, a axis) *requirement {
	time := spec.First(l.Symmetry.Axis, b.scenario.Symmetry.Axis)
	text := fmt.Sprintf("%s is symmetric about minute %s", l.name, spec.FormatTime(time.Seconds))
	if a.every != b.period {
		text += " of any " + b.say(a.every)
	}
	return hard(kindSymmetry, cmp.Or(l.Symmetry.On.Source, b.scenario.Symmetry.On.Source), "%s", text)
}

// firstImage returns the train back that mirrors the first train out: the one with the same gaps, in reverse.
func (l *line) firstImage() int {
	out, back := l.legs[0].spacing, slices.Clone(l.legs[1].spacing)
	slices.Reverse(back)
	for k := range back {
		cut := (len(back) - k) % len(back)
		if slices.Equal(out, slices.Concat(back[cut:], back[:cut])) {
			return k
		}
	}
	return 0
}

// counterparts returns the events of the way out with those of the way back that
// mirror them. Directions that differ meet at the stations where each calls once.
func (l *line) counterparts() (pairs [][2][]int) {
	out, home := l.legs[0], l.legs[1]
	reversed := slices.Clone(home.calls)
	slices.Reverse(reversed)
	sameWay := slices.EqualFunc(out.calls, reversed, func(x, y *call) bool { return x.station == y.station })
	for i, there := range out.calls {
		backs := home.callsAt[there.station]
		if sameWay {
			backs = reversed[i : i+1]
		} else if len(backs) != 1 || len(out.callsAt[there.station]) != 1 {
			continue
		}
		if back := backs[0]; mirrors(there, back) {
			pairs = append(pairs, [2][]int{there.arrivals, back.departures})
		}
		if back := backs[0]; mirrors(back, there) {
			pairs = append(pairs, [2][]int{there.departures, back.arrivals})
		}
	}
	return pairs
}

// mirrors reports whether symmetry holds between one call's arrival and the other's departure.
func mirrors(arriving, leaving *call) bool {
	return arriving.arrivals != nil && leaving.departures != nil && !arriving.exempt(spec.Before) && !leaving.exempt(spec.After)
}

func (c *call) exempt(side spec.Side) bool {
	return c.stop.Value.Asymmetric == side || c.stop.Value.Asymmetric == spec.Both
}
