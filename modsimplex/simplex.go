package modsimplex

import (
	"context"
	"math/rand/v2"

	"heur/internal/search/reduce"
	"heur/internal/search/shift"
)

// simplex takes timetables of one graph down to a local optimum, in exact
// arithmetic. It keeps its basis from call to call, so it is quickest on a timetable
// like the last one, and its choice among equal optima depends on earlier calls.
type simplex struct {
	*adjacency
	pull []int64 // what each node alone gains by being one unit later
	// cuts counts this call's moves, other than those of optimise.
	cuts int

	// The timetable in hand.
	times reduce.Times
	// room says for each side of each arc how much later it can be before the arc
	// reaches a bound. At the tail that is the slack.
	room []int32

	basis forest
	// circulation is the part of each arc's weight that the forces do not carry.
	// As much of it enters a set of nodes as leaves it.
	circulation []int64

	side     nodeSet // the moving side of the cut in hand
	row      *shift.Row
	tree     *tree
	tight    []int32 // arcs
	frontier frontier
	residual residual
	meter    meter

	roots, scratch []int32
}

func newSimplex(g *reduce.Graph) *simplex {
	n, adjacency := g.Nodes(), newAdjacency(g)
	s := &simplex{
		adjacency: adjacency, pull: make([]int64, n), room: make([]int32, 2*len(g.Arcs)),
		basis: newForest(n), circulation: make([]int64, len(g.Arcs)),
		side: newNodeSet(n), row: shift.NewRow(g.Period), tree: newTree(adjacency), residual: newResidual(g),
	}
	for _, a := range g.Arcs {
		s.pull[a.Tail] += a.Weight
		s.pull[a.Head] -= a.Weight
	}
	return s
}

// polish makes the moves that gain most for their time: it optimises t for its
// modulo parameters, and takes the connections that it misses by one unit. Under
// symmetry neither is a flow problem, and one tree's exchanges stand in for them.
// No arc becomes violated that was not. If ctx ends, t is the best so far.
func (s *simplex) polish(ctx context.Context, t reduce.Times, rng *rand.Rand) {
	s.begin(ctx, t)
	if s.graph.Mirrored {
		s.exchange(rng)
		return
	}
	s.optimise()
	s.minimumCuts(1, rng)
	if s.cuts > 0 {
		s.optimise()
	}
}

// improve is polish for as long as a round of cuts finds something better: minimum
// cuts for one unit, the fundamental cuts of a spanning tree, cuts grown from arcs,
// the single nodes, and when all those fail, minimum cuts for a longer shift. Most
// are random, so another call may find more.
func (s *simplex) improve(ctx context.Context, t reduce.Times, rng *rand.Rand) {
	s.begin(ctx, t)
	exchange := func() { s.exchange(rng) }
	round := []func(){func() { s.minimumCuts(1, rng) }, exchange, func() { s.grownCuts(rng) }, s.singleNodeCuts}
	lastResort := func() { s.minimumCuts(s.promisingShift(rng), rng) }
	if s.graph.Mirrored { // the other cuts rest on the forces of a flow
		round, lastResort = []func(){exchange, exchange, s.singleNodeCuts}, exchange
	}
	for step, idle := 0, 0; idle <= len(round) && !s.meter.stopped; step++ {
		if idle == 0 && !s.graph.Mirrored {
			s.optimise()
		}
		before := s.cuts
		if idle < len(round) {
			round[step%len(round)]()
		} else {
			lastResort()
		}
		idle++
		if s.cuts > before {
			idle = 0
		}
	}
}

func (s *simplex) begin(ctx context.Context, t reduce.Times) {
	s.times, s.meter, s.cuts = t, newMeter(ctx), 0
	for i := range s.graph.Arcs {
		s.measure(i)
	}
}

// measure brings an arc's room up to date with the times.
func (s *simplex) measure(arc int) {
	a := &s.graph.Arcs[arc]
	slack, upper := a.Slack(s.times), a.Span
	if slack > upper {
		upper = a.Modulus - 1
	}
	s.room[2*arc], s.room[2*arc+1] = int32(slack), int32(upper-slack)
}

func (s *simplex) slack(arc int) int { return int(s.room[2*arc]) }

// nodeSet is a set of nodes that remembers the order in which they came.
type nodeSet struct {
	nodes []int32
	has   []bool
}

func newNodeSet(n int) nodeSet { return nodeSet{has: make([]bool, n)} }

func (s *nodeSet) add(v int32) { s.nodes, s.has[v] = append(s.nodes, v), true }

// truncate keeps the first n nodes.
func (s *nodeSet) truncate(n int) {
	for _, v := range s.nodes[n:] {
		s.has[v] = false
	}
	s.nodes = s.nodes[:n]
}

// meter looks at a context whenever a certain amount of work is done.
type meter struct {
	ctx     context.Context
	work    int
	stopped bool
}

func newMeter(ctx context.Context) meter { return meter{ctx: ctx, stopped: ctx.Err() != nil} }

// spend records work, in visits to a node or an arc.
func (m *meter) spend(work int) {
	const interval = 1 << 12
	m.work += work
	if m.work >= interval {
		m.work, m.stopped = 0, m.ctx.Err() != nil
	}
}
