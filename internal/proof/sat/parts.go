package sat

import (
	"slices"

	"heur/internal/proof/cdcl"
)

// part is a connected component of a system. Its nodes are in ascending order.
type part struct {
	nodes, constraints []int
}

// parts returns the components that have constraints, the smallest first.
func (s *system) parts() []part {
	var parts []part
	seen, taken := make([]bool, len(s.at)), make([]bool, len(s.constraints))
	for root := range s.at {
		if seen[root] || s.degree[root] == 0 {
			continue
		}
		p := part{nodes: []int{root}}
		seen[root] = true
		for next := 0; next < len(p.nodes); next++ {
			v := p.nodes[next]
			for _, i := range s.live(v) {
				if !taken[i] {
					p.constraints, taken[i] = append(p.constraints, i), true
				}
				if w := s.from(cdcl.Variable(v), i).To.Index(); !seen[w] {
					p.nodes, seen[w] = append(p.nodes, w), true
				}
			}
		}
		slices.Sort(p.nodes)
		parts = append(parts, p)
	}
	slices.SortStableFunc(parts, func(a, b part) int { return len(a.constraints) - len(b.constraints) })
	return parts
}

// solver starts the search of a part. Variable i is the move of its node i.
func (s *system) solver(p part) *cdcl.Solver {
	anchor := s.anchor(p)
	domains := make([]cdcl.Domain, len(p.nodes))
	for i, v := range p.nodes {
		if period := int32(s.periods[v]); v != anchor {
			domains[i] = cdcl.Domain{Min: -(period / 2), Max: (period - 1) / 2}
		}
	}
	local := func(v cdcl.Var) cdcl.Var {
		i, _ := slices.BinarySearch(p.nodes, v.Index())
		if v.Sign() < 0 {
			return cdcl.Variable(i).Neg()
		}
		return cdcl.Variable(i)
	}
	constraints := make([]cdcl.Constraint, len(p.constraints))
	for k, i := range p.constraints {
		c := s.constraints[i].Constraint
		c.From, c.To = local(c.From), local(c.To)
		constraints[k] = c
	}
	return cdcl.New(domains, constraints)
}

// anchor returns a node of p that need not move, or none. A part without sums
// can be shifted as a whole, so its most constrained node may as well stay.
func (s *system) anchor(p part) int {
	if p.nodes[0] == s.zero {
		return s.zero
	}
	isSum := func(i int) bool { return s.constraints[i].From.Sign() != s.constraints[i].To.Sign() }
	if slices.ContainsFunc(p.constraints, isSum) {
		return none
	}
	return slices.MaxFunc(p.nodes, func(v, w int) int { return s.forbidden[v] - s.forbidden[w] })
}
