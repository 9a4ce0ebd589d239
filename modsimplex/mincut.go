package modsimplex

import (
	"math/rand/v2"

	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// residual is the flow network of one shift. The capacity of an arc's side is
// its reduced cost, if that is positive.
type residual struct {
	capacity []int64
	gains    []half  // the sides with a negative reduced cost
	sink     nodeSet // the nodes that reach the sink; those that the source reaches are the side
	via      []half  // the step by which the search came to each node, along the flow
	path     []half
	visits   int
}

func newResidual(g *reduce.Graph) residual {
	return residual{capacity: make([]int64, 2*len(g.Arcs)), sink: newNodeSet(g.Nodes()), via: make([]half, g.Nodes())}
}

// minimumCuts looks for sides of any size and shape that gain by the shift d.
//
// The best side would be a minimum cut, but for the arcs that gain, mostly by
// wrapping round. Their gains are taken up one by one in random order, each as a
// flow from the end that moves to the end that stays. If a flow does not get
// through, the cut that stops it costs less than the gains across it.
func (s *simplex) minimumCuts(d int, rng *rand.Rand) {
	r := &s.residual
	r.gains, r.visits = r.gains[:0], 0
	for h := range half(len(r.capacity)) {
		cost := s.reducedCost(h, d)
		r.capacity[h] = max(cost, 0)
		if cost < 0 {
			r.gains = append(r.gains, h)
		}
	}
	s.meter.spend(len(r.capacity))
	rng.Shuffle(len(r.gains), func(i, j int) { r.gains[i], r.gains[j] = r.gains[j], r.gains[i] })
	for _, h := range r.gains {
		gain := -s.reducedCost(h, d)
		if gain <= 0 { // an earlier cut has taken it
			continue
		}
		r.capacity[h.opposite()] = max(r.capacity[h.opposite()]-gain, 0)
		for gain > 0 {
			if s.meter.stopped || r.visits > tuning.RoutingBudget*s.graph.Nodes() {
				return
			}
			if !s.findPath(s.node(h), s.node(h.opposite())) {
				s.takeCut(d)
				break
			}
			gain -= r.augment(gain)
		}
	}
}

// takeCut moves the side by its best shift, and renews the capacities across it.
// The flows are stale after a move, so they only propose: the row decides.
func (s *simplex) takeCut(d int) {
	s.scratch = append(s.scratch[:0], s.side.nodes...)
	s.clearCut()
	if !s.includeAll(s.scratch) {
		return
	}
	s.accept(s.price(offer{}))
	for e := range s.boundary {
		s.residual.capacity[e.half] = max(s.reducedCost(e.half, d), 0)
		s.residual.capacity[e.half.opposite()] = max(s.reducedCost(e.half.opposite(), d), 0)
	}
}

// findPath searches for a path with capacity, from both ends at once. If there
// is none, it leaves one side of a cut that has no capacity as the side.
func (s *simplex) findPath(source, sink int32) bool {
	r := &s.residual
	s.side.truncate(0)
	r.sink.truncate(0)
	s.side.add(source)
	r.sink.add(sink)
	bridge := half(none)
	for i, j := 0, 0; bridge == none; r.visits++ {
		s.meter.spend(1)
		switch forward, backward := len(s.side.nodes)-i, len(r.sink.nodes)-j; {
		case forward == 0:
			return false
		case backward == 0:
			s.side, r.sink = r.sink, s.side
			return false
		case forward <= backward:
			bridge, i = r.reach(s.at(s.side.nodes[i]), 0, &s.side, &r.sink), i+1
		default:
			bridge, j = r.reach(s.at(r.sink.nodes[j]), 1, &r.sink, &s.side), j+1
		}
	}
	r.path = append(r.path[:0], bridge)
	for v := s.node(bridge); v != source; v = s.node(r.via[v]) {
		r.path = append(r.path, r.via[v])
	}
	for v := s.node(bridge.opposite()); v != sink; v = s.node(r.via[v].opposite()) {
		r.path = append(r.path, r.via[v])
	}
	return true
}

// reach extends a search over one node's arcs, against them if backward is 1.
// It returns the step on which it meets the other search, or none.
func (r *residual) reach(ends []end, backward half, own, other *nodeSet) half {
	for _, e := range ends {
		if h := e.half ^ backward; r.capacity[h] > 0 && !own.has[e.other] {
			if other.has[e.other] {
				return h
			}
			own.add(e.other)
			r.via[e.other] = h
		}
	}
	return none
}

// augment sends as much of amount along the path as fits, and returns that.
func (r *residual) augment(amount int64) int64 {
	for _, h := range r.path {
		amount = min(amount, r.capacity[h])
	}
	for _, h := range r.path {
		r.capacity[h] -= amount
		r.capacity[h.opposite()] += amount
	}
	return amount
}
