// Package sat finds a valid timetable or proves that there is none, and names
// the activities that conflict.
//
// A search first eliminates the nodes that are easy to satisfy. Clause learning
// then decides each connected part of the rest, while a second search looks for
// a single impossible cycle, which is quick to prove at any period.
package sat

import (
	"fmt"

	"heur/internal/cyclic"
	"heur/internal/proof/cdcl"
	"heur/internal/search/reduce"
)

// Outcome is what a search has established.
type Outcome int

// The outcomes. All but Undecided are final.
const (
	Undecided Outcome = iota
	Feasible
	Infeasible
	// Abandoned says that going on would take too much memory.
	Abandoned
)

const (
	// maxArcs is the most arcs that may bind. It keeps a search within a few hundred megabytes.
	maxArcs = 500_000
	// Slice is an amount of work that takes a few milliseconds.
	Slice = 1 << 18
)

// Search looks for valid times, whatever they cost. It is deterministic, and not safe for concurrent use.
type Search struct {
	graph *reduce.Graph
	hint  reduce.Times
	arcs  []int // of each constraint that the system started with

	system *system
	cycles *cycleSearch
	parts  []part // those not yet satisfied
	solver *cdcl.Solver
	// moves has for each node its time less its hint.
	moves []int32

	outcome Outcome
	core    []int // constraints of the system, once it is infeasible
}

// New prepares a search that starts from hint, which may be nil. Nodes stay at
// their hints unless a violation draws them in, so a valid hint comes back as
// it is. The error is for users, and says why the graph is too large.
func New(g *reduce.Graph, hint reduce.Times) (*Search, error) {
	s := &Search{graph: g, hint: make(reduce.Times, g.Nodes()), moves: make([]int32, g.Nodes())}
	copy(s.hint, hint)
	for i := range g.Arcs {
		if !g.Arcs[i].Free() {
			s.arcs = append(s.arcs, i)
		}
	}
	if len(s.arcs) > maxArcs {
		return nil, fmt.Errorf("%d activities restrict the timetable, and the SAT search takes at most %d", len(s.arcs), maxArcs)
	}
	s.system = newSystem(g, s.arcs, s.hint)
	if broken := s.system.eliminate(); broken != none {
		s.refute([]int{broken})
		return s, nil
	}
	s.parts, s.cycles = s.system.parts(), newCycleSearch(s.system)
	return s, nil
}

// Run searches on for about the given amount of work, in whole units of [Slice].
// The result does not depend on how the work is divided among calls.
func (s *Search) Run(work int) Outcome {
	for ; work > 0 && s.outcome == Undecided; work -= Slice {
		s.satisfyParts(Slice)
		if s.outcome != Undecided {
			break
		}
		if cycle := s.cycles.run(Slice / 8); cycle != nil {
			s.refute(cycle)
		}
	}
	return s.outcome
}

// Times returns the valid times, once the outcome is [Feasible].
func (s *Search) Times() reduce.Times {
	t := make(reduce.Times, len(s.hint))
	for v := range t {
		t[v] = int32(cyclic.Mod(int(s.hint[v]+s.moves[v]), s.graph.Periods[v]))
	}
	return t
}

func (s *Search) satisfyParts(work int) {
	for ; len(s.parts) > 0; s.parts, s.solver = s.parts[1:], nil {
		p := s.parts[0]
		if s.solver == nil {
			s.solver = s.system.solver(p)
		}
		outcome, done := s.solver.Run(work)
		switch work -= done; outcome {
		case cdcl.Undecided:
			return
		case cdcl.OutOfMemory:
			s.outcome = Abandoned
			return
		case cdcl.Unsatisfiable:
			s.refute(pick(p.constraints, s.solver.Core()))
			return
		case cdcl.Satisfied:
			for i, v := range p.nodes {
				s.moves[v] = s.solver.Value(i)
			}
		}
	}
	s.system.restore(s.moves)
	s.outcome = Feasible
}

func (s *Search) refute(core []int) { s.outcome, s.core = Infeasible, core }

// conflictingArcs lists arcs that cannot hold together, in ascending order, once the outcome is [Infeasible].
func (s *Search) conflictingArcs() []int { return pick(s.arcs, s.system.sources(s.core)) }

// pick returns the items at the given indices.
func pick[E any](items []E, indices []int) []E {
	picked := make([]E, len(indices))
	for i, index := range indices {
		picked[i] = items[index]
	}
	return picked
}
