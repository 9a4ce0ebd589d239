package portfolio

import (
	"math"
	"slices"
	"sync"
	"time"

	"heur/internal/search/method"
	"heur/tension"
)

// statistics gathers the result while the search runs. It is safe for concurrent use.
type statistics struct {
	budget *method.Budget
	// reporting guards onImprove, which is nil once the result is closed.
	reporting sync.Mutex
	onImprove func(Improvement, tension.Timetable)

	mu     sync.Mutex
	result Result
	// improved is the progress at the last new best.
	improved float64
}

func newStatistics(budget *method.Budget, options Options) *statistics {
	s := &statistics{budget: budget, onImprove: options.OnImprove}
	for _, m := range options.Methods {
		s.contribution(m)
	}
	return s
}

// improve records a new best timetable. Calls do not overlap.
func (s *statistics) improve(source string, t tension.Timetable, objective float64) {
	improvement := Improvement{Elapsed: time.Since(s.budget.Began), Objective: objective, Method: Method(source)}
	s.mu.Lock()
	r, c := &s.result, s.contribution(improvement.Method)
	c.Improvements++
	s.improved = s.budget.Progress()
	if r.Timetable != nil {
		c.Gain += r.Objective - objective
	}
	r.Timetable, r.Objective, r.History = t, objective, append(r.History, improvement)
	s.mu.Unlock()
	s.reporting.Lock()
	defer s.reporting.Unlock()
	if s.onImprove != nil {
		s.onImprove(improvement, t)
	}
}

// close returns the result, which a worker that is overdue can no longer change.
func (s *statistics) close() *Result {
	s.reporting.Lock()
	defer s.reporting.Unlock()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.onImprove = nil
	r := s.result
	r.Contributions, r.Bounds = slices.Clone(r.Contributions), slices.Clone(r.Bounds)
	r.History, r.Warnings = slices.Clone(r.History), slices.Clone(r.Warnings)
	return &r
}

// stalled reports whether the last two thirds of the search so far have brought no new best.
func (s *statistics) stalled() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.budget.Progress() > 3*s.improved
}

// raise records a confirmed lower bound, if it is the highest.
func (s *statistics) raise(value float64, relaxations []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if bounds := s.result.Bounds; len(bounds) == 0 || value > bounds[len(bounds)-1].Value {
		s.result.Bounds = append(s.result.Bounds, LowerBound{time.Since(s.budget.Began), value, relaxations})
	}
}

// objectiveAndBound returns the best of each, or an infinity where there is none.
func (s *statistics) objectiveAndBound() (objective, bound float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	objective, bound = math.Inf(1), math.Inf(-1)
	if s.result.Timetable != nil {
		objective = s.result.Objective
	}
	if bounds := s.result.Bounds; len(bounds) > 0 {
		bound = bounds[len(bounds)-1].Value
	}
	return objective, bound
}

func (s *statistics) contribution(m Method) *Contribution {
	all := &s.result.Contributions
	i := slices.IndexFunc(*all, func(c Contribution) bool { return c.Method == m })
	if i < 0 {
		i, *all = len(*all), append(*all, Contribution{Method: m})
	}
	return &(*all)[i]
}

// tasks returns how many of a method's have finished.
func (s *statistics) tasks(m Method) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.contribution(m).Tasks
}

// skip says why a method cannot go on.
func (s *statistics) skip(m Method, reason string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.contribution(m).Skipped = reason
}

// count books a finished task.
func (s *statistics) count(m Method, busy time.Duration, accepted bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.contribution(m)
	c.Tasks, c.Busy = c.Tasks+1, c.Busy+busy
	if accepted {
		c.Accepted++
	}
}

// include books the work of a search within this one.
func (s *statistics) include(inner *Result) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.LineMoves += inner.LineMoves
	for _, done := range inner.Contributions {
		c := s.contribution(done.Method)
		c.Tasks, c.Busy, c.Accepted = c.Tasks+done.Tasks, c.Busy+done.Busy, c.Accepted+done.Accepted
	}
}

func (s *statistics) countMoves(moves int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.LineMoves += moves
}

func (s *statistics) warn(warning string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.Warnings = append(s.result.Warnings, warning)
}
