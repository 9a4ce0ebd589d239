package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/search/reduce"
)

// changes returns an annealer for some lines, with changes given as tail, head and weight.
func changes(lines int, arcs ...[3]int) *Annealer {
	g := &reduce.Graph{Period: 60, Periods: slices.Repeat([]int{60}, 3*lines)}
	for v := range g.Nodes() { // the changes leave the middle of three nodes, so that they continue no line
		if v%3 < 2 {
			g.Arcs = append(g.Arcs, reduce.Arc{Tail: v, Head: v + 1, Span: 1, Modulus: 60, Weight: 1000})
		}
	}
	for _, a := range arcs {
		g.Arcs = append(g.Arcs, reduce.Arc{Tail: 3*a[0] + 1, Head: 3*a[1] + 1, Span: 59, Modulus: 60, Weight: int64(a[2])})
	}
	return New(g, rand.New(rand.NewPCG(1, 0)))
}

func TestALineThatHasNoOtherTieFollowsMostOften(t *testing.T) {
	a := changes(4, [3]int{0, 1, 10}, [3]int{0, 2, 10}, [3]int{2, 3, 10})
	var counts [4]int
	for _, b := range a.lines[0].bonds {
		counts[b.line]++
	}
	if want := [4]int{0, 26, 6, 0}; counts != want { // 1 to a quarter
		t.Errorf("the first line's bonds lead to %v, want %v", counts, want)
	}
}

func TestAGroupToShiftGrowsAlongTightArcsOnly(t *testing.T) {
	a := changes(2, [3]int{0, 1, 10})
	for slack := range int32(60) {
		a.Load(reduce.Times{0, 0, 0, slack, slack, slack})
		if joined, tight := len(a.grow(0, 2, true)) == 2, slack <= 7 || slack >= 56; joined != tight {
			t.Errorf("at a slack of %d the lines are joined: %v", slack, joined)
		}
		if len(a.grow(0, 2, false)) != 2 {
			t.Errorf("at a slack of %d a region stays one line", slack)
		}
	}
}

func TestAFlatMovePrefersTwoLightChangesToAHeavyOne(t *testing.T) {
	a := changes(4, [3]int{1, 0, 21}, [3]int{2, 0, 10}, [3]int{3, 0, 10})
	for flat, want := range map[bool]int32{false: 0, true: 30} {
		a.Load(reduce.Times{9, 9, 9, 0, 0, 0, 30, 30, 30, 30, 30, 30})
		a.set(Stage{Penalty: Strict, Flat: flat})
		a.retime(0)
		if got := a.Times()[1]; got != want {
			t.Errorf("flat is %v, and the line leaves at %d, want %d", flat, got, want)
		}
	}
}
