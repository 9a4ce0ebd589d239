package sat

import (
	"slices"

	"heur/internal/proof/cdcl"
	"heur/internal/search/reduce"
)

const none = -1

// system states arcs as constraints on how far each node moves from its hint.
// Moves range half a period each way, so a small repair never wraps round.
type system struct {
	periods []int
	zero    int // the node that cannot move, or none
	// constraints starts with those of the arcs. Elimination adds more.
	constraints []constraint
	at          [][]int // the constraints at each node, retired ones too; a loop is listed twice
	// Of each node, over the constraints that are not retired:
	degree    []int
	forbidden []int // how many of its times they can rule out

	eliminated []int
}

type constraint struct {
	cdcl.Constraint
	// parents are the two that it was derived from, or none.
	parents [2]int32
	// retired says that one of its ends was eliminated.
	retired bool
}

func newSystem(g *reduce.Graph, arcs []int, hint reduce.Times) *system {
	s := &system{
		periods: g.Periods, zero: none, constraints: make([]constraint, 0, len(arcs)),
		at: make([][]int, g.Nodes()), degree: make([]int, g.Nodes()), forbidden: make([]int, g.Nodes()),
	}
	if g.Mirrored {
		s.zero = 0
	}
	for _, i := range arcs {
		a := &g.Arcs[i]
		c := cdcl.Constraint{
			From: cdcl.Variable(a.Tail), To: cdcl.Variable(a.Head),
			Lower: int32(-a.Slack(hint)), Span: int32(a.Span), Modulus: int32(a.Modulus),
		}
		switch a.Form {
		case reduce.Sum:
			c.From = c.From.Neg()
		case reduce.NegativeSum:
			c.To = c.To.Neg()
		}
		s.add(c, [2]int32{none, none})
	}
	return s
}

func (s *system) add(c cdcl.Constraint, parents [2]int32) {
	for _, v := range ends(c) {
		s.at[v] = append(s.at[v], len(s.constraints))
	}
	s.constraints = append(s.constraints, constraint{c, parents, false})
	s.count(c, 1)
}

// count enters c at both its ends, or with sign −1 takes it out.
func (s *system) count(c cdcl.Constraint, sign int) {
	for _, v := range ends(c) {
		s.degree[v] += sign
		s.forbidden[v] += sign * int(c.Modulus-1-c.Span) * (s.periods[v] / int(c.Modulus))
	}
}

// live returns the constraints at v that are not retired, and forgets the others.
func (s *system) live(v int) []int {
	s.at[v] = slices.DeleteFunc(s.at[v], func(i int) bool { return s.constraints[i].retired })
	return s.at[v]
}

// from states constraint i with v, which is one of its ends or the negative of one, as From.
func (s *system) from(v cdcl.Var, i int) cdcl.Constraint {
	c := s.constraints[i].Constraint
	if c.From.Index() != v.Index() {
		c = c.Reversed()
	}
	if c.From != v {
		c = c.Negated()
	}
	return c
}

// sources returns the arcs' constraints from which the given ones were derived, in ascending order.
func (s *system) sources(constraints []int) []int {
	wanted := make([]bool, len(s.constraints))
	for _, i := range constraints {
		wanted[i] = true
	}
	var sources []int
	for i, c := range slices.Backward(s.constraints) {
		switch {
		case !wanted[i]:
		case c.parents[0] == none:
			sources = append(sources, i)
		default:
			wanted[c.parents[0]], wanted[c.parents[1]] = true, true
		}
	}
	slices.Reverse(sources)
	return sources
}

func ends(c cdcl.Constraint) [2]int { return [2]int{c.From.Index(), c.To.Index()} }
