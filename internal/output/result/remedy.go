package result

import (
	"context"
	"fmt"
	"time"

	"heur/internal/scenario/compile"
	"heur/portfolio"
	"heur/tension"
)

// remedy returns a way out of a conflict with symmetry, or "". It searches for a second at most on each.
func remedy(ctx context.Context, p *compile.Plan, conflict *portfolio.Conflict) (advice string) {
	if !conflict.Symmetry || ctx.Err() != nil {
		return ""
	}
	for r := range p.Remedies() {
		found, err := portfolio.Solve(ctx, withoutCosts(r.Network), portfolio.Options{Time: time.Second, Workers: 1})
		switch {
		case err == nil && found.Timetable != nil:
			return fmt.Sprintf("There is a symmetric timetable %s: set %q.", r.What, r.Setting)
		case advice == "" && (err != nil || found.Status == portfolio.Unknown):
			advice = fmt.Sprintf("There may be a symmetric timetable %s: try %q.", r.What, r.Setting)
		}
	}
	return advice
}

// withoutCosts changes n so that its first valid timetable ends a search.
func withoutCosts(n *tension.Network) *tension.Network {
	n.Charges = nil
	for a := range n.Activities {
		n.Activities[a].Weight, n.Activities[a].Price = 0, 0
	}
	return n
}
