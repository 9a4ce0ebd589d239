package cdcl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const period = 8

// draw returns wide constraints, about as many as make half of all problems unsatisfiable.
func draw(random *rand.Rand, variables int) ([]Domain, []Constraint) {
	constraints := make([]Constraint, 6*variables)
	for i := range constraints {
		from, to := Var(random.IntN(2*variables)), Var(random.IntN(2*variables))
		for from.Index() == to.Index() {
			to = Var(random.IntN(2 * variables))
		}
		constraints[i] = Constraint{from, to, random.Int32N(period), period - 3 - random.Int32N(4)/3, period}
	}
	return slices.Repeat([]Domain{{-period / 2, period/2 - 1}}, variables), constraints
}

// holds is true too while one of c's variables has no value.
func holds(c Constraint, values []int32) bool {
	from, to := c.From.Index(), c.To.Index()
	return max(from, to) >= len(values) || c.Slack(c.From.Sign()*values[from], c.To.Sign()*values[to]) <= c.Span
}

// satisfiable extends values by plain backtracking.
func satisfiable(domains []Domain, constraints []Constraint, values []int32) bool {
	if slices.ContainsFunc(constraints, func(c Constraint) bool { return !holds(c, values) }) {
		return false
	}
	if len(values) == len(domains) {
		return true
	}
	for value := domains[len(values)].Min; value <= domains[len(values)].Max; value++ {
		if satisfiable(domains, constraints, append(values, value)) {
			return true
		}
	}
	return false
}

// solveForgetfully restarts and forgets far more often than a search does by itself.
func solveForgetfully(s *Solver) Outcome {
	for s.outcome == Undecided {
		if s.Run(1); s.outcome == Undecided && s.propagated == len(s.trail) && s.conflicts > 5+s.restarts {
			s.capacity = 0
			s.restart()
		}
	}
	return s.outcome
}

func TestSolverAgreesWithBacktracking(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 1)), map[Outcome]int{}
	for range 100 {
		domains, constraints := draw(random, 7)
		s := New(domains, constraints)
		seen[solveForgetfully(s)]++
		var values []int32
		var core []Constraint
		for x := range domains {
			values = append(values, s.Value(x))
		}
		for _, i := range s.Core() {
			core = append(core, constraints[i])
		}
		if s.outcome == Satisfied && !satisfiable(domains, constraints, values) {
			t.Fatalf("%v do not satisfy %v", values, constraints)
		}
		if s.outcome == Unsatisfiable && satisfiable(domains, core, nil) {
			t.Fatalf("the core %v of %v is satisfiable", core, constraints)
		}
	}
	if min(seen[Satisfied], seen[Unsatisfiable]) < 20 {
		t.Errorf("outcomes %v", seen)
	}
}

func TestPausesDoNotChangeTheSearch(t *testing.T) {
	domains, constraints := draw(rand.New(rand.NewPCG(1, 1)), 20)
	atOnce, paused := New(domains, constraints), New(domains, constraints)
	_, want := atOnce.Run(math.MaxInt)
	got := 0
	for paused.outcome == Undecided {
		_, done := paused.Run(7)
		got += done
	}
	if got != want || !slices.Equal(paused.lower, atOnce.lower) {
		t.Errorf("work %d and bounds %v, want %d and %v", got, paused.lower, want, atOnce.lower)
	}
}

func TestCreepingBoundsDoNotExhaustMemory(t *testing.T) {
	const wide = 1 << 24
	x, y := Variable(0), Variable(1)
	s := New([]Domain{{0, wide}, {0, wide}}, []Constraint{{x, y, 1, 0, 4 * wide}, {y, x, 1, 0, 4 * wide}})
	if outcome, _ := s.Run(math.MaxInt); outcome != OutOfMemory {
		t.Errorf("outcome %v with %d steps", outcome, len(s.trail))
	}
}

func TestLuby(t *testing.T) {
	for i, want := range []int{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := luby(i + 1); got != want {
			t.Errorf("term %d is %d, want %d", i+1, got, want)
		}
	}
}
