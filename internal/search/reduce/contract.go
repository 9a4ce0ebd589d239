package reduce

import "heur/tension"

// contraction is a union-find structure over the events and the clock's zero,
// in which each knows its time relative to its parent's.
type contraction struct {
	places  []place
	periods []int
	period  int
	zero    int
	path    []int
}

// newContraction starts with what symmetry implies.
func newContraction(n *tension.Network) *contraction {
	c := &contraction{period: n.Period, zero: len(n.Events)}
	for e := range n.Events {
		c.places, c.periods = append(c.places, place{e, 1, 0}), append(c.periods, n.EventPeriod(e))
	}
	c.places, c.periods = append(c.places, place{c.zero, 1, 0}), append(c.periods, n.Period)
	if n.Symmetry == nil {
		return c
	}
	if origin := n.Origin(); origin >= 0 {
		c.places[origin].node = c.zero
	}
	for _, pair := range n.Symmetry.Pairs {
		if first, second := min(pair[0], pair[1]), max(pair[0], pair[1]); first != second {
			c.places[second] = place{first, -1, n.Symmetry.Sum % n.Period}
		}
	}
	return c
}

// find returns the place of e relative to its root.
func (c *contraction) find(e int) place {
	c.path = c.path[:0]
	for v := e; c.places[v].node != v; v = c.places[v].node {
		c.path = append(c.path, v)
	}
	for i := len(c.path) - 1; i >= 0; i-- {
		own := c.places[c.path[i]]
		up := c.places[own.node]
		c.places[c.path[i]] = place{up.node, own.sign * up.sign, (own.sign*up.offset + own.offset) % c.period}
	}
	return c.places[e]
}

// absorb places v, an end of arc a between two roots, so that a has no slack.
func (c *contraction) absorb(v int, a Arc) {
	otherSign, ownSign := a.Form.Signs()
	if v == a.Tail {
		otherSign, ownSign = ownSign, otherSign
	}
	c.places[v] = place{a.Other(v), -ownSign * otherSign, ownSign * a.Lower}
}

// contractFixed contracts each arc without span that determines one of its ends.
func (c *contraction) contractFixed(arcs []Arc) {
	for _, a := range arcs {
		if a.Span > 0 {
			continue
		}
		if a = a.between(c.find(a.Tail), c.find(a.Head)); a.Tail == a.Head {
			continue
		}
		for _, v := range [2]int{max(a.Tail, a.Head), min(a.Tail, a.Head)} {
			if v != c.zero && c.periods[v] == a.Modulus {
				c.absorb(v, a)
				break
			}
		}
	}
}

// contractLeaves contracts nodes with a single arc, which is best without slack.
// The arcs are between roots. The kept events stay free to move.
func (c *contraction) contractLeaves(arcs []Arc, kept []int) {
	degree := make([]int, len(c.places))
	only := make([]int, len(c.places)) // the sum of a node's arcs: its last one, in the end
	for i, a := range arcs {
		degree[a.Tail]++
		degree[a.Head]++
		only[a.Tail] += i
		only[a.Head] += i
	}
	for _, e := range kept {
		degree[c.find(e).node] += 2
	}
	for leaf := range c.places {
		for v := leaf; degree[v] == 1 && v != c.zero; {
			i := only[v]
			c.absorb(v, arcs[i])
			degree[v] = 0
			v = arcs[i].Other(v)
			degree[v]--
			only[v] -= i
		}
	}
}
