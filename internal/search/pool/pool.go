// Package pool keeps the incumbents that the methods share: good timetables,
// and different ones.
package pool

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
)

// Pool is safe for concurrent use. The zero value is empty and open: it takes
// every timetable that it does not have. Once it is closed its members compete,
// so that it holds the best timetable of each of several regions.
type Pool struct {
	mu      sync.Mutex
	members []*Member // the best first
	closed  bool
	// capacity and radius start at founded and widest, and narrow.
	founded, capacity int
	widest, radius    float64
}

const (
	// radiusShare is the widest radius as a share of the distance between good founders.
	radiusShare = 0.25
	// radiusLife is the share of the search after which the radius is zero.
	radiusLife = 0.9
	// leastCapacity leaves the last children a choice of parents.
	leastCapacity = 4
)

// Close ends the founding, and leaves room for so many members: at least 1.
func (p *Pool) Close(capacity int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed, p.founded, p.widest = true, capacity, radiusShare*p.spread()
	p.capacity, p.radius = p.founded, p.widest
}

// spread returns the mean distance within the better half of the members.
func (p *Pool) spread() float64 {
	const enough = 100
	if len(p.members) < 2 {
		return 0
	}
	good := p.members[:min(max(len(p.members)/2, 2), enough)]
	var sum float64
	for i, a := range good {
		for _, b := range good[:i] {
			sum += a.Signature.Distance(b.Signature, math.MaxUint8)
		}
	}
	return sum / float64(len(good)*(len(good)-1)/2)
}

// Narrow turns a closed pool from variety to quality, as the share of the search
// that is done since the closing goes from 0 to 1.
func (p *Pool) Narrow(done float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.radius = p.widest * max(1-done/radiusLife, 0)
	p.capacity = max(min(leastCapacity, p.founded), int(float64(p.founded)*math.Sqrt(max(1-done, 0))))
}

// Len returns the number of members.
func (p *Pool) Len() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.members)
}

// Closed reports whether the founding has ended.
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
func (p *Pool) Admits(m *Member) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.admits(m)
}

// Offer reports whether m enters the pool. It must beat all members within the
// radius, which then leave, and the worst member of a full pool.
func (p *Pool) Offer(m *Member) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.admits(m) {
		return false
	}
	p.members = slices.DeleteFunc(p.members, func(rival *Member) bool { return p.near(m, rival) })
	rank, _ := slices.BinarySearchFunc(p.members, m, func(a, b *Member) int { return a.Compare(b.Fitness) })
	if p.members = slices.Insert(p.members, rank, m); p.closed && len(p.members) > p.capacity {
		p.members = slices.Delete(p.members, p.capacity, len(p.members))
	}
	return true
}

func (p *Pool) admits(m *Member) bool {
	for rank, rival := range p.members {
		if m.Beats(rival.Fitness) {
			break
		}
		if p.closed && rank+1 >= p.capacity || p.near(m, rival) {
			return false
		}
	}
	return true
}

func (p *Pool) near(a, b *Member) bool {
	return a.Signature.Distance(b.Signature, p.radius) <= p.radius
}
