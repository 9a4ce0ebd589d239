package modsimplex

import "heur/internal/search/reduce"

// adjacency lists the arcs at each node of a graph. A loop is listed once.
type adjacency struct {
	graph *reduce.Graph
	first []int32 // the ends at node v are ends[first[v]:first[v+1]]
	ends  []end
	// firstFree is the first node that may move: 1 if node 0 is the clock's zero.
	firstFree int32
	// mostWraps is the most times that a slack wraps round in a period.
	mostWraps int
}

// half names one side of an arc: twice its index at the tail, and one more at the head.
type half int32

func (h half) arc() int       { return int(h >> 1) }
func (h half) isHead() bool   { return h&1 == 1 }
func (h half) opposite() half { return h ^ 1 }

// sign is the change in a difference's slack when this side is one unit later.
func (h half) sign() int { return 2*int(h&1) - 1 }

// end is an arc as one of its nodes sees it.
type end struct {
	half  half
	other int32
	// rate and otherRate are the factors of the two nodes' times in the slack. A loop has it all in rate.
	rate, otherRate int8
}

func newAdjacency(g *reduce.Graph) *adjacency {
	n := &adjacency{graph: g, first: make([]int32, g.Nodes()+1), ends: make([]end, 0, 2*len(g.Arcs))}
	if g.Mirrored {
		n.firstFree = 1
	}
	for v, arcs := range g.Incidence() {
		for _, i := range arcs {
			a := &g.Arcs[i]
			n.mostWraps = max(n.mostWraps, g.Period/a.Modulus)
			tail, head := a.Form.Signs()
			switch a.Tail {
			case a.Head:
				n.ends = append(n.ends, end{half(2 * i), int32(v), int8(tail + head), 0})
			case v:
				n.ends = append(n.ends, end{half(2 * i), int32(a.Head), int8(tail), int8(head)})
			default:
				n.ends = append(n.ends, end{half(2*i + 1), int32(a.Tail), int8(head), int8(tail)})
			}
		}
		n.first[v+1] = int32(len(n.ends))
	}
	return n
}

func (n *adjacency) nodes() int32 { return int32(n.graph.Nodes()) }

func (n *adjacency) at(v int32) []end { return n.ends[n.first[v]:n.first[v+1]] }

func (n *adjacency) node(h half) int32 {
	a := &n.graph.Arcs[h.arc()]
	if h.isHead() {
		return int32(a.Head)
	}
	return int32(a.Tail)
}

// narrow reports whether an arc rules out about half its modulus, or more.
func narrow(a *reduce.Arc) bool { return 2*a.Span < a.Modulus }
