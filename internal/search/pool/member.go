package pool

import (
	"cmp"

	"heur/internal/search/reduce"
)

// Member is an evaluated timetable. It does not change once it has been offered.
type Member struct {
	Times reduce.Times
	Fitness
	// Loads has the passengers on each activity, if they choose their routes.
	Loads     []float64
	Signature Signature
}

// Fitness orders members: by violations first, then by value. Less is better.
type Fitness struct {
	Violations int
	Value      float64
}

// Compare returns a negative number if f is better than g, and zero if they are equal.
func (f Fitness) Compare(g Fitness) int {
	return cmp.Or(f.Violations-g.Violations, cmp.Compare(f.Value, g.Value))
}

// Beats reports whether f is better than g.
func (f Fitness) Beats(g Fitness) bool { return f.Compare(g) < 0 }
