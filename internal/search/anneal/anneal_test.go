package anneal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/cyclic"
	"heur/internal/search/lines"
	"heur/internal/search/reduce"
	"heur/internal/testnet"
)

// settled returns an annealer on a small random graph, without noise, in which each line has moved once.
func settled(t *rapid.T) *Annealer {
	g := reduce.New(testnet.Small(testnet.All).Draw(t, "network")).Graph
	if len(g.Arcs) == 0 {
		t.Skip()
	}
	a := New(g, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)))
	if len(a.lines) == 0 {
		t.Skip()
	}
	a.Randomise()
	a.retimeLines(t.Context(), a.all)
	return a
}

func nodesOf(tree lines.Tree) []int {
	nodes := []int{tree.Root}
	for _, b := range tree.Branches {
		nodes = append(nodes, b.To)
	}
	for _, h := range tree.Hidden {
		nodes = append(nodes, int(h.Node))
	}
	return nodes
}

// checkBest fails if a valid timetable among the candidates beats the annealer's.
func checkBest(t *rapid.T, a *Annealer, candidate func(reduce.Times) bool) {
	got := a.graph.Cost(a.Times())
	for times := range testnet.Times(a.graph) {
		if cost := a.graph.Cost(times); cost.Violations == 0 && cost.Less(got) && candidate(times) {
			t.Fatalf("moved to %v at %+v, but %v costs %+v", a.Times(), got, times, cost)
		}
	}
}

func TestTreeMoveIsExact(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		a := settled(t)
		for i := range a.lines {
			for c, cover := range a.lines[i].covers {
				for k := range cover {
					before, free := a.Times(), nodesOf(a.Lines[i].Covers[c][k])
					a.retimeTree(&cover[k])
					a.reflect(&a.lines[i])
					checkBest(t, a, func(times reduce.Times) bool {
						for _, v := range free {
							before[v] = times[v]
						}
						return slices.Equal(before, times)
					})
				}
			}
		}
	})
}

func TestShiftIsExact(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		a := settled(t)
		before, group := a.Times(), a.Grow(rapid.IntRange(1, 3).Draw(t, "size"))
		var shifted []reduce.Times
		for shift := range int32(a.graph.Period) {
			times := slices.Clone(before)
			for _, l := range group {
				for _, v := range a.Lines[l].Nodes {
					times[v] = (times[v] + shift) % a.lines[l].period
				}
			}
			shifted = append(shifted, times)
		}
		a.shift(group)
		checkBest(t, a, func(times reduce.Times) bool {
			return slices.ContainsFunc(shifted, func(s reduce.Times) bool { return slices.Equal(s, times) })
		})
	})
}

// chain is a line of two branches, with wide spans and a long period, whose nodes are tied to a fourth.
func chain(rng *rand.Rand, period int) *reduce.Graph {
	g := &reduce.Graph{Period: period, Periods: slices.Repeat([]int{period}, 4)}
	add := func(a, b, span int, weight int64) {
		if rng.IntN(2) == 0 {
			a, b = b, a
		}
		g.Arcs = append(g.Arcs, reduce.Arc{Tail: a, Head: b, Lower: rng.IntN(period), Span: span, Modulus: period, Weight: weight})
	}
	add(0, 1, 1+rng.IntN(period/2-1), rng.Int64N(4))
	add(1, 2, 1+rng.IntN(period/2-1), rng.Int64N(4))
	for _, v := range []int{0, 2, 2 - rng.IntN(2)} {
		add(v, 3, period-1-rng.IntN(5), rng.Int64N(4))
	}
	return g
}

func TestWideBranchesAreExact(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := chain(rng, 100+rng.IntN(100))
		a := New(g, rng)
		a.Randomise()
		a.retime(a.LineOf[0])
		times, best := a.Times(), reduce.Cost{Violations: math.MaxInt}
		got := g.Cost(times)
		for first := range g.Period {
			for i := range g.Arcs[0].Span + 1 {
				for j := range g.Arcs[1].Span + 1 {
					times[1] = int32(first)
					place(times, g.Arcs[0], 0, i)
					place(times, g.Arcs[1], 2, j)
					if cost := g.Cost(times); cost.Less(best) {
						best = cost
					}
				}
			}
		}
		if got != best {
			t.Errorf("seed %d: the move costs %+v, the best %+v", seed, got, best)
		}
	}
}

// place sets the time of v, an end of the arc, so that the arc has the slack.
func place(times reduce.Times, a reduce.Arc, v, slack int) {
	difference := a.Lower + slack
	if v == a.Tail {
		difference = -difference
	}
	times[v] = int32(cyclic.Mod(int(times[a.Other(v)])+difference, a.Modulus))
}

func TestPiecedBarriersForbidTheSameTimes(t *testing.T) {
	const period = 50
	over := tables{values: make([]uint16, barrierBudget)}
	for length := 1; length < period; length++ {
		covered := make([]bool, period)
		for _, piece := range over.pieces([]gap{{40, length}}) {
			for i := range piece[0].length {
				covered[(piece[0].first+i)%period] = true
			}
		}
		for x, got := range covered {
			if want := cyclic.Mod(x-40, period) < length; got != want {
				t.Fatalf("length %d, time %d: forbidden is %v", length, x, got)
			}
		}
	}
}

func TestDrawsFollowTheBoltzmannDistribution(t *testing.T) {
	const period, draws = 6, 20_000
	g := &reduce.Graph{Period: period, Mirrored: true, Periods: []int{period, period}, Arcs: []reduce.Arc{{Head: 1, Span: period - 1, Modulus: period, Weight: 10}}}
	a := New(g, rand.New(rand.NewPCG(1, 0)))
	var counts [period]float64
	for range draws {
		a.set(Stage{Temperature: 20 / a.Unit, Penalty: Strict})
		a.retime(0)
		counts[g.Arcs[0].Slack(a.Times())]++
	}
	ratio := math.Exp(-10.0 / 20)
	for slack, count := range counts {
		if want := math.Pow(ratio, float64(slack)) * (1 - ratio) / (1 - math.Pow(ratio, period)); math.Abs(count/draws-want) > 0.015 {
			t.Errorf("slack %d has a share of %.3f, want %.3f", slack, count/draws, want)
		}
	}
}
