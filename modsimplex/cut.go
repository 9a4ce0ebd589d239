package modsimplex

import (
	"heur/internal/cyclic"
	"heur/internal/search/reduce"
)

// offer is a priced move: a shift of the side's first nodes.
type offer struct {
	nodes, shift int
	change       reduce.Cost
}

// clearCut empties the side and its row.
func (s *Simplex) clearCut() {
	s.side.truncate(0)
	s.row.Clear()
}

// include adds v to the side, and keeps the row that of the side's cut.
func (s *Simplex) include(v int32) {
	s.side.add(v)
	for _, e := range s.at(v) {
		i := e.half.arc()
		a, slack := &s.graph.Arcs[i], s.slack(i)
		if s.side.has[e.other] {
			s.row.Remove(a, slack, !e.half.isHead())
		} else {
			s.row.Add(a, slack, e.half.isHead())
		}
	}
	s.meter.spend(len(s.at(v)) * s.mostWraps)
}

// includeAll includes the nodes, and returns false if it was stopped.
func (s *Simplex) includeAll(nodes []int32) bool {
	for _, v := range nodes {
		if s.meter.stopped {
			return false
		}
		s.include(v)
	}
	return true
}

// price returns the better of best and the side's best shift.
func (s *Simplex) price(best offer) offer {
	s.meter.spend(1 + s.graph.Period/64)
	if d, change := s.row.Best(); change.Less(best.change) {
		return offer{len(s.side.nodes), d, change}
	}
	return best
}

// accept makes the move if it improves the timetable, unless it mends some arcs by breaking another.
func (s *Simplex) accept(o offer, tally *Tally) {
	if !o.change.Less(reduce.Cost{}) {
		return
	}
	s.side.truncate(o.nodes)
	for e := range s.boundary {
		if s.change(e.half, o.shift).Violations > 0 {
			return
		}
	}
	tally.Successes++
	s.move(o.shift)
}

// boundary yields the arcs of the cut, as the side sees them.
func (s *Simplex) boundary(yield func(end) bool) {
	for _, v := range s.side.nodes {
		for _, e := range s.at(v) {
			if !s.side.has[e.other] && !yield(e) {
				return
			}
		}
	}
}

// move makes the nodes of the side later by d.
func (s *Simplex) move(d int) {
	for _, v := range s.side.nodes {
		s.times[v] = int32(cyclic.Mod(int(s.times[v])+d, s.graph.Periods[v]))
	}
	for e := range s.boundary {
		s.measure(e.half.arc())
	}
}

// change returns what an arc's cost changes by if one side is later by d.
func (s *Simplex) change(h half, d int) reduce.Cost {
	a, before := &s.graph.Arcs[h.arc()], s.slack(h.arc())
	after := before + h.sign()*d
	if uint(after) >= uint(a.Modulus) {
		after = cyclic.Mod(after, a.Modulus)
	}
	c := reduce.Cost{Slack: a.Weight * int64(after-before)}
	if after > a.Span {
		c.Violations++
	}
	if before > a.Span {
		c.Violations--
	}
	return c
}

// forbidden is the reduced cost of violating an arc.
const forbidden = 1 << 62

// reducedCost is the change in weighted slack, less the part that cancels out
// over any cut. In a polished timetable it is zero for most arcs, and negative
// only where a slack wraps round.
func (s *Simplex) reducedCost(h half, d int) int64 {
	c := s.change(h, d)
	if c.Violations > 0 {
		return forbidden
	}
	return c.Slack - s.circulation[h.arc()]*int64(h.sign()*d)
}

// circulate derives the circulation from the forces of an optimal forest.
func (s *Simplex) circulate() {
	for i := range s.circulation {
		s.circulation[i] = s.graph.Arcs[i].Weight
	}
	for v := range s.basis {
		if x := &s.basis[v]; x.parent != none {
			s.circulation[x.up.arc()] += int64(x.up.sign()) * x.force
		}
	}
}

// singleNodeCuts gives each node in turn its best time.
func (s *Simplex) singleNodeCuts() {
	for v := 0; v < s.graph.Nodes() && !s.meter.stopped; v++ {
		s.Moves.SingleNode.Tries++
		s.clearCut()
		s.include(int32(v))
		s.accept(s.price(offer{}), &s.Moves.SingleNode)
	}
}
