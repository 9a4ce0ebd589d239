package retime

import (
	"context"
	"math"
	"time"
)

// plan divides the budget into stages.
type plan struct {
	stages int
	// sample is the number of blocks on which a stage judges its moves.
	sample int
	bonds  bool
	// The stages share the iterations if there are any, and otherwise the time.
	iterations int
	began      time.Time
	length     time.Duration
}

// plan samples the destinations only if there is too little time to try each seed on all.
func (s *search) plan(ctx context.Context) plan {
	p := plan{bonds: true, stages: mostStages, sample: len(s.times), iterations: s.Iterations, began: time.Now()}
	if p.iterations > 0 {
		p.stages = max(1, min(mostStages, p.iterations/leastStageIterations))
		return p
	}
	deadline, _ := ctx.Deadline()
	p.length = deadline.Sub(p.began)
	evaluations := float64(p.length) / float64(max(1, s.evaluation))
	p.stages = int(max(1, min(mostStages, evaluations/stageEvaluations)))
	p.bonds = evaluations > 10000
	affordable := float64(len(s.times)) * evaluations / (leastTrials * float64(len(s.seeds)))
	if sample := max(float64(leastSample), affordable); 2*sample <= float64(len(s.times)) {
		p.sample = int(sample)
		p.length -= 2 * s.evaluation // to measure the last stage's result
	}
	return p
}

// bound sets the end of the i-th stage.
func (p plan) bound(ctx context.Context, st *stage, i int) (context.Context, context.CancelFunc) {
	if p.iterations > 0 {
		st.proposals.Store(int64(p.iterations*(i+1)/p.stages - p.iterations*i/p.stages))
		return context.WithCancel(ctx)
	}
	st.proposals.Store(math.MaxInt64)
	return context.WithDeadline(ctx, p.began.Add(p.length/time.Duration(p.stages)*time.Duration(i+1)))
}
