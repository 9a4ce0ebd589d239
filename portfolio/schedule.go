package portfolio

import (
	"slices"
	"sync"

	"heur/internal/search/tuning"
)

// schedule decides which method a free worker runs next. Each method but the
// main one has a share of the time, and runs when it is behind. It is safe for concurrent use.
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
	// busy keeps a method with one state for all workers to one of them.
	busy bool
	// due, unless 0, is the progress from which it runs whatever it has had.
	due float64
}

// situation is what the shares depend on.
type situation struct {
	progress float64
	// initialising says that the pool is being filled, and stalled that the later half of the time has brought no new best.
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
		if c != nil && !c.busy && (c.spent < s.share(task, now)*s.total || 0 < c.due && c.due <= now.progress) {
			c.busy = task != ModSimplex
			return task
		}
	}
	return s.main
}

func (s *schedule) share(task Method, now situation) float64 {
	switch {
	case task == SAT && !s.valid && s.finished >= tuning.SATPatience:
		return tuning.SATShare
	case task == LowerBounding && (!s.valid || now.initialising && now.progress < tuning.BoundStart):
		return 0
	case task == LowerBounding && now.stalled:
		return tuning.StalledBoundShare
	case task == LowerBounding:
		return tuning.BoundShare
	case task == ModSimplex && !now.initialising:
		return tuning.SimplexShare
	default:
		return 0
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
	c.spent, c.busy = c.spent+cost, false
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

// remind runs a method from the given progress on, until it retires.
func (s *schedule) remind(task Method, progress float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if c := s.claims[task]; c != nil {
		c.due = progress
	}
}

func (s *schedule) retire(task Method) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.claims, task)
}
