package cdcl

import "slices"

// maxDepth bounds the search for a proof that a literal is redundant.
const maxDepth = 12

// mark is what an analysis knows of a step.
type mark uint8

const (
	unmarked mark = iota
	needed        // by the conflict; on level 0 the mark stays, for the core
	implied       // by needed steps
	independent
)

// analysis is the scratch space for learning a clause.
type analysis struct {
	open      int     // needed steps on the conflict's level
	earlier   []int32 // needed steps on the levels between
	marked    []int32
	premises  []literal
	learnt    []literal
	strongest []int32 // of each Var: one more than its last step in the clause, or 0
	onLevel   []int   // of each level: the last stamp with which it was seen
	stamp     int
}

// analyse resolves the conflict back to its first unique implication point. It
// returns a clause, the level at which that implies its first literal, and its glue.
func (s *Solver) analyse() (clause []literal, level int, glue int32) {
	s.open, s.earlier = 0, s.earlier[:0]
	i := s.requireConflict()
	for {
		for i--; s.trail[i].mark != needed; i-- {
			s.work++
		}
		if s.open--; s.open == 0 {
			break
		}
		s.requirePremises(&s.trail[i], s.trail[i].needs)
	}
	s.minimise()
	clause, level, glue = s.clauseFor(int32(i))
	for _, i := range s.marked {
		s.trail[i].mark = unmarked
	}
	s.marked = s.marked[:0]
	return clause, level, glue
}

// refute ends the search at a conflict that needs no decision, and completes the core.
func (s *Solver) refute() {
	s.outcome = Unsatisfiable
	for i := s.requireConflict() - 1; i >= 0; i-- {
		if st := &s.trail[i]; st.mark == needed {
			s.requirePremises(st, st.needs)
		}
	}
}

// requireConflict marks why the last step left its variable without a value, and returns that step.
func (s *Solver) requireConflict() int {
	last := len(s.trail) - 1
	st := &s.trail[last]
	tooHigh := literal{st.v, s.upper(st.v) + 1}
	if st.clause != none {
		tooHigh = st.literal
	}
	s.require(tooHigh.not())
	s.requirePremises(st, tooHigh.bound)
	return last
}

func (s *Solver) requirePremises(st *step, bound int32) {
	s.premises = s.explain(s.premises[:0], st, bound)
	for _, l := range s.premises {
		s.require(l)
	}
}

// require marks the step that made l true.
func (s *Solver) require(l literal) {
	s.work += 2
	i := s.stepOf(l)
	if i == none {
		return
	}
	st := &s.trail[i]
	if st.mark == needed {
		st.needs = max(st.needs, l.bound)
		return
	}
	st.mark, st.needs = needed, l.bound
	if st.level == 0 {
		return
	}
	s.marked = append(s.marked, i)
	s.order.bump(l)
	if int(st.level) == len(s.levels) {
		s.open++
	} else {
		s.earlier = append(s.earlier, i)
	}
}

// minimise drops the earlier steps that the others imply (Sörensson and Biere).
func (s *Solver) minimise() {
	s.stamp++
	for _, i := range s.earlier {
		s.onLevel[s.trail[i].level] = s.stamp
	}
	s.earlier = slices.DeleteFunc(s.earlier, func(i int32) bool {
		return s.follows(&s.trail[i], s.trail[i].needs, maxDepth)
	})
}

// follows reports whether st.v ≥ bound follows from needed steps before st.
func (s *Solver) follows(st *step, bound int32, depth int) bool {
	if depth == 0 || st.clause == none && st.constraint == none || s.onLevel[st.level] != s.stamp {
		return false
	}
	start := len(s.premises)
	s.premises = s.explain(s.premises, st, bound)
	all := !slices.ContainsFunc(s.premises[start:], func(l literal) bool { return !s.covered(l, depth-1) })
	s.premises = s.premises[:start]
	return all
}

// covered reports whether l is needed anyway, or follows from what is.
func (s *Solver) covered(l literal, depth int) bool {
	s.work += 2
	i := s.stepOf(l)
	if i == none || s.trail[i].level == 0 {
		s.require(l)
		return true
	}
	st := &s.trail[i]
	if st.mark == unmarked {
		s.marked = append(s.marked, i)
		st.mark, st.needs = independent, l.bound
		if s.follows(st, l.bound, depth) {
			st.mark = implied
		}
	}
	return st.mark != independent && st.needs >= l.bound
}

// clauseFor negates the implication point and the earlier steps, of which each
// Var needs only its last. The second literal is the last to have failed.
func (s *Solver) clauseFor(point int32) (clause []literal, level int, glue int32) {
	steps := append(s.earlier, point) //nolint:gocritic // earlier is not used again before it is reset
	for _, i := range steps {
		s.strongest[s.trail[i].v] = max(s.strongest[s.trail[i].v], i+1)
	}
	s.stamp++
	clause = s.learnt[:0]
	for _, i := range slices.Backward(steps) {
		st := &s.trail[i]
		if s.strongest[st.v] != i+1 {
			continue
		}
		s.strongest[st.v] = 0
		clause = append(clause, literal{st.v, st.needs}.not())
		if s.onLevel[st.level] != s.stamp {
			s.onLevel[st.level] = s.stamp
			glue++
		}
		if last := len(clause) - 1; i != point && int(st.level) > level {
			level, clause[1], clause[last] = int(st.level), clause[last], clause[1]
		}
	}
	s.learnt = clause
	return clause, level, glue
}
