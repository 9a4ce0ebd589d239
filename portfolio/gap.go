package portfolio

import (
	"context"
	"math"
	"time"

	"heur/internal/proof/bound"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
)

// gap raises the lower bound beside the search. It belongs to the worker that the schedule has given it to.
type gap struct {
	ascent *bound.Ascent
	// effort is what the ascent has had since its bound was last confirmed, and slice what it gets next.
	effort, slice time.Duration
	done          bool
}

const (
	// firstSlice doubles up to longestSlice, so that a small network's bound comes soon.
	firstSlice, longestSlice = time.Millisecond, 16 * time.Millisecond
	// effortPerCheck keeps confirming to a small part of the bound's time.
	effortPerCheck = 6
)

// raiseBound advances the ascent by a slice, and confirms its bound when that is worth the time.
func (s *search) raiseBound(ctx context.Context, _ *pool.Epoch) (*pool.Member, bool) {
	s.advanceBound(ctx, s.budget.Progress())
	if s.gap.done {
		s.schedule.retire(LowerBounding)
	}
	return nil, false
}

func (s *search) advanceBound(ctx context.Context, progress float64) {
	g := &s.gap
	if g.ascent == nil {
		ascent, err := bound.New(ctx, s.network, bound.Options{Seed: uint64(s.options.Seed), Workers: 1})
		if err != nil {
			s.abandonBound(ctx, err)
			return
		}
		g.ascent, g.slice = ascent, firstSlice
		s.schedule.remind(LowerBounding, s.lastCall())
	}
	g.ascent.Advance(ctx, min(progress/s.lastCall(), 1), g.slice)
	g.effort, g.slice = g.effort+g.slice, min(2*g.slice, longestSlice)

	g.done = progress >= s.lastCall() || g.ascent.Exhausted()
	best, confirmed := s.statistics.objectiveAndBound()
	estimate := g.ascent.Estimate()
	closes := estimate >= best && estimate > confirmed
	if g.done || closes || g.effort >= effortPerCheck*g.ascent.ConfirmEffort() && estimate > confirmed {
		s.confirmBound(ctx)
	}
}

// lastCall is the progress at which the bound must be confirmed, to be in time.
func (s *search) lastCall() float64 {
	if s.budget.Time == 0 {
		return tuning.BoundEnd
	}
	return max(tuning.BoundEnd-float64(2*s.gap.ascent.ConfirmEffort()+longestSlice)/float64(s.budget.Time), 0.1)
}

func (s *search) confirmBound(ctx context.Context) {
	s.gap.effort = 0
	proof, err := s.gap.ascent.Confirm(ctx)
	switch {
	case err != nil:
		s.abandonBound(ctx, err)
	case !math.IsInf(proof.Value, 1): // no timetable is valid: the other proofs can explain that
		s.statistics.raise(proof.Value, proof.Relaxations)
		s.closeGap()
	}
}

func (s *search) abandonBound(ctx context.Context, reason error) {
	s.gap.done = true
	if ctx.Err() == nil {
		s.statistics.skip(LowerBounding, reason.Error())
	}
}

// closeGap ends the search if the best timetable has met the bound, but for the rounding of its own sum.
func (s *search) closeGap() {
	best, confirmed := s.statistics.objectiveAndBound()
	if !math.IsInf(best, 1) && best-1e-13*math.Abs(best) <= confirmed {
		s.prove(Optimal)
	}
}

// boundAtOnce gives the bound its whole share in one go, for a search that has no schedule.
func (s *search) boundAtOnce(ctx context.Context) {
	const slices = 8
	began := time.Now()
	for i := 1; i <= slices && !s.gap.done && ctx.Err() == nil; i++ {
		s.advanceBound(ctx, float64(i)/slices)
	}
	s.statistics.count(LowerBounding, time.Since(began), false)
}
