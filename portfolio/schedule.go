package portfolio

import (
	"context"
	"slices"
	"sync"
	"time"

	"heur/internal/search/pool"
	"heur/matching"
	"heur/modsimplex"
)

// task makes or improves one timetable. It returns nil if it has none to offer.
type task struct {
	method Method
	run    func(*worker, context.Context) *pool.Member
}

// assignment is a task for a round's pool, at the cost of the payer's share of the budget.
type assignment struct {
	task
	round *round
	payer Method
}

// scheduler decides what a free worker does next. It is safe for concurrent use.
type scheduler struct {
	*search
	runs map[Method]bool

	mu    sync.Mutex
	round *round
	// queue has the tasks that run once, before any other, and promising the children to polish next.
	queue     []task
	promising []*pool.Member
	// spent is what each method has been charged, and total their sum.
	spent    map[Method]float64
	total    float64
	finished int
	// valid says that a valid timetable is known, and easy that annealing has made one from scratch.
	valid, easy bool
	satBusy     bool
	// refined has the members that the simplex has had.
	refined map[*pool.Member]bool
}

const (
	// simplexShare is the most that the simplex gets for its cuts while the genetic algorithm runs.
	simplexShare = 0.1
	// polishGain is the share of its value that a child may hope to lose by polishing.
	polishGain = 0.0005
	// satPatience is the number of tasks that may end without a valid timetable before SAT joins.
	satPatience = 2
)

func newScheduler(s *search, methods []Method) *scheduler {
	sc := &scheduler{search: s, round: &round{to: 1}, runs: map[Method]bool{}, spent: map[Method]float64{}, refined: map[*pool.Member]bool{}}
	g := s.objective.Graph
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

	if s.objective.Rigid() {
		sc.runs, sc.queue = nil, []task{{Exact, (*worker).onlyTimetable}}
		return sc
	}
	if sc.runs[Matching] {
		sc.queue = append(sc.queue, task{Matching, (*worker).match})
	}
	if len(methods) == len(allMethods) && !s.objective.Routed() {
		sc.queue = slices.Insert(sc.queue, 0, task{Exact, (*worker).solveExactly})
	}
	return sc
}

// adopt queues a start timetable, which is repaired unless it is valid.
func (s *scheduler) adopt(start *pool.Member, valid bool) {
	s.valid = s.valid || valid
	s.queue = slices.Insert(s.queue, 0, task{Start, func(w *worker, ctx context.Context) *pool.Member {
		if start.Violations == 0 || s.objective.Rigid() {
			return start
		}
		return w.breeder.Repair(ctx, start)
	}})
}

// next returns the next assignment, or false if there is none.
func (s *scheduler) next() (assignment, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.promising) > 0 {
		child := s.promising[0]
		s.promising = s.promising[1:]
		polish := func(w *worker, ctx context.Context) *pool.Member { return w.polish(ctx, child) }
		return assignment{task{ModSimplex, polish}, s.round, Genetic}, s.budget.take()
	}
	if progress := s.budget.progress(); s.round.over(progress) {
		s.round = s.round.next(progress)
	}
	t, ok := s.choose()
	return assignment{t, s.round, t.method}, ok && s.budget.take()
}

func (s *scheduler) choose() (t task, ok bool) {
	if len(s.queue) > 0 {
		t, s.queue = s.queue[0], s.queue[1:]
		return t, true
	}
	shared := &s.round.pool
	alone := !s.runs[Genetic] && !s.runs[Matching] && !s.runs[ModSimplex]
	if s.runs[SAT] && !s.valid && !s.satBusy && (alone || s.finished >= satPatience && s.within(SAT, 0.5)) {
		s.satBusy = true
		return task{SAT, (*worker).satisfy}, true
	}
	if s.runs[ModSimplex] && (!s.runs[Genetic] || shared.Closed() && s.within(ModSimplex, simplexShare)) {
		if m := s.unrefined(); m != nil {
			return task{ModSimplex, func(w *worker, ctx context.Context) *pool.Member { return w.refine(ctx, m) }}, true
		}
	}
	switch {
	case s.runs[Genetic] && shared.Closed():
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
	members := s.round.pool.Members()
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

// founderSweeps returns the length of a founder for r, if the whole search has
// room for so many sweeps. Where only SAT or a start has given a valid timetable,
// a second round would have nothing to build on.
func (s *scheduler) founderSweeps(r *round, room float64) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.easy && !r.pool.Closed() {
		r.plan(room)
	}
	return r.founderSweeps(room)
}

// finish books an assignment, and reports whether its timetable m, if any, entered the pool.
func (s *scheduler) finish(a assignment, busy time.Duration, m *pool.Member) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	charge := s.budget.charge(busy)
	s.spent[a.payer] += charge
	s.total += charge
	s.finished++
	if a.method == SAT {
		s.satBusy = false
	}
	if m == nil || a.round != s.round {
		return false
	}
	closed := s.round.pool.Closed()
	if m.Violations == 0 {
		s.valid, s.easy = true, s.easy || a.method == Genetic && !closed
	}
	if a.method == Genetic && closed && s.runs[ModSimplex] {
		polished := *m
		if polished.Value *= 1 - polishGain; s.round.pool.Admits(&polished) {
			s.promising = append(s.promising, m)
		}
	}
	accepted := s.round.offer(m, s.budget.progress())
	if accepted && a.payer == ModSimplex {
		s.refined[m] = true
	}
	return accepted
}

// retire takes a method off the schedule.
func (s *scheduler) retire(method Method, reason error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs[method] = false
	s.ledger.enrol(method, reason)
}
