package retime

import (
	"context"
	"math"
	"slices"
	"time"

	"heur/internal/search/tuning"
)

// phase is one cooling, in stages.
type phase struct {
	// guided stages judge moves by the guide. The others measure them on a sample of so many blocks.
	guided         bool
	stages, sample int
	// returns says that it goes on from the best timetable, once it has cooled far enough.
	returns bool
	// Before each stage the guide learns from so many blocks.
	lesson int
	// The stages share the iterations if there are any, and otherwise the time.
	iterations int
	began      time.Time
	length     time.Duration
}

// planGuided gives the guide its share of the time, which is none unless measuring every move would take too long.
func (s *search) planGuided(ctx context.Context) phase {
	share := tuning.MostGuidedShare * (1 - s.trialsLeft(ctx)/tuning.GuidedTrials)
	if share < tuning.LeastGuidedShare {
		return phase{}
	}
	p := s.plan(ctx, share, tuning.GuidedStages)
	p.guided = true
	return p
}

// coolings returns how often there is time to cool. Where tight rules leave few ways between timetables, one cooling sees too few.
func (s *search) coolings(ctx context.Context) int {
	if s.Iterations > 0 || s.Demand.Journeys == nil {
		return 1
	}
	return int(max(1, min(tuning.MostCoolings, s.trialsLeft(ctx)/tuning.RestartTrials)))
}

// planMeasured plans the first of so many coolings. It samples the destinations only if there is too little time for all.
func (s *search) planMeasured(ctx context.Context, coolings int) phase {
	p, blocks := s.plan(ctx, 1/float64(coolings), tuning.MeasuredStages), len(s.times)
	p.returns, p.sample = coolings == 1, blocks
	sample := max(tuning.LeastSample, int(float64(blocks)*min(1, s.trialsLeft(ctx)/tuning.LeastTrials)))
	if 2*sample <= blocks {
		p.sample = sample
		p.length -= min(2*s.evaluation, p.length/2) // to measure the last stage's result
	}
	return p
}

// plan gives a phase a share of the time that is left, or all iterations.
func (s *search) plan(ctx context.Context, share float64, stages int) phase {
	blocks := len(s.times)
	p := phase{stages: stages, lesson: blocks, iterations: s.Iterations, began: time.Now()}
	if p.iterations > 0 {
		p.stages = max(1, min(stages, p.iterations/tuning.LeastStageIterations))
		return p
	}
	deadline, _ := ctx.Deadline()
	p.length = time.Duration(share * float64(deadline.Sub(p.began)))
	lessons := s.evaluationsIn(p.length) / float64(stages) / tuning.LessonEvaluations
	p.lesson = min(blocks, max(min(len(s.workers), tuning.MostTeachers), int(float64(blocks)*lessons)))
	return p
}

// trialsLeft returns how often each node could still be moved and fully measured. Iterations leave as much time as it takes.
func (s *search) trialsLeft(ctx context.Context) float64 {
	if s.Iterations > 0 {
		return math.Inf(1)
	}
	deadline, _ := ctx.Deadline()
	return s.evaluationsIn(time.Until(deadline)) / float64(len(s.seeds))
}

// temperatures returns the first, and the last as a share of it, from the moves up to some progress.
func (s *search) temperatures(p phase, progress float64) (first, cooling float64) {
	var rises []float64
	trials := 0.0
	for _, w := range s.workers {
		rises = append(rises, w.rises...)
		trials += float64(w.trials) / progress / float64(len(s.seeds))
	}
	if len(rises) == 0 {
		return 0, 0
	}
	slices.Sort(rises)
	median, heat := rises[len(rises)/2], trials/tuning.FullHeatTrials
	if p.guided {
		return median * tuning.GuidedHeat, tuning.GuidedCooling
	}
	if s.Demand.Journeys == nil {
		heat = trials / tuning.PolishHeatTrials
	}
	heat = min(heat, tuning.MostHeat)
	return median * tuning.Heat * heat, tuning.Cooling / max(1, heat)
}

func (s *search) evaluationsIn(length time.Duration) float64 {
	return max(0, float64(length)/float64(max(1, s.evaluation)))
}

// progress runs from 0 at the phase's start to 1 at its end, if so many stages are done.
func (p phase) progress(done int) float64 {
	switch {
	case p.iterations > 0:
		return float64(done) / float64(p.stages)
	case p.length > 0:
		return float64(time.Since(p.began)) / float64(p.length)
	default:
		return 1
	}
}

// bound sets the end of the i-th stage. It lasts the longer, the longer the pause before it was.
func (p phase) bound(ctx context.Context, st *stage, i int, pause time.Duration) (context.Context, context.CancelFunc) {
	if p.iterations > 0 {
		st.proposals.Store(int64(p.iterations*(i+1)/p.stages - p.iterations*i/p.stages))
		return context.WithCancel(ctx)
	}
	st.proposals.Store(math.MaxInt64)
	pauses := float64(tuning.MeasuredPauses)
	if p.guided {
		pauses = tuning.GuidedPauses
	}
	return context.WithTimeout(ctx, min(max(p.length/time.Duration(p.stages), time.Duration(pauses*float64(pause))), p.length-time.Since(p.began)))
}
