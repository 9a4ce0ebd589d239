// Package genetic is a genetic algorithm on node potentials (Nachtigall and
// Voget, "A Genetic Algorithm Approach to Periodic Railway Synchronization", 1996),
// in the hybrid form of Vidal's genetic search: every offspring is educated by a local search.
//
// That search is simulated annealing over whole lines, each retimed exactly by
// dynamic programming. Crossover takes a connected region of lines from the
// mate, and mutation reheats one. A niche radius that shrinks keeps the population diverse.
package genetic

import (
	"context"
	"time"

	"heur/internal/search/method"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
	"heur/tension"
)

// Options configure [Solve]. The zero value makes 100 timetables.
type Options struct {
	// Time limits the search, which paces itself by it.
	Time time.Duration
	// Iterations limits the number of timetables made. Without a Time, a seed gives the same result on every run.
	Iterations int
	Seed       int64
	// Starts join the first population. The result is no worse than any valid one.
	Starts []tension.Timetable
}

// Solve searches on one goroutine, until a limit is reached or ctx ends. It
// returns the best timetable that has passed [tension.Network.Check], or nil if
// it has found none, which proves nothing. An error means a malformed network or options.
//
// An offspring takes time in proportion to the activities times the period.
func Solve(ctx context.Context, n *tension.Network, options Options) (tension.Timetable, error) {
	return method.Solve(ctx, n, method.Options(options), Step)
}

// Step gives package portfolio the algorithm's loop, one pass at a time. It is no part of the supported API.
func Step(env *method.Env) method.Step { return (&algorithm{Env: env}).step }

// step adds one timetable to the population.
func (g *algorithm) step(ctx context.Context, population *pool.Epoch) (*pool.Member, bool) {
	if population.Initialising() {
		member := g.initialise(ctx, population)
		return member, population.Insert(member)
	}

	parent, mate := population.Select(g.Rand)
	var offspring *pool.Member
	switch {
	case g.makesTrials(population.Age()):
		offspring = g.tryChanges(ctx, parent, mate)
	case parent == mate || g.Rand.Float64() < tuning.MutationRate:
		g.inherit(parent)
		g.mutate(ctx)
		offspring = g.educate(ctx)
	default:
		g.inherit(parent, mate)
		g.crossover(parent, mate, 2+int(g.Rand.Float64()*tuning.CrossoverShare*g.lines()))
		offspring = g.educate(ctx)
	}
	g.broke = offspring != nil && offspring.Violations > parent.Violations
	return offspring, population.Insert(offspring)
}
