package matching

import (
	"cmp"
	"context"

	"heur/internal/cyclic"
	"heur/internal/search/reduce"
	"heur/internal/search/shift"
	"heur/internal/search/tuning"
)

// clusters is a partition of the nodes into sets that shift only as a whole. A
// cluster is named after one of its nodes.
//
// Under symmetry some nodes of a cluster go backwards when it shifts, and the
// arcs between a line and the mirror image of another may change although both
// are in it. The cluster of the clock's zero never shifts.
type clusters struct {
	graph   *reduce.Graph
	times   reduce.Times
	of      []int   // each node's cluster
	members [][]int // of each cluster
	border  [][]int // the arcs that leave each cluster, and some that no longer do
	inner   [][]int // the arcs within each cluster that change when it shifts
	sign    []int   // the direction in which each node goes when its cluster shifts
	row     *shift.Row
	penalty float64 // what a violation counts for in a stake
}

// pair is two clusters with arcs between them. Its stake is what they stand to
// lose if they end up at a random shift and not at their best.
type pair struct {
	first, second int
	stake         float64
}

func newClusters(g *reduce.Graph) *clusters {
	n := g.Nodes()
	c := &clusters{
		graph: g, times: make(reduce.Times, n), of: make([]int, n), members: make([][]int, n),
		border: make([][]int, n), inner: make([][]int, n), sign: make([]int, n),
		row: shift.NewRow(g.Period), penalty: 1,
	}
	for v := range n {
		c.of[v], c.members[v], c.sign[v] = v, []int{v}, 1
	}
	for i, a := range g.Arcs {
		if a.Tail == a.Head {
			c.inner[a.Tail] = append(c.inner[a.Tail], i)
		} else {
			c.border[a.Tail], c.border[a.Head] = append(c.border[a.Tail], i), append(c.border[a.Head], i)
		}
		c.penalty += tuning.ViolationStake * float64(a.Weight) * float64(a.Modulus) / float64(len(g.Arcs))
	}
	return c
}

// across returns the cluster at the far end of an arc that has an end in k.
func (c *clusters) across(arc, k int) int {
	a := &c.graph.Arcs[arc]
	return c.of[a.Tail] + c.of[a.Head] - k
}

// rate returns how much an arc lengthens for each unit that cluster k shifts.
func (c *clusters) rate(arc, k int) (rate int) {
	a := &c.graph.Arcs[arc]
	tail, head := a.Form.Signs()
	if c.of[a.Tail] == k {
		rate += tail * c.sign[a.Tail]
	}
	if c.of[a.Head] == k {
		rate += head * c.sign[a.Head]
	}
	return rate
}

func (c *clusters) fixed(k int) bool { return c.graph.Mirrored && k == 0 }

// mover returns first the one of two clusters that shifts when they merge: the
// one that is less tied to the clock, or else the smaller.
func (c *clusters) mover(k, l int) (moves, stays int) {
	ties := func(k int) int {
		if c.fixed(k) {
			return 2
		}
		return min(len(c.inner[k]), 1)
	}
	size := func(k int) int { return len(c.members[k]) + len(c.border[k]) + len(c.inner[k]) }
	if cmp.Or(ties(k)-ties(l), size(k)-size(l)) > 0 {
		return l, k
	}
	return k, l
}

// merge joins the clusters of two nodes at their best shift.
func (c *clusters) merge(u, v int) {
	if c.of[u] == c.of[v] {
		return
	}
	small, large := c.mover(c.of[u], c.of[v])
	var between []int
	for _, i := range c.border[small] {
		switch c.across(i, small) {
		case small:
		case large:
			between = append(between, i)
		default:
			c.border[large] = append(c.border[large], i)
		}
	}
	d, _ := c.price(small, between)
	c.shift(small, d)
	direction := c.direction(small, large, between)
	for _, v := range c.members[small] {
		c.of[v], c.sign[v] = large, direction*c.sign[v]
	}
	for _, i := range between {
		if c.rate(i, large) != 0 {
			c.inner[large] = append(c.inner[large], i)
		}
	}
	c.members[large] = append(c.members[large], c.members[small]...)
	c.inner[large] = append(c.inner[large], c.inner[small]...)
	c.members[small], c.border[small], c.inner[small] = nil, nil, nil
}

// direction returns 1 if cluster k should go with cluster l from now on, and -1 if it
// should go the opposite way: whichever holds the more important arcs between them still.
func (c *clusters) direction(k, l int, between []int) int {
	var against float64
	for _, i := range between {
		against += float64(c.rate(i, k)*c.rate(i, l)) * c.mean(&c.graph.Arcs[i])
	}
	if against > 0 {
		return -1
	}
	return 1
}

func (c *clusters) shift(k, d int) {
	for _, v := range c.members[k] {
		c.times[v] = int32(cyclic.Mod(int(c.times[v])+c.sign[v]*d, c.graph.Periods[v]))
	}
}

// settle gives each cluster the shift that is best for its inner arcs.
func (c *clusters) settle(ctx context.Context) {
	for k, inner := range c.inner {
		if len(inner) > 0 && !c.fixed(k) && ctx.Err() == nil {
			d, _ := c.price(k, nil)
			c.shift(k, d)
		}
	}
}

// mean returns an arc's cost at a random slack.
func (c *clusters) mean(a *reduce.Arc) float64 {
	return float64(a.Weight)*float64(a.Modulus-1)/2 + c.penalty*float64(a.Modulus-1-a.Span)/float64(a.Modulus)
}

// price returns the shift of cluster k that is best for its inner arcs and some
// that leave it, and by how much it beats the mean of all shifts on the latter.
func (c *clusters) price(k int, arcs []int) (best int, stake float64) {
	c.row.Clear()
	for _, i := range c.inner[k] {
		a := &c.graph.Arcs[i]
		c.row.Add(a, a.Slack(c.times), c.rate(i, k))
	}
	for _, i := range arcs {
		a := &c.graph.Arcs[i]
		slack := a.Slack(c.times)
		c.row.Add(a, slack, c.rate(i, k))
		stake += c.mean(a) - float64(a.Weight)*float64(slack)
		if slack > a.Span {
			stake -= c.penalty
		}
	}
	best, change := c.row.Best()
	return best, max(stake-float64(change.Slack)-c.penalty*float64(change.Violations), 0)
}

// pairs prices all pairs of neighbouring clusters. It returns none if ctx ends.
func (c *clusters) pairs(ctx context.Context) []pair {
	var pairs []pair
	var neighbours []int
	between := make([][]int, len(c.border))
	for k, border := range c.border {
		neighbours = neighbours[:0]
		for _, i := range border {
			if other := c.across(i, k); other > k {
				if len(between[other]) == 0 {
					neighbours = append(neighbours, other)
				}
				between[other] = append(between[other], i)
			}
		}
		for _, other := range neighbours {
			if ctx.Err() != nil {
				return nil
			}
			moves, _ := c.mover(k, other)
			_, stake := c.price(moves, between[other])
			pairs = append(pairs, pair{k, other, stake})
			between[other] = between[other][:0]
		}
	}
	return pairs
}
