package pool

import (
	"math"
	"math/rand/v2"
	"sync"

	"heur/internal/search/tuning"
)

// Population is a sequence of epochs. A pool settles on one arrangement of the
// main lines, at times a poor one, so a long search restarts several times, and
// ends with an epoch of the best members of all the others. It is safe for concurrent use.
type Population struct {
	mu    sync.Mutex
	epoch *Epoch
}

// NewPopulation returns an empty population. progress runs from 0 to 1 over the search.
func NewPopulation(progress func() float64) *Population {
	return &Population{epoch: &Epoch{progress: progress, to: 1}}
}

// Epoch returns the present epoch, after a restart if one is due.
func (p *Population) Epoch() *Epoch {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.epoch = p.epoch.present()
	return p.epoch
}

// Epoch is one life of a pool: initial members fill it, and their offspring
// compete until it has converged. It is safe for concurrent use.
type Epoch struct {
	progress func() float64

	mu   sync.Mutex
	pool pool
	// The epoch lasts from one share of the budget to another, and closes its pool between them.
	from, closed, to float64
	initial          int
	// elite has the best member of each earlier epoch.
	elite []*Member
	// promising has the latest offspring that would enter the pool if they were a little better.
	promising []*Member
}

// maxPromising keeps the list from going stale, and from growing where nobody polishes.
const maxPromising = 8

func (e *Epoch) present() *Epoch {
	e.mu.Lock()
	defer e.mu.Unlock()
	now := e.progress()
	if !e.pool.closed || now < e.to || now >= 1 {
		return e
	}
	next := &Epoch{progress: e.progress, from: now, to: 1, elite: append(e.elite, e.pool.members[0])}
	if now >= 1-tuning.FinalShare {
		for _, m := range next.elite {
			next.pool.offer(m)
		}
		next.close(max(e.initial, len(next.elite)), now)
	}
	return next
}

func (e *Epoch) close(capacity int, now float64) {
	e.pool.close(capacity)
	e.closed = now
}

// Age runs from 0 at the epoch's start to 1 at its end.
func (e *Epoch) Age() float64 {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.passed(e.from, e.progress())
}

// passed returns the share that is over of the time from a point to the epoch's end.
func (e *Epoch) passed(since, now float64) float64 {
	return (now - since) / max(e.to-since, math.SmallestNonzeroFloat64)
}

// Initialising reports whether the pool still takes every new timetable.
func (e *Epoch) Initialising() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return !e.pool.closed
}

// Plan sets the end of an epoch that is initialising, if the whole search has
// room for so many sweeps, and returns its own part of them. Epochs grow in
// length and in number alike. One that is not planned lasts to the end.
func (e *Epoch) Plan(sweeps float64) float64 {
	e.mu.Lock()
	defer e.mu.Unlock()
	epochs := math.Floor(math.Sqrt(sweeps / tuning.EpochSweeps))
	switch {
	case e.pool.closed:
	case epochs < 2 && e.from == 0:
		e.to = 1
	default:
		left := 1 - tuning.FinalShare - e.from
		e.to = e.from + left/max(math.Round(epochs*left/(1-tuning.FinalShare)), 1)
	}
	return (e.to - e.from) * sweeps
}

// Insert reports whether m enters the pool. A nil member does not.
func (e *Epoch) Insert(m *Member) bool {
	if m == nil {
		return false
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	now := e.progress()
	if !e.pool.closed {
		return e.insertInitial(m, now)
	}
	e.pool.narrow(e.passed(e.closed, now))
	hoped := *m
	hoped.Value *= 1 - tuning.PolishGain
	if !e.pool.admits(&hoped) {
		return false
	}
	if !m.Polished {
		e.promising = append(e.promising[max(len(e.promising)+1-maxPromising, 0):], m)
	}
	return e.pool.offer(m)
}

func (e *Epoch) insertInitial(m *Member, now float64) bool {
	accepted, done := e.pool.offer(m), e.passed(e.from, now)
	e.initial++
	size := len(e.pool.members)
	if e.initial >= tuning.MaxInitial || done >= tuning.InitialShare && size >= tuning.MinInitial || done >= 0.5 {
		e.close(size, now)
	}
	return accepted
}

// Select returns two random members, different ones if there are two. The pool must not be empty.
func (e *Epoch) Select(rng *rand.Rand) (parent, mate *Member) {
	e.mu.Lock()
	defer e.mu.Unlock()
	members := e.pool.members
	i := rng.IntN(len(members))
	return members[i], members[(i+1+rng.IntN(max(len(members)-1, 1)))%len(members)]
}

// Best returns the best member, or nil if there is none.
func (e *Epoch) Best() *Member {
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.pool.members) == 0 {
		return nil
	}
	return e.pool.members[0]
}

// Promising hands out, once, the latest offspring that is worth polishing. It returns nil if there is none.
func (e *Epoch) Promising() *Member {
	e.mu.Lock()
	defer e.mu.Unlock()
	last := len(e.promising) - 1
	if last < 0 {
		return nil
	}
	m := e.promising[last]
	e.promising = e.promising[:last]
	return m
}

// Unrefined hands out, once, the best member that is not refined. It returns nil if there is none.
func (e *Epoch) Unrefined() *Member {
	e.mu.Lock()
	defer e.mu.Unlock()
	for i, m := range e.pool.members {
		if !m.Refined {
			marked := *m
			marked.Refined = true
			e.pool.members[i] = &marked
			return m
		}
	}
	return nil
}
