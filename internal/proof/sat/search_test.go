package sat

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/search/reduce"
	"heur/internal/testnet"
	"heur/internal/testnet/synth"
)

// plenty is more work than any test needs.
const plenty = 2000 * Slice

func decide(t rapid.TB, g *reduce.Graph, hint reduce.Times) (*Search, Outcome) {
	t.Helper()
	s, err := New(g, hint)
	if err != nil {
		t.Fatal(err)
	}
	outcome := s.Run(plenty)
	if outcome != Feasible && outcome != Infeasible {
		t.Fatalf("outcome %v", outcome)
	}
	if outcome == Feasible && (g.Cost(s.Times()).Violations > 0 || g.Mirrored && s.Times()[0] != 0) {
		t.Fatalf("%+v: times %v are not valid", g, s.Times())
	}
	return s, outcome
}

func enumerate(g *reduce.Graph) (valid reduce.Times) {
	for times := range testnet.Times(g) {
		if g.Cost(times).Violations == 0 {
			return times
		}
	}
	return nil
}

func TestSearchDecidesSmallNetworks(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		n := testnet.Small(testnet.All).Draw(t, "network")
		r := reduce.New(n)
		s, outcome := decide(t, r.Graph, nil)
		_, feasible := testnet.Optimum(n)
		if (outcome == Feasible && !r.Contradictory) != feasible || feasible && !testnet.Valid(n, r.Lift(s.Times())) {
			t.Fatalf("outcome %v, but feasible is %v", outcome, feasible)
		}
	})
}

func TestSearchAgreesWithEnumerationOnDenseGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		g := testnet.DenseGraph(random)
		hint := make(reduce.Times, g.Nodes())
		for v := 1; v < g.Nodes(); v++ {
			hint[v] = int32(random.IntN(g.Periods[v]))
		}
		s, outcome := decide(t, g, hint)
		valid := enumerate(g)
		if (outcome == Feasible) != (valid != nil) {
			t.Fatalf("%+v: outcome %v, but enumeration finds %v", g, outcome, valid)
		}
		if outcome == Infeasible {
			core := *g
			if core.Arcs = pick(g.Arcs, s.conflictingArcs()); enumerate(&core) != nil {
				t.Fatalf("%+v: the arcs %v do not conflict", g, s.conflictingArcs())
			}
		} else if s, _ := decide(t, g, valid); !slices.Equal(s.Times(), valid) {
			t.Fatalf("%+v: the valid hint %v became %v", g, valid, s.Times())
		}
	}
}

// track has trains that must all be a headway apart.
func track(trains, headway, period int) *reduce.Graph {
	g := &reduce.Graph{Period: period, Periods: slices.Repeat([]int{period}, trains)}
	for v := range trains {
		for w := range v {
			g.Arcs = append(g.Arcs, reduce.Arc{Tail: w, Head: v, Lower: headway, Span: period - 2*headway, Modulus: period})
		}
	}
	return g
}

func TestATrackHoldsAsManyTrainsAsFit(t *testing.T) {
	for _, period := range []int{60, 3600, 86_400} {
		if _, outcome := decide(t, track(6, period/6, period), nil); outcome != Feasible {
			t.Errorf("period %d: six trains do not fit", period)
		}
		if _, outcome := decide(t, track(6, period/5, period), nil); outcome != Infeasible {
			t.Errorf("period %d: six trains fit in the room for five", period)
		}
	}
}

func TestRepairMovesNoMoreThanItMust(t *testing.T) {
	s, _ := decide(t, track(4, 5, 60), reduce.Times{0, 20, 22, 40})
	if got := s.Times(); !slices.Equal(got, reduce.Times{0, 20, 25, 40}) && !slices.Equal(got, reduce.Times{0, 17, 22, 40}) {
		t.Errorf("times %v", got)
	}
}

func TestTooManyArcsAreDeclined(t *testing.T) {
	if _, err := New(track(1001, 1, 86_400), nil); err == nil || !strings.Contains(err.Error(), "500500 activities") {
		t.Errorf("got %v", err)
	}
}

func hidden(tb testing.TB, period int, seed uint64) *reduce.Graph {
	size := synth.Tight
	size.Period = period
	n, _, err := synth.Hidden(size, seed)
	if err != nil {
		tb.Fatal(err)
	}
	return reduce.New(n).Graph
}

func TestSearchFindsAHiddenTimetableHoweverTheWorkIsDivided(t *testing.T) {
	for _, g := range []*reduce.Graph{hidden(t, 60, 2), hidden(t, 86_400, 1)} {
		atOnce, outcome := decide(t, g, nil)
		sliced, _ := New(g, nil)
		for sliced.Run(1) == Undecided {
			continue
		}
		if outcome != Feasible || !slices.Equal(sliced.Times(), atOnce.Times()) {
			t.Errorf("period %d: outcome %v, or the times differ", g.Period, outcome)
		}
	}
}

func BenchmarkHiddenTimetable(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		decide(b, hidden(b, 60, seed), nil)
	}
}
