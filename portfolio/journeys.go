package portfolio

import (
	"context"
	"sync"
	"time"

	"heur/internal/search/retime"
	"heur/internal/search/tuning"
	"heur/tension"
)

// retime spends the rest of the budget on the passengers' journeys, once the methods have a valid timetable.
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
		beside.Go(func() { s.boundAtOnce(ctx) })
	}
	began := time.Now()
	options.OnBest(retime.Improve(ctx, s.network, start, options))
	s.closeGap()
	s.statistics.count(Retime, time.Duration(options.Workers)*time.Since(began), false)
}

// readyToRetime reports whether the methods have done their part on a network with journeys.
func (s *search) readyToRetime() bool {
	return s.objective.Journeys() && !s.schedule.queued() && s.incumbent.Timetable() != nil
}
