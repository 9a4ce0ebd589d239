// Package bound searches for certificates of a lower bound, which package certificate checks.
//
// It is dual ascent over cycles, as in MAP inference (MPLP with cycle pursuit: Sontag and
// others, 2008 and 2012). Cycles trade cost with their edges under soft minima, whose
// temperature falls. Each round adds violated cycles and drops idle ones, and some add chords.
package bound

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"heur/internal/proof/certificate"
	"heur/internal/simd"
	"heur/tension"
)

// Options configure an [Ascent].
type Options struct {
	Seed uint64
	// Workers is the number of goroutines. With at most one, the same calls give the same result.
	Workers int
	// Start, if set, is a certificate to go on from. No confirmed bound is below its own.
	Start *certificate.Certificate
	// Memory, if positive, is about the most bytes of live heap that the ascent, its checks and two certificates
	// take. Fewer cycles are kept and, if the tables alone would fill it, activities are left out. The bound's relaxations
	// then say so, and the certificate proves as much only under the same limit. Routing a demand is not counted.
	Memory int
}

// Ascent is a search for a certificate that can be advanced a little at a time. Calls must not overlap.
type Ascent struct {
	*graph
	problem *certificate.Problem
	// activities is the size of the network.
	activities int
	workers    []*worker
	random     *rand.Rand

	cycles []*cycle
	known  map[uint64]*cycle
	// steps and shares count the cycles', and mostSteps limits the former.
	steps, shares, mostSteps int
	// memory is the bytes that edges and cycles may take, and spare what they leave of it.
	memory int
	spare  atomic.Int64
	// contradiction says that some cycle cannot be closed.
	contradiction atomic.Bool

	// progress runs from begin to 1. The temperature is 0 once smoothing has ended.
	begin, progress, temperature float64
	// phases are what is left of the current round.
	phases []phase
	rounds int

	// distance has the round's distance to each difference and from it, and toPeak what the latter lacks of 1, as rows.
	distance [2][]float64
	toPeak   []float32

	passages [][]passage
	chords   []chord
	splits   []split

	// sum is the bound in the graph's unit, as last added up.
	sum  float64
	best Proof
}

// New sets up the search for a network that has passed [tension.Network.Validate].
// It fails if ctx ends, the demand cannot be routed, or the start is malformed.
func New(ctx context.Context, n *tension.Network, o Options) (*Ascent, error) {
	problem, err := certificate.New(ctx, n)
	if err != nil {
		return nil, err
	}
	grid := chooseGrid(n, problem.Stride())
	if o.Start != nil && len(o.Start.Cycles) > 0 {
		grid, err = problem.Grid(o.Start)
		if err != nil {
			return nil, err
		}
	}
	workers, memory := max(1, o.Workers), math.MaxInt
	if o.Memory > 0 {
		memory = o.Memory - fixedBytes(n, grid, workers)
		problem.Shed(ctx, grid, int(edgesPart*float64(memory))/edgeBytes(grid, grid))
	}
	edges, constant, err := problem.Edges(ctx, grid)
	if err != nil {
		return nil, err
	}
	a := &Ascent{
		graph: newGraph(edges, constant, grid), problem: problem, activities: len(n.Activities),
		random: rand.New(rand.NewPCG(o.Seed, 0)), known: map[uint64]*cycle{}, memory: memory,
	}
	a.takeStock()
	a.sum, a.best.Value = a.constant, math.Inf(-1)
	a.passages = make([][]passage, len(a.around))
	// Splitting can double the steps, and the certificate must stay within its limits.
	a.mostSteps = min(stepsPerEdge*len(edges)+spareSteps, certificate.MaxSteps/4, certificate.MaxEntries/4/grid, certificate.MaxWork/4/grid/grid)
	for range workers {
		a.workers = append(a.workers, newWorker(kernelsFor(simd.Chosen()), a.graph, a.random.Uint64()))
	}
	first := a.workers[0]
	a.distance, a.toPeak = [2][]float64{first.soft.newRow(), first.soft.newRow()}, first.hard.newRow()
	if o.Start != nil {
		err = a.resume(ctx, o.Start)
	}
	return a, err
}

