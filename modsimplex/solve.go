// Package modsimplex is the modulo network simplex of Nachtigall and Opitz,
// "Solving Periodic Timetable Optimisation Problems by Modulo Simplex
// Calculations" (2008), with the single-node and multi-node cuts of Goerigk and
// Schöbel, "Improving the modulo simplex algorithm for large-scale periodic
// timetabling" (2013).
//
// A pivot shifts one side of a spanning tree's fundamental cut until an activity
// reaches a bound. A run first anneals: it draws each pivot by its price, worse ones
// too, on trees that keep the lines whole. Then it descends, by the network
// simplex and by cuts of any shape, until none of them improves.
//
// Where the objective is a weighted slack, a valid run that is not cut short ends
// where no single event has a better time. Without symmetry it is also optimal for
// its modulo parameters. Nothing is proved about other timetables.
package modsimplex

import (
	"context"
	"slices"
	"time"

	"heur/internal/search/method"
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
	"heur/tension"
)

// Options configure [Solve]. The zero value makes 100 runs.
type Options struct {
	// Time limits the search, which paces itself by it.
	Time time.Duration
	// Iterations limits the number of runs. Without a Time, a seed gives the same result every time.
	Iterations int
	Seed       int64
	// Starts are improved first. The result is no worse than any valid one.
	Starts []tension.Timetable
}

// Solve searches on one goroutine, until a limit is reached or ctx ends. It
// returns the best timetable that has passed [tension.Network.Check], or nil if
// it has found none, which proves nothing. An error means a malformed network or options.
//
// Pricing all cuts of a tree takes O(m log n) steps for n events and m activities,
// and for each cut at most one more for each shift at which an activity reaches a bound.
func Solve(ctx context.Context, n *tension.Network, options Options) (tension.Timetable, error) {
	return method.Solve(ctx, n, method.Options(options), Step)
}

// Step gives package portfolio the search, one run at a time. It is no part of the supported API.
func Step(env *method.Env) method.Step { return (&search{Env: env}).step }

// search is one worker's state between runs.
type search struct {
	*method.Env
	simplex *simplex
	walk    *walk
	runs    int
}

// step improves a member of the pool, and makes new ones if no other method does.
func (s *search) step(ctx context.Context, population *pool.Epoch) (*pool.Member, bool) {
	m := s.next(ctx, population)
	return m, population.Insert(m)
}

func (s *search) next(ctx context.Context, population *pool.Epoch) *pool.Member {
	if m := population.Promising(); m != nil {
		return s.polish(ctx, m)
	}
	if m := population.Unrefined(); m != nil {
		return s.refine(ctx, m)
	}
	if !s.Alone {
		return nil
	}
	return s.refine(ctx, s.anneal(ctx, population))
}

func (s *search) polish(ctx context.Context, from *pool.Member) *pool.Member {
	t := slices.Clone(from.Times)
	s.simplexAround(from).polish(ctx, t, s.Rand)
	m := s.Objective.Evaluate(t)
	m.Polished = true
	return m
}

func (s *search) refine(ctx context.Context, from *pool.Member) *pool.Member {
	t := slices.Clone(from.Times)
	s.simplexAround(from).improve(ctx, t, s.Rand)
	m := s.Objective.Evaluate(t)
	m.Polished, m.Refined = true, true
	return m
}

func (s *search) simplexAround(m *pool.Member) *simplex {
	if g := s.Objective.Around(m); s.simplex == nil || s.simplex.graph != g {
		s.simplex = newSimplex(g)
	}
	return s.simplex
}

func (s *search) walkOn(g *reduce.Graph) *walk {
	if s.walk == nil || s.walk.graph != g {
		s.walk = newWalk(g, s.Rand)
	}
	return s.walk
}

// anneal cools a new timetable, or late in the search reheats the best one.
func (s *search) anneal(ctx context.Context, population *pool.Epoch) *pool.Member {
	s.runs++
	best, progress := population.Best(), s.Budget.Progress()
	if best != nil && progress >= tuning.RestartShare {
		t := slices.Clone(best.Times)
		s.walkOn(s.Objective.Explore(s.Rand, best)).cool(ctx, t, tuning.Reheat.At(s.Rand.Float64()), s.pace(tuning.ReheatShare))
		return s.Objective.Evaluate(t)
	}
	w := s.walkOn(s.Objective.Explore(s.Rand))
	t := w.start()
	w.cool(ctx, t, 1, s.pace(tuning.RunShare))
	return s.Objective.Evaluate(t)
}

// pace returns how far a run should be after so many sweeps, if it may take a share
// of the time. The first runs are short, so that there is a fair timetable early.
func (s *search) pace(share float64) func(sweeps int) float64 {
	most := float64(tuning.FirstRunSweeps)
	for range min(s.runs-1, 2) {
		most *= tuning.RunGrowth
	}
	if s.Budget.Time == 0 || s.Budget.Tasks > 0 {
		most = min(most, tuning.UntimedRunSweeps)
	}
	if s.Budget.Time == 0 {
		return func(sweeps int) float64 { return float64(sweeps) / most }
	}
	began := time.Now()
	left := s.Budget.Time - began.Sub(s.Budget.Began)
	length := max(min(share*float64(s.Budget.Time), tuning.LastRunShare*float64(left)), 1)
	return func(sweeps int) float64 { return max(float64(sweeps)/most, float64(time.Since(began))/length) }
}
