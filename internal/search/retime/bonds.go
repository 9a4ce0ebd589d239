package retime

import "heur/tension"

// bond is a tie that passengers make, by riding or changing between two nodes. It binds nothing, but tells which nodes had better move together.
type bond struct {
	tie
	passengers float64
}

// bonds returns those of each node, for the routes that passengers take after these shifts.
func (s *search) bonds(shifts []int) [][]bond {
	bonds := make([][]bond, len(s.nodes))
	add := func(a tension.Activity, passengers float64) {
		tail, head := s.places[a.Tail], s.places[a.Head]
		if passengers == 0 || tail.node == head.node {
			return
		}
		t := tie{other: head.node, own: -tail.sign, theirs: head.sign, base: s.start[a.Head] - s.start[a.Tail] - a.Lower, modulus: s.Period}
		bonds[tail.node] = append(bonds[tail.node], bond{t, passengers})
		bonds[head.node] = append(bonds[head.node], bond{t.reversed(tail.node), passengers})
	}
	flows := s.Measure.Flows(s.timetable(shifts))
	for a, load := range flows.Loads {
		add(s.Activities[a], load)
	}
	for _, c := range flows.Changes {
		add(tension.Activity{Tail: c.Arrival, Head: c.Departure, Lower: c.Least}, c.Passengers)
	}
	return bonds
}

// mend draws a bond that the move lengthens, the likelier the more that costs, and pushes its other end after.
func (m *mover) mend() {
	chosen, by, total := none, 0, 0.0
	for _, u := range m.reached {
		for j := range m.bonds[u] {
			b := &m.bonds[u][j]
			if m.pushes[b.other] > 0 || m.nodes[b.other].pinned {
				continue
			}
			before := b.slack(m.shifts[u], m.shifts[b.other])
			longer := b.slack(m.at(u), m.shifts[b.other]) - before
			if longer <= 0 {
				continue
			}
			cost := b.passengers * float64(longer)
			total += cost
			if m.rng.Float64()*total < cost {
				change := b.own * m.by[u]
				if m.gentle && before+change < 0 {
					change += before
				}
				chosen, by = b.other, -b.theirs*change
			}
		}
	}
	if chosen != none {
		m.push(chosen, by)
	}
}
