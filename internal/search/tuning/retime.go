package tuning

// The moves of package retime. A rate is the share of the moves that have a trait.
const (
	// PartRate of the moves take only a part of a trip. SpreadRate carry the line's other trips along.
	PartRate   = 0.4
	SpreadRate = 0.7
	// CirculationRate of the whole trips carry their vehicles' other trips along, and MirrorRate of those the opposite way.
	CirculationRate = 0.5
	MirrorRate      = 0.15
	// These push a node on, rather than let a turnaround or a priced activity grow by a period.
	KeepTurnsRate  = 0.8
	KeepPricesRate = 0.5
	// GentleRate push only as far as they must, and SwapRate change places with what is in the way.
	GentleRate = 0.7
	SwapRate   = 0.25
	// CompanyRate move one more node at once, again and again.
	CompanyRate = 0.35
	// MendRate take along up to MostMends nodes to which passengers bind them.
	MendRate  = 0.5
	MostMends = 16
	// ShortRate of the shifts favour short ones, and FarRate go past the next train.
	ShortRate = 0.6
	FarRate   = 0.1
	// EarlySeedRate is how likely a move is to start at an arrival that is best early, as against another node.
	EarlySeedRate = 0.05
	// MostPushes is how often a move may push one node.
	MostPushes = 4
	// MostHelperTies keeps reseating a helper quick.
	MostHelperTies = 32
	// MostFailures in a row, for each node, show that the timetable cannot move.
	MostFailures = 2000
)

// Judging its moves.
const (
	// Doubt is how many standard errors an estimate must be too high by for a move to be given up.
	Doubt = 1
	// TrustRate of the moves to one of the last MemorySize timetables are judged from memory.
	TrustRate  = 0.95
	MemorySize = 1 << 16
	// UnguidedRate of the moves that the guide advises against are tried all the same.
	UnguidedRate = 0.05
	// GuideEntries is the most entries in a table of the guide.
	GuideEntries = 120
	// NewsShare is the weight in the guide of the latest flows of all destinations.
	NewsShare = 0.3
	// A stage that has time for LessonEvaluations teaches the guide all destinations, on at most MostTeachers workers.
	LessonEvaluations = 100
	MostTeachers      = 4
)

// Its schedule. Trials are counted for each node, and temperatures are shares of the median rise that a move causes.
const (
	// A cooling has so many stages, or as many as give each LeastStageIterations.
	MeasuredStages       = 100
	GuidedStages         = 40
	LeastStageIterations = 200
	// A stage lasts at least so many times as long as the work between two stages.
	MeasuredPauses = 8
	GuidedPauses   = 1.5
	// RiseSample is how many rises of each worker the median is taken from.
	RiseSample = 300
	// Heat is the first temperature if there is time for FullHeatTrials. It goes with the trials, up to MostHeat times as high.
	Heat           = 0.3
	FullHeatTrials = 300
	MostHeat       = 4
	// PolishHeatTrials takes their place for TimPassLib's travel time, where the start is good already.
	PolishHeatTrials = 3000
	// Cooling is the last temperature as a share of the first, or of Heat if that is less.
	Cooling = 0.015
	// ReturnAt is the share of the last cooling after which it goes on from the best timetable.
	ReturnAt = 0.6
	// With time for RestartTrials each there are up to MostCoolings. ScrambleMoves for each node, all accepted, lie between two.
	RestartTrials = 400
	MostCoolings  = 8
	ScrambleMoves = 30
	// The guide leads for MostGuidedShare of the time, less as the trials near GuidedTrials, and not at all below LeastGuidedShare.
	MostGuidedShare  = 0.9
	LeastGuidedShare = 0.3
	GuidedTrials     = 5
	GuidedHeat       = 0.1
	GuidedCooling    = 0.05
	// With time for fewer than LeastTrials, moves are measured on a sample of at least LeastSample blocks.
	LeastTrials = 3
	LeastSample = 4
)
