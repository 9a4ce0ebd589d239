package result

import (
	"slices"

	"heur/internal/output/report"
	"heur/tension"
)

// Today is what the timetable that runs now achieves, and what it breaks.
type Today struct {
	Valid bool `json:"valid"`
	// Figures is nil if the input's trains run or stop for other times than today's, which then have no meaning in it.
	*Figures
	Violations *Violations `json:"violations,omitempty"`
}

// today returns nil unless the input has all of today's timetable.
func (g *gauge) today() (today *Today, err error) {
	known := g.in.Labels.Today
	if known == nil || !known.Complete {
		return nil, nil
	}
	solution := &Solution{Timetable: known.Times}
	x, verdict := solution.judge(g.in)
	today = &Today{Valid: verdict.Valid(), Violations: solution.violations(g.in, x, verdict)}
	tooQuick := func(i int) bool {
		a := g.in.Network.Activities[i]
		return (a.Kind == tension.Drive || a.Kind == tension.Wait) && x[i] < a.Lower
	}
	if !slices.ContainsFunc(verdict.Activities, tooQuick) {
		today.Figures, err = g.measure(known.Times, g.in.Network.Tensions(known.Times))
	}
	return today, err
}

// againstToday returns nil if there is nothing to compare t with.
func (w *writer) againstToday(t tension.Timetable, moves []move) *report.Today {
	if w.Input.Labels.Today == nil {
		return nil
	}
	compared := &report.Today{Moves: movesByDirection(moves)}
	if w.today == nil {
		return compared
	}
	if w.today.Violations != nil {
		compared.Problems = w.today.Violations.items()
	}
	if w.today.Figures != nil {
		compared.Figures, compared.Journeys = w.today.list(), w.gauge.compareJourneys(w.Input.Labels.Today.Times, t)
	}
	return compared
}
