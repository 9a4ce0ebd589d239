// Package modsimplex is the modulo network simplex of Nachtigall and Opitz,
// "Solving Periodic Timetable Optimisation Problems by Modulo Simplex
// Calculations" (2008), with the single-node and multi-node cuts of Goerigk and
// Schöbel, "Improving the modulo simplex algorithm for large-scale periodic
// timetabling" (2013).
//
// Every move shifts one side of a cut. [Simplex.Polish] makes those that let no
// slack wrap round, and [Simplex.Improve] the others too.
package modsimplex

import (
	"context"
	"errors"
	"math/rand/v2"

	"heur/internal/search/reduce"
	"heur/internal/search/shift"
)

// Simplex improves timetables of one graph. It is not safe for concurrent use.
// It keeps its spanning tree from call to call, so it is quickest on a timetable
// like the last one, and its choice among equal optima depends on earlier calls.
type Simplex struct {
	// Moves counts the work of all calls so far.
	Moves Moves

	graph *reduce.Graph
	first []int32 // the ends at node v are ends[first[v]:first[v+1]]
	ends  []end
	pull  []int64 // what each node alone gains by being one unit later
	// mostWraps is the most times that a slack wraps round in a period.
	mostWraps int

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
	tree     cutTree
	frontier frontier
	residual residual
	meter    meter

	roots, scratch []int32
}

// Moves has a tally for each kind of move.
type Moves struct {
	// Pivot succeeds if it is not degenerate.
	Pivot, Exchange, SingleNode, Grown, Minimum Tally
}

// Tally counts the cuts that were sought, and those that improved the timetable.
type Tally struct{ Tries, Successes int64 }

// half names one side of an arc: twice its index at the tail, and one more at the head.
type half int32

func (h half) arc() int       { return int(h >> 1) }
func (h half) isHead() bool   { return h&1 == 1 }
func (h half) opposite() half { return h ^ 1 }

// sign is the change in the slack when this side is one unit later.
func (h half) sign() int { return 2*int(h&1) - 1 }

// end is an arc as one of its nodes sees it.
type end struct {
	half  half
	other int32
}

// Supports returns an error if the simplex cannot work on g.
func Supports(g *reduce.Graph) error {
	if g.Mirrored {
		return errors.New("the modulo simplex shifts events in one direction at a time, so it cannot keep a timetable symmetric")
	}
	return nil
}

// New prepares for a graph that passes [Supports].
func New(g *reduce.Graph) *Simplex {
	n := g.Nodes()
	s := &Simplex{
		graph: g, first: make([]int32, n+1), ends: make([]end, 0, 2*len(g.Arcs)), pull: make([]int64, n),
		room: make([]int32, 2*len(g.Arcs)), basis: newForest(n), side: newNodeSet(n), row: shift.NewRow(g.Period),
		tree: newCutTree(g), residual: newResidual(g), circulation: make([]int64, len(g.Arcs)),
	}
	for v, arcs := range g.Incidence() {
		for _, i := range arcs {
			a := &g.Arcs[i]
			s.mostWraps = max(s.mostWraps, g.Period/a.Modulus)
			if a.Tail == v {
				s.ends, s.pull[v] = append(s.ends, end{half(2 * i), int32(a.Head)}), s.pull[v]+a.Weight
			} else {
				s.ends, s.pull[v] = append(s.ends, end{half(2*i + 1), int32(a.Tail)}), s.pull[v]-a.Weight
			}
		}
		s.first[v+1] = int32(len(s.ends))
	}
	return s
}

// Polish changes t to the best timetable with the same modulo parameters. An arc
// that t violates counts as having no upper bound. If ctx ends, t is the best so far.
func (s *Simplex) Polish(ctx context.Context, t reduce.Times) {
	s.begin(ctx, t)
	s.optimise()
}

// Improve changes t until it is polished and a whole round of cuts finds nothing
// better: minimum cuts for two shifts, the fundamental cuts of a spanning tree,
// cuts grown from arcs, and the single nodes. All but the last are random, so
// another call may find more. No arc becomes violated that was not. If ctx ends,
// t is the best so far.
func (s *Simplex) Improve(ctx context.Context, t reduce.Times, rng *rand.Rand) {
	s.begin(ctx, t)
	round := []func(){
		func() { s.minimumCuts(1, rng) },
		func() { s.exchange(rng) },
		func() { s.minimumCuts(s.promisingShift(rng), rng) },
		func() { s.grownCuts(rng) },
		s.singleNodeCuts,
	}
	for step, idle := 0, 0; idle < len(round) && !s.meter.stopped; step++ {
		if idle == 0 {
			s.optimise()
			s.circulate()
		}
		before := s.Moves.cuts()
		round[step%len(round)]()
		if idle++; s.Moves.cuts() > before {
			idle = 0
		}
	}
}

func (m *Moves) cuts() int64 {
	return m.Exchange.Successes + m.SingleNode.Successes + m.Grown.Successes + m.Minimum.Successes
}

func (s *Simplex) begin(ctx context.Context, t reduce.Times) {
	s.times, s.meter = t, meter{ctx: ctx, stopped: ctx.Err() != nil}
	for i := range s.graph.Arcs {
		s.measure(i)
	}
}

// measure brings an arc's room up to date with the times.
func (s *Simplex) measure(arc int) {
	a := &s.graph.Arcs[arc]
	slack, upper := a.Slack(s.times), a.Span
	if slack > upper {
		upper = a.Modulus - 1
	}
	s.room[2*arc], s.room[2*arc+1] = int32(slack), int32(upper-slack)
}

func (s *Simplex) slack(arc int) int { return int(s.room[2*arc]) }

func (s *Simplex) at(v int32) []end { return s.ends[s.first[v]:s.first[v+1]] }

func (s *Simplex) node(h half) int32 {
	a := &s.graph.Arcs[h.arc()]
	if h.isHead() {
		return int32(a.Head)
	}
	return int32(a.Tail)
}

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

// spend records work, in visits to a node or an arc.
func (m *meter) spend(work int) {
	const interval = 1 << 12
	if m.work += work; m.work >= interval {
		m.work, m.stopped = 0, m.ctx.Err() != nil
	}
}