// chooseGrid returns the period if it is short, the coarsest grid that loses nothing if
// that is affordable, and otherwise a divisor of that if there is a fair one.
func chooseGrid(n *tension.Network, stride int) int {
	if n.Period <= fullGrid {
		return n.Period
	}
	lossless := n.Period / stride
	most := min(max(int(math.Sqrt(gridWork/float64(len(n.Activities)+1))), certificate.DefaultGrid), certificate.MaxGrid)
	if lossless <= max(most, fullGrid) {
		return lossless
	}
	for grid := most; 3*grid > 2*most; grid-- {
		if lossless%grid == 0 {
			return grid
		}
	}
	return most
}

// Advance works for about the given effort, or until ctx ends. Effort is counted, not timed:
// it is about the time that one core with wide vectors needs. Progress, from 0 to 1, says
// how much of all the work has been done. The bound is at its best only near 1.
func (a *Ascent) Advance(ctx context.Context, progress float64, effort time.Duration) {
	a.progress = a.begin + (1-a.begin)*min(progress, 1)
	wasSmooth := a.temperature > 0
	a.temperature = 0
	if progress < sharpFrom {
		cooled := a.begin + (1-a.begin)*max(progress, 0)/sharpFrom
		a.temperature = hot * math.Pow(cold/hot, cooled)
	}
	if wasSmooth != (a.temperature > 0) {
		a.abandonRound()
	}
	for effort > 0 && ctx.Err() == nil && !a.Exhausted() {
		if len(a.phases) == 0 {
			a.planRound()
		}
		effort -= a.work(ctx, effort)
	}
}

// planRound lists the phases of the next round.
func (a *Ascent) planRound() {
	a.rounds++
	if a.temperature == 0 && len(a.cycles) > 0 {
		a.phases = append(a.phases, a.eachCycle(a.sharpen, nil))
		if a.rounds%4 == 0 {
			a.phases = append(a.phases, a.addUp())
		}
		return
	}
	roomy := len(a.cycles) == 0 || a.steps < a.mostSteps && a.hasRoom()
	if roomy {
		a.drawDistance()
		trees := 1 + int(treesPerNode*float64(len(a.around)))
		a.phases = append(a.phases,
			phase{size: func() int { return len(a.edges) }, batch: 32, do: a.measure},
			phase{size: func() int { return trees }, batch: 1, do: func(w *worker, _ int) { a.separate(w) }, then: a.admit})
	}
	if a.temperature == 0 {
		return
	}
	if roomy && a.rounds%chordRounds == 0 && a.progress > chordsFrom && a.progress < chordsUntil {
		a.listPassages()
		a.phases = append([]phase{
			{size: func() int { return len(a.around) }, batch: 8, do: func(w *worker, i int) { a.nominate(w, int32(i)) }, then: a.shortlist},
			{size: func() int { return len(a.chords) }, batch: 1, do: func(w *worker, i int) { a.judge(w, &a.chords[i]) }, then: a.addChords},
			{size: func() int { return len(a.splits) }, batch: 8, do: func(w *worker, i int) { a.split(w, a.splits[i]) }, then: a.admit},
		}, a.phases...)
	}
	for range sweeps {
		a.phases = append(a.phases, a.eachCycle(a.smooth, nil))
	}
	a.phases = append(a.phases, a.eachCycle(a.prune, a.admit))
	if a.rounds%refreshRounds == 1 {
		a.phases = append(a.phases, a.addUp())
	}
}

// edgeTemperature does not fall to 0, so that cycles can be found even by a search that is over before it began.
func (a *Ascent) edgeTemperature() float64 { return edgeHeat * max(a.temperature, cold) }

// Exhausted reports that more work cannot raise the bound: the relaxed problem is solved, or has no solution.
func (a *Ascent) Exhausted() bool {
	return len(a.edges) == 0 || !(a.constant < math.Inf(1)) || a.contradiction.Load()
}

// Estimate returns about what [Ascent.Confirm] would have given a few rounds ago. It proves nothing.
func (a *Ascent) Estimate() float64 { return max(a.best.Value, a.problem.Estimate(a.sum*a.unit)) }
