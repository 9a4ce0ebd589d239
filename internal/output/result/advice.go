package result

import (
	"fmt"
	"math"

	"heur/portfolio"
)

// advise says what a search that ended with neither a timetable nor a proof was doing, and what to try.
func (w *writer) advise(found *portfolio.Result) []string {
	tasks := 0
	for _, c := range found.Contributions {
		tasks += c.Tasks
	}
	doing := "repairing timetables that break requirements"
	if tasks == 0 {
		doing = "preparing the network, and had not built a first timetable"
	}
	advice := []string{fmt.Sprintf("When it stopped, the search was still %s.", doing)}
	if w.reading > found.Elapsed/4 {
		advice = append(advice, fmt.Sprintf("Reading the input took %.1f of the %.1f s.", w.reading.Seconds(), found.Elapsed.Seconds()))
	}
	switch found.StopReason {
	case portfolio.IterationLimit:
		advice = append(advice, "Try more --iterations, or --time instead.")
	case portfolio.Exhausted:
		advice = append(advice, "Try it without --method, so that all methods run.")
	default:
		longer := max(math.Ceil(4*found.Elapsed.Seconds()), portfolio.DefaultTime(w.Input.Network).Seconds())
		advice = append(advice, fmt.Sprintf("Try a longer time, such as --time %.0fs.", longer))
	}
	if found.Closest != nil {
		advice = append(advice, "To go on from the closest timetable, add --start "+w.folder.path(ClosestFile)+". What stays broken is what to relax first.")
	}
	if w.Input.Network.Period > finePeriod {
		advice = append(advice, fmt.Sprintf("The period has %d steps. A coarser unit of time makes the search much quicker.", w.Input.Network.Period))
	}
	return advice
}

// finePeriod is the number of steps beyond which a period slows the search down badly.
const finePeriod = 1000
