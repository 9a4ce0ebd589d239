package compile

import (
	"context"
	"fmt"
	"time"

	"heur/internal/scenario/spec"
	"heur/portfolio"
)

// Advice returns a way out of a conflict, or "". Symmetry can fail only because
// a slack that the two directions share is odd (Liebchen and Möhring, Theorem 2),
// so it looks for a timetable at half the resolution, for a second at most.
func (p *Plan) Advice(ctx context.Context, conflict *portfolio.Conflict) string {
	if !conflict.Symmetry || p.unit%2 != 0 {
		return ""
	}
	scenario := *p.scenario
	scenario.Resolution = spec.Time{Seconds: p.unit / 2, Source: scenario.Place}
	finer, err := compile(&scenario)
	if err != nil {
		return ""
	}
	for a := range finer.Network.Activities {
		finer.Network.Activities[a].Weight, finer.Network.Activities[a].Price = 0, 0
	}
	setting := fmt.Sprintf("\"resolution: %ds\"", finer.unit)
	switch found, err := portfolio.Solve(ctx, finer.Network, portfolio.Options{Time: time.Second, Workers: 1}); {
	case err != nil || found.Status == portfolio.Unknown:
		return "A finer resolution may allow a symmetric timetable: try " + setting + "."
	case found.Status == portfolio.Infeasible:
		return ""
	}
	return "There is a symmetric timetable at a finer resolution: set " + setting + "."
}
