package meaning

import (
	"fmt"
	"slices"
	"strings"
)

// moment is the arrival or the departure at a place.
type moment struct {
	place
	arriving bool
}

func (m moment) times(t timetable) []int {
	if m.arriving {
		return t.arrivals(m.place)
	}
	return t.departures(m.place)
}

func (m moment) exists() bool { return m.arriving && m.at > 0 || !m.arriving && m.at < m.end().at }

// direction names the leg by the station before or after, or else as the way out or back.
func (m moment) direction() string {
	if m.repeatsAStation() || m.at == m.end().at {
		return m.name + map[bool]string{false: " out", true: " back"}[m.back]
	}
	if m.arriving {
		return m.name + " from " + m.stops[m.at-1].station
	}
	return m.name + " to " + m.stops[m.at+1].station
}

func (m moment) String() string {
	return fmt.Sprintf("%s: %s, at: %s", map[bool]string{true: "arrival", false: "departure"}[m.arriving], m.direction(), m.call())
}

func (w *town) moments() (all []moment) {
	for _, g := range w.legs {
		for i := range g.stops {
			all = append(all, moment{place{g, i}, true}, moment{place{g, i}, false})
		}
	}
	return slices.DeleteFunc(all, func(m moment) bool { return !m.exists() })
}

// together returns how many pairs of two legs' trains are a given time apart if one is.
func together(x, y *leg) int {
	if x.uneven() || y.uneven() {
		return 1
	}
	return gcd(x.trains, y.trains)
}

// missed returns by how many the pairs that are one of the spans apart fall short of those wanted.
func (w *town) missed(wanted int, from, to []int, spans ...span) int {
	made := 0
	for _, x := range from {
		for _, y := range to {
			made += count(slices.ContainsFunc(spans, func(s span) bool { return w.within(x, y, s) }))
		}
	}
	return max(0, wanted-made)
}

func (w *town) drawSpans() ([]span, string) {
	spans := []span{w.span(0, w.period-1, 2)}
	if w.chance(25) {
		spans = append(spans, w.span(0, w.period-1, 1))
	}
	return spans, "[" + strings.Join(each(spans, span.String), ", ") + "]"
}

func (w *town) drawWindow() {
	m := pick(w, w.moments()...)
	spans, times := w.drawSpans()
	price, soft := w.price()
	w.add("windows", "%s, time: %s%s", m, times, soft)
	w.require("window", price, func(t timetable) int { return w.missed(1, []int{0}, m.times(t), spans...) })
}

func (w *town) drawInterval() {
	from, to := pick(w, w.moments()...), pick(w, w.moments()...)
	spans, times := w.drawSpans()
	price, soft := w.price()
	w.add("intervals", "from: {%s}, to: {%s}, time: %s%s", from, to, times, soft)
	w.require("interval", price, func(t timetable) (breaches int) {
		if from.leg != to.leg {
			return w.missed(together(from.leg, to.leg), from.times(t), to.times(t), spans...)
		}
		for k, time := range from.times(t) {
			breaches += w.missed(1, []int{time}, to.times(t)[k:k+1], spans...)
		}
		return breaches
	})
}

func (w *town) drawHub() {
	station, time, margin := pick(w, w.moments()...).stop().station, w.IntN(w.period), w.span(0, 1, 2)
	price, soft := w.price()
	if w.keys["hubs"] != nil {
		return
	}
	w.keys["hubs"] = []string{fmt.Sprintf("%s: {time: %d, within: %s%s}", station, time, margin, soft)}
	for _, m := range w.moments() {
		if m.stop().station != station || !m.stop().public {
			continue
		}
		w.require("hub", price, func(t timetable) int {
			if m.arriving {
				return w.missed(1, m.times(t), []int{time}, margin)
			}
			return w.missed(1, []int{time}, m.times(t), margin)
		})
	}
}
