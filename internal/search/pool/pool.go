// Package pool keeps the incumbents that the methods share: good timetables,
// and different ones.
package pool

import (
	"math"
	"slices"

	"heur/internal/search/tuning"
)

// A pool starts empty and open: it takes
// every timetable that it does not have. Once it is closed its members compete,
// so that it holds the best timetable of each of several regions.
type pool struct {
	members []*Member // the best first
	closed  bool
	// capacity and radius start at initial and widest, and narrow.
	initial, capacity int
	widest, radius    float64
}

// close ends the initialisation, and leaves room for so many members: at least 1.
func (p *pool) close(capacity int) {
	p.closed, p.initial, p.widest = true, capacity, tuning.RadiusShare*p.spread()
	p.capacity, p.radius = p.initial, p.widest
}

// spread returns the mean distance within the better half of the members.
func (p *pool) spread() float64 {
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

// narrow turns a closed pool from variety to quality, as the share of the search
// that is done since the closing goes from 0 to 1.
func (p *pool) narrow(done float64) {
	p.radius = p.widest * max(1-done/tuning.RadiusLife, 0)
	p.capacity = max(min(tuning.LeastCapacity, p.initial), int(float64(p.initial)*math.Pow(max(1-done, 0), tuning.ShrinkPower)))
}

// offer reports whether m enters the pool. It must beat all members within the
// radius, which then leave, and the worst member of a full pool.
func (p *pool) offer(m *Member) bool {
	if !p.admits(m) {
		return false
	}
	p.members = slices.DeleteFunc(p.members, func(rival *Member) bool { return p.near(m, rival) })
	rank, _ := slices.BinarySearchFunc(p.members, m, func(a, b *Member) int { return a.Compare(b.Fitness) })
	p.members = slices.Insert(p.members, rank, m)
	if p.closed && len(p.members) > p.capacity {
		p.members = slices.Delete(p.members, p.capacity, len(p.members))
	}
	return true
}

func (p *pool) admits(m *Member) bool {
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

func (p *pool) near(a, b *Member) bool {
	return a.Signature.Distance(b.Signature, p.radius) <= p.radius
}
