package portfolio

import (
	"context"
	"sync"
	"time"

	"heur/internal/search/retime"
	"heur/internal/search/tuning"
	"heur/tension"
)

// retime spends the rest of the budget on the passengers' true time, from the methods' best timetable.
func (s *search) retime(ctx context.Context) {
	start := s.incumbent.Timetable()
	if start == nil || ctx.Err() != nil {
		return
	}
	options := retime.Options{
		Workers: s.options.Workers, Seed: uint64(s.options.Seed), Measure: s.objective.JourneyMeasure(),
		Iterations: tuning.MovesPerTask * s.budget.TasksLeft(),
		OnBest:     func(t tension.Timetable, objective float64) { s.incumbent.AdoptAt(string(Retime), t, objective) },
	}
	if deadline, ok := ctx.Deadline(); ok && s.options.Time > 0 {
		options.Time = time.Until(deadline)
	}
	if options.Time <= 0 && options.Iterations == 0 {
		return
	}
	var beside sync.WaitGroup
	defer beside.Wait()
	if options.Time > 0 {
		beside.Go(func() { s.boundAside(ctx) })
	}
	began := time.Now()
	options.OnBest(retime.Improve(ctx, s.network, start, options))
	s.closeGap()
	s.statistics.count(Retime, time.Duration(options.Workers)*time.Since(began), false)
}

// sharesWithRetime reports whether the methods get only a part of the time, because they work on fixed routes.
func (s *search) sharesWithRetime() bool {
	return s.objective.Routed() && !s.objective.Journeys() && s.options.Time > 0 && len(s.options.Methods) == len(allMethods)
}

// readyToRetime reports whether the methods have done their part. With journeys, that is to find a valid timetable.
func (s *search) readyToRetime() bool {
	done := s.objective.Journeys() && !s.schedule.queued() || s.sharesWithRetime() && s.budget.Progress() == 1
	return done && s.incumbent.Timetable() != nil
}
