package compile

import (
	"fmt"
	"iter"

	"heur/internal/scenario/spec"
	"heur/tension"
)

// Remedy is a change to the scenario that may allow a symmetric timetable.
type Remedy struct {
	// What is as in "at a finer resolution", and Setting is what to write for that.
	What, Setting string
	Network       *tension.Network
}

// Remedies yields the ways out of a conflict with symmetry that keep all else. Lines may be
// symmetric within each hour but not over a longer period, or the slack that
// two directions share may be odd (Liebchen and Möhring, Theorem 2).
func (p *Plan) Remedies() iter.Seq[Remedy] {
	return func(yield func(Remedy) bool) {
		try := func(s spec.Scenario, what, setting string) bool {
			s.Demand = nil // it costs time, and rules out nothing
			changed, err := compile(&s)
			return err != nil || yield(Remedy{what, setting, changed.Network})
		}
		const hour = 3600
		hourly, period := *p.scenario, p.period*p.unit
		if !hourly.Symmetry.Every.Given() && period > hour && period%hour == 0 {
			hourly.Symmetry.Every = spec.Time{Seconds: hour, Source: hourly.Place}
			setting := fmt.Sprintf("symmetry: {axis: %s, every: 60}", spec.FormatTime(hourly.Symmetry.Axis.Seconds))
			if !hourly.Symmetry.On.Value {
				setting = "every: 60 in the lines' symmetry"
			}
			if !try(hourly, "if each line may take the axis of any hour", setting) {
				return
			}
		}
		if finer := *p.scenario; p.unit%2 == 0 {
			finer.Resolution = spec.Time{Seconds: p.unit / 2, Source: finer.Place}
			try(finer, "at a finer resolution", fmt.Sprintf("resolution: %ds", p.unit/2))
		}
	}
}
