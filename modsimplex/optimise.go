package modsimplex

import (
	"math"
	"slices"
)

// With the modulo parameters fixed, the problem is dual to a minimum-cost flow,
// and the forces on the forest's arcs are that flow. The timetable is optimal
// once no force is left on an artificial arc. Each root in turn is relieved of
// its force by pivots of the network simplex, and its tree shifts whenever no
// arc holds it. Timetables are highly degenerate, with many more arcs at a bound
// than a tree can hold; the forest is kept strongly feasible (Cunningham, 1976),
// so that the pivots cannot cycle.

// optimise solves the problem for the present modulo parameters. A violated arc counts as having no upper bound.
func (s *simplex) optimise() {
	roots := s.refit()
	// Small trees go first: they are cheap, and the largest needs no turn, as the
	// forces of a component add up to zero.
	for limit := 4; len(roots) > 0; limit *= 4 {
		roots = slices.DeleteFunc(roots, func(root int32) bool { return s.meter.stopped || s.relieve(root, limit) })
	}
	s.circulate()
}

// refit computes the forces of the last forest, and cuts the arcs that no longer
// hold against theirs. It returns the roots that have a force.
func (s *simplex) refit() []int32 {
	f, order := s.basis, s.scratch[:0]
	for v := range f {
		f[v].force = s.pull[v]
		if f[v].parent == none {
			order = append(order, int32(v))
		}
	}
	s.scratch, s.roots = f.descend(order), s.roots[:0]
	for _, v := range slices.Backward(s.scratch) {
		x := &f[v]
		if x.parent != none {
			if x.force != 0 && s.holds(x, x.force) {
				f[x.parent].force += x.force
				continue
			}
			f.cut(v)
		}
		if x.force != 0 {
			s.roots = append(s.roots, v)
		}
	}
	return s.roots
}

// towards returns what turns a node's side of an arc into the side whose room
// limits the node when it follows the force.
func towards(force int64) half { return half(uint64(force) >> 63) }

// relieve pivots until the root has no force left. It declines, and returns
// false, if the root's tree has more than limit nodes.
func (s *simplex) relieve(root int32, limit int) bool {
	f := s.basis
	if f[root].force == 0 || f[root].parent != none { // others have relieved it
		return true
	}
	s.side.truncate(0)
	if !s.gather(root, limit) {
		return false
	}
	direction := towards(f[root].force)
	for !s.meter.stopped {
		for i := 0; i < len(s.side.nodes) && !s.meter.stopped; i++ {
			v := s.side.nodes[i]
			for _, e := range s.at(v) {
				for s.room[e.half^direction] == 0 && !s.side.has[e.other] && s.side.has[v] {
					if s.pivot(root, v, e) {
						return true
					}
				}
			}
		}
		if d := s.leeway(direction); d > 0 {
			s.move(d * (1 - 2*int(direction)))
		}
	}
	return true
}

// gather adds the subtree of top to the side, unless that passes limit nodes.
// Arcs without force are cut on the way, which keeps the tree strongly feasible.
func (s *simplex) gather(top int32, limit int) bool {
	f, start := s.basis, len(s.side.nodes)
	s.side.add(top)
	for i := start; i < len(s.side.nodes); i++ {
		if len(s.side.nodes) > limit {
			return false
		}
		for c := f[s.side.nodes[i]].child; c != none; c = f[c].next {
			if f[c].force == 0 {
				f.cut(c)
			} else {
				s.side.add(c)
			}
		}
	}
	s.meter.spend(len(s.side.nodes) - start)
	return true
}

// leeway is the ratio test: how far the side can go before an arc stops it. It
// also drops from the side's list the nodes that pivots took out or listed twice.
func (s *simplex) leeway(direction half) int {
	listed := s.side.nodes
	s.side.nodes = listed[:0]
	for _, v := range listed {
		if s.side.has[v] {
			s.side.nodes, s.side.has[v] = append(s.side.nodes, v), false
		}
	}
	for _, v := range s.side.nodes {
		s.side.has[v] = true
	}
	least := int32(math.MaxInt32)
	for e := range s.boundary {
		least = min(least, s.room[e.half^direction])
	}
	s.meter.spend(len(listed))
	return int(least)
}

// pivot brings the arc e at v into the forest, and passes force from root through
// it to the root of the other tree, until an arc on the way has none and leaves.
// It reports whether that was root's artificial arc.
func (s *simplex) pivot(root, v int32, e end) (relieved bool) {
	f := s.basis
	sign := 1 - 2*int64(towards(f[root].force))
	// Of equal arcs the one nearest to root leaves.
	amount, leaving, ours := int64(math.MaxInt64), int32(none), false
	far, length := e.other, 0
	for ; f[far].parent != none; far = f[far].parent {
		if x := &f[far]; -sign*x.force < amount && !s.holds(x, sign) {
			amount, leaving = -sign*x.force, far
		}
		length++
	}
	if f[far].force == 0 { // a tree at rest comes along whole
		amount, leaving = 0, far
	}
	for u := v; u != root; u = f[u].parent {
		if x := &f[u]; sign*x.force <= amount && !s.holds(x, -sign) {
			amount, leaving, ours = sign*x.force, u, true
		}
		length++
	}
	if sign*f[root].force <= amount {
		amount, leaving, ours = sign*f[root].force, root, true
	}
	s.meter.spend(length)

	force := sign * amount
	if force != 0 {
		for u := v; u != none; u = f[u].parent {
			f[u].force -= force
		}
		for u := e.other; u != none; u = f[u].parent {
			f[u].force += force
		}
	}
	if !ours {
		f.rehang(leaving, e.other, v, e.half.opposite(), -force)
		s.gather(e.other, math.MaxInt)
		return false
	}
	f.rehang(leaving, v, e.other, e.half, force)
	if leaving == root {
		return true
	}
	s.scratch = f.descend(append(s.scratch[:0], v))
	for _, u := range s.scratch {
		s.side.has[u] = false
	}
	return false
}

// holds reports whether the arc above x is at its bound against a force of this sign.
func (s *simplex) holds(x *vertex, force int64) bool { return s.room[x.up^towards(force)] == 0 }
