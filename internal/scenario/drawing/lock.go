package drawing

import (
	"slices"

	"heur/internal/cyclic"
	"heur/internal/scenario/exchange"
)

// keepLocks fixes the locked arrivals and departures. Of two mirror images, one is enough.
func (m *importer) keepLocks(l *line) {
	if m.Unlock {
		return
	}
	for _, g := range l.legs {
		var locks []event
		for i := range g.times {
			e := event{g, i}
			if !e.locked() {
				continue
			}
			locks = append(locks, e)
			if !g.back || !e.symmetric() {
				m.fix("lock", e, span{e.time(), e.time()})
			}
		}
		if locks != nil && l.every < hour && (!g.back || !l.mirrorsExactly()) {
			m.tieLocks(locks)
		}
	}
}

// tieLocks lets the one train that is drawn keep all of a leg's locks. A window holds for any of
// a line's trains, so different ones could keep two, if the stops in between can gain or lose a whole gap.
func (m *importer) tieLocks(locks []event) {
	first := locks[0]
	tie := func(from, to event, margin int) {
		time := to.time() - from.time()
		m.addInterval("lock "+first.name+" "+to.station(), from, to, span{max(0, time-margin), time + margin})
	}
	for i, to := range locks[1:] {
		if m.leeway(locks[i], to) >= first.every {
			tie(locks[i], to, 0)
		}
	}
	if !first.line.symmetric() || first.mirrorsExactly() {
		return
	}
	// Symmetry pairs the drawn trains of the two legs. If each strays by less than half a gap from there to its locks, the same pair keeps them.
	pairing := event{first.legs[0], slices.Index(first.mirrored, true)}
	if first.back {
		pairing = pairing.image()
	}
	from, to := event{first.leg, min(first.index, pairing.index)}, event{first.leg, max(first.index, pairing.index)}
	margin := (first.every - 1) / 2 / m.step * m.step
	if m.leeway(from, to) > margin {
		tie(from, to, margin)
	}
}

func (e event) symmetric() bool {
	if e.back {
		e = e.image()
	}
	return !e.OneWay && e.mirrored[e.index]
}

// locked also holds if the other direction's time is locked, and would move with this one.
func (e event) locked() bool {
	return e.drawn[e.index].Locked || (e.OneWay || e.symmetric()) && e.end().HasLock()
}

// leeway returns how much time a train can at most gain or lose, against today, between two of its events.
func (m *importer) leeway(from, to event) int {
	gain, loss := 0, 0
	for call := from.index/2 + 1; call <= to.index/2; call++ {
		allowed := m.dwells(from.leg, call)
		gain, loss = gain+from.dwell(call)-allowed.least, loss+allowed.most-from.dwell(call)
	}
	return max(gain, loss)
}

// fix keeps one of the line's trains within a range of times, which lie in the hour of the train that is drawn.
func (m *importer) fix(why string, e event, within span) {
	shift := within.least - cyclic.Mod(within.least, wholeHours(e.every))
	time := span{within.least - shift, within.most - shift}
	m.windows.add(why+" "+e.name+" "+e.station(), append(e.fields(), "time", time.String())...)
}

func (m *importer) addInterval(name string, from, to event, time span) {
	m.intervals.add(name, "from", exchange.Mapping(from.fields()...), "to", exchange.Mapping(to.fields()...), "time", time.String())
}

// keepHour rules out the times that the drawing could not show. It has only minutes: the hour of
// a train that runs less than hourly is its frequency's offset at one end, and the mirror image at the other.
func (m *importer) keepHour(l *line) {
	offset, out := l.Frequency.Offset, l.legs[0]
	switch {
	case hour%l.every == 0 && offset%l.every == 0:
		return
	case l.every%hour != 0 || offset%hour != 0:
		l.held = true
		return
	}
	hourOf := func(time int) span {
		start := time - cyclic.Mod(time, hour)
		return span{start, start + hour - m.step}
	}
	if !m.hasEveryHour(l) {
		if l.CountedFromFarEnd() {
			l.held = true
			return
		}
		l.hourBound = true
		m.fix("hour", event{out, 0}, hourOf(out.times[0]))
	}
	if far := out.last(); !l.OneWay && (!far.symmetric() || l.sum%l.every != 0) {
		l.hourBound = true
		mirror := hourOf(-far.time())
		m.fix("hour", far, span{-mirror.most, -mirror.least})
		m.fix("hour", far.image(), hourOf(far.image().time()))
	}
}

// hasEveryHour reports whether the drawing has a frequency for each hour in which the line might start.
func (m *importer) hasEveryHour(l *line) bool {
	offered := make([]bool, l.every/hour)
	for _, f := range m.Alternatives(l.Trainrun) {
		offered[f.Offset%l.every/hour] = true
	}
	return !slices.Contains(offered, false)
}
