package meaning

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// town is a random scenario: its text, and beside it what the text means.
type town struct {
	*rand.Rand
	period int
	// routed says that the passengers choose their routes, and symmetric that lines are unless they say otherwise.
	routed, symmetric bool
	axis              int // twice that of the symmetry
	platforms         bool
	lines             []*line
	legs              []*leg
	turns             []turn
	// keys holds the scenario's text: the entries under each key, or a key's whole value.
	keys   map[string][]string
	values map[string]string
	rules  []rule
	costs  []func(timetable) float64
	// waits are the passengers' losses on board and at changes, which count unless they are routed.
	waits []func(timetable) float64
	// skips are the runs on which a train passes a station that it does not list.
	skips []place
}

// rule is a requirement. With a price of 0 it is hard.
type rule struct {
	name     string
	price    float64
	breaches func(timetable) int
}

// span is a range of minutes.
type span struct{ lo, hi int }

func (s span) String() string { return fmt.Sprintf("%d-%d", s.lo, s.hi) }

func (s span) all() []int {
	var times []int
	for time := s.lo; time <= s.hi; time++ {
		times = append(times, time)
	}
	return times
}

type line struct {
	name              string
	trains, tolerance int
	gap               int // from the first of two trains to the second, if they are not evenly spread
	passengers        float64
	ring, counted     bool
	legs              []*leg
}

// leg is one direction of a line.
type leg struct {
	*line
	index  int // in the town
	back   bool
	stops  []stop
	starts []int // of its trains, from the first
}

type stop struct {
	station          string
	runs, dwells     []int // the times allowed, in ascending order
	public, optional bool
	platform         string
}

// place is one of a leg's stops.
type place struct {
	*leg
	at int
}

func (p place) stop() *stop { return &p.stops[p.at] }

func (p place) next() place { return place{p.leg, p.at + 1} }

func (g *leg) start() place { return place{g, 0} }

func (g *leg) end() place { return place{g, len(g.stops) - 1} }

func (g *leg) visits(station string) (places []place) {
	for i, s := range g.stops {
		if s.station == station {
			places = append(places, place{g, i})
		}
	}
	return places
}

// call is the station, and which call there if the leg has several.
func (p place) call() string {
	visits := p.visits(p.stop().station)
	if len(visits) == 1 {
		return p.stop().station
	}
	return fmt.Sprintf("%s#%d", p.stop().station, slices.Index(visits, p)+1)
}

func (g *leg) towards() string {
	if g.ring && len(g.legs) > 1 {
		return g.end().stop().station + " via " + g.stops[1].station
	}
	return g.end().stop().station
}

func (g *leg) uneven() bool { return g.gap != 0 }

func (g *leg) repeatsAStation() bool {
	return slices.ContainsFunc(g.stops, func(s stop) bool { return len(g.visits(s.station)) > 1 })
}

func (w *town) chance(percent int) bool { return w.IntN(100) < percent }

func (w *town) between(lo, hi int) int { return lo + w.IntN(hi-lo+1) }

func pick[T any](w *town, items ...T) T { return items[w.IntN(len(items))] }

// span draws a range that starts between lo and hi and is at most width wide.
func (w *town) span(lo, hi, width int) span {
	start := w.between(lo, hi)
	return span{start, start + w.between(0, width)}
}

// add writes an entry under a key, with a name of its own.
func (w *town) add(key, format string, args ...any) {
	w.keys[key] = append(w.keys[key], fmt.Sprintf("%s%d: {%s}", key[:1], len(w.keys[key]), fmt.Sprintf(format, args...)))
}

// price draws whether a requirement is soft, and returns its price and the text for that.
func (w *town) price() (float64, string) {
	if w.chance(60) {
		return 0, ""
	}
	price := w.between(1, 30)
	return float64(price), fmt.Sprintf(", price: %d", price)
}

func (w *town) require(name string, price float64, breaches func(timetable) int) {
	w.rules = append(w.rules, rule{name, price, breaches})
}

func (w *town) yaml() string {
	var text strings.Builder
	fmt.Fprintf(&text, "version: 1\nperiod: %d\n", w.period)
	for _, key := range slices.Sorted(maps.Keys(w.values)) {
		fmt.Fprintf(&text, "%s: %s\n", key, w.values[key])
	}
	for _, key := range slices.Sorted(maps.Keys(w.keys)) {
		fmt.Fprintf(&text, "%s:\n  %s\n", key, strings.Join(w.keys[key], "\n  "))
	}
	return text.String()
}

// judge returns the first hard rule that the timetable breaks, or else its cost.
// Trains pass the stations that they do not list at the times that suit best.
func (w *town) judge(t timetable) (broken string, cost float64) {
	first := true
	for t := range w.passings(t) {
		b, c := w.judgeWithPassings(t)
		if first || b == "" && (broken != "" || c < cost) {
			broken, cost, first = b, c, false
		}
	}
	return broken, cost
}

func (w *town) judgeWithPassings(t timetable) (broken string, cost float64) {
	for _, r := range w.rules {
		breaches := r.breaches(t)
		if breaches > 0 && r.price == 0 {
			return r.name, 0
		}
		cost += r.price * float64(breaches)
	}
	for _, part := range w.costs {
		cost += part(t)
	}
	for _, part := range w.waits {
		cost += part(t) * float64(count(!w.routed))
	}
	return "", cost
}

func (w *town) mod(time int) int { return (time%w.period + w.period) % w.period }

// until returns the first duration of at least least that leads from one time to the other.
func (w *town) until(from, to, least int) int { return least + w.mod(to-from-least) }

func (w *town) within(from, to int, s span) bool { return w.until(from, to, s.lo) <= s.hi }

func (w *town) gap(x, y int) int { return min(w.mod(x-y), w.mod(y-x)) }

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func gcd(x, y int) int {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}
