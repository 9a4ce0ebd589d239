package portfolio

import (
	"time"

	"heur/tension"
)

// Status says what the search has established.
type Status string

// The statuses of a [Result].
const (
	Optimal    Status = "optimal"    // valid, and proved to be the best
	Feasible   Status = "feasible"   // valid
	Infeasible Status = "infeasible" // proved to have no valid timetable
	Unknown    Status = "unknown"    // stopped without a valid timetable or a proof
)

// StopReason says why the search ended.
type StopReason string

// The reasons to stop.
const (
	TimeLimit      StopReason = "time_limit"
	IterationLimit StopReason = "iteration_limit"
	Interrupted    StopReason = "interrupted" // the context ended
	Proved         StopReason = "proved"      // optimal or infeasible
	Exhausted      StopReason = "exhausted"   // the chosen methods have nothing left to do
)

// Result is the outcome of [Solve].
type Result struct {
	Status     Status
	StopReason StopReason
	// Timetable is the best valid timetable, or nil if there is none.
	Timetable tension.Timetable
	// Objective is its value: see [tension.Network.Objective].
	Objective float64
	// Bounds has each rise of the lower bound, in order. No valid timetable has an objective below the last.
	Bounds []LowerBound
	// Closest is the least violating timetable, if the status is [Unknown].
	Closest tension.Timetable
	// Conflict is set if the status is [Infeasible].
	Conflict *Conflict
	Elapsed  time.Duration
	// History has each new best, in order. The first is the first valid timetable.
	History       []Improvement
	Contributions []Contribution
	// LineMoves counts the lines that the annealer has retimed: the search's measure of speed.
	LineMoves int64
	Warnings  []string
}

// Improvement records a new best timetable.
type Improvement struct {
	Elapsed   time.Duration
	Objective float64
	Method    Method
}

// LowerBound is a value that no valid timetable's objective is below.
type LowerBound struct {
	Elapsed time.Duration
	Value   float64
	// Relaxations say what was left out of the problem to prove it.
	Relaxations []string
}

// Conflict is a set of activities that no timetable satisfies together.
type Conflict struct {
	// Activities are indices into the network's, in ascending order.
	Activities []int
	// Limits are indices into the network's limits that the proof relies on.
	Limits []int
	// Symmetry says that the proof relies on the network's symmetry.
	Symmetry bool
	// Minimal says that leaving out any one activity resolves the conflict.
	// It is false if time ran out before that was established.
	Minimal bool
}

// Contribution tells what a method did.
type Contribution struct {
	Method Method
	// Tasks counts its runs, and Busy is the workers' time in them.
	Tasks int
	Busy  time.Duration
	// Accepted counts its timetables that entered the pool.
	Accepted int
	// Improvements counts its new bests, and Gain is by how much they lowered the objective.
	Improvements int
	Gain         float64
	// Skipped, if not empty, says why the method could not run on this network.
	Skipped string
}
