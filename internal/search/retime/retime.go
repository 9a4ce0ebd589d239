// Package retime improves a valid timetable of a network whose passengers choose
// their routes, by simulated annealing on the true objective.
//
// A move shifts a part of a trip, a trip, a direction, a circulation or a group of
// lines, with all that has to follow for the bounds to hold. Its cost is measured on one
// block of destinations after another, and most moves are given up after the first few.
package retime

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"heur/internal/demand/journeys"
	"heur/internal/search/tuning"
	"heur/tension"
)

// Options say how long to search. At least one of Time and Iterations must be set.
type Options struct {
	// Workers is at least 1.
	Workers int
	Seed    uint64
	// Time is the time over which the search cools.
	Time time.Duration
	// Iterations is a number of moves over which it cools instead. One worker then always gives the same result, unless Time runs out first.
	Iterations int
	// Measure, if set, saves preparing another. It must be the network's.
	Measure *journeys.Measure
	// OnBest, if set, is called now and then with a better timetable, from the goroutine of [Improve].
	OnBest func(t tension.Timetable, objective float64)
}

// Improve returns the best timetable that it finds and its [tension.Network.Objective].
// The start must be valid. So is the result, which is no worse. Improve ends early
// if no move keeps the rules, and soon after ctx does, but not before it has measured the start.
func Improve(ctx context.Context, n *tension.Network, start tension.Timetable, o Options) (tension.Timetable, float64) {
	began := time.Now()
	s := newSearch(n, start, o)
	if o.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(o.Time))
		defer cancel()
	}
	if len(s.seeds) > 0 && (o.Time > 0 || o.Iterations > 0) {
		s.run(ctx)
	}
	return s.best, s.objective
}

type search struct {
	*graph
	Options
	workers []*worker
	// evaluation is the time that all workers together have needed to measure the start.
	evaluation time.Duration

	guide *guide
	// taught counts the blocks that the guide has learnt from.
	taught int

	// The chain is at this point, which like the best has the times of all blocks.
	point
	bestPoint point

	best      tension.Timetable
	objective float64
}

func newSearch(n *tension.Network, start tension.Timetable, o Options) *search {
	s := &search{graph: newGraph(n, start), Options: o, best: start}
	if s.Measure == nil {
		s.Measure = n.JourneyMeasure()
	}
	s.guide = newGuide(s.graph)
	for i := range max(1, o.Workers) {
		s.workers = append(s.workers, newWorker(s.guide, s.Measure, rand.New(rand.NewPCG(o.Seed, uint64(i)))))
	}
	s.shifts = make([]int, len(s.nodes))
	began := time.Now()
	s.times, _ = s.evaluate(context.Background(), s.shifts)
	s.evaluation = time.Since(began)
	s.bestPoint, s.objective = s.point, s.objectiveOf(start, s.times)
	return s
}

func (s *search) run(ctx context.Context) {
	if s.Demand.Journeys != nil {
		s.cool(ctx, s.planGuided(ctx))
		s.point = s.bestPoint
	}
	for left := s.coolings(ctx); left > 0 && !s.over(ctx); left-- {
		s.cool(ctx, s.planMeasured(ctx, left))
		if left > 1 {
			s.scramble(ctx)
		}
	}
}

func (s *search) over(ctx context.Context) bool { return ctx.Err() != nil || s.workers[0].stuck() }

// cool runs a phase. Its first stage is a descent, which shows what moves cost and how many there is time for.
func (s *search) cool(ctx context.Context, p phase) {
	for _, w := range s.workers {
		w.trials, w.rises = 0, nil
	}
	var first, cooling float64
	paused := time.Now()
	for i := 0; p.progress(i) < 1 && !s.over(ctx); i++ {
		if p.returns && p.progress(i) > tuning.ReturnAt {
			s.point, p.returns = s.bestPoint, false
		}
		s.teach(ctx, p.lesson)
		st := s.newStage(p, first*math.Pow(cooling, p.progress(i)), i)
		stageCtx, cancel := p.bound(ctx, st, i, time.Since(paused))
		s.inParallel(func(w *worker) { w.anneal(stageCtx, st) })
		cancel()
		paused = time.Now()
		s.finish(ctx, st)
		if first == 0 {
			first, cooling = s.temperatures(p, p.progress(i+1))
		}
	}
}

// scramble takes the chain far away, by moves that need only keep the rules.
func (s *search) scramble(ctx context.Context) {
	st := s.newStage(phase{guided: true}, math.Inf(1), 0)
	st.proposals.Store(int64(tuning.ScrambleMoves * len(s.seeds)))
	s.workers[0].anneal(ctx, st)
	s.finish(ctx, st)
}

// newStage takes the i-th sample of the blocks.
func (s *search) newStage(p phase, temperature float64, i int) *stage {
	sample := p.sample
	st := &stage{guided: p.guided, temperature: temperature, weight: float64(len(s.times)) / float64(max(1, sample)), best: &point{shifts: s.shifts}}
	for k := range sample {
		b := (i*sample + k) % len(s.times)
		st.blocks, st.best.times = append(st.blocks, b), append(st.best.times, s.times[b])
	}
	st.current.Store(st.best)
	return st
}

// finish takes the chain's place from a stage, and keeps the stage's best timetable if it is truly better.
func (s *search) finish(ctx context.Context, st *stage) {
	if st.guided {
		shifts := st.current.Load().shifts
		if times, complete := s.evaluate(ctx, shifts); complete {
			s.shifts, s.times = shifts, times
			s.offer(shifts, times)
		}
		return
	}
	if len(st.blocks) == len(s.times) {
		current := st.current.Load()
		s.shifts, s.times = current.shifts, current.times
		s.offer(st.best.shifts, st.best.times)
		return
	}
	times, complete := s.evaluate(ctx, st.best.shifts)
	if complete && s.offer(st.best.shifts, times) {
		s.shifts, s.times = st.best.shifts, times
	}
}

func (s *search) offer(shifts []int, times []journeys.Figures) bool {
	t := s.timetable(shifts)
	objective := s.objectiveOf(t, times)
	if objective >= s.objective {
		return false
	}
	s.best, s.bestPoint, s.objective = t, point{shifts: shifts, times: times}, objective
	if s.OnBest != nil {
		s.OnBest(slices.Clone(t), objective)
	}
	return true
}

func (s *search) objectiveOf(t tension.Timetable, times []journeys.Figures) float64 {
	total := s.Measure.Stranded()
	for _, block := range times {
		total += block.Sum()
	}
	return s.ObjectiveFor(s.Tensions(t), total)
}

// evaluate measures all blocks, unless ctx ends first.
func (s *search) evaluate(ctx context.Context, shifts []int) (times []journeys.Figures, complete bool) {
	times = make([]journeys.Figures, s.Measure.Blocks())
	var taken atomic.Int64
	s.inParallel(func(w *worker) {
		w.scanAt(shifts)
		for ctx.Err() == nil {
			b := int(taken.Add(1)) - 1
			if b >= len(times) {
				return
			}
			times[b] = w.scan.Block(b)
		}
	})
	return times, int(taken.Load()) >= len(times)
}

func (s *search) inParallel(work func(*worker)) {
	var group sync.WaitGroup
	for _, w := range s.workers {
		group.Go(func() { work(w) })
	}
	group.Wait()
}
