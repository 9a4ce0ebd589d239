package exact

import (
	"iter"

	"heur/internal/search/reduce"
)

// judgeWork is the work of judging a timetable, for each unit of its size.
const judgeWork = 100

// Timetables yields, in one reused slice, every timetable of g that keeps the
// bounds, up to a shift of all times. It reports whether judging them all is
// within the budget, if each has the given size in events and activities.
func Timetables(g *reduce.Graph, size int) (timetables iter.Seq[reduce.Times], affordable bool) {
	work := float64(judgeWork * size)
	for _, period := range g.Periods[1:] {
		work *= float64(period)
	}
	return func(yield func(reduce.Times) bool) {
		t := make(reduce.Times, g.Nodes())
		for g.Cost(t).Violations > 0 || yield(t) {
			v := 1
			for ; v < len(t) && int(t[v]) == g.Periods[v]-1; v++ {
				t[v] = 0
			}
			if v == len(t) {
				return
			}
			t[v]++
		}
	}, work <= maxWork
}
