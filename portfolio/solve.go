// Package portfolio optimises periodic timetables. [Solve] runs a matching start
// heuristic, a genetic algorithm on node potentials and a modulo network simplex
// alongside each other, on a shared pool of incumbents.
package portfolio

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"heur/internal/proof/sat"
	"heur/internal/search/objective"
	"heur/tension"
)

// search is what the workers share.
type search struct {
	network   *tension.Network
	objective *objective.Function
	budget    *budget
	ledger    *ledger
	scheduler *scheduler
	sat       *sat.Search
	// stop ends the search for a reason.
	stop func(StopReason)
}

// Solve searches for the timetable of n with the least weighted slack or, if n
// has a demand, the least travel time. It ends at the limits in the options,
// when it has a proof, or when ctx ends, and returns the best so far.
//
// Every timetable that it calls valid has passed [tension.Network.Check]. An
// error means a malformed network or options, not a lack of timetables.
func Solve(ctx context.Context, n *tension.Network, options Options) (*Result, error) {
	began := time.Now()
	if err := n.Validate(); err != nil {
		return nil, err
	}
	options, err := options.complete(n)
	if err != nil {
		return nil, err
	}
	l, err := objective.New(n)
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

	s := &search{
		network: n, objective: l,
		budget: &budget{began: began, time: options.Time, tasks: options.Iterations, workers: options.Workers},
		ledger: &ledger{network: n, objective: l, began: began, onImprove: options.OnImprove},
		stop:   func(reason StopReason) { cancel(stopped(reason)) },
	}
	s.scheduler = newScheduler(s, options.Methods)
	s.seed(options.Starts)

	var workers errgroup.Group
	for i := range options.Workers {
		workers.Go(func() error {
			w := newWorker(s, options.Seed, i)
			err := w.work(running)
			s.ledger.countMoves(w.breeder.Moves())
			if err != nil {
				cancel(err)
			}
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	return s.ledger.result(ctx, s.stopReason(running), s.closest()), nil
}

// seed enters the start timetables, and queues the repair of invalid ones.
func (s *search) seed(starts []tension.Timetable) {
	if s.objective.Contradictory {
		s.refute()
	}
	for i, start := range starts {
		m := s.objective.Evaluate(s.objective.Project(start))
		verdict := s.network.Check(start)
		if !verdict.Valid() {
			s.ledger.warn(fmt.Sprintf("%s is not valid (%s), so it is repaired", startName(i, len(starts)), breaches(verdict)))
		} else {
			s.ledger.record(Start, start)
		}
		s.scheduler.adopt(m, verdict.Valid())
	}
}

func startName(i, of int) string {
	if of == 1 {
		return "the start timetable"
	}
	return fmt.Sprintf("start timetable %d", i+1)
}

func breaches(v tension.Verdict) string {
	switch {
	case len(v.Activities) > 0:
		return fmt.Sprintf("activities outside their bounds: %d", len(v.Activities))
	case len(v.Pairs) > 0:
		return "it is not symmetric"
	default:
		return "its origin is not at time 0"
	}
}

// refute ends the search with the proof that no valid timetable exists.
func (s *search) refute() {
	s.ledger.prove(Infeasible)
	s.stop(Proved)
}

// closest returns the least violating timetable in the pool.
func (s *search) closest() tension.Timetable {
	if members := s.scheduler.round.pool.Members(); len(members) > 0 {
		return s.objective.Lift(members[0].Times)
	}
	return s.objective.Lift(make([]int32, s.objective.Graph.Nodes()))
}

// stopped is a [StopReason] as the cause of a context's end.
type stopped StopReason

func (s stopped) Error() string { return string(s) }

func (s *search) stopReason(running context.Context) StopReason {
	switch reason, ok := errors.AsType[stopped](context.Cause(running)); {
	case ok:
		return StopReason(reason)
	case running.Err() != nil:
		return Interrupted
	case s.budget.spent():
		return IterationLimit
	default:
		return Exhausted
	}
}
