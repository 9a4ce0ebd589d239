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
		var before *event
		for i := range g.times {
			e := event{g, i}
			if !e.locked() || g.back && e.symmetric() {
				continue
			}
			m.fix("lock", e, span{e.time(), e.time()})
			if before != nil && m.maySlip(*before, e) {
				m.addInterval("lock "+l.name+" "+e.station(), *before, e, span{e.time() - before.time(), e.time() - before.time()})
			}
			before = &e
		}
	}
}

func (e event) symmetric() bool {
	if e.back {
		e = e.image()
	}
	return !e.OneWay && e.mirrored[e.index]
}

func (e event) locked() bool {
	return e.drawn[e.index].Locked || e.symmetric() && e.image().drawn[e.image().index].Locked
}

// maySlip reports whether a train can gain or lose a whole gap between two events. A window
// holds for any of a line's trains, so two different ones could then keep the two locks.
func (m *importer) maySlip(from, to event) bool {
	gain, loss := 0, 0
	for call := from.index/2 + 1; call <= to.index/2; call++ {
		allowed := m.dwells(from.leg, call)
		gain, loss = gain+from.dwell(call)-allowed.least, loss+allowed.most-from.dwell(call)
	}
	return from.every < hour && max(gain, loss) >= from.every
}

// fix keeps one of the line's trains within a range of times, which lie in the hour of the train that is drawn.
func (m *importer) fix(why string, e event, within span) {
	shift := within.least - cyclic.Mod(within.least, max(hour, e.every))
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
