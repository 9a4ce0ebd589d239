package modsimplex

import (
	"math/rand/v2"

	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// grownCuts grows a cut from each violated arc, and from random arcs that would gain by wrapping round.
func (s *simplex) grownCuts(rng *rand.Rand) {
	g := s.graph
	total := 0.0
	for i := range g.Arcs {
		total += s.promise(i)
	}
	seeds := float64(tuning.LeastGrownCuts + g.Nodes()/tuning.NodesPerGrownCut)
	for i := 0; i < len(g.Arcs) && !s.meter.stopped; i++ {
		a, slack := &g.Arcs[i], s.slack(i)
		d := a.Modulus - slack
		if slack <= a.Span {
			if promise := s.promise(i); promise == 0 || rng.Float64()*total >= seeds*promise {
				continue
			}
		} else if rng.IntN(a.Modulus-a.Span) < d { // the nearer bound is the likelier
			d = a.Span - slack
		}
		h := half(2*i + rng.IntN(2))
		s.accept(s.grow(s.node(h), s.node(h.opposite()), h.sign()*d))
	}
}

// promise is high for a heavy arc that just misses its wrap-around.
func (s *simplex) promise(arc int) float64 {
	a, slack := &s.graph.Arcs[arc], s.slack(arc)
	if 2*slack < a.Modulus {
		return 0
	}
	miss := float64(a.Modulus-slack) / float64(a.Modulus)
	return float64(a.Weight) * float64(slack) / (miss + tuning.NearMiss)
}

// promisingShift draws a shift that wraps a promising arc round.
func (s *simplex) promisingShift(rng *rand.Rand) int {
	d, total := 1, 0.0
	for i := range s.graph.Arcs {
		if promise := s.promise(i); promise > 0 {
			total += promise
			if rng.Float64()*total < promise {
				d = s.graph.Arcs[i].Modulus - s.slack(i)
			}
		}
	}
	return d
}

// grow builds a side for the shift d from the node v, always across the arc with
// the highest reduced cost, and never to the node fixed. It returns the best stage.
func (s *simplex) grow(v, fixed int32, d int) (best offer) {
	s.side.truncate(0)
	s.frontier.heap = s.frontier.heap[:0]
	var total reduce.Cost
	for v != none && len(s.side.nodes) < tuning.LargestGrownCut {
		s.side.add(v)
		s.meter.spend(len(s.at(v)))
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
			switch cost := s.reducedCost(e.half, d); {
			case e.other == fixed && cost == forbidden:
				return best
			case e.other != fixed && cost > 0:
				s.frontier.push(strain{cost, e.other})
			}
		}
		if total.Less(best.change) {
			best = offer{len(s.side.nodes), d, total}
		}
		for v != none && s.side.has[v] {
			v = s.frontier.pop()
		}
	}
	return best
}

// frontier holds the neighbours of a growing side. Unlike container/heap it does not allocate.
type frontier struct{ heap []strain }

// strain is the reduced cost of an arc from the side to a node.
type strain struct {
	cost int64
	node int32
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
