package report

import (
	"fmt"
	"strconv"

	"heur/internal/output/trips"
	"heur/tension"
)

// view is a run in the reader's terms: minutes, names and passengers.
type view struct {
	Run
	clock trips.Clock
	// durations is nil if there is no timetable.
	durations tension.Tensions
}

func newView(run Run) *view {
	v := &view{Run: run, clock: trips.ClockOf(run.Network, &run.Labels)}
	v.UnitsPerMinute = v.clock.UnitsPerMinute
	if run.Timetable != nil {
		v.durations = run.Network.Tensions(run.Timetable)
	}
	return v
}

func (v *view) weight(activity int) float64 {
	if v.Weights != nil {
		return v.Weights[activity]
	}
	return v.Network.Activities[activity].Weight
}

func (v *view) minutes(units int) float64 { return v.clock.Minutes(units) }

func (v *view) minute(time int) string { return v.clock.Minute(time) }

func (v *view) stopName(stop string) string { return named("Stop", v.StationName(stop)) }

func lineName(line string) string { return named("Line", line) }

// ownColour returns the colour that the input gives a line, or none. A light one
// is darkened until it can be read on white, and under white text.
func (v *view) ownColour(line string) colour {
	const brightest = 150
	own := v.Lines[line].Colour
	if len(own) != len("#rrggbb") {
		return ""
	}
	rgb, err := strconv.ParseUint(own[1:], 16, 24)
	if err != nil {
		return ""
	}
	r, g, b := float64(rgb>>16), float64(rgb>>8&0xff), float64(rgb&0xff)
	dim := min(1, brightest/(0.299*r+0.587*g+0.114*b))
	return colour(fmt.Sprintf("#%02x%02x%02x", int(dim*r), int(dim*g), int(dim*b)))
}
