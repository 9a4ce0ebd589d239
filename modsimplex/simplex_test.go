package modsimplex

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
	"heur/internal/testnet"
)

// planted draws a graph and a timetable that violates about one arc in twenty.
// Many arcs are at a bound and many weights are equal, so that pivots are degenerate.
func planted(t *rapid.T, maxNodes int) (*reduce.Graph, reduce.Times, *rand.Rand) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	g := &reduce.Graph{Period: []int{2, 6, 12, 60, 360}[rng.IntN(5)]}
	for range 2 + rng.IntN(maxNodes-1) {
		g.Periods = append(g.Periods, g.Period/(1+rng.IntN(5)/4))
	}
	times := randomTimes(g, rng)
	for range rng.IntN(4 * g.Nodes()) {
		a := reduce.Arc{Tail: rng.IntN(g.Nodes()), Head: rng.IntN(g.Nodes()), Weight: rng.Int64N(4)}
		a.Modulus = cyclic.GCD(g.Periods[a.Tail], g.Periods[a.Head])
		a.Span = []int{a.Modulus - 1, a.Modulus - 1, rng.IntN(a.Modulus), min(2, a.Modulus-1)}[rng.IntN(4)]
		slack := []int{0, a.Span, rng.IntN(a.Span + 1)}[rng.IntN(3)]
		if rng.IntN(20) == 0 {
			slack = a.Modulus - 1
		}
		a.Lower = cyclic.Mod(int(times[a.Head]-times[a.Tail])-slack, a.Modulus)
		if a.Tail != a.Head {
			g.Arcs = append(g.Arcs, a)
		}
	}
	return g, times, rng
}

// plantedAny is planted, but half its graphs are mirrored.
func plantedAny(t *rapid.T, maxNodes int) (*reduce.Graph, reduce.Times, *rand.Rand) {
	g, times, rng := planted(t, maxNodes)
	if rng.IntN(2) == 0 {
		return g, times, rng
	}
	g.Mirrored = true
	before := slices.Clone(times)
	times[0] = 0
	for i := range g.Arcs {
		a := &g.Arcs[i]
		slack := a.Slack(before)
		a.Form = reduce.Form(rng.IntN(3))
		if a.Form != reduce.Difference && rng.IntN(5) == 0 {
			a.Tail = a.Head
		}
		a.Lower = cyclic.Mod(a.Lower+a.Slack(times)-slack, a.Modulus)
	}
	return g, times, rng
}

func randomTimes(g *reduce.Graph, rng *rand.Rand) reduce.Times {
	times := make(reduce.Times, g.Nodes())
	for v := range times {
		times[v] = rng.Int32N(int32(g.Periods[v]))
	}
	return times
}

func wellFormed(t *rapid.T, g *reduce.Graph, times reduce.Times) {
	for v, time := range times {
		if time < 0 || int(time) >= g.Periods[v] || g.Mirrored && times[0] != 0 {
			t.Fatalf("node %d has the time %d", v, time)
		}
	}
}

// noWorse fails unless after is a timetable that costs no more than before and breaks no other arcs.
func noWorse(t *rapid.T, g *reduce.Graph, before, after reduce.Times) {
	wellFormed(t, g, after)
	for i, a := range g.Arcs {
		if a.Slack(before) <= a.Span && a.Slack(after) > a.Span {
			t.Fatalf("arc %d became violated", i)
		}
	}
	if g.Cost(before).Less(g.Cost(after)) {
		t.Fatalf("the cost rose from %v to %v", g.Cost(before), g.Cost(after))
	}
}

// shifted returns the timetable in which the nodes are later by d.
func shifted(g *reduce.Graph, times reduce.Times, nodes []int32, d int) reduce.Times {
	times = slices.Clone(times)
	for _, v := range nodes {
		times[v] = int32(cyclic.Mod(int(times[v])+d, g.Periods[v]))
	}
	return times
}

// turned is shifted for nodes that go in the tree's directions.
func turned(tree *tree, times reduce.Times, nodes []int32, d int) reduce.Times {
	for _, v := range nodes {
		times = shifted(tree.graph, times, []int32{v}, int(tree.sign[v])*d)
	}
	return times
}

