package portfolio

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"time"

	"heur/internal/search/method"
	"heur/tension"
)

// Method names a source of timetables.
type Method string

// The methods that [Options.Methods] chooses from.
const (
	Matching   Method = "matching"
	ModSimplex Method = "modsimplex"
	Genetic    Method = "genetic"
)

// The other sources that a [Result] can name.
const (
	// Start is a timetable from [Options.Starts].
	Start Method = "start"
	// SAT joins when the methods find no valid timetable soon.
	SAT Method = "sat"
	// Exact solves a network outright if it is small or nearly a tree. It runs with the full portfolio only.
	Exact Method = "exact"
	// LowerBounding raises the lower bound, in a small share of the time.
	LowerBounding Method = "bound"
	// Retime anneals on the true time of routed passengers: at the end, or from
	// the first valid timetable on if they make [tension.Journeys].
	Retime Method = "retime"
)

// Options configure [Solve]. The zero value runs all methods on all cores for [DefaultTime].
type Options struct {
	// Time limits the search, which paces itself by it.
	Time time.Duration
	// Iterations limits the number of tasks, each of which makes or improves one
	// timetable. If it is set and Time is not, the clock plays no part, and one
	// worker gives the same result for the same seed on every run.
	Iterations int
	Seed       int64
	// Workers is the number of tasks that run at once. Zero means one for each core.
	Workers int
	// Methods is the subset to run. Empty means all.
	Methods []Method
	// Starts seed the pool. The result is no worse than any valid one; an
	// invalid one is repaired, with a warning.
	Starts []tension.Timetable
	// OnImprove is called with each new best timetable, after it has passed the
	// check. Under a time limit, one that is soon beaten may be passed over.
	// Calls do not overlap, and hold up the search until they return.
	// The callee may keep the timetable but must not change it.
	OnImprove func(Improvement, tension.Timetable)
}

// maxWorkers is far above any use, and keeps a slip from exhausting the memory.
const maxWorkers = 1024

// allMethods has the strongest last.
var allMethods = []Method{Matching, ModSimplex, Genetic}

// complete checks the options and fills in the defaults.
func (o Options) complete(n *tension.Network) (Options, error) {
	if err := (method.Options{Time: o.Time, Iterations: o.Iterations, Starts: o.Starts}).Validate(n); err != nil {
		return o, err
	}
	if o.Workers < 0 || o.Workers > maxWorkers {
		return o, fmt.Errorf("%d workers is not between 1 and %d", o.Workers, maxWorkers)
	}
	for _, m := range o.Methods {
		if !slices.Contains(allMethods, m) {
			return o, fmt.Errorf("unknown method %q: choose from %v", m, allMethods)
		}
	}
	if o.Time == 0 && o.Iterations == 0 {
		o.Time = DefaultTime(n)
	}
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	chosen := o.Methods
	o.Methods = slices.DeleteFunc(slices.Clone(allMethods), func(m Method) bool { return len(chosen) > 0 && !slices.Contains(chosen, m) })
	return o, nil
}

// DefaultTime returns the time limit that suits the network's size, from 3 s to 300 s.
func DefaultTime(n *tension.Network) time.Duration {
	seconds := min(max(len(n.Activities)/200, 3), 300)
	return time.Duration(seconds) * time.Second
}
