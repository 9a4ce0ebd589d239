package retime

import (
	"context"
	"math"
	"time"
)

// phase is one cooling, in stages.
type phase struct {
	// guided stages judge moves by the guide. The others measure them on a sample of so many blocks.
	guided         bool
	stages, sample int
	// Before each stage the guide learns from so many blocks.
	lesson int
	// The stages share the iterations if there are any, and otherwise the time.
	iterations int
	began      time.Time
	length     time.Duration
}

// plan gives a phase its share of what is left. It samples the destinations only if there is too little time for all.
func (s *search) plan(ctx context.Context, guided bool) phase {
	blocks, most := len(s.times), mostStages
	if guided {
		most = mostGuidedStages
	}
	p := phase{guided: guided, sample: blocks, lesson: blocks, iterations: s.Iterations, began: time.Now()}
	if p.iterations > 0 {
		p.stages = max(1, min(most, p.iterations/leastStageIterations))
		return p
	}
	deadline, _ := ctx.Deadline()
	p.length = deadline.Sub(p.began)
	trials := s.evaluationsIn(p.length) / float64(len(s.seeds))
	if guided {
		share := mostGuidedShare * (1 - trials/guidedTrials)
		if share < leastGuidedShare {
			return phase{}
		}
		p.length = time.Duration(share * float64(p.length))
	}
	evaluations := s.evaluationsIn(p.length) / float64(most)
	p.stages, p.lesson = most, min(blocks, max(len(s.workers), int(float64(blocks)*evaluations/lessonEvaluations)))
	if sample := max(leastSample, int(float64(blocks)*min(1, trials/leastTrials))); !guided && 2*sample <= blocks {
		p.sample = sample
		p.length -= 2 * s.evaluation // to measure the last stage's result
	}
	return p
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
	pauses := measuredPauses
	if p.guided {
		pauses = guidedPauses
	}
	return context.WithTimeout(ctx, min(max(p.length/time.Duration(p.stages), time.Duration(pauses*float64(pause))), p.length-time.Since(p.began)))
}
