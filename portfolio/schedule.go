package portfolio

import (
	"slices"
	"sync"

	"heur/internal/search/tuning"
)

// schedule decides which method a free worker runs next. The main one gets
// the time that no other has a claim to. It is safe for concurrent use.
type schedule struct {
	main Method

	mu sync.Mutex
	// once has the tasks that run before any other.
	once   []Method
	claims map[Method]*claim
	// total is what all tasks have cost.
	total    float64
	finished int
	valid    bool
}

// claim is a method's account.
type claim struct {
	spent float64
	tasks int
	// busy keeps a method with one state for all workers to one of them.
	busy bool
}

// situation is what the shares depend on.
type situation struct {
	// progress is that of the search, and age that of the epoch.
	progress, age float64
	// initialising says that the pool is being filled, and stalled that the last two thirds of the time have brought no new best.
	initialising, stalled bool
}

func newSchedule(methods []Method) *schedule {
	s := &schedule{main: methods[len(methods)-1], claims: map[Method]*claim{SAT: {}, LowerBounding: {}}}
	if s.main != ModSimplex && slices.Contains(methods, ModSimplex) {
		s.claims[ModSimplex] = &claim{}
	}
	if slices.Contains(methods, Matching) {
		s.once = []Method{Matching}
	}
	return s
}

// first queues a task before all others. The workers must not have started.
func (s *schedule) first(task Method) { s.once = slices.Insert(s.once, 0, task) }

// only leaves nothing to run but one method. The workers must not have started.
func (s *schedule) only(task Method) { s.main, s.once, s.claims = task, nil, nil }

func (s *schedule) next(now situation) Method {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.once) > 0 {
		task := s.once[0]
		s.once = s.once[1:]
		return task
	}
	for _, task := range [...]Method{SAT, LowerBounding, ModSimplex} {
		c := s.claims[task]
		if c != nil && !c.busy && s.due(task, c, now) {
			c.busy = task != ModSimplex
			return task
		}
	}
	return s.main
}

func (s *schedule) due(task Method, c *claim, now situation) bool {
	switch {
	case task == SAT:
		return !s.valid && s.finished >= tuning.SATPatience && c.spent < tuning.SATShare*s.total
	case task == ModSimplex:
		return !now.initialising && now.age >= tuning.SimplexStart && c.spent < tuning.SimplexShare*s.total
	case c.tasks == 0:
		return s.valid && (!now.initialising || now.progress >= tuning.BoundStart)
	default:
		return c.tasks == 1 && now.stalled && tuning.StalledBoundStart <= now.progress && now.progress < tuning.StalledBoundEnd
	}
}

// finish books a task, and whether it has made a timetable and a valid one.
func (s *schedule) finish(task Method, cost float64, made, valid bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.total, s.finished, s.valid = s.total+cost, s.finished+1, s.valid || valid
	c := s.claims[task]
	if c == nil {
		return
	}
	c.spent, c.tasks, c.busy = c.spent+cost, c.tasks+1, false
	if task == ModSimplex && !made { // it passes, until another task has ended
		c.spent = max(c.spent, tuning.SimplexShare*s.total)
	}
}

// queued reports whether a task that runs once is still waiting.
func (s *schedule) queued() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.once) > 0
}

func (s *schedule) retire(task Method) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.claims, task)
}
