package bound

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"
)

// worker is what one goroutine has to itself.
type worker struct {
	kernels kernels
	random  *rand.Rand
	soft    chain[float64]
	hard    chain[float32]
	terms   terms
	tree    tree

	table   []float64
	totals  []float32
	steps   []step
	tallies []tally
	touched []int32

	// made and chords are the results of a phase.
	made   []*cycle
	chords []chord
	// effort is in nominal nanoseconds.
	effort int
}

func newWorker(k kernels, g *graph, seed uint64) *worker {
	w := &worker{kernels: k, random: rand.New(rand.NewPCG(seed, 1)), soft: newWeightChain(k, g.grid), hard: newCostChain(k, g.grid)}
	w.table, w.totals = w.soft.newRow(), w.hard.newRow()
	w.tree.places, w.tallies = make([]place, len(g.around)), make([]tally, len(g.around))
	return w
}

// spend counts the effort of so many passes round a cycle. Called before them, it also
// draws the cycle into the cache with loads that need not wait for each other.
func (w *worker) spend(c *cycle, passes int) {
	effort, touched := 0, float32(0)
	for i := range c.order {
		s := &c.order[i]
		effort += 45 + s.count*w.soft.width/48
		for j := 0; j < len(s.shares); j += 16 {
			touched += s.shares[j]
		}
	}
	w.effort, w.totals[0] = w.effort+passes*effort, touched
}

// phase is a number of jobs that may run at once.
type phase struct {
	size func() int
	// A worker takes batch jobs at a time.
	batch int
	do    func(w *worker, job int)
	// then, if set, runs alone after the last job.
	then func()
	// done counts the jobs so far.
	done int
}

func (a *Ascent) eachCycle(do func(*worker, *cycle), then func()) phase {
	return phase{size: func() int { return len(a.cycles) }, batch: 16, do: func(w *worker, i int) { do(w, a.cycles[i]) }, then: then}
}

// addUp refreshes the residuals, and sets the sum from them and the cycles' values.
// The parts' sums are the phase's own, so one that is left unfinished adds nothing to the next.
func (a *Ascent) addUp() phase {
	parts := 1 << bits.Len(uint(max(len(a.workers)-1, min(a.shares>>18, 15))))
	sums := make([]float64, parts)
	total := func() {
		a.sum = a.constant
		for _, sum := range sums {
			a.sum += sum
		}
	}
	return phase{size: func() int { return parts }, batch: 1, do: func(w *worker, i int) { sums[i] = a.refresh(w, i, parts) }, then: total}
}

// addUpNow ends the round, and brings the sum up to date.
func (a *Ascent) addUpNow(ctx context.Context) {
	a.abandonRound()
	a.phases = append(a.phases, a.addUp())
	a.work(ctx, math.MaxInt64)
}

// work does jobs of the current phase until the effort is spent, and returns how much it has spent.
func (a *Ascent) work(ctx context.Context, effort time.Duration) time.Duration {
	const overhead = 5 * time.Microsecond
	p, size := &a.phases[0], a.phases[0].size()
	var taken, spent atomic.Int64
	taken.Store(int64(p.done))
	jobs := func(w *worker) {
		for spent.Load() < int64(effort) && ctx.Err() == nil {
			first := int(taken.Add(int64(p.batch))) - p.batch
			if first >= size {
				return
			}
			w.effort = 0
			for job := first; job < min(first+p.batch, size); job++ {
				p.do(w, job)
			}
			spent.Add(int64(w.effort))
		}
	}
	var helpers sync.WaitGroup
	for _, w := range a.workers[1:max(1, min(len(a.workers), (size-p.done)/p.batch))] {
		helpers.Go(func() { jobs(w) })
	}
	jobs(a.workers[0])
	helpers.Wait()
	p.done = int(taken.Load())
	if p.done >= size {
		if p.then != nil {
			p.then()
		}
		a.phases = a.phases[1:]
	}
	return time.Duration(spent.Load()) + overhead
}

// abandonRound forgets the rest of the round, and what its current phase has made so far.
// The cycles that were to be split stay whole.
func (a *Ascent) abandonRound() {
	for _, s := range a.splits {
		s.dropped = false
	}
	for _, w := range a.workers {
		w.made, w.chords = nil, nil
	}
	a.phases = nil
	a.forgetPassages()
	a.admit()
}
