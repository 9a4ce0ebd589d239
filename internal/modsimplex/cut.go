package modsimplex

import "heur/internal/reduce"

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
	s.meter.spend(len(s.at(v)))
}

// offer is a priced move: a shift of the side's first nodes.
type offer struct {
	nodes, shift int
	change       reduce.Cost
}

// price returns the better of best and the side's best shift.
func (s *Simplex) price(best offer, tally *Tally) offer {
	tally.Tries++
	if d, change := s.row.Best(); change.Less(best.change) {
		return offer{len(s.side.nodes), d, change}
	}
	return best
}

// accept makes the move if it improves the timetable.
func (s *Simplex) accept(o offer, tally *Tally) {
	if !o.change.Less(reduce.Cost{}) {
		return
	}
	s.side.truncate(o.nodes)
	if s.breaks(o.shift) {
		return
	}
	tally.Successes++
	s.move(o.shift)
}

// breaks reports whether shifting the side by d violates an arc that now holds.
func (s *Simplex) breaks(d int) bool {
	for _, v := range s.side.nodes {
		for _, e := range s.at(v) {
			if !s.side.has[e.other] && s.change(e.half, d).Violations > 0 {
				return true
			}
		}
	}
	return false
}

// change returns what an arc's cost changes by if one side is later by d.
func (s *Simplex) change(h half, d int) reduce.Cost {
	a, before := &s.graph.Arcs[h.arc()], s.slack(h.arc())
	if !h.isHead() {
		d = -d
	}
	after := before + d
	if uint(after) >= uint(a.Modulus) {
		after = reduce.Mod(after, a.Modulus)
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

// singleNodeCuts gives each node in turn its best time.
func (s *Simplex) singleNodeCuts() {
	for v := 0; v < s.graph.Nodes() && !s.meter.stopped; v++ {
		s.clearCut()
		s.include(int32(v))
		s.accept(s.price(offer{}, &s.Moves.SingleNode), &s.Moves.SingleNode)
	}
}
