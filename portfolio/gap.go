package portfolio

import (
	"context"
	"math"
	"time"

	"heur/internal/proof/bound"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
)

// slicesPerAscent is the number of steps in which an ascent cools.
const slicesPerAscent = 60

// raiseBound is a whole ascent in one task, as a bound is at its best only once it has cooled.
func (s *search) raiseBound(ctx context.Context, _ *pool.Epoch) (*pool.Member, bool) {
	err := s.ascend(ctx, s.boundEffort())
	if err != nil && ctx.Err() == nil {
		s.statistics.skip(LowerBounding, err.Error())
	}
	return nil, false
}

// boundAside is [search.raiseBound] outside the schedule, unless that has run it.
func (s *search) boundAside(ctx context.Context) {
	if ctx.Err() == nil && s.statistics.tasks(LowerBounding) == 0 {
		began := time.Now()
		s.raiseBound(ctx, nil)
		s.statistics.count(LowerBounding, time.Since(began), false)
	}
}

// boundEffort returns the next ascent's share of the budget.
func (s *search) boundEffort() time.Duration {
	share := tuning.BoundShare
	if s.certificate != nil {
		share = tuning.StalledBoundShare
	}
	effort := time.Duration(share * float64(s.budget.Effort()))
	if s.budget.Time > 0 {
		effort = min(effort, (s.budget.Time-time.Since(s.budget.Began))/2)
	}
	return effort
}

// boundMemory grows with the budget: a short ascent gets further on the heavy changes alone.
func (s *search) boundMemory() int {
	bytes := tuning.BoundMemory * math.Sqrt(s.budget.Effort().Seconds())
	return int(min(max(bytes, tuning.LeastBoundMemory), tuning.MostBoundMemory))
}

// ascend cools by the clock if there is a time limit, and otherwise by the work that it counts.
func (s *search) ascend(ctx context.Context, effort time.Duration) error {
	ascent, err := bound.New(ctx, s.network, bound.Options{Seed: uint64(s.options.Seed), Workers: 1, Start: s.certificate, Memory: s.boundMemory()})
	if err != nil {
		return err
	}
	began := time.Now()
	for slice, progress := 1, 0.0; progress < 1 && !ascent.Exhausted() && ctx.Err() == nil; slice++ {
		ascent.Advance(ctx, progress, effort/slicesPerAscent)
		progress = float64(slice) / slicesPerAscent
		if s.budget.Time > 0 {
			progress = float64(time.Since(began)) / float64(max(effort, 1))
		}
		if best, _ := s.statistics.objectiveAndBound(); ascent.Estimate() >= best {
			break
		}
	}
	proof, err := ascent.Confirm(ctx)
	if err != nil || math.IsInf(proof.Value, 1) { // that no timetable is valid is for the proofs that can explain it
		return err
	}
	s.certificate = proof.Certificate
	s.statistics.raise(proof.Value, proof.Relaxations)
	s.closeGap()
	return nil
}

// closeGap ends the search if the best timetable has met the bound, but for the rounding of its own sum.
func (s *search) closeGap() {
	best, confirmed := s.statistics.objectiveAndBound()
	if !math.IsInf(best, 1) && best-1e-13*math.Abs(best) <= confirmed {
		s.prove(Optimal)
	}
}
