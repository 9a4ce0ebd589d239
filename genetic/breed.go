package genetic

import (
	"context"
	"math"

	"heur/internal/search/anneal"
	"heur/internal/search/pool"
)

const (
	// mixRate of the children are mixed. Of the others, mutationRate have one parent.
	mixRate      = 0.6
	mutationRate = 0.3
	// trials is the number of changes that a mixed child tries.
	trials = 10
	// tolerance is the mean loss, in the annealer's units, at which a trial is still kept.
	tolerance = 0.1
	// lenient is the penalty for a region's shift. The lines can mend a few broken bounds afterwards.
	lenient = 0.3
)

// Breed returns a child of two members, which may be the same.
func (b *Breeder) Breed(ctx context.Context, parent, mate *pool.Member) *pool.Member {
	switch {
	// A trial is judged on fixed routes, which misleads where passengers choose theirs.
	case !b.objective.Routed() && b.rng.Float64() < mixRate:
		return b.mix(ctx, parent, mate)
	case parent == mate || b.rng.Float64() < mutationRate:
		a := b.annealerFor(b.objective.Explore(b.rng, parent))
		a.Load(parent.Times)
		b.melt(ctx, 2+b.rng.IntN(16), 15)
	default:
		a := b.annealerFor(b.objective.Explore(b.rng, parent, mate))
		a.Load(parent.Times)
		b.cross(parent, mate, 2+int(b.between(0, 0.5)*float64(len(a.Lines))))
	}
	return b.educate(ctx, anneal.Schedule{
		From:   anneal.Climate{Temperature: b.between(0.24, 0.8), Blur: b.between(0, 0.03), Penalty: anneal.Usual},
		To:     cold,
		Sweeps: 5, Shifts: 0.1,
	})
}

// mix changes the parent one region at a time, and keeps only the changes that pay.
func (b *Breeder) mix(ctx context.Context, parent, mate *pool.Member) *pool.Member {
	a := b.annealerFor(b.objective.Around(parent))
	a.Begin(parent.Times)
	changed := false
	for range trials {
		var region []int
		switch {
		case parent != mate && b.rng.IntN(2) == 0:
			region = b.cross(parent, mate, 1+b.size(0.4*float64(len(a.Lines))))
		case b.rng.IntN(2) == 0:
			region = b.kick(b.size(20))
		default:
			region = b.melt(ctx, 2+b.size(12), 10)
		}
		changed = a.Settle(ctx, region, tolerance*b.rng.ExpFloat64()) || changed
	}
	if !changed {
		return nil
	}
	return b.objective.Evaluate(a.Kept())
}

// cross takes a region of lines from the mate, round a place where the two
// disagree, and shifts it to where it fits best.
func (b *Breeder) cross(parent, mate *pool.Member, size int) (region []int) {
	a := b.annealer
	region = a.GrowAround(b.objective.Sample.Disagreement(parent.Signature, mate.Signature, b.rng), size)
	a.LoadLines(mate.Times, region)
	a.Align(region, anneal.Climate{Penalty: lenient})
	return region
}

// kick shifts a region to where it fits tolerably.
func (b *Breeder) kick(size int) (region []int) {
	region = b.annealer.Grow(size)
	b.annealer.Align(region, anneal.Climate{Temperature: 8, Penalty: lenient})
	return region
}

// melt heats a region and cools it, with the other lines held.
func (b *Breeder) melt(ctx context.Context, size, sweeps int) (region []int) {
	region = b.annealer.Grow(size)
	b.annealer.CoolLines(ctx, anneal.Schedule{
		From:   anneal.Climate{Temperature: 2, Blur: b.between(0, 0.12), Penalty: anneal.Usual},
		To:     anneal.Climate{Temperature: 0.7, Penalty: anneal.Usual},
		Sweeps: sweeps,
	}, region)
	return region
}

// size draws a number of lines from 1 to most, with each doubling as likely as the next.
func (b *Breeder) size(most float64) int { return int(math.Pow(most+1, b.rng.Float64())) }
