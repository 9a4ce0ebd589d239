package meaning

import (
	"fmt"
	"strings"
)

// drawDemand adds passengers between some stations, whose time counts from any minute at which they want to leave.
func (w *town) drawDemand(changeTime int) {
	penalty := w.between(0, 3)
	var rows []string
	for i := range 3 {
		from, to := pick(w, w.moments()...).stop().station, pick(w, w.moments()...).stop().station
		if i == 0 {
			from, to = w.legs[0].stops[0].station, w.legs[0].stops[1].station
		}
		passengers := w.between(1, 5)
		rows = append(rows, fmt.Sprintf("{origin: %s, destination: %s, passengers: %d}", from, to, passengers))
		w.costs = append(w.costs, func(t timetable) float64 {
			total := 0
			for minute := range w.period {
				total += w.journey(t, from, to, minute, 3, changeTime, penalty) % open
			}
			return float64(passengers*total*count(from != to)) / float64(w.period)
		})
	}
	w.values["demand"] = fmt.Sprintf("{table: [%s], penalty: %d, seated: 0}", strings.Join(rows, ", "), penalty)
}

// journey returns the least time from being ready at a station until the arrival, on at most so many trains, or open.
func (w *town) journey(t timetable, from, to string, ready, trains, changeTime, penalty int) int {
	least := open
	for _, g := range w.legs {
		for _, p := range g.visits(from) {
			for _, run := range t[g.index] {
				for i := p.at + 1; i < len(g.stops) && p.stop().public; i++ {
					time := w.mod(run.departure[p.at]-ready) + run.arrival[i] - run.departure[p.at]
					switch s := g.stops[i]; {
					case !s.public || time >= least:
					case s.station == to:
						least = time
					case trains > 1:
						least = min(least, time+changeTime+penalty+w.journey(t, s.station, to, ready+time+changeTime, trains-1, changeTime, penalty))
					}
				}
			}
		}
	}
	return least
}
