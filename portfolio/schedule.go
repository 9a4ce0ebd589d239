package portfolio

import (
	"slices"
	"sync"

	"heur/internal/search/tuning"
)

// schedule decides which method a free worker runs next. It is safe for concurrent use.
type schedule struct {
	// main gets all the time that no other method has a claim to.
	main    Method
	simplex bool

	mu sync.Mutex
	// once has the tasks that run before any other.
	once []Method
	// spent is what each method's tasks have cost, and total their sum.
	spent    map[Method]float64
	total    float64
	finished int
	// satWanted holds until a valid timetable is known, or SAT gives up. It runs on one worker at a time.
	satWanted, satBusy bool
}

func newSchedule(methods []Method) *schedule {
	s := &schedule{spent: map[Method]float64{}, satWanted: true, simplex: slices.Contains(methods, ModSimplex)}
	s.main = methods[len(methods)-1]
	if slices.Contains(methods, Matching) {
		s.once = []Method{Matching}
	}
	return s
}

// first queues a task before all others. The workers must not have started.
func (s *schedule) first(task Method) { s.once = slices.Insert(s.once, 0, task) }

// only leaves nothing to run but one method. The workers must not have started.
func (s *schedule) only(task Method) {
	s.main, s.simplex, s.once, s.satWanted = task, false, nil, false
}

func (s *schedule) next(initialising bool) Method {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case len(s.once) > 0:
		task := s.once[0]
		s.once = s.once[1:]
		return task
	case s.satWanted && !s.satBusy && s.finished >= tuning.SATPatience && s.owed(SAT, tuning.SATShare):
		s.satBusy = true
		return SAT
	case s.simplex && !initialising && s.owed(ModSimplex, tuning.SimplexShare):
		return ModSimplex
	default:
		return s.main
	}
}

// queued reports whether a task that runs once is still waiting.
func (s *schedule) queued() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.once) > 0
}

func (s *schedule) owed(task Method, share float64) bool { return s.spent[task] <= share*s.total }

// finish books a task, and whether it has made a valid timetable.
func (s *schedule) finish(task Method, cost float64, valid bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.spent[task] += cost
	s.total += cost
	s.finished++
	s.satWanted = s.satWanted && !valid
	s.satBusy = s.satBusy && task != SAT
}

func (s *schedule) retireSAT() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.satWanted = false
}
