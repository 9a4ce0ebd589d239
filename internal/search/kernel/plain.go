package kernel

import "math"

func retimePlain(s *State, t *Tree, noise int) {
	terms, children := t.Terms, t.Nodes
	for _, n := range t.Nodes {
		row := s.Rows[n.row:][:t.Period]
		clear(row)
		for _, term := range terms[:n.Terms] {
			addScaled(row, s.Tables[term.Offset-s.Times[term.Other]:], term.Factor)
		}
		for _, child := range children[:n.Children] {
			addBest(row, s.Rows[child.row:], t.Costs[child.Costs:][:child.Taps], int(child.Stride))
		}
		terms, children = terms[n.Terms:], children[n.Children:]
		for x := n.row + t.Period; x < n.rowEnd; x++ {
			s.Rows[x] = s.Rows[x-t.Period]
		}
	}

	root := &t.Nodes[len(t.Nodes)-1]
	sums := s.Sums[:t.Period]
	for x, cost := range s.Rows[root.row:][:t.Period] {
		sums[x] = float32(cost) * t.Quantum
	}
	settle(s, t, root, int32(drawPlain(s, len(sums), noise)))
	for i := len(t.Nodes) - 2; i >= 0; i-- {
		n := &t.Nodes[i]
		from := int32(s.Rows[n.parentRow]) | int32(s.Rows[n.parentRow+1])<<16
		best, choice := math.MaxInt, from
		for k, cost := range t.Costs[n.Costs:][:n.Taps] {
			x := from + int32(k)*n.Stride
			if sum := min(int(s.Rows[n.row+x])+int(cost), Forbidden); sum < best {
				best, choice = sum, x
			}
		}
		settle(s, t, n, choice%t.Period)
	}
}

// settle gives the node lane x, and leaves x at the start of its row for its children.
func settle(s *State, t *Tree, n *Node, x int32) {
	s.Times[n.Slot] = (x + n.Frame) % t.Period
	s.Rows[n.row], s.Rows[n.row+1] = uint16(x), uint16(x>>16)
}

func addScaled(row, table []uint16, factor uint16) {
	for x, shape := range table[:len(row)] {
		row[x] = uint16(min(uint32(row[x])+uint32(shape)*uint32(factor)>>16, Forbidden))
	}
}

// addBest adds the min-plus convolution of a child's row with its branch's costs.
func addBest(row, child, costs []uint16, stride int) {
	for x := range row {
		best := uint32(Forbidden)
		for k, cost := range costs {
			best = min(best, uint32(child[x+k*stride])+uint32(cost))
		}
		row[x] = uint16(min(uint32(row[x])+best, Forbidden))
	}
}

func pricePlain(s *State, r *Rim, lanes int) {
	for block := 0; block < lanes; block += Block {
		var row [Block]uint16
		for _, term := range r.Terms {
			table := s.Tables[term.Offset-s.Times[term.Other]+s.Times[term.Own]:]
			addScaled(row[:], table[block:], term.Factor&s.Outside[term.Line])
		}
		for x, cost := range row {
			s.Sums[block+x] += float32(float32(cost) * r.Quantum) // the conversion rules out a fused multiply-add
		}
	}
}

func drawPlain(s *State, period, noise int) int {
	best, choice := float32(math.Inf(1)), 0
	for x, cost := range s.Sums[:period] {
		if key := cost + float32(s.Noise[noise+x]*s.Temperature); key < best {
			best, choice = key, x
		}
	}
	clear(s.Sums[:Lanes(period)])
	return choice
}
