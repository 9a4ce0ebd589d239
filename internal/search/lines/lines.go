// Package lines finds the structure that the search moves by. A transport
// network is a number of lines, held together inside by stiff activities and
// tied to each other by changes and headways; the input does not say which is which.
package lines

import (
	"math/rand/v2"
	"slices"

	"heur/internal/search/reduce"
)

// Line is a set of nodes, all of one period, that shifts as a whole.
type Line struct {
	Nodes []int
	// Covers are partitions of the nodes into trees. A line that is a tree has
	// one cover. Any other has several, since each holds some stiff arcs still.
	Covers [][]Tree
	// Ties lead to the lines with which it shares arcs, the strongest first.
	Ties []Tie
	// Strength is the sum of theirs.
	Strength float64
}

// Structure is a graph's division into lines.
type Structure struct {
	Lines []Line
	// LineOf gives each node's line, and len(Lines) for the zero of a mirrored graph.
	LineOf []int
	// Unit is the natural scale of temperature: what it costs an average line to
	// lengthen all its ties to other lines by a sixtieth of their range.
	Unit float64
	// Incidence lists the arcs at each node.
	Incidence [][]int
}

const (
	// maxTreeNodes and maxTreeLanes bound the rounding errors and the memory of a line move.
	maxTreeNodes = 512
	maxTreeLanes = 4 << 20
	// minLines keeps stiff arcs between trees from merging everything into a few lines.
	minLines = 8
	// covers is the number of covers of a line that is not a tree.
	covers = 3
)

// Find divides the graph into lines. The result depends on the graph alone.
func Find(g *reduce.Graph) *Structure {
	incidence := g.Incidence()
	edges := stiffEdges(g, incidence)
	first := newPartition(g, incidence)
	first.growTrees(edges)

	lines := newPartition(g, incidence)
	for _, e := range first.used {
		lines.join(e)
	}
	for _, e := range edges {
		if e.narrow && lines.joinedSize(e) <= g.Nodes()/minLines {
			lines.join(e)
		}
	}
	s := &Structure{LineOf: make([]int, g.Nodes()), Incidence: incidence}
	for _, nodes := range lines.parts() {
		for _, v := range nodes {
			s.LineOf[v] = len(s.Lines)
		}
		s.Lines = append(s.Lines, Line{Nodes: nodes})
	}
	if g.Mirrored {
		s.LineOf[0] = len(s.Lines)
	}

	s.addCover(first)
	edges = slices.DeleteFunc(edges, func(e *edge) bool {
		line := s.LineOf[e.From]
		return line != s.LineOf[e.To] || s.Lines[line].isTree()
	})
	rng := rand.New(rand.NewPCG(1, 1))
	for k := 1; k < covers && len(edges) > 0; k++ {
		rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
		slices.SortStableFunc(edges, func(e, f *edge) int { return e.rank - f.rank })
		other := newPartition(g, incidence)
		other.growTrees(edges)
		s.addCover(other)
	}
	s.Unit = s.unit(g)
	s.measureTies(g)
	return s
}

func (l *Line) isTree() bool { return len(l.Covers) > 0 && len(l.Covers[0]) == 1 }

// addCover gives the partition's trees to each line that is not yet known to be a tree.
func (s *Structure) addCover(p *partition) {
	parts := make([][][]int, len(s.Lines))
	for _, nodes := range p.parts() {
		line := s.LineOf[nodes[0]]
		parts[line] = append(parts[line], nodes)
	}
	f := newForest(p)
	for i := range s.Lines {
		line := &s.Lines[i]
		if line.isTree() {
			continue
		}
		var cover []Tree
		for _, nodes := range parts[i] {
			cover = append(cover, f.tree(nodes, len(line.Covers) == 0 && len(parts[i]) == 1))
		}
		line.Covers = append(line.Covers, cover)
	}
}
