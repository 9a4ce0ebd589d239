package meaning

import (
	"fmt"
	"slices"
	"strings"
)

// drawToday takes any timetable for today's, holds a line still, and limits and prices how far the others move.
func (w *town) drawToday(services [][][]trip) {
	if slices.ContainsFunc(w.legs, func(g *leg) bool { return g.uneven() || g.tolerance > 0 }) {
		return
	}
	today := timetable(each(services, func(ways [][]trip) []trip { return pick(w, ways...) }))
	var rows []string
	for _, row := range strings.Split(strings.TrimSpace(w.table(today)), "\n")[1:] {
		cells := strings.Split(row, ",")
		rows = append(rows, fmt.Sprintf("{line: %s, towards: %s, train: %s, station: %s, arrival: %s, departure: %s}", cells[0], cells[1], cells[2], cells[3], cells[4], cells[5]))
	}
	most, price, held, hold := pick(w, 1, 2, w.period), w.between(0, 4), pick(w, w.lines...), ""
	if w.chance(40) {
		hold = ", hold: " + held.name
	}
	w.values["today"] = fmt.Sprintf("{move: {max: %d, price: %d}%s, timetable: [%s]}", most, price, hold, strings.Join(rows, ", "))
	moved := func(m moment, t timetable) int {
		return slices.Min(each(m.times(t), func(time int) int { return w.gap(time, m.times(today)[0]) }))
	}
	for _, m := range w.moments() {
		if hold != "" && m.line == held {
			w.require("hold", 0, func(t timetable) int { return moved(m, t) })
			continue
		}
		w.require("move", 0, func(t timetable) int { return count(moved(m, t) > most) })
		if m.at == 0 {
			w.costs = append(w.costs, func(t timetable) float64 { return float64(price * m.trains * moved(m, t)) })
		}
	}
}
