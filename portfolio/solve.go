// Package portfolio optimises periodic timetables. [Solve] runs a matching start
// heuristic, a genetic algorithm on node potentials and a modulo network simplex
// alongside each other, on a shared pool of incumbents.
package portfolio

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"heur/genetic"
	"heur/internal/proof/certificate"
	"heur/internal/search/method"
	"heur/internal/search/objective"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
	"heur/matching"
	"heur/modsimplex"
	"heur/tension"
)

// search is what the workers share.
type search struct {
	network     *tension.Network
	options     Options
	objective   *objective.Function
	budget      *method.Budget
	population  *pool.Population
	incumbent   *method.Incumbent
	schedule    *schedule
	statistics  *statistics
	proofs      proofs
	startsTaken atomic.Int64
	// certificate is the best so far. It belongs to the worker that the schedule has given the bound to.
	certificate *certificate.Certificate
	// images are the choices that are yet to be held: see [imageChoices].
	images [][2]int
	// stop ends the search for a reason.
	stop func(StopReason)
}

// Solve searches for the valid timetable of n with the least
// [tension.Network.Objective]. It ends at the limits in the options, when it has
// a proof, or when ctx ends, and returns the best so far. On a very large network
// a step that cannot be interrupted may go on reading n for some seconds after that.
//
// Every timetable that it calls valid has passed [tension.Network.Check]. An
// error means a malformed network or options, not a lack of timetables.
func Solve(ctx context.Context, n *tension.Network, options Options) (*Result, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	return solve(ctx, n, options, imageChoices(n))
}

func solve(ctx context.Context, n *tension.Network, options Options, images [][2]int) (*Result, error) {
	began := time.Now()
	options, err := options.complete(n)
	if err != nil {
		return nil, err
	}
	if options.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadlineCause(ctx, began.Add(options.Time), stopped(TimeLimit))
		defer cancel()
	}
	running, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	f, err := prepare(running, n, options)
	if err != nil {
		return nil, err
	}
	if f == nil {
		return &Result{Status: Unknown, StopReason: causeOf(running), Closest: make(tension.Timetable, len(n.Events)), Elapsed: time.Since(began)}, nil
	}

	s := &search{network: n, options: options, objective: f, images: images, stop: func(reason StopReason) { cancel(stopped(reason)) }}
	s.budget = &method.Budget{Began: began, Time: options.Time, Tasks: options.Iterations, Workers: options.Workers}
	if s.sharesWithRetime() {
		s.budget.Time = time.Duration(float64(options.Time) * (1 - tuning.RetimeShare))
	}
	s.population = pool.NewPopulation(s.budget.Progress)
	s.statistics = newStatistics(s.budget, options)
	s.incumbent = method.NewIncumbent(n, f, s.budget, s.statistics.improve)
	s.schedule = newSchedule(options.Methods)
	if f.Journeys() {
		s.schedule.retire(LowerBounding)
	}
	s.planProofs()
	s.adoptStarts()

	err = s.runWorkers(running)
	if err == nil && running.Err() == nil && s.readyToHoldImages() {
		s.boundAside(running)
		s.schedule.retire(LowerBounding)
		err = errors.Join(s.holdImages(running), s.runWorkers(running))
	}
	if err != nil {
		return nil, err
	}
	if f.Journeys() || s.sharesWithRetime() {
		s.retime(running)
	}
	if options.Time == 0 && s.incumbent.Timetable() != nil {
		s.boundAside(running)
	}
	return s.result(ctx, s.stopReason(running)), nil
}

// prepare returns nil if it is overdue. A search with starts waits however long it takes, as it must not lose them.
func prepare(ctx context.Context, n *tension.Network, options Options) (*objective.Function, error) {
	if len(options.Starts) > 0 {
		return objective.New(n)
	}
	var f *objective.Function
	var err error
	if !inTime(ctx, func() { f, err = objective.New(n) }) {
		return nil, nil
	}
	return f, err
}

