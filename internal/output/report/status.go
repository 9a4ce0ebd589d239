package report

import "time"

// Status says what a search has established, in the words of summary.json.
type Status string

// The statuses of a search.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown"
)

// Search is how a timetable was looked for.
type Search struct {
	Status Status
	// Ending is a sentence on why it stopped without a proof.
	Ending  string
	Elapsed time.Duration
	// Objective names what it minimised.
	Objective string
	// History has each new best timetable, and Bounds each rise of the lower bound, in order.
	History, Bounds []Step
	// Gap lies between the last of each, as a share.
	Gap float64
	// Relaxations say what was left out of the problem to prove the bound.
	Relaxations []string
	Methods     []Method
	// Symmetry says that a conflict rests on the network's symmetry, and Minimal that it has nothing to spare.
	Symmetry, Minimal bool
}

// Step is a value of the objective, and when and by which method it was reached.
type Step struct {
	Elapsed time.Duration
	Value   float64
	Method  string
}

// Method is what one of the search's methods did, or else why it was skipped.
type Method struct {
	Name                          string
	Busy                          time.Duration
	Tasks, Accepted, Improvements int
	Gain                          float64
	Skipped                       string
}
