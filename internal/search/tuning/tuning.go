// Package tuning has the search's tuned numbers. They are the same for every
// network. A change to one needs a run of tools/bench before and after.
//
// Temperatures and penalties are in units of what it costs an average line to
// lengthen all its ties to other lines by a sixtieth of their range.
package tuning

import "time"

// Range is an interval from which a value is drawn anew each time, where the best one depends on the network.
type Range struct{ Low, High float64 }

// At returns the value at a share of the way from Low to High.
func (r Range) At(share float64) float64 { return r.Low + (r.High-r.Low)*share }

// The portfolio's schedule, in shares of the workers' time.
const (
	// SimplexShare goes to the modulo simplex beside the genetic algorithm, from SimplexStart of an
	// epoch on. Before that, offspring lose its small gains again.
	SimplexShare = 0.045
	SimplexStart = 0.55
	// SATShare goes to the SAT search, once SATPatience tasks have ended without a valid timetable.
	SATShare    = 0.5
	SATPatience = 2
	// BoundShare goes to the lower bound, once the first pool is full or at BoundStart of the budget.
	BoundShare = 0.02
	BoundStart = 0.3
	// StalledBoundShare follows if the search has stopped gaining, between two further points of the budget.
	StalledBoundShare = 0.08
	StalledBoundStart = 0.6
	StalledBoundEnd   = 0.8
	// The bound gets BoundMemory bytes times the root of the workers' seconds, within two limits.
	BoundMemory      = 4 << 20
	LeastBoundMemory = 6 << 20
	MostBoundMemory  = 64 << 20
	// RetimeShare goes to annealing on the true travel time, where passengers are routed over the activities.
	RetimeShare = 0.3
	// CheckShare is the most that goes to checking and reporting new bests.
	CheckShare = 0.015
	// SweepsPerTask stands in for the clock in a run that is limited by its number of tasks.
	SweepsPerTask = 20
	// TaskEffort turns that number into time, for the lower bound.
	TaskEffort = time.Millisecond
	// MovesPerTask turns that number into moves of the search on journeys.
	MovesPerTask = 100
)

// ImageRounds has the share of the remaining budget for each search in which symmetric lines keep their mirror images.
var ImageRounds = []float64{0.1, 0.1, 0.15, 0.25, 0.9}

// The population.
const (
	// InitialShare of an epoch goes to filling the pool, with MinInitial to MaxInitial members if half the epoch allows.
	InitialShare = 0.22
	MinInitial   = 8
	MaxInitial   = 2000
	// EpochSweeps is the least that an epoch needs to converge. A search with room for four times as much restarts.
	EpochSweeps = 15_000
	// FinalShare of the budget goes to a last epoch, of the best members of all the others.
	FinalShare = 0.2
	// RadiusShare is the first niche radius, as a share of the distance between good initial members.
	RadiusShare = 0.35
	// RadiusLife is the share of an epoch after which the radius is zero.
	RadiusLife = 0.88
	// ShrinkPower is the power of the epoch's remaining share that the pool's size goes with.
	ShrinkPower = 1.4
	// LeastCapacity leaves the last offspring a choice of parents.
	LeastCapacity = 3
	// PolishGain is the share of its value that an offspring may hope to lose by the simplex.
	PolishGain = 0.0005
)

// Annealing.
const (
	// Penalty is the cost of a broken bound. It keeps the bounds wherever that is easy.
	Penalty = 30
	// Descents is the number of sweeps without noise that end a cooling.
	Descents = 2
	// LargestGroup is the most lines that a sweep shifts together.
	LargestGroup = 5
	// Such a group grows along arcs that are within TightShare of the period of a bound.
	TightShare = 0.12
	// GrowthTries is the number of arcs that are tried for each line of a group.
	GrowthTries = 4
	// FlatPower is the power to which a flat sweep raises the weights between lines.
	FlatPower = 0.7
	// Unrest is the strength of its ties to moved lines at which a trial retimes a line.
	// A tie adds nothing below SlightStress.
	Unrest       = 0.015
	SlightStress = 0.0015
	// MaxRetimes bounds a trial's moves, for each line, as rounding may let them cycle.
	MaxRetimes = 3
)

// Initial members, which are annealed from random times.
const (
	// FewSweeps is enough for a timetable that is poor, but usually valid.
	FewSweeps = 20
	// InitialSweeps times the root of the sweeps that an epoch has room for is a member's length.
	InitialSweeps = 0.75
	// InitialShifts is the number of group shifts in a sweep, for each line.
	InitialShifts         = 0.2
	InitialEndTemperature = 0.4
)

// The ranges for the start of an initial member's cooling, and for the share of its sweeps that are flat.
var (
	InitialTemperature = Range{3.5, 9}
	InitialFlat        = Range{0, 0.8}
	InitialBlur        = Range{0.02, 0.24}
)

// Offspring.
const (
	// Some offspring make Trials changes one by one, each kept if it loses less
	// than TrialTolerance on average. The others make one change, and are educated.
	Trials         = 12
	TrialTolerance = 0.4
	// TrialCrossoverRate of the trials are crossovers, and the others kicks.
	TrialCrossoverRate = 0.35
	// MutationRate of the educated offspring have one parent.
	MutationRate = 0.1
	// CrossoverShare and TrialCrossoverShare are the largest shares of the lines that come from the mate.
	CrossoverShare      = 0.48
	TrialCrossoverShare = 0.4
	// AlignPenalty is for a region's shift. The lines can mend a few broken bounds afterwards.
	AlignPenalty = 0.1
	// A kick shifts up to KickLines at KickTemperature.
	KickLines       = 4
	KickTemperature = 5
	// A mutation reheats up to so many lines, and cools them in so many sweeps.
	MutationLines          = 17
	MutationSweeps         = 15
	MutationTemperature    = 2
	MutationEndTemperature = 0.7
	// Education is a short cooling of all lines, down to where they no longer change places.
	EducationSweeps = 7
	EducationShifts = 0.12
	ColdTemperature = 0.2
)

// TrialRate is the chance that an offspring makes trials, from the start of an epoch to its end.
// So at first none does, and at last all do.
var TrialRate = Range{-0.6, 1.15}

// The ranges for the start of a mutation's and an education's cooling, and for a region's shift.
var (
	AlignBlur            = Range{0, 0.25}
	MutationBlur         = Range{0, 0.12}
	EducationTemperature = Range{0.6, 2}
	EducationBlur        = Range{0, 0.05}
)

// Objectives that are not a weighted slack.
const (
	// A limit's multiplier doubles in LevelsPerDoubling levels. It falls by one for
	// an offspring within the limit and rises by LevelsUp for one beyond, so that a quarter are beyond.
	LevelsPerDoubling = 12
	LevelsUp          = 3
	// FlipRate of the offspring reconsider whether to pay a charge.
	FlipRate = 0.3
	// A weight dwarfs the others at HeavyRatio times their ninth decile, or above a gap of HeavyGap times.
	HeavyRatio = 32
	HeavyGap   = 256
)
