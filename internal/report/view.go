package report

import (
	"cmp"
	"fmt"
	"math"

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

// minute returns a time as a timetable prints it: 07, or 07.5.
func (v *view) minute(time int) string {
	minutes := math.Round(10*v.minutes(mod(time, v.Network.Period))) / 10
	if minutes < 10 {
		return fmt.Sprint("0", minutes)
	}
	return fmt.Sprint(minutes)
}

func (v *view) stopName(stop string) string { return named("Stop", cmp.Or(v.StopNames[stop], stop)) }

func lineName(line string) string { return named("Line", line) }

func mod(x, m int) int { return (x%m + m) % m }
