package modsimplex

import (
	"math"
	"math/rand/v2"

	"heur/internal/reduce"
)

var (
	// seedsPerRound is the number of multi-node cuts in a round, for each thousand nodes.
	seedsPerRound = 50
	// growthLimit is the most nodes in a multi-node cut.
	growthLimit = 200
)

// frontier holds the neighbours of a growing side, by how much their arcs to the side cost.
type frontier struct {
	heap  []strain
	drift []int64 // for each arc: the part of its weight that the forces do not carry
	seeds []int32
}

type strain struct {
	cost int64
	node int32
}

func newFrontier(g *reduce.Graph) frontier { return frontier{drift: make([]int64, len(g.Arcs))} }

// multiNodeCuts grows cuts from arcs that would gain by wrapping round, or that are violated.
func (s *Simplex) multiNodeCuts(rng *rand.Rand) {
	g, f := s.graph, &s.front
	total := 0.0
	for i := range g.Arcs {
		f.drift[i] = g.Arcs[i].Weight
		total += s.promise(i)
	}
	for v := range s.basis {
		if x := &s.basis[v]; x.parent != none && x.up.isHead() {
			f.drift[x.up.arc()] += x.force
		} else if x.parent != none {
			f.drift[x.up.arc()] -= x.force
		}
	}
	scale := float64(seedsPerRound*(g.Nodes()+1000)) / 1000 / total
	for i := 0; i < len(g.Arcs) && !s.meter.stopped; i++ {
		a := &g.Arcs[i]
		if s.slack(i) <= a.Span && !(rng.Float64() < scale*s.promise(i)) {
			continue
		}
		d := a.Modulus - s.slack(i)
		if s.slack(i) > a.Span && s.slack(i)-a.Span < d {
			d = a.Span - s.slack(i)
		}
		if rng.IntN(2) == 0 {
			s.accept(s.grow(int32(a.Head), int32(a.Tail), d), &s.Moves.MultiNode)
		} else {
			s.accept(s.grow(int32(a.Tail), int32(a.Head), -d), &s.Moves.MultiNode)
		}
	}
}

// promise is high for a heavy arc that just misses its wrap-around.
func (s *Simplex) promise(arc int) float64 {
	a, slack := &s.graph.Arcs[arc], s.slack(arc)
	if 2*slack < a.Modulus {
		return 0
	}
	return float64(a.Weight) * float64(slack) / (float64(a.Modulus-slack)/float64(a.Modulus) + 0.02)
}

// grow builds a side for the shift d from one node, always across the dearest
// arc of its cut, and never to the node fixed. It returns the best stage.
func (s *Simplex) grow(v, fixed int32, d int) (best offer) {
	s.Moves.MultiNode.Tries++
	f := &s.front
	s.side.truncate(0)
	f.heap = f.heap[:0]
	var total reduce.Cost
	for v != none && len(s.side.nodes) < growthLimit {
		s.side.add(v)
		for _, e := range s.at(v) {
			if s.side.has[e.other] {
				c := s.change(e.half.opposite(), d)
				total.Violations -= c.Violations
				total.Slack -= c.Slack
				continue
			}
			c := s.change(e.half, d)
			total.Violations += c.Violations
			total.Slack += c.Slack
			linear := f.drift[e.half.arc()] * int64(d)
			if !e.half.isHead() {
				linear = -linear
			}
			cost := c.Slack - linear
			if c.Violations > 0 {
				if e.other == fixed {
					return best
				}
				cost = math.MaxInt64
			}
			if cost > 0 && e.other != fixed {
				f.push(strain{cost, e.other})
			}
		}
		s.meter.spend(len(s.at(v)))
		if total.Less(best.change) {
			best = offer{len(s.side.nodes), d, total}
		}
		for v != none && s.side.has[v] {
			v = f.pop()
		}
	}
	return best
}

func (f *frontier) push(x strain) {
	f.heap = append(f.heap, x)
	i := len(f.heap) - 1
	for ; i > 0 && f.heap[(i-1)/2].cost < x.cost; i = (i - 1) / 2 {
		f.heap[i] = f.heap[(i-1)/2]
	}
	f.heap[i] = x
}

// pop removes and returns the node with the dearest arc, or none.
func (f *frontier) pop() int32 {
	n := len(f.heap) - 1
	if n < 0 {
		return none
	}
	top, x, i := f.heap[0].node, f.heap[n], 0
	for c := 1; c < n; i, c = c, 2*c+1 {
		if c+1 < n && f.heap[c+1].cost > f.heap[c].cost {
			c++
		}
		if f.heap[c].cost <= x.cost {
			break
		}
		f.heap[i] = f.heap[c]
	}
	f.heap[i] = x
	f.heap = f.heap[:n]
	return top
}
