package plan

import (
	"strconv"

	"heur/internal/table"
	"heur/tension"
)

// WriteTable writes the arrivals and departures by line, direction, train and
// station, in minutes within the period. A scenario can name the file as today's timetable.
func (p *Plan) WriteTable(path string, t tension.Timetable) error {
	time := func(events []int, train int) string {
		if events == nil {
			return ""
		}
		return p.number(mod(t[events[train]], p.period))
	}
	header := []string{"line", "towards", "train", "station", "arrival", "departure"}
	return table.Write(path, header, func(yield func([]string) bool) {
		for _, l := range p.lines {
			for _, g := range l.legs {
				for place, k := range p.trainsInOrder(t, g) {
					for _, c := range g.calls {
						if !yield([]string{l.name, g.last().station, strconv.Itoa(place + 1), c.station, time(c.arrivals, k), time(c.departures, k)}) {
							return
						}
					}
				}
			}
		}
	})
}
