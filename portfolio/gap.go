package portfolio

import (
	"context"
	"math"
	"time"

	"heur/internal/proof/bound"
	"heur/internal/proof/certificate"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
)

// gap is the state of the lower bound. It belongs to the worker that the schedule has given it to.
type gap struct {
	ascents int
	// certificate is the best so far, from which a further ascent goes on.
	certificate *certificate.Certificate
}

// slicesPerAscent is the number of steps in which an ascent cools.
const slicesPerAscent = 60

// raiseBound is a whole ascent in one task, as a bound is at its best only once it has cooled.
func (s *search) raiseBound(ctx context.Context, _ *pool.Epoch) (*pool.Member, bool) {
	err := s.ascend(ctx, s.boundEffort())
	if err != nil && ctx.Err() == nil {
		s.statistics.skip(LowerBounding, err.Error())
	}
	s.gap.ascents++
	return nil, false
}

// boundAside is [search.raiseBound] outside the schedule, unless that has run it.
func (s *search) boundAside(ctx context.Context) {
	if ctx.Err() == nil && s.gap.ascents == 0 {
		began := time.Now()
		s.raiseBound(ctx, nil)
		s.statistics.count(LowerBounding, time.Since(began), false)
	}
}

// boundEffort returns the next ascent's share of the budget.
func (s *search) boundEffort() time.Duration {
	share := tuning.BoundShare
	if s.gap.ascents > 0 {
		share = tuning.StalledBoundShare
	}
	b := s.budget
	if b.Time == 0 {
		return time.Duration(share * float64(b.Tasks) * float64(tuning.TaskEffort))
	}
	return min(time.Duration(share*float64(b.Workers)*float64(b.Time)), (b.Time-time.Since(b.Began))/2)
}

// ascend cools by the clock if there is a time limit, and otherwise by the work that it counts.
func (s *search) ascend(ctx context.Context, effort time.Duration) error {
	ascent, err := bound.New(ctx, s.network, bound.Options{Seed: uint64(s.options.Seed), Workers: 1, Start: s.gap.certificate})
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
	s.gap.certificate = proof.Certificate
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
