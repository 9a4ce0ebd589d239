// Package reduce turns a network into the smaller, plainer graph that the
// search works on, and carries timetables both ways.
package reduce

import (
	"cmp"

	"heur/internal/cyclic"
)

// Graph is a PESP instance with whole, non-negative weights and no constraints
// other than its arcs.
type Graph struct {
	Period int
	// Periods has an entry for each node: a divisor of Period that the moduli of all its arcs divide.
	Periods []int
	// Arcs may be parallel. An arc is a loop only if it is not a [Difference].
	Arcs []Arc
	// Mirrored says that the graph stands for the symmetric timetables of a
	// network. Only then can an arc be other than a [Difference], and only then
	// is node 0 special: it is the clock's zero, and its time must be 0.
	Mirrored bool
	// Rounded says that the weights were rounded so much that they may rank two
	// timetables wrongly, by a ten-thousandth of the least weight or more.
	Rounded bool
}

// Arc has the slack (Form's expression − Lower) mod Modulus. It is violated if
// that exceeds Span, and costs Weight for each unit either way.
type Arc struct {
	Tail, Head int
	Form       Form
	Lower      int // in [0, Modulus)
	Span       int // in [0, Modulus)
	Modulus    int
	Weight     int64
}

// Form is the way in which an arc combines the times of its ends.
type Form uint8

// The forms. The sums arise when an event is replaced by its mirror image.
const (
	Difference  Form = iota // head − tail
	Sum                     // head + tail
	NegativeSum             // −head − tail
)

// Signs returns the factors of the tail's and the head's time.
func (f Form) Signs() (tail, head int) {
	switch f {
	case Sum:
		return 1, 1
	case NegativeSum:
		return -1, -1
	default:
		return -1, 1
	}
}

// Times holds a time for each node, in [0, its period).
type Times []int32

// Cost orders timetables: by violations first, then by weighted slack.
type Cost struct {
	Violations int
	Slack      int64
}

// Compare returns a negative number if c is better than d, and zero if they are equal.
func (c Cost) Compare(d Cost) int {
	return cmp.Or(cmp.Compare(c.Violations, d.Violations), cmp.Compare(c.Slack, d.Slack))
}

// Less reports whether c is better than d.
func (c Cost) Less(d Cost) bool { return c.Compare(d) < 0 }

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.Periods) }

// Cost evaluates t exactly. The weights are such that no sum over all arcs of
// weight × Period exceeds 2^60.
func (g *Graph) Cost(t Times) Cost {
	var c Cost
	for i := range g.Arcs {
		a := &g.Arcs[i]
		y := a.Slack(t)
		c.Slack += a.Weight * int64(y)
		if y > a.Span {
			c.Violations++
		}
	}
	return c
}

// Slack returns the arc's slack under t, in [0, Modulus).
func (a *Arc) Slack(t Times) int {
	x := int(t[a.Head] - t[a.Tail])
	if a.Form != Difference {
		_, sign := a.Form.Signs()
		x = sign * int(t[a.Head]+t[a.Tail])
	}
	return cyclic.Mod(x-a.Lower, a.Modulus)
}

// Free reports whether the arc allows every slack.
func (a *Arc) Free() bool { return a.Span == a.Modulus-1 }

// Other returns the end of the arc that is not v.
func (a *Arc) Other(v int) int { return a.Tail + a.Head - v }

// Incidence lists the arcs at each node. A loop is listed once.
func (g *Graph) Incidence() [][]int {
	degree := make([]int, g.Nodes())
	for i := range g.Arcs {
		degree[g.Arcs[i].Tail]++
		degree[g.Arcs[i].Head]++
	}
	at, room := make([][]int, g.Nodes()), make([]int, 2*len(g.Arcs))
	for v, size := range degree {
		at[v], room = room[:0:size], room[size:]
	}
	for i, a := range g.Arcs {
		at[a.Tail] = append(at[a.Tail], i)
		if a.Head != a.Tail {
			at[a.Head] = append(at[a.Head], i)
		}
	}
	return at
}
