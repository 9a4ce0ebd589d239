package meaning

import (
	"fmt"
	"math"
	"slices"
)

// turn passes the vehicles of some legs on to others.
type turn struct {
	from, to []*leg
	time     span
	flexible bool
}

type train struct {
	*leg
	k int
}

func trainsOf(legs []*leg) (trains []train) {
	for _, g := range legs {
		for k := range g.trains {
			trains = append(trains, train{g, k})
		}
	}
	return trains
}

// next returns the train that a vehicle runs after a fixed turn.
func (u turn) next(g *leg, k int) train {
	return trainsOf(u.to)[slices.Index(trainsOf(u.from), train{g, k})]
}

const open = math.MaxInt32

func (w *town) drawTurnTime() (span, string) {
	shortest := count(w.routed) // so that nobody stays on board
	if least := w.between(shortest, 3); w.chance(60) {
		return span{least, open}, fmt.Sprint(least)
	}
	time := w.span(shortest, 3, 3)
	return time, time.String()
}

// drawTurns lets the line's vehicles turn at its ends, and returns its keys for that.
func (w *town) drawTurns(l *line) string {
	time, text := w.drawTurnTime()
	flexible := w.chance(60)
	for i, g := range l.legs {
		next := g
		if !l.ring {
			next = l.legs[1-i]
		}
		w.turns = append(w.turns, turn{[]*leg{g}, []*leg{next}, time, flexible})
	}
	return fmt.Sprintf(", turnaround: %s, flexible: %t", text, flexible)
}

// drawPool lets two lines that end at one station share their vehicles there.
func (w *town) drawPool() {
	i, j := w.IntN(len(w.turns)), w.IntN(len(w.turns))
	first, second := w.turns[i], w.turns[j]
	x, y := first.from[0], second.from[0]
	if x.line == y.line || x.end().stop().station != y.end().stop().station || x.repeatsAStation() || y.repeatsAStation() || x.end().stop().platform+y.end().stop().platform != "" || len(first.from)+len(second.from) > 2 {
		return
	}
	time, text := w.drawTurnTime()
	pool := turn{[]*leg{x, y}, []*leg{second.to[0], first.to[0]}, time, time.hi == open && w.chance(50)}
	w.add("turnarounds", "at: %s, from: [%s, %s], to: [%[3]s, %[2]s], time: %[4]s, flexible: %[5]t", x.end().stop().station, x.name, y.name, text, pool.flexible)
	w.turns[i] = pool
	w.turns = slices.Delete(w.turns, j, j+1)
}

// standing returns the least time that the turn's vehicles stand in all, or open if they cannot keep its time.
func (w *town) standing(u turn, t timetable) int {
	var arrivals, departures []int
	for i := range u.from {
		arrivals, departures = append(arrivals, t.arrivals(u.from[i].end())...), append(departures, t.departures(u.to[i].start())...)
	}
	var assign func(k int) int
	assign = func(k int) int {
		if k == len(arrivals) {
			return 0
		}
		least := open
		for j := k; j < len(departures) && (u.flexible || j == k); j++ {
			if stay := w.until(arrivals[k], departures[j], u.time.lo); stay <= u.time.hi {
				departures[k], departures[j] = departures[j], departures[k]
				least = min(least, stay+assign(k+1))
				departures[k], departures[j] = departures[j], departures[k]
			}
		}
		return least
	}
	return assign(0)
}

// vehicles counts the fleet: each vehicle spends the whole period on a trip or in a turn.
func (w *town) vehicles(t timetable) int {
	busy := 0
	for _, u := range w.turns {
		busy += w.standing(u, t)
		for _, g := range u.from {
			for _, run := range t[g.index] {
				busy += run.arrival[g.end().at] - run.departure[0]
			}
		}
	}
	return busy / w.period
}

func (w *town) drawFleet() {
	w.require("turnaround", 0, func(t timetable) int {
		return count(slices.ContainsFunc(w.turns, func(u turn) bool { return w.standing(u, t) == open }))
	})
	price, busy := pick(w, 0, 1, 7, 40), 0
	keys := fmt.Sprintf("price: %d", price)
	w.costs = append(w.costs, func(t timetable) float64 { return float64(price * w.vehicles(t)) })
	for _, u := range w.turns {
		for _, g := range u.from {
			busy += g.trains * (g.least() + u.time.lo)
		}
	}
	if most := busy/w.period + w.between(1, 2); w.chance(35) {
		keys += fmt.Sprintf(", max: %d", most)
		w.require("fleet", 0, func(t timetable) int { return count(w.vehicles(t) > most) })
	}
	w.values["vehicles"] = "{" + keys + "}"
}
