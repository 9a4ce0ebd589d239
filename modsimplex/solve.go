package modsimplex

import (
	"context"
	"slices"
	"time"

	"heur/internal/search/method"
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/tension"
)

// Options configure [Solve]. The zero value makes 100 descents.
type Options struct {
	// Time limits the search.
	Time time.Duration
	// Iterations limits the number of descents. Without a Time, a seed gives the same result on every run.
	Iterations int
	Seed       int64
	// Starts are improved first. The result is no worse than any valid one.
	Starts []tension.Timetable
}

// Solve searches on one goroutine, until a limit is reached or ctx ends. It
// returns the best timetable that has passed [tension.Network.Check], or nil if
// it has found none, which proves nothing. An error means a malformed network or options.
func Solve(ctx context.Context, n *tension.Network, options Options) (tension.Timetable, error) {
	return method.Solve(ctx, n, method.Options(options), Step)
}

// Step gives package portfolio the search, one descent at a time. It is no part of the supported API.
func Step(env *method.Env) method.Step {
	var simplex *Simplex
	return func(ctx context.Context, population *pool.Epoch) (*pool.Member, bool) {
		if Supports(env.Objective.Graph) != nil {
			return nil, false
		}
		from := population.Promising()
		refine := from == nil
		if refine {
			from = population.Unrefined()
		}
		if from == nil && !env.Alone {
			return nil, false
		}
		if from == nil {
			t := make(reduce.Times, env.Objective.Graph.Nodes())
			for v, period := range env.Objective.Graph.Periods {
				t[v] = env.Rand.Int32N(int32(period))
			}
			from = env.Objective.Evaluate(t)
		}
		if g := env.Objective.Around(from); simplex == nil || simplex.graph != g {
			simplex = New(g)
		}
		t := slices.Clone(from.Times)
		if refine {
			simplex.Improve(ctx, t, env.Rand)
		} else {
			simplex.Polish(ctx, t)
		}
		m := env.Objective.Evaluate(t)
		m.Polished, m.Refined = true, refine
		return m, population.Insert(m)
	}
}
