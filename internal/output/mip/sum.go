package mip

import "slices"

// sum is a linear expression.
type sum struct {
	terms    []term
	constant int
}

// total adds up variables.
func total(variables ...int) sum {
	var s sum
	for _, v := range variables {
		s.terms = append(s.terms, term{1, v})
	}
	return s
}

// not is 1 if none of the binaries is. At most one of them may be.
func not(binaries ...int) sum {
	s := sum{constant: 1}
	s.add(-1, total(binaries...))
	return s
}

func (s *sum) add(factor int, other sum) {
	for _, t := range other.terms {
		s.terms = append(s.terms, term{factor * t.coefficient, t.variable})
	}
	s.constant += factor * other.constant
}

func (s sum) plus(other sum) sum {
	return sum{slices.Concat(s.terms, other.terms), s.constant + other.constant}
}

// extent bounds s by the bounds of its variables.
func (m *Model) extent(s sum) (low, high int) {
	low, high = s.constant, s.constant
	for _, t := range s.terms {
		v := m.variables[t.variable]
		low += min(t.coefficient*v.lower, t.coefficient*v.upper)
		high += max(t.coefficient*v.lower, t.coefficient*v.upper)
	}
	return low, high
}

func (m *Model) addBinary(start bool, v variable) int {
	v.upper = 1
	if start {
		v.start = 1
	}
	return m.add(v)
}

// requireAtMost requires left ≤ right.
func (m *Model) requireAtMost(name string, left, right sum) {
	m.requireUnless(name, left, right, sum{})
}

// requireUnless requires left ≤ right where excuse, a whole number that is never negative, is 0.
func (m *Model) requireUnless(name string, left, right, excuse sum) {
	var excess sum
	excess.add(1, left)
	excess.add(-1, right)
	_, bigM := m.extent(excess)
	excess.add(-max(bigM, 0), excuse)
	m.require(name, excess.terms, atMost, -excess.constant)
}
