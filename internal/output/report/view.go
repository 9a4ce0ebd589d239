package report

import (
	"cmp"
	"fmt"
	"math"

	"heur/internal/cyclic"
	"heur/tension"
)

// view is a run in the reader's terms: minutes, names and passengers.
type view struct {
	Run
	// times and durations are nil if there is no timetable.
	times     tension.Timetable
	durations tension.Tensions
}

func newView(run Run) *view {
	v := &view{Run: run, times: run.Result.Timetable}
	v.UnitsPerMinute = cmp.Or(run.UnitsPerMinute, 1)
	if v.times != nil {
		v.durations = run.Network.Tensions(v.times)
	}
	return v
}

func (v *view) weight(activity int) float64 {
	if v.Weights != nil {
		return v.Weights[activity]
	}
	return v.Network.Activities[activity].Weight
}

func (v *view) minutes(units int) float64 { return float64(units) / v.UnitsPerMinute }

// minute returns a time within the period as 07, or with seconds as 07:30.
func (v *view) minute(time int) string {
	seconds := int(math.Round(60 * v.minutes(cyclic.Mod(time, v.Network.Period))))
	if seconds%60 == 0 {
		return fmt.Sprintf("%02d", seconds/60)
	}
	return fmt.Sprintf("%02d:%02d", seconds/60, seconds%60)
}

func (v *view) stopName(stop string) string { return named("Stop", cmp.Or(v.StopNames[stop], stop)) }

func lineName(line string) string { return named("Line", line) }