// subtree finds the nodes below top by the parents alone.
func subtree(tree *tree, top int32) (nodes []int32) {
	for v := tree.firstFree; v < tree.nodes(); v++ {
		for u := v; u != none; u = tree.parent[u] {
			if u == top {
				nodes = append(nodes, v)
			}
		}
	}
	return nodes
}

func difference(after, before reduce.Cost) reduce.Cost {
	return reduce.Cost{Violations: after.Violations - before.Violations, Slack: after.Slack - before.Slack}
}

// bestWithoutWrapping tries every way to move the nodes from v on by at most
// reach, with node 0 still, and returns the least weighted slack.
func bestWithoutWrapping(g *reduce.Graph, times reduce.Times, moves []int, reach int) (least int64, ok bool) {
	var sum int64
	for _, a := range g.Arcs {
		if max(a.Tail, a.Head) < len(moves) {
			slack := a.Slack(times) + moves[a.Head] - moves[a.Tail]
			if slack < 0 || slack > a.Span {
				return 0, false
			}
			sum += a.Weight * int64(slack)
		}
	}
	if len(moves) >= g.Nodes() {
		return sum, true
	}
	for d := -reach; d <= reach; d++ {
		if sum, valid := bestWithoutWrapping(g, times, append(moves, d), reach); valid && (!ok || sum < least) {
			least, ok = sum, true
		}
	}
	return least, ok
}

func optimise(ctx context.Context, s *simplex, times reduce.Times) {
	s.begin(ctx, times)
	s.optimise()
}

func TestOptimiseMatchesEnumeration(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, start, _ := planted(t, 4)
		if g.Period > 12 || g.Cost(start).Violations > 0 {
			return
		}
		want, _ := bestWithoutWrapping(g, start, []int{0}, (g.Nodes()-1)*g.Period)
		optimise(t.Context(), newSimplex(g), start)
		if got := g.Cost(start); got != (reduce.Cost{Slack: want}) {
			t.Fatalf("cost %v, want %d", got, want)
		}
	})
}

// By duality a timetable is optimal if forces on arcs at a bound balance every node's pull.
func TestPolishProvesItsOptimum(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, start, rng := planted(t, 200)
		s := newSimplex(g)
		for range 3 { // the later calls start from a stale forest
			times := slices.Clone(start)
			s.polish(t.Context(), times, rng)
			noWorse(t, g, start, times)
			balance := make([]int64, g.Nodes())
			for _, a := range g.Arcs {
				balance[a.Tail] += a.Weight
				balance[a.Head] -= a.Weight
			}
			for v, x := range s.basis {
				if x.parent == none || x.force == 0 {
					continue
				}
				a := g.Arcs[x.up.arc()]
				slack, stretches := a.Slack(times), (a.Head == v) == (x.force > 0)
				if a.Other(v) != int(x.parent) || stretches && slack != a.Span && slack != a.Modulus-1 || !stretches && slack != 0 {
					t.Fatalf("arc %+v with slack %d does not hold against the force %d at node %d", a, slack, x.force, v)
				}
				balance[v] -= x.force
				balance[x.parent] += x.force
			}
			if v := slices.IndexFunc(balance, func(b int64) bool { return b != 0 }); v >= 0 {
				t.Fatalf("node %d is left with the force %d", v, balance[v])
			}
			start = shifted(g, start, []int32{rng.Int32N(int32(g.Nodes()))}, 1)
		}
	})
}

func TestPricesMatchRecomputation(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, times, rng := plantedAny(t, 12)
		s := newSimplex(g)
		s.polish(t.Context(), times, rng)
		now := g.Cost(times)
		check := func(o offer) {
			if got := difference(g.Cost(turned(s.tree, times, s.side.nodes[:o.nodes], o.shift)), now); got != o.change {
				t.Fatalf("%+v changes the cost by %v", o, got)
			}
		}
		s.chooseTree(rng)
		var got, want reduce.Cost
		for v := s.firstFree; v < s.nodes(); v++ {
			for d := range g.Period {
				if c := difference(g.Cost(turned(s.tree, times, subtree(s.tree, v), d)), now); c.Less(want) {
					want = c
				}
			}
		}
		for _, leaf := range s.tree.leaves {
			o := s.pricePath(leaf)
			check(o)
			if o.change.Less(got) {
				got = o.change
			}
		}
		if got != want {
			t.Fatalf("the best exchange gives %v, want %v", got, want)
		}
		if g.Mirrored {
			return
		}
		for _, a := range g.Arcs {
			check(s.grow(int32(a.Head), int32(a.Tail), rng.IntN(g.Period)))
		}
	})
}

