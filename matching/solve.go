package matching

import (
	"context"

	"heur/internal/search/method"
	"heur/internal/search/pool"
	"heur/tension"
)

// Options configure [Solve]. The zero value builds 100 timetables.
type Options struct {
	// Iterations is the number of timetables to build, each with other random priorities.
	Iterations int
	Seed       int64
}

// Solve returns the best of the timetables that it builds and that pass
// [tension.Network.Check], or nil if none does, which proves nothing. It stops
// early if ctx ends. An error means a malformed network or options.
func Solve(ctx context.Context, n *tension.Network, options Options) (tension.Timetable, error) {
	return method.Solve(ctx, n, method.Options{Iterations: options.Iterations, Seed: options.Seed}, Step)
}

// Step gives package portfolio the heuristic, one timetable at a time. It is no part of the supported API.
func Step(env *method.Env) method.Step {
	return func(ctx context.Context, population *pool.Epoch) (*pool.Member, bool) {
		if Supports(env.Objective.Graph) != nil {
			return nil, false
		}
		m := env.Objective.Evaluate(Start(ctx, env.Objective.Around(), env.Rand))
		return m, population.Insert(m)
	}
}
