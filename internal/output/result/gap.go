package result

import (
	"math"

	"heur/portfolio"
)

// Bound says how much better a timetable could be.
type Bound struct {
	// LowerBound is a value that no valid timetable's objective is below.
	LowerBound *float64 `json:"lower_bound,omitempty"`
	// Gap is set if there is a timetable too: see [Gap].
	Gap *float64 `json:"gap,omitempty"`
	// Relaxations say what was left out of the problem to prove the bound.
	Relaxations []string `json:"relaxations,omitempty"`
}

// boundOf takes the objective from the figures, so that the summary agrees with itself. They may be nil.
func boundOf(found *portfolio.Result, figures *Figures) Bound {
	if found.Status == portfolio.Optimal && figures != nil {
		return Bound{LowerBound: &figures.Objective, Gap: new(0.0)}
	}
	if len(found.Bounds) == 0 || found.Status == portfolio.Infeasible {
		return Bound{}
	}
	last := found.Bounds[len(found.Bounds)-1]
	if math.IsInf(last.Value, 0) {
		return Bound{}
	}
	bound := Bound{LowerBound: &last.Value, Relaxations: last.Relaxations}
	if figures != nil {
		bound.Gap = new(tidy(Gap(last.Value, figures.Objective)))
	}
	return bound
}

// Gap returns 1 − bound ÷ objective. So that it has a meaning for any signs, it
// is the distance between the two as a share of the one that is larger in size.
func Gap(bound, objective float64) float64 {
	if bound >= objective {
		return 0
	}
	return (objective - bound) / max(math.Abs(objective), math.Abs(bound))
}