func TestImproveEndsInALocalOptimum(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, start, rng := plantedAny(t, 30)
		times, again := slices.Clone(start), slices.Clone(start)
		seed := rng.Uint64()
		newSimplex(g).improve(t.Context(), times, rand.New(rand.NewPCG(seed, 0)))
		newSimplex(g).improve(t.Context(), again, rand.New(rand.NewPCG(seed, 0)))
		noWorse(t, g, start, times)
		if !slices.Equal(times, again) {
			t.Fatal("the same seed gave another timetable")
		}
		cost := g.Cost(times)
		if cost.Violations > 0 {
			return
		}
		if !g.Mirrored {
			optimise(t.Context(), newSimplex(g), again)
		}
		if g.Cost(again) != cost {
			t.Fatalf("polishing turns %v into %v", cost, g.Cost(again))
		}
		for v := newAdjacency(g).firstFree; int(v) < g.Nodes(); v++ {
			for d := range g.Period {
				if g.Cost(shifted(g, times, []int32{v}, d)).Less(cost) {
					t.Fatalf("node %d gains by the shift %d", v, d)
				}
			}
		}
	})
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationLeavesATimetable(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, start, rng := plantedAny(t, 500)
		s := newSimplex(g)
		for _, looks := range []int{1 + rng.IntN(20), 1, 0} {
			times := slices.Clone(start)
			s.improve(&countdown{t.Context(), looks}, times, rng)
			noWorse(t, g, start, times)
			if looks == 0 && !slices.Equal(times, start) {
				t.Fatal("the search went on after its context had ended")
			}
		}
	})
}

// The reduced costs of a cut add up to its true cost.
func TestReducedCostsAddUp(t *testing.T) {
	testnet.Check(t, func(t *rapid.T) {
		g, times, rng := planted(t, 20)
		s := newSimplex(g)
		optimise(t.Context(), s, times)
		s.side.truncate(0)
		for v := range int32(g.Nodes()) {
			if rng.IntN(4) == 0 {
				s.side.add(v)
			}
		}
		d, sum := rng.IntN(g.Period), int64(0)
		for e := range s.boundary {
			cost := s.reducedCost(e.half, d)
			if cost == forbidden {
				return
			}
			sum += cost
		}
		if want := difference(g.Cost(shifted(g, times, s.side.nodes, d)), g.Cost(times)).Slack; sum != want {
			t.Fatalf("the sum is %d, want %d", sum, want)
		}
	})
}

// With one arc that gains there is nothing to approximate: an improving side is found if there is one.
func TestMinimumCutMatchesEnumeration(t *testing.T) {
	found := 0
	testnet.Check(t, func(t *rapid.T) {
		for range 10 {
			g, times, rng := planted(t, 7)
			s := newSimplex(g)
			optimise(t.Context(), s, times)
			d, before, exists := 1+rng.IntN(g.Period/2), g.Cost(times), false
			for set := range 1 << g.Nodes() {
				var nodes []int32
				for v := range int32(g.Nodes()) {
					if set>>v&1 == 1 {
						nodes = append(nodes, v)
					}
				}
				exists = exists || g.Cost(shifted(g, times, nodes, d)).Less(before)
			}
			if s.minimumCuts(d, rng); before.Violations > 0 || len(s.residual.gains) > 1 {
				continue
			}
			if improved := g.Cost(times).Less(before); improved != exists {
				t.Fatalf("improved: %v, but an improving side exists: %v", improved, exists)
			} else if improved {
				found++
			}
		}
	})
	if found == 0 {
		t.Error("no case had an improving side")
	}
}
