package genetic

import (
	"context"
	"math"

	"heur/internal/search/anneal"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
)

// inherit starts an offspring as a copy of the first parent.
func (g *algorithm) inherit(parents ...*pool.Member) {
	g.use(g.Objective.Explore(g.Rand, parents...))
	g.annealer.Load(parents[0].Times)
}

// crossover takes a region of lines from the mate, round a place where the two
// disagree, and shifts it to where it fits best.
func (g *algorithm) crossover(parent, mate *pool.Member, size int) (region []int) {
	region = g.annealer.GrowAround(g.Objective.Sample.Disagreement(parent.Signature, mate.Signature, g.Rand), size)
	g.annealer.LoadLines(mate.Times, region)
	g.annealer.Align(region, anneal.Stage{Penalty: tuning.AlignPenalty, Blur: g.draw(tuning.AlignBlur)})
	return region
}

// mutate reheats a region and cools it, with the other lines held.
func (g *algorithm) mutate(ctx context.Context) {
	region := g.annealer.Grow(2 + g.Rand.IntN(tuning.MutationLines-1))
	g.annealer.CoolLines(ctx, anneal.Schedule{
		From:   anneal.Stage{Temperature: tuning.MutationTemperature, Blur: g.draw(tuning.MutationBlur), Penalty: tuning.Penalty},
		To:     anneal.Stage{Temperature: tuning.MutationEndTemperature, Penalty: tuning.Penalty},
		Sweeps: tuning.MutationSweeps,
	}, region)
}

// kick shifts a region to where it fits tolerably.
func (g *algorithm) kick() (region []int) {
	region = g.annealer.Grow(g.size(tuning.KickLines))
	g.annealer.Align(region, anneal.Stage{Temperature: tuning.KickTemperature, Blur: g.draw(tuning.AlignBlur), Penalty: tuning.AlignPenalty})
	return region
}

// makesTrials decides on [algorithm.tryChanges], which keeps tight bounds better than education
// does. A trial is judged on fixed routes, which misleads where passengers choose theirs.
func (g *algorithm) makesTrials(age float64) bool {
	return !g.Objective.Routed() && (g.broke || g.Rand.Float64() < tuning.TrialRate.At(age))
}

// tryChanges changes the parent one region at a time, and keeps only the changes that pay.
func (g *algorithm) tryChanges(ctx context.Context, parent, mate *pool.Member) *pool.Member {
	g.use(g.Objective.Explore(g.Rand, parent))
	g.annealer.Begin(parent.Times)
	changed := false
	for range tuning.Trials {
		var region []int
		if parent != mate && g.Rand.Float64() < tuning.TrialCrossoverRate {
			region = g.crossover(parent, mate, 1+g.size(tuning.TrialCrossoverShare*g.lines()))
		} else {
			region = g.kick()
		}
		kept := g.annealer.Settle(ctx, region, tuning.TrialTolerance*g.Rand.ExpFloat64())
		changed = changed || kept
	}
	if !changed {
		return nil
	}
	return g.evaluate(g.annealer.Kept())
}

// size draws a number of lines from 1 to most, with each doubling as likely as the next.
func (g *algorithm) size(most float64) int { return int(math.Pow(most+1, g.Rand.Float64())) }
