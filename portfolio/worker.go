package portfolio

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"heur/internal/exact"
	"heur/internal/genetic"
	"heur/internal/matching"
	"heur/internal/modsimplex"
	"heur/internal/pool"
	"heur/internal/reduce"
	"heur/internal/sat"
	"heur/internal/tune"
)

// worker runs tasks, one after another, with a random stream and buffers of its own.
type worker struct {
	*search
	rng     *rand.Rand
	breeder *genetic.Breeder
	// simplex is for simplexGraph.
	simplex      *modsimplex.Simplex
	simplexGraph *reduce.Graph
	// optimal says that the last task's timetable cannot be beaten.
	optimal bool
}

func newWorker(s *search, seed int64, index int) *worker {
	rng := rand.New(rand.NewPCG(uint64(seed), uint64(index)))
	return &worker{search: s, rng: rng, breeder: genetic.New(s.landscape, rng)}
}

func (w *worker) work(ctx context.Context) error {
	for ctx.Err() == nil {
		task, ok := w.scheduler.next()
		if !ok {
			break
		}
		began := time.Now()
		m := task.run(w, ctx)
		busy := time.Since(began)
		w.ledger.count(task.method, busy, w.scheduler.finish(task.method, busy, m))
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
	return w.landscape.Evaluate(matching.Start(ctx, w.landscape.Around(), w.rng))
}

// sketch anneals briefly, to have something valid soon.
func (w *worker) sketch(ctx context.Context) *pool.Member {
	return w.breeder.Found(ctx, genetic.FewSweeps)
}

var fSweeps = tune.F("fsweeps", 1)

// found anneals for the longer, the more room there is.
func (w *worker) found(ctx context.Context) *pool.Member {
	room := w.budget.sweeps(w.breeder.Pace())
	return w.breeder.Found(ctx, max(genetic.FewSweeps, int(fSweeps*math.Sqrt(room))))
}

func (w *worker) breed(ctx context.Context) *pool.Member {
	parent, mate := w.pool.Pair(w.rng)
	return w.breeder.Breed(ctx, parent, mate)
}

// refine takes a member to a local optimum of the modulo simplex.
func (w *worker) refine(ctx context.Context, m *pool.Member) *pool.Member {
	if g := w.landscape.Around(m); g != w.simplexGraph {
		w.simplex, w.simplexGraph = modsimplex.New(g), g
	}
	t := slices.Clone(m.Times)
	if tune.I("polishonly", 0) == 1 {
		w.simplex.Polish(ctx, t)
	} else {
		w.simplex.Improve(ctx, t, w.rng)
	}
	return w.landscape.Evaluate(t)
}

// restart refines a random timetable, for a simplex that has no other source.
func (w *worker) restart(ctx context.Context) *pool.Member {
	g := w.landscape.Graph
	t := make(reduce.Times, g.Nodes())
	for v, period := range g.Periods {
		t[v] = w.rng.Int32N(int32(period))
	}
	return w.refine(ctx, w.landscape.Evaluate(t))
}

func (w *worker) solveExactly(ctx context.Context) *pool.Member {
	switch t, outcome := exact.Solve(ctx, w.landscape.Graph); outcome {
	case exact.Optimal:
		w.optimal = true
		return w.landscape.Evaluate(t)
	case exact.Infeasible:
		w.refute()
	}
	return nil
}

// onlyTimetable decides a landscape in which there is nothing to choose.
func (w *worker) onlyTimetable(context.Context) *pool.Member {
	m := w.landscape.Evaluate(make(reduce.Times, w.landscape.Graph.Nodes()))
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
		if members := w.pool.Members(); len(members) > 0 {
			hint = members[0].Times
		}
		var err error
		if w.sat, err = sat.New(w.landscape.Graph, hint); err != nil {
			w.scheduler.retire(SAT, err)
			return nil
		}
	}
	switch w.sat.Run(8 * sat.Slice) {
	case sat.Feasible:
		return w.landscape.Evaluate(w.sat.Times())
	case sat.Infeasible:
		w.refute()
	case sat.Abandoned:
		w.scheduler.retire(SAT, errors.New("it would need too much memory"))
	}
	return nil
}
