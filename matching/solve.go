// Package matching builds a first timetable by merging rigid clusters of
// events, after Pätzold and Schöbel, "A Matching Approach for Periodic
// Timetabling" (2016). Each line starts as a cluster, and each round joins the
// pairs that have most to lose, at their best shift. Here the lines are found
// rather than given, and activities that can be violated, such as headways, are
// priced along with the changes.
//
// The result has the least weighted slack if the activities, parallel ones apart, form a
// forest and there is no symmetry. Otherwise it is quick rather than good, and may be invalid.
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
//
// A timetable takes a logarithmic number of rounds, each about as long as sorting the activities.
func Solve(ctx context.Context, n *tension.Network, options Options) (tension.Timetable, error) {
	return method.Solve(ctx, n, method.Options{Iterations: options.Iterations, Seed: options.Seed}, Step)
}

// Step gives package portfolio the heuristic, one timetable at a time. It is no part of the supported API.
func Step(env *method.Env) method.Step {
	return func(ctx context.Context, population *pool.Epoch) (*pool.Member, bool) {
		m := env.Objective.Evaluate(build(ctx, env.Objective.Around(), env.Rand))
		return m, population.Insert(m)
	}
}
