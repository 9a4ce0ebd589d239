package matching

import (
	"context"

	"heur/internal/search/reduce"
	"heur/internal/search/shift"
)

// violationShare is what a violation counts for in a stake, as a share of an
// average arc's greatest cost. In the choice of a shift, violations always come first.
const violationShare = 0.2

// clusters is a partition of the nodes into sets that shift only as a whole. A
// cluster is named after one of its nodes.
type clusters struct {
	graph   *reduce.Graph
	times   reduce.Times
	of      []int   // each node's cluster
	members [][]int // of each cluster
	border  [][]int // the arcs that leave each cluster, and some that no longer do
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
		border: g.Incidence(), row: shift.NewRow(g.Period), penalty: 1,
	}
	for v := range n {
		c.of[v], c.members[v] = v, []int{v}
	}
	for _, a := range g.Arcs {
		c.penalty += violationShare * float64(a.Weight) * float64(a.Modulus) / float64(len(g.Arcs))
	}
	return c
}

// across returns the cluster at the far end of an arc that has an end in k.
func (c *clusters) across(arc, k int) int {
	a := &c.graph.Arcs[arc]
	return c.of[a.Tail] + c.of[a.Head] - k
}

// merge joins the clusters of two nodes at their best shift.
func (c *clusters) merge(u, v int) {
	small, large := c.of[u], c.of[v]
	if small == large {
		return
	}
	if len(c.members[small])+len(c.border[small]) > len(c.members[large])+len(c.border[large]) {
		small, large = large, small
	}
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
	for _, v := range c.members[small] {
		c.of[v], c.times[v] = large, (c.times[v]+int32(d))%int32(c.graph.Periods[v])
	}
	c.members[large] = append(c.members[large], c.members[small]...)
	c.members[small], c.border[small] = nil, nil
}

// price returns the shift of cluster k that is best for some arcs that leave it,
// and by how much it beats the mean of all shifts.
func (c *clusters) price(k int, arcs []int) (best int, stake float64) {
	c.row.Clear()
	for _, i := range arcs {
		a := &c.graph.Arcs[i]
		slack := a.Slack(c.times)
		c.row.Add(a, slack, c.of[a.Head] == k)
		stake += float64(a.Weight)*(float64(a.Modulus-1)/2-float64(slack)) +
			c.penalty*float64(a.Modulus-1-a.Span)/float64(a.Modulus)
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
			_, stake := c.price(k, between[other])
			pairs = append(pairs, pair{k, other, stake})
			between[other] = between[other][:0]
		}
	}
	return pairs
}
