package bound

import (
	"math"
	"slices"
	"sync"

	"heur/internal/cyclic"
	"heur/internal/proof/certificate"
)

// graph is what is left of a network after the check's eliminations, with the chords that have been added since.
// Costs are in the unit of a typical change's weight.
type graph struct {
	grid int
	unit float64
	// constant is the cost that the edges leave out.
	constant float64
	// forbidden stands in for an infinite cost.
	forbidden float32
	// events has each node's event.
	events []int
	edges  []*edge
	around [][]arc
	// lengths are the edges', for the search for cycles.
	lengths []float32
	// bytes is the sum of [edgeBytes].
	bytes int
}

// edge allows count differences, from first on, for the time of node to less that of node from.
type edge struct {
	// lock guards the residual while workers go round cycles.
	lock sync.Mutex
	// residual is the cost less the cycles' shares, give or take a constant. A chord has no cost.
	residual, cost []float32
	// doubt, for each direction, is the mean distance of the edge's difference from each of its indices: see [Ascent.measure].
	doubt        [2][]float32
	from, to     int32
	first, count int
	// key is random. A cycle is known by the sum of its edges' keys.
	key uint64
}

// arc is an edge in one direction.
type arc struct {
	head, edge int32
	back       bool
}

func newGraph(edges []certificate.Edge, constant float64, grid int) *graph {
	g := &graph{grid: grid, unit: typicalWeight(edges)}
	g.constant = constant / g.unit
	nodes := map[int]int32{}
	node := func(event int) int32 {
		if _, known := nodes[event]; !known {
			nodes[event] = int32(len(g.events))
			g.events, g.around = append(g.events, event), append(g.around, nil)
		}
		return nodes[event]
	}
	for _, given := range edges {
		first, count := window(given.Costs)
		e := g.join(node(given.From), node(given.To), first, count)
		least := slices.Min(given.Costs)
		g.constant += least / g.unit
		e.cost = make([]float32, count)
		for j := range e.cost {
			e.cost[j] = float32((given.Costs[(first+j)%grid] - least) / g.unit)
			if e.cost[j] < impossible {
				g.forbidden = max(g.forbidden, forbiddenFactor*e.cost[j])
			}
		}
	}
	g.forbidden = max(g.forbidden, forbiddenFactor*float32(grid))
	for _, e := range g.edges {
		for j, cost := range e.cost {
			e.cost[j] = min(cost, g.forbidden)
		}
		copy(e.residual, e.cost)
	}
	return g
}

// window returns the shortest run of differences that has all the allowed ones.
func window(costs []float64) (first, count int) {
	gap, longest := 0, 0
	for d := range 2 * len(costs) {
		gap++
		if !math.IsInf(costs[d%len(costs)], 1) {
			gap = 0
		}
		if gap > longest {
			longest, first = gap, (d+1)%len(costs)
		}
	}
	return first, max(1, len(costs)-longest)
}

// typicalWeight returns the weight that a change would have in a period of 60, on average,
// to cost what the wide edges do. Failing those it looks at all edges. It discounts outliers.
func typicalWeight(edges []certificate.Edge) float64 {
	var wide, all []float64
	for _, e := range edges {
		least, sum, count := slices.Min(e.Costs), 0.0, 0
		for _, cost := range e.Costs {
			if !math.IsInf(cost, 1) {
				sum, count = sum+cost-least, count+1
			}
		}
		if sum == 0 {
			continue
		}
		weight := sum / float64(count) / 30
		all = append(all, weight)
		if 2*count > len(e.Costs) {
			wide = append(wide, weight)
		}
	}
	if 10*len(wide) <= len(all) {
		wide = all
	}
	if len(wide) == 0 {
		return 1
	}
	slices.Sort(wide)
	sum := 0.0
	for _, weight := range wide {
		sum += min(weight, outlier*wide[len(wide)/2])
	}
	return sum / float64(len(wide))
}

