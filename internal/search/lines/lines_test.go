package lines

import (
	"math"
	"math/rand/v2"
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
						nodes = append(nodes, h.Node)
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

func TestGroupsGrowByTheSquareOfTheTies(t *testing.T) {
	s := Find(star())
	if want := []int{0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3}; !slices.Equal(s.LineOf, want) {
		t.Fatalf("the nodes' lines are %v", s.LineOf)
	}
	const draws = 10_000
	var counts [4]float64
	grower, rng := s.NewGrower(), rand.New(rand.NewPCG(1, 1))
	for range draws {
		counts[grower.Grow(0, 2, rng)[1]]++
	}
	for line, count := range counts {
		if want := float64(line*line) / 14; math.Abs(count/draws-want) > 0.02 {
			t.Errorf("line %d joins with a share of %.3f, want %.3f", line, count/draws, want)
		}
	}
}
