package portfolio

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"heur/genetic"
	"heur/internal/proof/exact"
	"heur/internal/proof/sat"
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/matching"
	"heur/modsimplex"
)

// worker runs tasks, one after another, with a random stream and buffers of its own.
type worker struct {
	*search
	rng     *rand.Rand
	breeder *genetic.Breeder
	// simplex is for simplexGraph.
	simplex      *modsimplex.Simplex
	simplexGraph *reduce.Graph
	// round is that of the task in hand.
	round *round
	// optimal says that the last task's timetable cannot be beaten.
	optimal bool
}

func newWorker(s *search, seed int64, index int) *worker {
	rng := rand.New(rand.NewPCG(uint64(seed), uint64(index)))
	return &worker{search: s, rng: rng, breeder: genetic.New(s.objective, rng)}
}

func (w *worker) work(ctx context.Context) error {
	for ctx.Err() == nil {
		task, ok := w.scheduler.next()
		if !ok {
			break
		}
		w.round = task.round
		began := time.Now()
		m := task.run(w, ctx)
		busy := time.Since(began)
		w.ledger.count(task.method, busy, w.scheduler.finish(task, busy, m))
		if m == nil {
			continue
		}
		if err := w.ledger.consider(task.method, m); err != nil {
			return err
		}
		if m.Violations == 0 && (m.Value == 0 || w.optimal) {
			w.ledger.prove(Optimal)
			w.stop(Proved)
		}
	}
	return nil
}

func (w *worker) match(ctx context.Context) *pool.Member {
	return w.objective.Evaluate(matching.Start(ctx, w.objective.Around(), w.rng))
}

// sketch anneals briefly, to have something valid soon.
func (w *worker) sketch(ctx context.Context) *pool.Member {
	return w.breeder.Found(ctx, genetic.FewSweeps)
}

func (w *worker) found(ctx context.Context) *pool.Member {
	room := w.budget.sweeps(w.breeder.Pace())
	return w.breeder.Found(ctx, w.scheduler.founderSweeps(w.round, room))
}

func (w *worker) breed(ctx context.Context) *pool.Member {
	parent, mate := w.round.pool.Pair(w.rng)
	return w.breeder.Breed(ctx, parent, mate)
}

// polish takes a member to the optimum for its modulo parameters.
func (w *worker) polish(ctx context.Context, m *pool.Member) *pool.Member {
	t := slices.Clone(m.Times)
	w.simplexFor(m).Polish(ctx, t)
	return w.objective.Evaluate(t)
}

// refine takes a member to a local optimum of the modulo simplex.
func (w *worker) refine(ctx context.Context, m *pool.Member) *pool.Member {
	t := slices.Clone(m.Times)
	w.simplexFor(m).Improve(ctx, t, w.rng)
	return w.objective.Evaluate(t)
}

func (w *worker) simplexFor(m *pool.Member) *modsimplex.Simplex {
	if g := w.objective.Around(m); g != w.simplexGraph {
		w.simplex, w.simplexGraph = modsimplex.New(g), g
	}
	return w.simplex
}

// restart refines a random timetable, for a simplex that has no other source.
func (w *worker) restart(ctx context.Context) *pool.Member {
	g := w.objective.Graph
	t := make(reduce.Times, g.Nodes())
	for v, period := range g.Periods {
		t[v] = w.rng.Int32N(int32(period))
	}
	return w.refine(ctx, w.objective.Evaluate(t))
}

func (w *worker) solveExactly(ctx context.Context) *pool.Member {
	switch t, outcome := exact.Solve(ctx, w.objective.Graph); outcome {
	case exact.Optimal:
		w.optimal = true
		return w.objective.Evaluate(t)
	case exact.Infeasible:
		w.refute()
	}
	return nil
}

// onlyTimetable decides a objective in which there is nothing to choose.
func (w *worker) onlyTimetable(context.Context) *pool.Member {
	m := w.objective.Evaluate(make(reduce.Times, w.objective.Graph.Nodes()))
	if w.optimal = m.Violations == 0; !w.optimal {
		w.refute()
	}
	return m
}

// satisfy advances the SAT search, which starts from the least violating member.
// The scheduler lets one worker at a time do so.
func (w *worker) satisfy(context.Context) *pool.Member {
	if w.sat == nil {
		if sat.Overfull(w.network) {
			w.refute()
			return nil
		}
		var hint reduce.Times
		if members := w.round.pool.Members(); len(members) > 0 {
			hint = members[0].Times
		}
		var err error
		if w.sat, err = sat.New(w.objective.Graph, hint); err != nil {
			w.scheduler.retire(SAT, err)
			return nil
		}
	}
	switch w.sat.Run(8 * sat.Slice) {
	case sat.Feasible:
		return w.objective.Evaluate(w.sat.Times())
	case sat.Infeasible:
		w.refute()
	case sat.Abandoned:
		w.scheduler.retire(SAT, errors.New("it would need too much memory"))
	}
	return nil
}