// join adds an edge without a cost.
func (g *graph) join(from, to int32, first, count int) *edge {
	index, padded := int32(len(g.edges)), roundUp(count, padding)
	tables := make([]float32, padded+2*count, roundUp(padded+2*count, 2*padding))
	e := &edge{from: from, to: to, first: first, count: count, key: scramble(uint64(index)), residual: tables[:padded]}
	e.doubt = [2][]float32{tables[padded:][:count], tables[padded+count:]}
	g.edges, g.lengths = append(g.edges, e), append(g.lengths, 0)
	g.bytes += edgeBytes(count, g.grid)
	g.around[from] = append(g.around[from], arc{to, index, false})
	g.around[to] = append(g.around[to], arc{from, index, true})
	return e
}

// scramble is the output function of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// find returns the step from one node to another, if they are neighbours.
func (g *graph) find(from, to int32) (step, bool) {
	for _, a := range g.around[from] {
		if a.head == to {
			return g.step(a), true
		}
	}
	return step{}, false
}

// link returns the step from one node to another, over a new chord if need be.
func (g *graph) link(from, to int32) step {
	s, found := g.find(from, to)
	if !found {
		s.edge = g.join(from, to, 0, g.grid)
	}
	return s
}

func (g *graph) step(a arc) step { return step{edge: g.edges[a.edge], back: a.back} }

// wide tells an edge that leaves its difference largely open, as a change does, from one within a line.
func (g *graph) wide(e *edge) bool { return 3*e.count > 2*g.grid }

// step crosses an edge. Its shares, once it is in a cycle, are in the edge's direction and padded.
type step struct {
	*edge
	shares []float32
	back   bool
}

func (s step) padded() int { return len(s.shares) }

// table returns the shares without their padding.
func (s step) table() []float32 { return s.shares[:s.count] }

func (s step) tail() int32 {
	if s.back {
		return s.to
	}
	return s.from
}

func (s step) head() int32 { return s.reversed().tail() }

func (s step) reversed() step {
	s.back = !s.back
	return s
}

// difference returns the time of the head less that of the tail, at index j.
func (s step) difference(j int) int {
	if s.back {
		return -s.first - j
	}
	return s.first + j
}

// shift returns the sum of the steps' differences at index 0.
func shift(steps []step) int {
	sum := 0
	for _, s := range steps {
		sum += s.difference(0)
	}
	return sum
}

// cycle is a closed walk with its shares, the least of each being 0.
type cycle struct {
	// walk has the steps as they follow each other, and order has them as they are updated.
	walk, order []step
	// rest is what the steps' indices must add up to, the backward ones counting as negative.
	rest int
	key  uint64
	// value is the least that the shares can cost, as last seen.
	value float32
	// age counts the updates.
	age     int
	dropped bool
}

// newCycle copies the walk, with such shares as it has.
func (g *graph) newCycle(walk []step) *cycle {
	steps, size := slices.Concat(walk, walk), 0
	c := &cycle{walk: steps[:len(walk)], order: steps[len(walk):], rest: cyclic.Mod(-shift(walk), g.grid), key: keyOf(walk)}
	for _, s := range walk {
		size += len(s.residual)
	}
	shares := make([]float32, size)
	for i, s := range walk {
		c.walk[i].shares, shares = shares[:len(s.residual)], shares[len(s.residual):]
		copy(c.walk[i].shares, s.shares)
		fill(c.walk[i].shares[s.count:], impossible)
	}
	// The widest two go to the ends, where they need no convolution.
	copy(c.order, c.walk)
	slices.SortStableFunc(c.order, func(a, b step) int { return b.count - a.count })
	c.order[1], c.order[len(walk)-1] = c.order[len(walk)-1], c.order[1]
	return c
}

func keyOf(walk []step) uint64 {
	var key uint64
	for _, s := range walk {
		key += s.key
	}
	return key
}
