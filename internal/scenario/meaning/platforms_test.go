package meaning

import (
	"fmt"
	"slices"
)

// stay is a train's time at a platform.
type stay struct {
	passage
	platform string // with its station
	mayPass  bool
}

func (w *town) drawPlatforms() {
	clearing := pick(w, 0, 0, 1)
	w.values["platforms"] = fmt.Sprintf("{clear: %d}", clearing)
	w.require("platform", 0, func(t timetable) int {
		stays := w.stays(t)
		tooLong := slices.ContainsFunc(stays, func(s stay) bool { return s.leave-s.enter+clearing > w.period })
		return count(tooLong) + forPairs(stays, func(x, y stay) int {
			return count(x.platform == y.platform && w.meet(x.passage, y.passage, max(clearing, count(x.mayPass || y.mayPass))))
		})
	})
}

func (w *town) stays(t timetable) (stays []stay) {
	for _, g := range w.legs {
		for i, s := range g.stops {
			if s.platform == "" || i == 0 && g.counted {
				continue
			}
			for k, run := range t[g.index] {
				held := stay{passage{run.arrival[i], run.departure[i]}, s.station + s.platform, i == 0 || i == g.end().at || s.dwells[0] == 0}
				if i == g.end().at && g.counted {
					u := w.turns[slices.IndexFunc(w.turns, func(u turn) bool { return u.from[0] == g })]
					waits := each(t.departures(u.to[0].start()), func(departure int) int { return w.until(held.enter, departure, u.time.lo) })
					if u.flexible {
						waits[k] = slices.Min(waits)
					}
					held.leave, held.mayPass = held.enter+waits[k], u.time.lo == 0
				}
				stays = append(stays, held)
			}
		}
	}
	return stays
}
