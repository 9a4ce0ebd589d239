package lines

import "heur/internal/search/reduce"

// partition is a set of disjoint parts that edges join, as in Kruskal's algorithm.
type partition struct {
	graph     *reduce.Graph
	incidence [][]int
	part      []int
	members   [][]int
	used      []*edge
}

func newPartition(g *reduce.Graph, incidence [][]int) *partition {
	p := &partition{graph: g, incidence: incidence, part: make([]int, g.Nodes()), members: make([][]int, g.Nodes())}
	for v := range p.part {
		p.part[v], p.members[v] = v, []int{v}
	}
	if g.Mirrored {
		p.members[0] = nil
	}
	return p
}

// growTrees joins parts along the edges, in order, so long as each part stays an
// induced tree: one with no other arc between its nodes. A line move is exact on those.
func (p *partition) growTrees(edges []*edge) {
	for _, e := range edges {
		size := p.joinedSize(e)
		if size <= min(maxTreeNodes, maxTreeLanes/p.graph.Periods[e.From]) && p.onlyTie(e) {
			p.join(e)
		}
	}
}

// ends returns the parts at the edge's ends, the smaller first.
func (p *partition) ends(e *edge) (small, large int) {
	small, large = p.part[e.From], p.part[e.To]
	if len(p.members[small]) > len(p.members[large]) {
		return large, small
	}
	return small, large
}

func (p *partition) joinedSize(e *edge) int {
	small, large := p.ends(e)
	return len(p.members[small]) + len(p.members[large])
}

// onlyTie reports whether the edge is all that lies between two parts.
func (p *partition) onlyTie(e *edge) bool {
	small, large := p.ends(e)
	between := 0
	for _, v := range p.members[small] {
		for _, i := range p.incidence[v] {
			if p.part[p.graph.Arcs[i].Other(v)] == large {
				between++
			}
		}
	}
	return small != large && between == e.arcs
}

func (p *partition) join(e *edge) {
	small, large := p.ends(e)
	if small == large {
		return
	}
	for _, v := range p.members[small] {
		p.part[v] = large
	}
	p.members[large], p.members[small] = append(p.members[large], p.members[small]...), nil
	p.used = append(p.used, e)
}

func (p *partition) parts() [][]int {
	var parts [][]int
	for _, nodes := range p.members {
		if len(nodes) > 0 {
			parts = append(parts, nodes)
		}
	}
	return parts
}
