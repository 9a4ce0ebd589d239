package journeys

import (
	"iter"
	"math"
)

const (
	// longestNarrowPeriod, in costs, keeps a period's sum within 31 bits.
	longestNarrowPeriod = math.MaxInt16
	// finestScale leaves a narrow table room for 546 steps of time.
	finestScale = 120
	// wholeWithin allows for the rounding of a decimal penalty.
	wholeWithin = 1e-12
)

// Scan evaluates one timetable after another, a block at a time, and does not allocate to do so.
// It works in 16 bits until they prove too few, and from then on in floating point.
type Scan struct {
	measure  *Measure
	schedule Schedule
	solved   solver
}

// solver is a program of either width.
type solver interface {
	set(Schedule)
	// total solves a block. It fails if a journey may be too long for the table.
	total(*block) (Figures, bool)
	// The others need the block solved.
	means(*block) []Figures
	addFlows(*block, *flowSums)
}

// NewScan returns a scan for one goroutine.
func (m *Measure) NewScan() *Scan {
	scale, exact := m.narrowScale()
	if exact {
		return &Scan{measure: m, solved: newNarrow(m, scale)}
	}
	return &Scan{measure: m, solved: newWide(m)}
}

// narrowScale returns the least scale at which the penalty is whole, if there is one that fits.
func (m *Measure) narrowScale() (scale float64, exact bool) {
	for scale := 1; scale <= finestScale && scale*m.network.Period <= longestNarrowPeriod; scale++ {
		if penalty := m.network.Penalty * float64(scale); math.Abs(penalty-math.Round(penalty)) < wholeWithin {
			return float64(scale), true
		}
	}
	return 1, false
}

// Blocks returns the number of blocks. Each is a fair sample of the destinations.
func (m *Measure) Blocks() int { return len(m.blocks) }

// Set chooses the timetable, whose times must lie within the period. It must stay as it is while blocks are evaluated.
func (s *Scan) Set(schedule Schedule) {
	s.schedule = schedule
	s.solved.set(schedule)
}

// Block returns the passengers' time to each destination of a block.
func (s *Scan) Block(b int) Figures {
	totals, fits := s.solved.total(&s.measure.blocks[b])
	if !fits {
		s.solved = newWide(s.measure)
		s.solved.set(s.schedule)
		totals, _ = s.solved.total(&s.measure.blocks[b])
	}
	return totals
}

func (p *program[C]) total(b *block) (totals Figures, fits bool) {
	p.converge(b)
	perSum := p.perSum()
	for o, ridden := range b.ridden {
		if ridden == 0 {
			continue
		}
		if !p.settle(o, ridden) {
			return totals, false
		}
		firstWait := p.firstWait[o]
		for l, riders := range &b.riders[o] {
			totals[l] += float64(riders * (float64(p.sums[l]*perSum) + firstWait)) // the conversions forbid a fused rounding
		}
	}
	for _, w := range b.walkers {
		if p.instead(w)*p.scale >= p.never {
			return totals, false
		}
		totals[w.lane] += float64(w.passengers * p.meanBelow(w.origin, w.lane, p.instead(w)))
	}
	return totals, true
}

func (p *program[C]) perSum() float64 { return 1 / (p.scale * p.scale * float64(p.network.Period)) }

// sumFrom fills p.sums for an origin, and returns the lanes in which a journey may reach the ceiling.
func (p *program[C]) sumFrom(origin int) lanes {
	starts := p.startsOf(origin)
	high := p.sum(p.table, starts, p.ceiling, &p.sums)
	if len(starts) == 0 {
		return math.MaxUint32
	}
	return high
}

// settle makes p.sums × perSum + the first wait the mean journeys from an origin, in some lanes.
// It fails if one may be too long for the table.
func (p *program[C]) settle(origin int, wanted lanes) bool {
	high := p.sumFrom(origin) & wanted
	if high != 0 && float64(p.ceiling) == p.never {
		return false
	}
	allAtCeiling := float64(p.ceiling) * p.scale * float64(p.network.Period)
	for ; high != 0; high &= high - 1 {
		l, mean := high.first(), p.longest
		if p.sums[l] != allAtCeiling {
			mean = p.meanBelow(origin, l, p.longest)
		}
		p.sums[l] = (mean - p.firstWait[origin]) / p.perSum()
	}
	return true
}

func (p *program[C]) means(b *block) []Figures {
	means := make([]Figures, len(p.origins))
	for o, ridden := range b.ridden {
		p.settle(o, ridden)
		for l, sum := range p.sums {
			means[o][l] = sum*p.perSum() + p.firstWait[o]
		}
	}
	for _, w := range b.walkers {
		means[w.origin][w.lane] = p.meanBelow(w.origin, w.lane, p.instead(w))
	}
	return means
}

// instead returns the time that walkers count if they do not ride.
func (p *program[C]) instead(w walkers) float64 { return min(float64(w.time), p.longest) }

// meanBelow returns the mean journey of passengers who ride only if that takes less than a time.
func (p *program[C]) meanBelow(origin, lane int, time float64) float64 {
	saved := 0.0
	for s := range p.shares(origin, lane, time, firstDeparture) {
		saved += float64(s.steps * (time - s.time - (s.steps-1)/2))
	}
	return time - saved/float64(p.network.Period)
}

// share says that passengers who want to leave in so many steps in a row take a start. The last of them needs this time.
type share struct {
	start       int32
	steps, time float64
}

// tieBreak says which of several equally quick starts passengers take. Their time does not depend on it.
type tieBreak bool

const (
	firstDeparture  tieBreak = false
	latestDeparture tieBreak = true
)

// shares divides the period between the starts of an origin, as far as they take less than a time.
func (p *program[C]) shares(origin, lane int, below float64, ties tieBreak) iter.Seq[share] {
	return func(yield func(share) bool) {
		first, starts := p.firstEntry[origin], p.startsOf(origin)
		least, best := math.Inf(1), first
		for lap := range 2 {
			for k, s := range starts {
				if cost := p.from(s, lane); cost < least || cost == least && ties == firstDeparture {
					least, best = cost, first+int32(k)
				}
				if lap == 1 && s.gap > 0 && least < below*p.scale {
					time := least / p.scale
					if !yield(share{best, min(float64(s.gap)/p.scale, math.Ceil(below-time)), time}) {
						return
					}
				}
				least += float64(s.gap)
			}
		}
	}
}
