package cdcl

// step records that a bound was raised. It is a decision, or a learnt fact, if
// neither a clause nor a constraint implied it.
type step struct {
	literal
	before   int32 // the bound that it replaced
	previous int32 // the step that had set that, or none
	level    int32

	clause, constraint int32
	// A constraint's premises are the bounds that from had, and the bound before.
	// The last two can be weakened by leeway in all.
	from             Var
	fromMin, fromMax int32
	leeway           int32

	// During an analysis, the step is needed up to needs, if it is marked.
	needs int32
	mark  mark
}

func (s *Solver) upper(v Var) int32    { return -s.lower[v.Neg()] }
func (s *Solver) holds(l literal) bool { return s.lower[l.v] >= l.bound }
func (s *Solver) fails(l literal) bool { return s.holds(l.not()) }

// assign raises a bound, and reports whether the variable has a value left.
func (s *Solver) assign(st step) bool {
	st.before, st.previous, st.level = s.lower[st.v], s.latest[st.v], int32(len(s.levels))
	s.lower[st.v], s.latest[st.v] = st.bound, int32(len(s.trail))
	s.trail = append(s.trail, st)
	return st.bound <= s.upper(st.v)
}

// stepOf returns the step that made l true, or none if it always was.
func (s *Solver) stepOf(l literal) int32 {
	i := s.latest[l.v]
	for i != none && s.trail[i].before >= l.bound {
		i = s.trail[i].previous
		s.work++
	}
	return i
}

// backtrack undoes all above the given level.
func (s *Solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	keep := int(s.levels[level])
	for i := len(s.trail) - 1; i >= keep; i-- {
		st := &s.trail[i]
		s.order.release(st.literal)
		s.lower[st.v], s.latest[st.v] = st.before, st.previous
	}
	s.work += len(s.trail) - keep
	s.trail, s.levels, s.propagated = s.trail[:keep], s.levels[:level], keep
}

// propagate draws the consequences of the next step. If it returns false, the
// last step on the trail has left its variable without a value.
func (s *Solver) propagate() bool {
	i := s.propagated
	s.propagated++
	v, before, bound := s.trail[i].v, s.trail[i].before, s.trail[i].bound
	overtaken := s.latest[v] != int32(i)
	return (overtaken || s.propagateConstraints(v)) && s.propagateClauses(v, before, bound)
}

// propagateConstraints revises the three bounds of each constraint that depend on v's lower bound.
func (s *Solver) propagateConstraints(v Var) bool {
	s.work += len(s.leaving[v])
	for i := range s.leaving[v] {
		r := &s.leaving[v][i]
		if s.restricts(v, r) && (!s.revise(r.Constraint, r.index) || !s.revise(r.Negated(), r.index)) {
			return false
		}
		if s.restricts(r.To, r) && !s.revise(r.Reversed(), r.index) {
			return false
		}
	}
	return true
}

// restricts reports whether v is narrow enough to rule out a value at the other end of r.
func (s *Solver) restricts(v Var, r *rule) bool {
	return s.upper(v)-s.lower[v]+r.Span < r.Modulus-1
}

// revise raises c.To to the next value that some value of c.From allows.
func (s *Solver) revise(c Constraint, index int32) bool {
	fromMin, fromMax := s.lower[c.From], s.upper(c.From)
	slack := c.Slack(fromMin, s.lower[c.To])
	excess := slack - (fromMax - fromMin) - c.Span
	return excess <= 0 || s.assign(step{
		literal: literal{c.To, s.lower[c.To] + c.Modulus - slack},
		clause:  none, constraint: index,
		from: c.From, fromMin: fromMin, fromMax: fromMax, leeway: excess - 1,
	})
}

// explain appends literals, true before st, from which st.v ≥ bound follows.
func (s *Solver) explain(premises []literal, st *step, bound int32) []literal {
	if st.clause != none {
		for _, l := range s.literals(st.clause) {
			if l.v != st.v {
				premises = append(premises, l.not())
			}
		}
		return premises
	}
	if st.constraint == none {
		return premises
	}
	s.used[st.constraint] = true
	half := st.leeway / 2
	return append(premises,
		literal{st.from, st.fromMin - (st.bound - bound)},
		literal{st.from.Neg(), -st.fromMax - half},
		literal{st.v, st.before - (st.leeway - half)})
}
