// Package cdcl satisfies periodic constraints on whole numbers by
// conflict-driven clause learning.
//
// Its literals are those of the order encoding, "x ≥ k" (Großmann and others,
// "Solving Periodic Event Scheduling Problems with SAT"), but they are never
// written out. A variable keeps only its two bounds, and a constraint states a
// clause only when a conflict asks for the reason of a bound (Ohrimenko, Stuckey
// and Codish, "Propagation via Lazy Clause Generation").
//
// That is why this is no general SAT library: one would need clauses in
// proportion to constraints × period, whereas here memory does not depend on the
// period. The search also has to pause after a given amount of work, at the same
// point on every run.
package cdcl

import "slices"

// Outcome is the state of a search.
type Outcome int

// The outcomes. All but Undecided are final.
const (
	Undecided Outcome = iota
	Satisfied
	Unsatisfiable
	OutOfMemory
)

const (
	none = -1
	// restartUnit is the number of conflicts by which Luby's sequence is multiplied.
	restartUnit = 100
	// spareTrail is how many bounds the trail may hold beyond a few for each variable.
	spareTrail = 1 << 21
)

// Domain is the range of a variable, both ends included.
type Domain struct{ Min, Max int32 }

// Solver is a search that can be resumed. It prefers values near zero.
type Solver struct {
	// Of each Var:
	lower   []int32 // the upper bound of v is −lower[−v]
	latest  []int32 // the step that set lower, or none
	leaving [][]rule

	trail      []step
	levels     []int32 // where each decision is on the trail
	propagated int     // steps whose consequences are on the trail

	clauses
	analysis
	order order

	used                []bool // of each constraint: it gave a reason
	work                int
	restarts, conflicts int // conflicts since the last restart
	outcome             Outcome
}

// rule is one statement of a constraint.
type rule struct {
	Constraint
	index int32
}

// New starts a search. Each variable has a domain, which is not empty.
func New(domains []Domain, constraints []Constraint) *Solver {
	vars := 2 * len(domains)
	s := &Solver{
		latest:  slices.Repeat([]int32{none}, vars),
		leaving: make([][]rule, vars),
		clauses: clauses{watches: make([][]watch, vars), capacity: firstCapacity},
		order:   newOrder(len(domains), constraints),
		used:    make([]bool, len(constraints)),
	}
	s.strongest, s.onLevel = make([]int32, vars), []int{0}
	for _, d := range domains {
		s.lower = append(s.lower, d.Min, -d.Max)
	}
	for i, c := range constraints {
		for _, statement := range c.Statements() {
			s.leaving[statement.From] = append(s.leaving[statement.From], rule{statement, int32(i)})
		}
	}
	for v := range Var(vars) {
		if !s.propagateConstraints(v) {
			s.refute()
			break
		}
	}
	return s
}

// Run searches on until it has an answer or has done about that much work, and
// returns the work done. A unit is one look at a constraint, a clause or a
// bound. The course of the search does not depend on where it pauses.
func (s *Solver) Run(work int) (outcome Outcome, done int) {
	for s.work = 0; s.outcome == Undecided && s.work < work; s.work++ {
		switch {
		case len(s.trail) > spareTrail+2*len(s.lower):
			s.outcome = OutOfMemory
		case s.propagated < len(s.trail):
			if !s.propagate() {
				s.resolveConflict()
			}
		case s.conflicts >= restartUnit*luby(s.restarts+1) || len(s.arena) > maxLiterals:
			s.restart()
		default:
			s.decide()
		}
	}
	return s.outcome, s.work
}

// Value returns a variable's value once the outcome is [Satisfied].
func (s *Solver) Value(index int) int32 { return s.lower[Variable(index)] }

// Core lists constraints that cannot hold together, once the outcome is [Unsatisfiable].
func (s *Solver) Core() []int {
	var core []int
	for i, used := range s.used {
		if used {
			core = append(core, i)
		}
	}
	return core
}

func (s *Solver) resolveConflict() {
	if len(s.levels) == 0 {
		s.refute()
		return
	}
	clause, level, glue := s.analyse()
	s.backtrack(level)
	s.assign(step{literal: clause[0], clause: s.learn(clause, glue), constraint: none})
	s.order.decay()
	s.conflicts++
}

func (s *Solver) restart() {
	s.backtrack(0)
	s.restarts, s.conflicts = s.restarts+1, 0
	if len(s.headers) > s.capacity || len(s.arena) > maxLiterals {
		s.forget()
	}
}

// luby returns term i, from 1, of 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman).
func luby(i int) int {
	power := 1
	for 2*power <= i {
		power *= 2
	}
	if i == 2*power-1 {
		return power
	}
	return luby(i - power + 1)
}
