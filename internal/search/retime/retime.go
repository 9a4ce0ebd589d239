// Package retime improves a valid timetable of a network whose passengers make
// [tension.Journeys], by simulated annealing on the true objective.
//
// A move shifts a part of a trip, a trip, a direction, a circulation or a group of
// lines, with all that has to follow for the bounds to hold. Its cost is measured on one
// block of destinations after another, and most moves are given up after the first few.
package retime

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"heur/internal/demand/journeys"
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
	if s.Demand.Journeys != nil && mostGuidedShare > 0 {
		s.cool(ctx, s.plan(ctx, true))
		s.point = s.bestPoint
	}
	if ctx.Err() == nil {
		s.cool(ctx, s.plan(ctx, false))
	}
}

func (s *search) cool(ctx context.Context, p phase) {
	for _, w := range s.workers {
		w.trials, w.rises = 0, nil
	}
	var first, last float64
	paused, returned := time.Now(), false
	for i := 0; p.progress(i) < 1; i++ {
		if !p.guided && !returned && p.progress(i) > returnFrom {
			s.point, returned = s.bestPoint, true
		}
		s.teach(ctx, p.lesson)
		temperature := first * math.Pow(last/max(first, math.SmallestNonzeroFloat64), p.progress(i))
		st := s.newStage(p, temperature, i)
		stageCtx, cancel := p.bound(ctx, st, i, time.Since(paused))
		s.inParallel(func(w *worker) { w.anneal(stageCtx, st) })
		cancel()
		paused = time.Now()
		s.finish(ctx, st)
		if os.Getenv("RT_log") != "" && (i%max(1, p.stages/8) == 0 || i == p.stages-1) {
			w := s.workers[0]
			fmt.Println(p.guided, i, p.stages, p.sample, p.lesson, "seeds", len(s.seeds), "T", float32(temperature/s.objective), "best", float32(s.objective), "cur", float32(s.objectiveOf(s.timetable(s.shifts), s.times)), "prop", w.proposed, "trials", w.trials, "blocks", w.blocksDone, "acc", w.accepted)
		}
		if ctx.Err() != nil || s.workers[0].stuck() {
			return
		}
		if i == 0 {
			first, last = s.temperatures(p, p.progress(1))
		}
	}
}

// teach shows the guide the flows of the next blocks.
func (s *search) teach(ctx context.Context, blocks int) {
	if blocks == 0 {
		return
	}
	flows := make([]journeys.Flows, min(blocks, len(s.workers), mostTeachers))
	var group sync.WaitGroup
	for i, w := range s.workers[:len(flows)] {
		group.Go(func() {
			w.scanAt(s.shifts)
			flows[i] = w.scan.Flows(func(yield func(int) bool) {
				for k := i; k < blocks && ctx.Err() == nil; k += len(flows) {
					if !yield((s.taught + k) % len(s.times)) {
						return
					}
				}
			})
		})
	}
	group.Wait()
	s.taught += blocks
	news := max(float64(blocks)/float64(s.taught), newsShare*math.Sqrt(float64(blocks)/float64(len(s.times))))
	s.guide.forget(float32(1 - news))
	t := s.timetable(s.shifts)
	for _, f := range flows {
		if ctx.Err() == nil {
			s.guide.learn(f, news*float64(len(s.times))/float64(blocks), t, s.shifts)
		}
	}
}

// temperatures returns the first and the last. It judges by the first stage, a descent, what moves cost and how many there is time for.
func (s *search) temperatures(p phase, progress float64) (first, last float64) {
	var rises []float64
	trials := 0
	for _, w := range s.workers {
		rises = append(rises, w.rises...)
		trials += w.trials
	}
	if len(rises) == 0 {
		return 0, 0
	}
	slices.Sort(rises)
	perSeed := float64(trials) / progress / float64(len(s.seeds))
	typical := rises[len(rises)/2]
	if p.guided {
		return typical * guidedHeat, typical * guidedHeat * guidedCooling
	}
	return typical * hottest * min(4, perSeed/fullHeatTrials), typical * hottest * min(1, perSeed/fullHeatTrials) * cooling
}

// newStage takes the i-th sample of so many blocks.
func (s *search) newStage(p phase, temperature float64, i int) *stage {
	sample := p.sample
	if p.guided {
		sample = 0
	}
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
