package exact

import (
	"slices"

	"heur/internal/search/reduce"
)

const (
	// maxDegree is the most neighbours for which a table can be within the budget, at period 2.
	maxDegree = 23
	// rivals is how many nodes of least degree are compared by their fill.
	rivals = 16
)

// minimumDegree eliminates a node with the fewest neighbours, and of those one
// that joins the fewest new pairs, until none is left or the tables are certain
// to be too large. It returns the nodes, and the neighbours that each had then.
func minimumDegree(g *reduce.Graph) (order []int, scopes [][]int) {
	e := newEliminationGraph(g)
	for cells := 0.0; cells <= maxCells; {
		v, found := e.next()
		if !found {
			break
		}
		order, scopes = append(order, v), append(scopes, e.neighbours[v])
		size := 1.0
		for _, w := range e.neighbours[v] {
			size *= float64(g.Periods[w])
		}
		cells += size / float64(g.Period)
		e.remove(v)
	}
	return order, scopes
}

// eliminationGraph joins the nodes that share a table.
type eliminationGraph struct {
	neighbours [][]int // in ascending order
	removed    []bool
	// byDegree lists the nodes under each degree that they have had.
	byDegree [maxDegree + 1][]int
}

func newEliminationGraph(g *reduce.Graph) *eliminationGraph {
	e := &eliminationGraph{neighbours: make([][]int, g.Nodes()), removed: make([]bool, g.Nodes())}
	for i := range g.Arcs {
		v, w := movingEnds(g, &g.Arcs[i])
		e.join(v, w)
		e.join(w, v)
	}
	for v := range e.neighbours {
		e.list(v)
	}
	return e
}

func (e *eliminationGraph) join(v, w int) {
	if i, joined := slices.BinarySearch(e.neighbours[v], w); !joined && v != w {
		e.neighbours[v] = slices.Insert(e.neighbours[v], i, w)
	}
}

func (e *eliminationGraph) list(v int) {
	if degree := len(e.neighbours[v]); degree <= maxDegree {
		e.byDegree[degree] = append(e.byDegree[degree], v)
	}
}

func (e *eliminationGraph) next() (best int, found bool) {
	for degree := range e.byDegree {
		nodes, compared, least := e.byDegree[degree], 0, 0
		for i := len(nodes) - 1; i >= 0 && compared < rivals; i-- {
			v := nodes[i]
			if e.removed[v] || len(e.neighbours[v]) != degree {
				nodes = slices.Delete(nodes, i, i+1)
				continue
			}
			if fill := e.fill(v); !found || fill < least {
				best, least, found = v, fill, true
			}
			if compared++; degree <= 2 { // such a node is never a worse choice than another
				break
			}
		}
		if e.byDegree[degree] = nodes; found {
			break
		}
	}
	return best, found
}

// fill counts the pairs of v's neighbours that are not yet joined.
func (e *eliminationGraph) fill(v int) (pairs int) {
	for i, u := range e.neighbours[v] {
		for _, w := range e.neighbours[v][:i] {
			if _, joined := slices.BinarySearch(e.neighbours[u], w); !joined {
				pairs++
			}
		}
	}
	return pairs
}

func (e *eliminationGraph) remove(v int) {
	e.removed[v] = true
	for _, u := range e.neighbours[v] {
		i, _ := slices.BinarySearch(e.neighbours[u], v)
		e.neighbours[u] = slices.Delete(e.neighbours[u], i, i+1)
		for _, w := range e.neighbours[v] {
			e.join(u, w)
		}
		e.list(u)
	}
}
