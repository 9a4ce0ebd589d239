package tuning

// The matching start.
const (
	// MatchingNoise is the standard deviation of the logarithm of the random factor on each priority.
	MatchingNoise = 0.1
	// MatchingProgress bounds the number of rounds: each merges at least one cluster in so many.
	MatchingProgress = 8
	// ViolationStake is what a violation counts for in a pair's priority, as a share of an average arc's greatest cost.
	ViolationStake = 0.2
)

// The modulo simplex's descent.
const (
	// A round grows LeastGrownCuts, and one more for every NodesPerGrownCut, of at most LargestGrownCut nodes.
	LeastGrownCuts   = 20
	NodesPerGrownCut = 20
	LargestGrownCut  = 50
	// NearMiss is the share of its modulus within which all missed connections are as promising.
	NearMiss = 0.02
	// RoutingBudget bounds the search for one shift's minimum cuts, in visits for each node.
	RoutingBudget = 100
)

// The modulo simplex's annealing.
const (
	// PivotBlur is the share of the period by which a connection may be missed cheaply, at full heat: less than a half.
	PivotBlur = 0.42
	// PivotPenalty is the cost of a broken bound.
	PivotPenalty = 30
	// QuenchShare of a run comes after its heat is gone, and takes the temperature on down to zero.
	QuenchShare = 0.25
	// StiffHeat is the share of the temperature that applies to a pivot within a line.
	StiffHeat = 0.03
	// The sweeps take turns on so many Trees, of which one is renewed after every SweepsPerTree.
	// The two numbers must have no common factor.
	Trees         = 4
	SweepsPerTree = 5
	// DeferredArcs is the share of the stiff arcs that are the last to enter a tree.
	DeferredArcs = 0.05
	// Every other tree joins lines by tight arcs, up to the size of GroupLines. An
	// arc's chance is Grouping times its greatest cost.
	Grouping   = 0.1
	GroupLines = 15
)

// PivotTemperature leads from no heat to full heat, geometrically.
var PivotTemperature = Range{0.3, 7}

// The modulo simplex's runs, when it fills the pool itself.
const (
	// A worker's first run has FirstRunSweeps, and each of the next two RunGrowth times as many as the last.
	FirstRunSweeps = 20
	RunGrowth      = 30
	// UntimedRunSweeps is the most in a search that is limited by its number of tasks.
	UntimedRunSweeps = 200
	// Runs start anew during RestartShare of the search, and take at most RunShare of
	// its time each. Later ones reheat the best timetable, and take at most ReheatShare.
	RestartShare = 0.4
	RunShare     = 0.4
	ReheatShare  = 0.05
	// LastRunShare of the time that is left may go to annealing. The descent needs the rest.
	LastRunShare = 0.7
)

// Reheat is the range for the heat of a later run.
var Reheat = Range{0.1, 0.5}
