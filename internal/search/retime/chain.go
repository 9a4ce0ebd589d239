package retime

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"heur/internal/demand/journeys"
	"heur/internal/search/tuning"
)

// point is a timetable that the chain has been at. It does not change.
type point struct {
	shifts []int
	// times has the passengers' time in each block of the stage's sample.
	times []journeys.Figures
	// rise is the cost above that of the stage's first point.
	rise float64
}

// stage is a stretch of the chain at one temperature, and on one sample of the destinations.
// All workers try moves from its current point. Most fail, so they seldom get in each other's way.
type stage struct {
	temperature float64
	// guided stages judge by the guide, and have no sample.
	guided bool
	// blocks is the sample, and weight the number of blocks that one of them stands for.
	blocks []int
	weight float64
	// proposals counts down to the stage's end.
	proposals atomic.Int64

	current atomic.Pointer[point]
	mutex   sync.Mutex // for changing current, and for best
	best    *point
}

// advance goes from one point to another, unless the chain has moved on.
func (s *stage) advance(from, to *point) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.current.CompareAndSwap(from, to) {
		return false
	}
	if to.rise < s.best.rise {
		s.best = to
	}
	return true
}

type worker struct {
	*mover
	memory *memory
	scan   *journeys.Scan
	from   *point // where the state is
	times  []journeys.Figures
	// failures counts the proposals since the last that kept all rules.
	failures int
	// trials counts the moves that have been measured, and rises has the first of those that cost more.
	trials int
	rises  []float64
}

func newWorker(g *guide, m *journeys.Measure, rng *rand.Rand) *worker {
	return &worker{mover: newMover(g, rng), memory: newMemory(g.graph), scan: m.NewScan(), times: make([]journeys.Figures, m.Blocks())}
}

// stuck reports whether the rules seem to allow no move.
func (w *worker) stuck() bool { return w.failures > tuning.MostFailures*(1+len(w.seeds)) }

// anneal runs Metropolis's chain until the stage or the context ends.
func (w *worker) anneal(ctx context.Context, s *stage) {
	for ctx.Err() == nil && !w.stuck() && s.proposals.Add(-1) >= 0 {
		w.follow(s)
		w.failures++
		threshold := s.temperature * w.rng.ExpFloat64()
		steps := w.promising(s, threshold)
		for len(steps) > 0 {
			to := w.try(ctx, s, steps, threshold)
			if to == nil || s.advance(w.from, to) {
				break
			}
			w.follow(s)
		}
	}
}

// promising proposes a move, and drops most of those that the guide advises against.
func (w *worker) promising(s *stage, threshold float64) []step {
	steps := w.propose()
	if len(steps) == 0 {
		return nil
	}
	rise := w.estimate()
	if s.guided {
		w.note(rise)
		if rise >= threshold && !w.chance(tuning.UnguidedRate) {
			w.failures = 0
			return nil
		}
		return steps
	}
	if rise == 0 && !w.chance(tuning.UnguidedRate) { // most likely it only swaps the trains of a line
		w.failures = 0
		return nil
	}
	return steps
}

func (w *worker) follow(s *stage) {
	if current := s.current.Load(); current != w.from {
		w.adopt(current.shifts)
		w.from = current
	}
}

func (w *worker) scanAt(shifts []int) {
	w.adopt(shifts)
	w.from = nil
	w.scan.Set(w.Schedule)
}

// try returns the point that the steps lead to, if it keeps all rules and the cost rises by less than the threshold.
func (w *worker) try(ctx context.Context, s *stage, steps []step, threshold float64) *point {
	estimate := w.estimate()
	w.cost = 0
	w.apply(steps, 1)
	defer w.apply(steps, -1)
	if !w.allows(steps) {
		return nil
	}
	w.failures = 0
	rise, times := w.cost, w.from.times
	if s.guided {
		rise += estimate
	} else if slices.ContainsFunc(steps, func(st step) bool { return w.nodes[st.node].public }) {
		rise += w.consider(ctx, s, threshold-w.cost)
		times = w.times[:len(s.blocks)]
		w.note(rise - w.cost)
	}
	if !(rise < threshold) {
		return nil
	}
	return &point{slices.Clone(w.shifts), slices.Clone(times), w.from.rise + rise}
}

func (w *worker) note(rise float64) {
	w.trials++
	if rise > 0 && !math.IsInf(rise, 1) && len(w.rises) < tuning.RiseSample {
		w.rises = append(w.rises, rise)
	}
}

// consider is [worker.measure], unless the memory knows that the move fails or changes nothing.
func (w *worker) consider(ctx context.Context, s *stage, threshold float64) float64 {
	if s.weight != 1 {
		return w.measure(ctx, s, threshold)
	}
	now := 0.0
	for _, block := range w.from.times {
		now += block.Sum()
	}
	key, known := w.memory.recall(w.state)
	if known.key == key && w.chance(tuning.TrustRate) {
		rise := known.time - now
		if rise >= threshold {
			return rise
		}
		if math.Abs(rise) < 1e-12*now && w.cost == 0 {
			return math.Inf(1)
		}
	}
	rise := w.measure(ctx, s, threshold)
	if ctx.Err() == nil {
		*known = recollection{key, now + rise}
	}
	return rise
}

// measure returns the rise of the passengers' time in the stage's sample. As soon as
// some blocks make it unlikely to be below the threshold, it returns their estimate.
func (w *worker) measure(ctx context.Context, s *stage, threshold float64) float64 {
	w.scan.Set(w.Schedule)
	blocks := len(s.blocks)
	first, sum, squares := w.rng.IntN(max(1, blocks)), 0.0, 0.0
	for done := 1; done <= blocks; done++ {
		if ctx.Err() != nil {
			return math.Inf(1)
		}
		k := (first + done) % blocks
		w.times[k] = w.scan.Block(s.blocks[k])
		for l, time := range w.times[k] {
			rise := s.weight * (time - w.from.times[k][l])
			sum += rise
			squares += float64(rise * rise)
		}
		share := float64(done) / float64(blocks)
		variance := max(0, squares-sum*sum/float64(done*journeys.Lanes)) * (1 - share)
		if sum-float64(tuning.Doubt*math.Sqrt(variance)) > threshold*share {
			return max(sum/share, threshold)
		}
	}
	return sum
}