func (s *search) runWorkers(ctx context.Context) error {
	workers, working := errgroup.WithContext(ctx)
	for i := range s.options.Workers {
		workers.Go(func() error { return s.work(working, i) })
	}
	var err error
	if !inTime(ctx, func() { err = workers.Wait() }) {
		return s.incumbent.Flush()
	}
	return errors.Join(err, s.incumbent.Flush())
}

// work runs tasks, one after another, with a random stream and buffers of its own.
func (s *search) work(ctx context.Context, worker int) error {
	env := &method.Env{Objective: s.objective, Budget: s.budget, Rand: rand.New(rand.NewPCG(uint64(s.options.Seed), uint64(worker)))}
	env.Alone = !slices.Contains(s.options.Methods, Genetic)
	defer func() { s.statistics.countMoves(env.LineMoves) }()
	steps := map[Method]method.Step{
		Genetic:       genetic.Step(env),
		ModSimplex:    modsimplex.Step(env),
		Matching:      matching.Step(env),
		Start:         s.startStep(env),
		LowerBounding: s.raiseBound,
		SAT:           s.satisfy,
		Exact:         s.solveExactly,
	}
	for ctx.Err() == nil && !s.readyToRetime() && !s.readyToHoldImages() && s.budget.Take() {
		epoch := s.population.Epoch()
		task := s.schedule.next(situation{s.budget.Progress(), epoch.Age(), epoch.Initialising(), s.statistics.stalled()})
		began := time.Now()
		m, accepted := steps[task](ctx, epoch)
		busy := time.Since(began)

		s.schedule.finish(task, s.budget.Cost(busy), m != nil, m != nil && m.Valid())
		s.statistics.count(task, busy, accepted)
		if err := s.incumbent.Consider(string(task), m); err != nil {
			return err
		}
		if m != nil && m.Valid() && m.Value == 0 {
			s.proveOptimal(task, m)
		}
		s.closeGap()
	}
	return nil
}

// result explains an infeasible network for as long as ctx lasts.
func (s *search) result(ctx context.Context, reason StopReason) *Result {
	s.proofs.mu.Lock()
	defer s.proofs.mu.Unlock()
	if s.proofs.status == Optimal {
		best, _ := s.statistics.objectiveAndBound()
		s.statistics.raise(best, nil)
	}
	r := s.statistics.close()
	r.Status, r.StopReason = s.proofs.status, reason
	switch {
	case r.Status == Infeasible:
		r.StopReason, r.Conflict = Proved, s.conflict(ctx)
	case r.Status == Optimal:
		r.StopReason = Proved
	case r.Timetable != nil:
		r.Status = Feasible
	default:
		r.Status, r.Closest = Unknown, s.closest()
	}
	for i := range r.Bounds { // the objective's sum may be rounded below a bound that it meets
		r.Bounds[i].Value = min(r.Bounds[i].Value, r.Objective)
	}
	r.Elapsed = time.Since(s.budget.Began)
	return r
}

// closest returns the least violating timetable in the pool.
func (s *search) closest() tension.Timetable {
	if best := s.population.Epoch().Best(); best != nil {
		return s.objective.Lift(best.Times)
	}
	return s.objective.Lift(make([]int32, s.objective.Graph.Nodes()))
}

// stopped is a [StopReason] as the cause of a context's end.
type stopped StopReason

func (s stopped) Error() string { return string(s) }

func causeOf(ended context.Context) StopReason {
	if reason, ok := errors.AsType[stopped](context.Cause(ended)); ok {
		return StopReason(reason)
	}
	return Interrupted
}

func (s *search) stopReason(running context.Context) StopReason {
	switch {
	case running.Err() != nil:
		return causeOf(running)
	case s.budget.Tasks > 0 && s.budget.Progress() == 1, s.budget.Time == 0:
		return IterationLimit
	case s.budget.Progress() > 0.5: // retiming ends early if another stage would not fit
		return TimeLimit
	default:
		return Exhausted
	}
}
