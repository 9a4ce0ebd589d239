// Package sweep solves a folder of scenarios, each in the variants that a grid
// of values makes, and compares them.
//
// A sweep has two phases. First each variant is solved on its own, once for each
// seed; this phase may be split into shards. Then the variants exchange their
// timetables until none has one that would serve another better. All state is in
// the result folders, so that a sweep can be resumed, or gathered elsewhere.
package sweep

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"heur/internal/files/yamldoc"
	"heur/internal/input"
	"heur/internal/scenario/exchange"
	"heur/portfolio"
	"heur/tension"
)

// LongestDefaultTime caps the time that a run gets if [Options.Time] is not set.
const LongestDefaultTime = 30 * time.Second

const maxSeeds = 1000

// Options configure a sweep.
type Options struct {
	// Out is the folder for the results.
	Out  string
	Axes []Axis
	// Baseline names a scenario or a variant. Empty means the likeliest scenario.
	Baseline string
	// Period is for tables that state none.
	Period int
	// Overrides change every scenario, before the axes do.
	Overrides []yamldoc.Override
	// Import is for the feeds and drawings among the scenarios.
	Import exchange.Options
	// Time and Iterations limit each run, as in [portfolio.Options].
	Time       time.Duration
	Iterations int
	// Each variant runs with Seeds seeds, at least one, counting up from Seed.
	Seed  int64
	Seeds int
	// Workers is the number of cores for all runs together. Zero means all.
	Workers int
	// OnProgress, if set, is called as the work advances. Calls do not overlap.
	OnProgress func(Progress)
}

// Progress tells how far a sweep has come.
type Progress struct {
	// Done of Runs searches have ended. Reused counts the variants that need none.
	Done, Runs, Reused int
	// Exchanging is true in the second phase.
	Exchanging bool
}

func (o Options) cores() int { return cmp.Or(o.Workers, runtime.GOMAXPROCS(0)) }

// input returns how to load the scenario at path.
func (o Options) input(path string, overrides ...yamldoc.Override) input.Options {
	options := input.Options{Period: o.Period, Overrides: overrides}
	if input.Imports(path) {
		options.Import = o.Import
	}
	return options
}

// longestRun is zero if only iterations limit a run.
func (o Options) longestRun() time.Duration {
	if o.Time == 0 && o.Iterations == 0 {
		return LongestDefaultTime
	}
	return o.Time
}

// search returns the options for one of so many runs, which get equal shares of the cores.
func (o Options) search(n *tension.Network, seed int64, runs int) portfolio.Options {
	search := portfolio.Options{Time: o.longestRun(), Iterations: o.Iterations, Seed: seed, Workers: max(1, o.cores()/runs)}
	switch {
	case o.Time != 0:
	case o.Iterations != 0:
		search.Workers = 1 // to be repeatable
	default:
		search.Time = min(search.Time, portfolio.DefaultTime(n))
	}
	return search
}

func (o Options) report(p Progress) {
	if o.OnProgress != nil {
		o.OnProgress(p)
	}
}

// Shard is the Index-th of Count parts of a sweep, counted from 1.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("shard %q is not of the form I/N, with I from 1 to N", text)
	}
	return Shard{index, count}, nil
}

// Sweep is a list of variants to solve.
type Sweep struct {
	// Ignored lists the entries of the folder that are not scenarios.
	Ignored []string

	name     string
	options  Options
	variants []variant
	baseline string
}

// New finds the scenarios at path and makes their variants. It writes nothing.
func New(path string, options Options) (*Sweep, error) {
	if options.Seeds = max(options.Seeds, 1); options.Seeds > maxSeeds {
		return nil, fmt.Errorf("%d seeds are more than the limit of %d", options.Seeds, maxSeeds)
	}
	scenarios, ignored, err := discover(path, options)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(scenarios, func(s scenario) bool { return input.Imports(s.path) }) {
		if err := options.Import.Refuse(path + ", which holds neither a feed nor a drawing"); err != nil {
			return nil, err
		}
	}
	s := &Sweep{Ignored: ignored, name: Name(path), options: options}
	if s.variants, err = grid(scenarios, options.Axes); err != nil {
		return nil, err
	}
	wanted := cmp.Or(options.Baseline, likeliestBaseline(scenarios))
	var names []string
	for _, v := range s.variants {
		if v.name == wanted || v.scenario.name == wanted {
			s.baseline = v.name
			return s, nil
		}
		names = append(names, v.scenario.name)
	}
	return nil, fmt.Errorf("the baseline %q is not in the sweep%s", wanted, yamldoc.Suggest(wanted, slices.Compact(names)))
}

// Run solves what is not finished yet, and gathers the results. If ctx ends, it
// still writes the comparison of what there is.
func (s *Sweep) Run(ctx context.Context) (*Comparison, error) {
	entries, err := s.open(Shard{1, 1})
	if err != nil {
		return nil, err
	}
	s.solve(ctx, entries)
	return s.gather(ctx, entries)
}

// RunShard solves a part of the variants, and writes only their result folders.
func (s *Sweep) RunShard(ctx context.Context, shard Shard) (*Comparison, error) {
	entries, err := s.open(shard)
	if err != nil {
		return nil, err
	}
	s.solve(ctx, entries)
	return s.compare(entries, ""), nil
}

// Gather is [Sweep.Run] without the first phase: what is not finished stays so.
func (s *Sweep) Gather(ctx context.Context) (*Comparison, error) {
	entries, err := s.open(Shard{1, 1})
	if err != nil {
		return nil, err
	}
	return s.gather(ctx, entries)
}

func (s *Sweep) gather(ctx context.Context, entries []*entry) (*Comparison, error) {
	s.exchange(ctx, entries)
	comparison := s.compare(entries, s.baseline)
	return comparison, comparison.write(s.options.Out)
}

// open reads the inputs of a shard's variants, and their finished results.
func (s *Sweep) open(shard Shard) ([]*entry, error) {
	if err := os.MkdirAll(s.options.Out, 0o777); err != nil {
		return nil, fmt.Errorf("cannot write to the output folder: %w", err)
	}
	var entries []*entry
	for i, v := range s.variants {
		if i%shard.Count == shard.Index-1 {
			entries = append(entries, &entry{variant: v})
		}
	}
	inParallel(s.options.cores(), entries, func(e *entry) { e.err = e.open(s.options) })
	return entries, nil
}

// inParallel calls do for each item, starting them in order.
func inParallel[T any](limit int, items []T, do func(T)) {
	var group errgroup.Group
	group.SetLimit(limit)
	for _, item := range items {
		group.Go(func() error {
			do(item)
			return nil
		})
	}
	_ = group.Wait() // no call returns an error
}
