package portfolio

import (
	"slices"
	"sync"
	"time"

	"heur/tension"
)

// statistics gathers the result while the search runs. It is safe for concurrent use.
type statistics struct {
	began     time.Time
	onImprove func(Improvement, tension.Timetable)

	mu     sync.Mutex
	result Result
}

func newStatistics(began time.Time, options Options) *statistics {
	s := &statistics{began: began, onImprove: options.OnImprove}
	for _, method := range options.Methods {
		s.contribution(method)
	}
	return s
}

// improve records a new best timetable. Calls do not overlap.
func (s *statistics) improve(source string, t tension.Timetable, objective float64) {
	improvement := Improvement{Elapsed: time.Since(s.began), Objective: objective, Method: Method(source)}
	s.mu.Lock()
	r, c := &s.result, s.contribution(improvement.Method)
	c.Improvements++
	if r.Timetable != nil {
		c.Gain += r.Objective - objective
	}
	r.Timetable, r.Objective, r.History = t, objective, append(r.History, improvement)
	s.mu.Unlock()
	if s.onImprove != nil {
		s.onImprove(improvement, t)
	}
}

func (s *statistics) contribution(method Method) *Contribution {
	all := &s.result.Contributions
	i := slices.IndexFunc(*all, func(c Contribution) bool { return c.Method == method })
	if i < 0 {
		i, *all = len(*all), append(*all, Contribution{Method: method})
	}
	return &(*all)[i]
}

// skip says why a method cannot go on.
func (s *statistics) skip(method Method, reason string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.contribution(method).Skipped = reason
}

// count books a finished task.
func (s *statistics) count(method Method, busy time.Duration, accepted bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.contribution(method)
	c.Tasks, c.Busy = c.Tasks+1, c.Busy+busy
	if accepted {
		c.Accepted++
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
