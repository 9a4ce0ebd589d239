package meaning

import (
	"fmt"
	"slices"
	"strings"
)

// change is passengers who go from one leg to another.
type change struct {
	from, to   moment
	least      int
	passengers float64
	aimed      bool
}

// possibleChanges lists the changes between lines that lead somewhere new.
func (w *town) possibleChanges() (changes []change) {
	for _, from := range w.moments() {
		for _, to := range w.moments() {
			here := from.stop().station == to.stop().station && from.stop().public && to.stop().public
			if !here || !from.arriving || to.arriving || from.line == to.line {
				continue
			}
			came, goes := from.stops[from.at-1].station, to.next().stop().station
			alongside := from.place != from.end() && to.at > 0 && came == to.stops[to.at-1].station && goes == from.next().stop().station
			if came != goes && !alongside {
				changes = append(changes, change{from: from, to: to})
			}
		}
	}
	return changes
}

// drawChanges lists some changes and connections, and may have the rest generated.
func (w *town) drawChanges() {
	least, buffer, passengers, generate := w.between(0, 2), pick(w, 0, 0, 1), w.between(0, 9), w.chance(50)
	generate = generate && !slices.ContainsFunc(w.legs, (*leg).repeatsAStation)
	var list []string
	for _, c := range w.possibleChanges() {
		c.least, c.passengers = least+buffer, float64(passengers)
		switch {
		case w.chance(30) && !c.from.repeatsAStation() && !c.to.repeatsAStation():
			c.aimed = w.chance(40) || c.to.trains%c.from.trains != 0 || c.from.uneven() || c.to.uneven()
			entry := w.drawListed(&c, buffer)
			if c.aimed {
				w.add("connections", "%s", entry)
			} else {
				list = append(list, "{"+entry+"}")
			}
		case !generate:
			continue
		}
		w.waits = append(w.waits, func(t timetable) float64 { return w.waiting(c, t) })
	}
	if w.routed {
		w.drawDemand(least + buffer)
	}
	w.values["changes"] = fmt.Sprintf("{time: %d, buffer: %d, passengers: %d, generate: %t, list: [%s]}", least, buffer, passengers, generate, strings.Join(list, ", "))
}

func (w *town) drawListed(c *change, buffer int) string {
	time := w.span(0, 3, 3)
	c.least, c.passengers = time.lo+buffer, float64(w.between(0, 20))
	entry := fmt.Sprintf("at: %s, from: %s, to: %s, passengers: %g", c.from.stop().station, c.from.direction(), c.to.direction(), c.passengers)
	if w.chance(50) || w.runsOn(*c) != nil {
		return fmt.Sprintf("%s, time: %d", entry, time.lo)
	}
	price, soft := w.price()
	w.require("change", price, func(t timetable) int {
		return w.missed(together(c.from.leg, c.to.leg), c.from.times(t), c.to.times(t), span{c.least, time.hi})
	})
	return fmt.Sprintf("%s, time: %s%s", entry, time, soft)
}

// waiting returns the passenger-minutes lost at a change.
func (w *town) waiting(c change, t timetable) float64 {
	type way struct{ time, least int }
	sooner := func(x, y way) int { return x.time - y.time }
	var taken []way
	for i, arrival := range c.from.times(t) {
		var ways []way
		for j, departure := range c.to.times(t) {
			least := c.least
			if u := w.runsOn(c); u != nil && u.next(c.from.leg, i) == (train{c.to.leg, j}) {
				least = min(least, u.time.lo)
			}
			ways = append(ways, way{w.until(arrival, departure, least), least})
		}
		taken = append(taken, slices.MinFunc(ways, sooner))
	}
	if c.aimed {
		slices.SortStableFunc(taken, sooner)
		taken = taken[:together(c.from.leg, c.to.leg)]
	}
	total := 0
	for _, way := range taken {
		total += way.time - way.least
	}
	return c.passengers * float64(total) / float64(len(taken))
}

// runsOn returns the fixed turn through which passengers of the change may be able to stay on board, or nil.
func (w *town) runsOn(c change) *turn {
	for _, u := range w.turns {
		if !u.flexible && slices.Contains(u.from, c.from.leg) && slices.Contains(u.to, c.to.leg) && c.from.place == c.from.end() && c.to.at == 0 {
			return &u
		}
	}
	return nil
}
