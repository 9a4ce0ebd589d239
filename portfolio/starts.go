package portfolio

import (
	"context"
	"fmt"
	"math/rand/v2"

	"heur/internal/search/anneal"
	"heur/internal/search/method"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
	"heur/tension"
)

// adoptStarts makes the best valid start the incumbent, and queues each for the pool.
func (s *search) adoptStarts() {
	for i, start := range s.options.Starts {
		if verdict := s.incumbent.Adopt(string(Start), start); !verdict.Valid() {
			s.statistics.warn(fmt.Sprintf("%s is not valid (%s), so it is repaired", method.StartName(i, len(s.options.Starts)), breaches(verdict)))
		}
		s.schedule.first(Start)
	}
}

// startStep enters the next start. It removes what violations it can from an invalid one, and changes little else.
func (s *search) startStep(env *method.Env) method.Step {
	return func(ctx context.Context, epoch *pool.Epoch) (*pool.Member, bool) {
		f, start := s.objective, s.options.Starts[s.startsTaken.Add(1)-1]
		m := f.Evaluate(f.Project(start))
		if m.Violations > 0 {
			m = s.descend(ctx, m, env.Rand)
		}
		return m, epoch.Insert(m)
	}
}

// descend anneals m briefly, cold and with strict bounds. It returns m if ctx ends first.
func (s *search) descend(ctx context.Context, m *pool.Member, rng *rand.Rand) *pool.Member {
	f := s.objective
	if f.Only() != nil {
		return m
	}
	a := anneal.New(f.Around(m), rng)
	a.Load(m.Times)
	strict := anneal.Stage{Temperature: tuning.ColdTemperature, Penalty: anneal.Strict}
	if a.Cool(ctx, anneal.Schedule{From: strict, To: strict, Sweeps: tuning.FewSweeps}) != nil {
		return m
	}
	return f.Evaluate(a.Times())
}

func breaches(v tension.Verdict) string {
	switch {
	case len(v.Activities) > 0:
		return fmt.Sprintf("activities outside their bounds: %d", len(v.Activities))
	case len(v.Pairs) > 0:
		return "it is not symmetric"
	case len(v.Limits) > 0:
		return fmt.Sprintf("limits exceeded: %d", len(v.Limits))
	default:
		return "its origin is not at time 0"
	}
}
