package retime

import (
	"os"
	"strconv"
)

func env(name string, value float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv("RT_"+name), 64); err == nil {
		return x
	}
	return value
}

// The shares of the moves that have each trait of a [style].
var (
	partRate        = env("part", 0.4)
	spreadRate      = env("spread", 0.7)
	circulationRate = env("circ", 0.5)
	keepTurnsRate   = env("keep", 0.8)
	keepPricesRate  = 0.5
	gentleRate      = env("gentle", 0.7)
	// mendRate of the moves take along up to mostMends nodes to which passengers bind them.
	mendRate, mostMends = env("mend", 0.5), env("mends", 16)
	earlySeedRate       = 0.05
	// shortRate of the shifts favour short ones.
	shortRate = env("short", 0.6)
)

const (
	// mostPushes is how often a move may push one node.
	mostPushes = 4
	// mostHelperTies keeps reseating quick.
	mostHelperTies = 32
	// mostFailures in a row show that the timetable cannot move, beyond so many for each seed.
	mostFailures = 2000
	// mostStages is the number of temperatures, if there is time for as many.
	mostStages = 100
	// A stage has at least so many iterations, or the time of so many evaluations.
	leastStageIterations, stageEvaluations = 200, 6
)

var (
	// doubt is how many standard errors an estimate must be too high by for a move to be rejected early.
	doubt = env("doubt", 1)
	// hottest is the first temperature for each trial of a seed that there is time for, as a share of the typical rise.
	hottest = env("hot", 0.3)
	// fullHeatTrials is the number of trials for each seed from which the search starts at its hottest.
	fullHeatTrials = env("full", 300)
	// cooling is the last temperature as a share of the first.
	cooling = env("cool", 0.015)
	// leastTrials is the number of trials for each seed that a sample of the destinations should leave time for.
	leastTrials = env("least", 3)
	// leastSample is the fewest blocks in a sample.
	leastSample = int(env("sample", 4))
)

var (
	bestRate         = env("best", 0.5)
	polishIterations = int(env("polish", 1000))
	Share            = env("share", 0.4)
)

var (
	mostEntries                       = 120
	mostGuidedStages                  = int(env("gstages", 40))
	leastGuidedShare, mostGuidedShare = env("gleast", 0.3), env("gmost", 0.9)
	guidedTrials                      = env("gtrials", 5)
	measuredPauses, guidedPauses      = 8.0, 1.5 //                      = 0.4
	lessonEvaluations                 = 100.0    //                  = 10.0
	mostTeachers                      = 4
	newsShare                         = env("news", 0.3)
	guidedHeat, guidedCooling         = env("gheat", 0.1), env("gcool", 0.05)
	unguidedRate                      = 0.05
	unscreened                        = env("unscreened", 0.05)
	screenShare                       = env("screen", 0.1)
)

var (
	mirrorRate, swapRate, companyRate, farRate = env("mirror", 0.15), env("swap", 0.25), env("company", 0.35), 0.1
	returnFrom                                 = env("return", 0.6)
)

const memorySize = 1 << 16

var trustRate = env("trust", 0.95)
