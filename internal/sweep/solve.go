package sweep

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"heur/internal/output/result"
	"heur/portfolio"
)

// run is the search of one variant with one seed.
type run struct {
	*batch
	seed int64
	// found is nil if the search failed or never began.
	found   *portfolio.Result
	figures figures // nil without a timetable
	// summary is set for the run that writes the result folder as it goes.
	summary *result.Summary
	err     error
}

// batch is the runs of one variant.
type batch struct {
	entry   *entry
	runs    []*run
	pending int
}

// solve is the first phase. The runs know nothing of each other, so that their
// spread is the search's own, whatever the order and however they are sharded.
func (s *Sweep) solve(ctx context.Context, entries []*entry) {
	var runs []*run
	var progress Progress
	for _, e := range entries {
		if e.finished() {
			progress.Reused++
		} else if e.err == nil {
			runs = append(runs, s.newBatch(e).runs...)
		}
	}
	progress.Runs = len(runs)
	s.options.report(progress)

	var mutex sync.Mutex
	inParallel(s.options.cores(), runs, func(r *run) {
		if ctx.Err() == nil {
			r.search(ctx, s.options.search(r.entry.input.Network, r.seed, len(runs)))
		}
		mutex.Lock()
		r.pending--
		last := r.pending == 0
		if ctx.Err() == nil {
			progress.Done++
			s.options.report(progress)
		}
		mutex.Unlock()
		if last {
			r.entry.err = r.settle()
		}
	})
}

func (s *Sweep) newBatch(e *entry) *batch {
	b := &batch{entry: e, pending: s.options.Seeds}
	for i := range s.options.Seeds {
		b.runs = append(b.runs, &run{batch: b, seed: s.options.Seed + int64(i)})
	}
	return b
}

func (r *run) search(ctx context.Context, options portfolio.Options) {
	in := r.entry.input.Input
	if r == r.runs[0] {
		r.summary, r.found, r.err = result.Solve(ctx, result.Job{Input: in, Dir: r.entry.dir, Search: options})
		if r.err == nil {
			r.figures = figuresOf(r.summary.Figures)
		}
		return
	}
	r.found, r.err = result.Search(ctx, in, options)
	if r.err == nil && r.found.Timetable != nil {
		var measured *result.Figures
		measured, r.err = result.Measure(in, r.found.Timetable)
		r.figures = figuresOf(measured)
	}
}

// settle leaves the best run in the result folder, which is finished if no run was cut short.
func (b *batch) settle() (err error) {
	var ended []*run
	var seeds []figures
	whole := true
	for _, r := range b.runs {
		if r.err != nil {
			return r.err
		}
		whole = whole && r.found != nil && r.found.StopReason != portfolio.Interrupted
		if r.found == nil {
			continue
		}
		ended = append(ended, r)
		if r.figures != nil {
			seeds = append(seeds, r.figures)
		}
	}
	if len(ended) == 0 {
		return nil
	}
	best := slices.MinFunc(ended, compareRuns)
	outcome := record{Seeds: seeds, Seed: best.seed, Search: *best.found}
	if best.summary == nil {
		best.summary, err = b.entry.rewrite(outcome)
	}
	if err != nil || !whole {
		return err
	}
	return b.entry.finish(outcome, best.summary)
}

// compareRuns puts the better timetable first, and among equals a proof.
func compareRuns(a, b *run) int {
	order := []portfolio.Status{portfolio.Optimal, portfolio.Feasible, portfolio.Infeasible, portfolio.Unknown}
	return cmp.Or(cmp.Compare(a.figures.goal(), b.figures.goal()), slices.Index(order, a.found.Status)-slices.Index(order, b.found.Status))
}
