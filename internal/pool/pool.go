// Package pool keeps the incumbents that the methods share: good timetables,
// and different ones.
package pool

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"

	"heur/internal/reduce"
)

// Member is an evaluated timetable. It does not change once it has been offered.
type Member struct {
	Times reduce.Times
	Fitness
	// Loads has the passengers on each activity, if they choose their routes.
	Loads     []float64
	Signature Signature
}

// Fitness orders members: by violations first, then by value. Less is better.
type Fitness struct {
	Violations int
	Value      float64
}

// Compare returns a negative number if f is better than g, and zero if they are equal.
func (f Fitness) Compare(g Fitness) int {
	return cmp.Or(f.Violations-g.Violations, cmp.Compare(f.Value, g.Value))
}

// Beats reports whether f is better than g.
func (f Fitness) Beats(g Fitness) bool { return f.Compare(g) < 0 }

// Pool is safe for concurrent use. The zero value is an empty pool that grows.
type Pool struct {
	mu      sync.Mutex
	members []*Member // the best first
	closed  bool
}

// Close fixes the pool's size: from now on a newcomer takes a member's place.
func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
}

// Len returns the number of members.
func (p *Pool) Len() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.members)
}

// Closed reports whether the pool's size is fixed.
func (p *Pool) Closed() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.closed
}

// Members returns the members, the best first.
func (p *Pool) Members() []*Member {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.members)
}

// Pair returns two random members, different ones if there are two. The pool must not be empty.
func (p *Pool) Pair(rng *rand.Rand) (first, second *Member) {
	p.mu.Lock()
	defer p.mu.Unlock()
	n := len(p.members)
	i := rng.IntN(n)
	return p.members[i], p.members[(i+1+rng.IntN(max(n-1, 1)))%n]
}

// Admits reports whether [Pool.Offer] would accept m now.
func (p *Pool) Admits(m *Member, radius float64) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	_, ok := p.placeFor(m, radius)
	return ok
}

// Offer reports whether m enters the pool. It must beat all members within the
// radius, and replaces the nearest of them. If there is none it replaces the
// worst member, provided that the pool is closed.
func (p *Pool) Offer(m *Member, radius float64) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	victim, ok := p.placeFor(m, radius)
	if !ok {
		return false
	}
	if victim >= 0 {
		p.members = slices.Delete(p.members, victim, victim+1)
	}
	rank, _ := slices.BinarySearchFunc(p.members, m, func(a, b *Member) int { return a.Compare(b.Fitness) })
	p.members = slices.Insert(p.members, rank, m)
	return true
}

func (p *Pool) placeFor(m *Member, radius float64) (victim int, ok bool) {
	victim = -1
	if p.closed {
		if victim = len(p.members) - 1; victim >= 0 && !m.Beats(p.members[victim].Fitness) {
			return 0, false
		}
	}
	nearest := radius
	for i, rival := range p.members {
		d := m.Signature.Distance(rival.Signature, radius)
		if d <= radius && !m.Beats(rival.Fitness) {
			return 0, false
		}
		if d <= nearest {
			nearest, victim = d, i
		}
	}
	return victim, true
}
