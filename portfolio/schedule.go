package portfolio

import (
	"context"
	"slices"
	"sync"
	"time"

	"heur/internal/matching"
	"heur/internal/modsimplex"
	"heur/internal/pool"
	"heur/internal/tune"
)

// task makes or improves one timetable. It returns nil if it has none to offer.
type task struct {
	method Method
	run    func(*worker, context.Context) *pool.Member
}

// scheduler decides what a free worker does next. It is safe for concurrent use.
type scheduler struct {
	*search
	runs map[Method]bool

	mu sync.Mutex
	// queue has the tasks that run once, before any other.
	queue []task
	// spent is what each method has been charged, and total their sum.
	spent map[Method]float64
	total float64
	// finished counts the tasks, and founders those whose timetable the open pool was offered.
	finished, founders int
	foundedAt          float64
	valid              bool // a valid timetable is known
	satBusy            bool
	// refined has the members that the simplex has had.
	refined map[*pool.Member]bool
}

var (
	// foundingShare of the budget goes to filling the pool, with at most maxFounders.
	foundingShare = tune.F("fshare", 0.1)
	maxFounders   = tune.I("fmax", 100)
	// widestRadius is the distance within which members compete at first. It shrinks to zero near the end.
	widestRadius = tune.F("radius", 0.1)
	radiusEnd    = tune.F("radiusend", 1.1)
	// simplexShare is the most that the simplex gets while the genetic algorithm runs.
	simplexShare = tune.F("sshare", 0.05)
)

// satPatience is the number of tasks that may end without a valid timetable before SAT joins.
const satPatience = 2

func newScheduler(s *search, methods []Method) *scheduler {
	sc := &scheduler{search: s, runs: map[Method]bool{}, spent: map[Method]float64{}, refined: map[*pool.Member]bool{}}
	g := s.landscape.Graph
	obstacles := map[Method]error{Matching: matching.Supports(g), ModSimplex: modsimplex.Supports(g)}
	for _, method := range methods {
		s.ledger.enrol(method, obstacles[method])
		sc.runs[method] = obstacles[method] == nil
	}
	if !slices.ContainsFunc(methods, func(m Method) bool { return sc.runs[m] }) {
		for _, method := range methods {
			s.ledger.warn(string(method) + " cannot run: " + obstacles[method].Error())
		}
	}
	sc.runs[SAT] = true

	if s.landscape.Rigid() {
		sc.runs, sc.queue = nil, []task{{Exact, (*worker).onlyTimetable}}
		return sc
	}
	if sc.runs[Matching] {
		sc.queue = append(sc.queue, task{Matching, (*worker).match})
	}
	if len(methods) == len(allMethods) && !s.landscape.Routed() {
		sc.queue = slices.Insert(sc.queue, 0, task{Exact, (*worker).solveExactly})
	}
	return sc
}

// adopt queues a start timetable, which is repaired unless it is valid.
func (s *scheduler) adopt(start *pool.Member, valid bool) {
	s.valid = s.valid || valid
	s.queue = slices.Insert(s.queue, 0, task{Start, func(w *worker, ctx context.Context) *pool.Member {
		if start.Violations == 0 || s.landscape.Rigid() {
			return start
		}
		return w.breeder.Repair(ctx, start)
	}})
}

// next returns the next task, or false if there is none.
func (s *scheduler) next() (task, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	t, ok := s.choose()
	return t, ok && s.budget.take()
}

func (s *scheduler) choose() (t task, ok bool) {
	if len(s.queue) > 0 {
		t, s.queue = s.queue[0], s.queue[1:]
		return t, true
	}
	alone := !s.runs[Genetic] && !s.runs[Matching] && !s.runs[ModSimplex]
	if s.runs[SAT] && !s.valid && !s.satBusy && (alone || s.finished >= satPatience && s.within(SAT, 0.5)) {
		s.satBusy = true
		return task{SAT, (*worker).satisfy}, true
	}
	if s.runs[ModSimplex] && (!s.runs[Genetic] || s.within(ModSimplex, simplexShare)) {
		if m := s.unrefined(); m != nil {
			return task{ModSimplex, func(w *worker, ctx context.Context) *pool.Member { return w.refine(ctx, m) }}, true
		}
	}
	switch {
	case s.runs[Genetic] && s.pool.Closed():
		return task{Genetic, (*worker).breed}, true
	case s.runs[Genetic] && !s.valid:
		return task{Genetic, (*worker).sketch}, true
	case s.runs[Genetic]:
		return task{Genetic, (*worker).found}, true
	case s.runs[Matching]:
		return task{Matching, (*worker).match}, true
	case s.runs[ModSimplex]:
		return task{ModSimplex, (*worker).restart}, true
	default:
		return t, false
	}
}

func (s *scheduler) within(method Method, share float64) bool {
	return s.spent[method] <= share*s.total
}

// unrefined returns the best member that the simplex has not had, and marks it.
func (s *scheduler) unrefined() *pool.Member {
	members := s.pool.Members()
	i := slices.IndexFunc(members, func(m *pool.Member) bool { return !s.refined[m] })
	if i < 0 {
		return nil
	}
	for m := range s.refined {
		if !slices.Contains(members, m) {
			delete(s.refined, m)
		}
	}
	s.refined[members[i]] = true
	return members[i]
}

// finish books a task, and reports whether its timetable m, if any, entered the pool.
func (s *scheduler) finish(method Method, busy time.Duration, m *pool.Member) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	charge := s.budget.charge(busy)
	s.spent[method] += charge
	s.total += charge
	s.finished++
	if method == SAT {
		s.satBusy = false
	}
	if m == nil {
		return false
	}
	s.valid = s.valid || m.Violations == 0
	accepted := s.pool.Offer(m, s.radius())
	if method == ModSimplex && accepted {
		s.refined[m] = true
	}
	if progress := s.budget.progress(); !s.pool.Closed() && method != ModSimplex {
		if s.founders++; s.founders >= maxFounders || progress >= foundingShare && s.pool.Len() >= 2 || progress >= 0.5 {
			s.pool.Close()
			s.foundedAt = progress
		}
	}
	return accepted
}

func (s *scheduler) radius() float64 {
	return widestRadius * max(0, 1-radiusEnd*s.budget.progress())
}

// retire takes a method off the schedule.
func (s *scheduler) retire(method Method, reason error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs[method] = false
	s.ledger.enrol(method, reason)
}
