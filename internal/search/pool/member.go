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
	// Paid and Exceeded have an entry for each of the network's charges and limits.
	Paid, Exceeded []bool
	// Polished says that it is the best for its modulo parameters, and Refined that the simplex has tried its cuts too.
	Polished, Refined bool
}

// Fitness orders members: by violations first, then by excess, then by value. Less is better.
type Fitness struct {
	// Violations counts broken bounds, and Excess is the sum by which limits are exceeded.
	Violations, Excess int
	Value              float64
}

// Compare returns a negative number if f is better than g, and zero if they are equal.
func (f Fitness) Compare(g Fitness) int {
	return cmp.Or(f.Violations-g.Violations, cmp.Compare(f.Excess, g.Excess), cmp.Compare(f.Value, g.Value))
}

// Beats reports whether f is better than g.
func (f Fitness) Beats(g Fitness) bool { return f.Compare(g) < 0 }

// Valid reports whether nothing is broken.
func (f Fitness) Valid() bool { return f.Violations == 0 && f.Excess == 0 }
