package lines

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/search/reduce"
	"heur/internal/testnet"
)

func TestEveryCoverHasEachNodeOfItsLineOnce(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		s := Find(reduce.New(testnet.Small(testnet.All).Draw(t, "network")).Graph)
		for index, line := range s.Lines {
			for _, cover := range line.Covers {
				var nodes []int
				for _, tree := range cover {
					nodes = append(nodes, tree.Root)
					for _, b := range tree.Branches {
						nodes = append(nodes, b.To)
					}
					for _, h := range tree.Hidden {
						nodes = append(nodes, int(h.Node))
					}
				}
				if slices.Sort(nodes); !slices.Equal(nodes, slices.Sorted(slices.Values(line.Nodes))) || s.LineOf[nodes[0]] != index {
					t.Fatalf("a cover of %v has %v", line.Nodes, nodes)
				}
			}
		}
	})
}

// star returns four lines of three nodes. The middle of the first has changes to the others, of weights 1, 2 and 3.
func star() *reduce.Graph {
	g := &reduce.Graph{Period: 60, Periods: slices.Repeat([]int{60}, 12)}
	for line := range 4 {
		for v := 3 * line; v < 3*line+2; v++ {
			g.Arcs = append(g.Arcs, reduce.Arc{Tail: v, Head: v + 1, Lower: 5, Span: 3, Modulus: 60, Weight: 100})
		}
		if line > 0 {
			g.Arcs = append(g.Arcs, reduce.Arc{Tail: 1, Head: 3*line + 1, Span: 59, Modulus: 60, Weight: int64(line)})
		}
	}
	return g
}

func TestTiesAreListedStrongestFirst(t *testing.T) {
	s := Find(star())
	if want := []int{0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3}; !slices.Equal(s.LineOf, want) {
		t.Fatalf("the nodes' lines are %v", s.LineOf)
	}
	if want := []Tie{{3, 1}, {2, 2.0 / 3}, {1, 1.0 / 3}}; s.Unit != 3 || !slices.Equal(s.Lines[0].Ties, want) {
		t.Errorf("the unit is %v, and the first line's ties are %v", s.Unit, s.Lines[0].Ties)
	}
}
