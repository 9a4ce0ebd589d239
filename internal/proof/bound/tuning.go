package bound

// The tuned numbers. Costs and temperatures are in the unit of a typical change's weight.
const (
	// The cycles' temperature falls from hot to cold, until progress reaches sharpFrom. Then smoothing ends.
	hot       float64 = 1.7
	cold      float64 = 0.004
	sharpFrom float64 = 0.95
	// warmFrom is how far the cooling has come when it begins, after a start from a certificate.
	warmFrom float64 = 0.6
	// edgeHeat is the edges' temperature as a multiple of the cycles'.
	edgeHeat float64 = 6
	// A trade goes overRelaxation times its way, but no more than longestOvershoot temperatures too far.
	overRelaxation   float64 = 1.92
	longestOvershoot float64 = 1
	// mostRaised, in edge temperatures, limits what a trade raises a residual to. Without it, a difference
	// that a cycle rules out would rise for ever. mostSpared does the same once smoothing has ended.
	mostRaised float64 = 100
	mostSpared float32 = 200

	// sweeps is the number of updates of each cycle in a round.
	sweeps int = 3
	// A cycle that has had tenure updates goes if it adds less than leastKeep edge temperatures to the bound.
	tenure    int     = 3
	leastKeep float64 = 0.05
	// Past young updates, that is tested only in one of pruneRounds.
	young       int = 10
	pruneRounds int = 4
	// refreshRounds lie between two recomputations of the residuals.
	refreshRounds int = 12

	// Each round grows treesPerNode trees for each node, and takes up to cyclesPerTree cycles from each.
	treesPerNode  float64 = 0.1
	cyclesPerTree int     = 3
	// A tree has up to treeSize nodes within treeRadius. Each edge adds hop to a path's length.
	treeSize   int     = 320
	treeRadius float32 = 0.7
	hop        float32 = 0.005
	// A cycle is looked at if it is shorter than longestLoop, and taken if it is violated by leastViolation.
	longestLoop    float32 = 1.2
	leastViolation float32 = 0.07
	// peakMargin is the part of the period that lies at least between 0 and a distance's peak.
	peakMargin float64 = 0.135
	// A distance goes round the clock once more with turnsChance, up to mostTurns times.
	turnsChance float64 = 0.6
	mostTurns   int     = 6

	// While progress is between chordsFrom and chordsUntil, one of chordRounds adds chordsPerNode chords for each node.
	chordsFrom    float64 = 0.15
	chordsUntil   float64 = 0.8
	chordRounds   int     = 3
	chordsPerNode float64 = 0.07
	// Each is the best of nomineesPerChord that would split fewestSplit cycles or more.
	nomineesPerChord int = 7
	fewestSplit      int = 3
	// A chord's score is its cycles' disagreement × their number to the chordPower.
	chordPower float64 = 0.75
)

const (
	// splitMargin, in temperatures, is how far above a cycle's value its halves' costs are kept apart in a split.
	splitMargin = 10
	// weightRange is the largest value of a cycle, in its own temperatures: e^−600 is still well above [unlikely].
	weightRange = 600
	// longestCycle keeps a sum of products below 2^1024 on any grid.
	longestCycle = 80
	// forbiddenFactor × the largest cost stands in for a forbidden difference between allowed ones.
	forbiddenFactor = 4
	// outlier is the multiple of the median weight past which a weight does not raise the typical one.
	outlier = 50
	// No more cycles are sought once they have stepsPerEdge steps for each edge of the network, and spareSteps.
	stepsPerEdge, spareSteps = 40, 300_000
	// edgesPart is the most of a limited memory that goes to the network's own edges.
	edgesPart = 0.5
	// fullGrid is the longest period that is never coarsened. Above it, the activities × the grid² stay within gridWork.
	fullGrid, gridWork = 120, 1 << 26
)
