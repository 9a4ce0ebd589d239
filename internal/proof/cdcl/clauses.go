package cdcl

import (
	"cmp"
	"slices"
)

const (
	// The number of clauses kept starts at firstCapacity, and grows each time that half are forgotten.
	firstCapacity  = 2000
	capacityGrowth = 100
	// maxLiterals bounds the memory for clauses.
	maxLiterals = 1 << 22
)

// clauses holds what was learnt. No clause has two literals on the same Var.
type clauses struct {
	// arena has each clause's literals, of which the first two are watched.
	arena   []literal
	headers []header
	// watches has for each Var the clauses that lose a watched literal as its lower bound rises.
	watches  [][]watch
	capacity int
}

type header struct {
	start, end int32
	// glue counts its levels when it was learnt (Audemard and Simon). Few are good.
	glue int32
}

type watch struct {
	clause int32
	// The watched literal fails once the Var reaches trigger.
	trigger int32
	// blocker is another literal of the clause. While it holds, there is nothing to do.
	blocker literal
}

func (c *clauses) literals(clause int32) []literal {
	return c.arena[c.headers[clause].start:c.headers[clause].end]
}

// learn stores a clause and returns its index, or none for a single literal.
func (c *clauses) learn(literals []literal, glue int32) int32 {
	if len(literals) == 1 {
		return none
	}
	clause, start := int32(len(c.headers)), int32(len(c.arena))
	c.watch(clause, literals[0], literals[1])
	c.watch(clause, literals[1], literals[0])
	c.arena = append(c.arena, literals...)
	c.headers = append(c.headers, header{start, int32(len(c.arena)), glue})
	return clause
}

func (c *clauses) watch(clause int32, l, blocker literal) {
	opposite := l.not()
	c.watches[opposite.v] = append(c.watches[opposite.v], watch{clause, opposite.bound, blocker})
}

// propagateClauses visits the clauses whose watched literal failed as v rose from before to bound.
func (s *Solver) propagateClauses(v Var, before, bound int32) bool {
	watches := s.watches[v]
	s.work += len(watches) / 4
	consistent := true
	for i := 0; i < len(watches) && consistent; i++ {
		w := &watches[i]
		if uint32(w.trigger-before-1) >= uint32(bound-before) || s.holds(w.blocker) {
			continue
		}
		literals := s.literals(w.clause)
		if literals[0].v == v.Neg() {
			literals[0], literals[1] = literals[1], literals[0]
		}
		switch w.blocker = literals[0]; {
		case s.holds(literals[0]):
		case s.watchAnother(w.clause, literals):
			*w, watches = watches[len(watches)-1], watches[:len(watches)-1]
			i--
		default:
			consistent = s.assign(step{literal: literals[0], clause: w.clause, constraint: none})
		}
	}
	s.watches[v] = watches
	return consistent
}

// watchAnother replaces the second literal by one that has not failed, if there is one.
func (s *Solver) watchAnother(clause int32, literals []literal) bool {
	s.work += 2 + len(literals)/4
	for k := 2; k < len(literals); k++ {
		if !s.fails(literals[k]) {
			literals[1], literals[k] = literals[k], literals[1]
			s.watch(clause, literals[1], literals[0])
			return true
		}
	}
	return false
}

// forget drops the worse half of the clauses. No decision may be in force.
func (s *Solver) forget() {
	for i := range s.trail {
		if st := &s.trail[i]; st.clause != none { // its premises must count towards the core without it
			s.requirePremises(st, st.bound)
			st.clause = none
		}
	}
	old := s.clauses
	slices.SortFunc(old.headers, func(a, b header) int { return cmp.Or(cmp.Compare(a.glue, b.glue), cmp.Compare(b.start, a.start)) })
	clear(old.watches)
	s.clauses = clauses{watches: old.watches, capacity: old.capacity + capacityGrowth}
	for clause := range int32(len(old.headers) / 2) {
		if literals := old.literals(clause); len(s.arena) < maxLiterals/2 && !slices.ContainsFunc(literals, s.holds) {
			s.learn(literals, old.headers[clause].glue)
		}
	}
	s.work += len(old.arena) + len(s.trail)
}
