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
func (s *simplex) clearCut() {
	s.side.truncate(0)
	s.row.Clear()
}

// include adds v to the side, and keeps the row that of the side's cut.
func (s *simplex) include(v int32) {
	s.side.add(v)
	for _, e := range s.at(v) {
		i := e.half.arc()
		a, slack := &s.graph.Arcs[i], s.slack(i)
		rate := s.rate(v, e)
		s.row.Remove(a, slack, rate-int(e.rate*s.tree.sign[v]))
		s.row.Add(a, slack, rate)
	}
	s.meter.spend(len(s.at(v)) * s.mostWraps)
}

// rate returns how much an arc at the side's node v lengthens for each unit of the side's shift.
func (s *simplex) rate(v int32, e end) int {
	rate := e.rate * s.tree.sign[v]
	if s.side.has[e.other] {
		rate += e.otherRate * s.tree.sign[e.other]
	}
	return int(rate)
}

// includeAll includes the nodes, and returns false if it was stopped.
func (s *simplex) includeAll(nodes []int32) bool {
	for _, v := range nodes {
		if s.meter.stopped {
			return false
		}
		s.include(v)
	}
	return true
}

// price returns the better of best and the side's best shift.
func (s *simplex) price(best offer) offer {
	s.meter.spend(1 + s.graph.Period/64)
	if d, change := s.row.Best(); change.Less(best.change) {
		return offer{len(s.side.nodes), d, change}
	}
	return best
}

// accept makes the move if it improves the timetable, unless it mends some arcs by breaking another.
func (s *simplex) accept(o offer) {
	if !o.change.Less(reduce.Cost{}) {
		return
	}
	s.side.truncate(o.nodes)
	for _, v := range s.side.nodes {
		for _, e := range s.at(v) {
			if s.stretch(e.half.arc(), s.rate(v, e)*o.shift).Violations > 0 {
				return
			}
		}
	}
	s.cuts++
	s.move(o.shift)
}

// boundary yields the arcs of the cut, as the side sees them.
func (s *simplex) boundary(yield func(end) bool) {
	for _, v := range s.side.nodes {
		for _, e := range s.at(v) {
			if !s.side.has[e.other] && !yield(e) {
				return
			}
		}
	}
}

// move shifts the side by d.
func (s *simplex) move(d int) {
	for _, v := range s.side.nodes {
		s.times[v] = int32(cyclic.Mod(int(s.times[v])+int(s.tree.sign[v])*d, s.graph.Periods[v]))
	}
	for _, v := range s.side.nodes {
		for _, e := range s.at(v) {
			if s.rate(v, e) != 0 {
				s.measure(e.half.arc())
			}
		}
	}
}

// change returns what a difference's cost changes by if one side is later by d.
func (s *simplex) change(h half, d int) reduce.Cost { return s.stretch(h.arc(), h.sign()*d) }

// stretch returns what an arc's cost changes by if it is longer by d.
func (s *simplex) stretch(arc, d int) reduce.Cost {
	a, before := &s.graph.Arcs[arc], s.slack(arc)
	after := before + d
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
func (s *simplex) reducedCost(h half, d int) int64 {
	c := s.change(h, d)
	if c.Violations > 0 {
		return forbidden
	}
	return c.Slack - s.circulation[h.arc()]*int64(h.sign()*d)
}

// circulate derives the circulation from the forces of an optimal forest.
func (s *simplex) circulate() {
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
func (s *simplex) singleNodeCuts() {
	for v := s.firstFree; v < s.nodes() && !s.meter.stopped; v++ {
		s.clearCut()
		s.include(v)
		s.accept(s.price(offer{}))
	}
}
