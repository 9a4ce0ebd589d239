package testnet

import (
	"iter"

	"heur/internal/search/reduce"
)

// Times yields every timetable of g, valid or not, in one reused slice.
func Times(g *reduce.Graph) iter.Seq[reduce.Times] {
	periods := append([]int(nil), g.Periods...)
	if g.Mirrored {
		periods[0] = 1
	}
	return count[reduce.Times](periods)
}
