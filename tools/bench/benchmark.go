package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"heur/internal/files/atomicfile"
	"heur/internal/files/netfile"
	"heur/internal/input"
	"heur/internal/output/result"
	"heur/portfolio"
)

const rowFormat = "%-20s %6v %5v %14s %14s %9s %12s %10s %13s %7s\n"

type benchmark struct {
	folder, records string
	keep, out, plot string
	profile         string
	only            *regexp.Regexp
	times           []time.Duration
	seeds           []int64
	search          portfolio.Options
}

// point has the mean gap of each seed at a time limit, in per cent.
type point struct {
	time time.Duration
	gaps []float64
}

func (b *benchmark) run(ctx context.Context, w io.Writer) (err error) {
	instances, err := b.instances()
	if err != nil {
		return err
	}
	if b.out == "" {
		b.out, err = os.MkdirTemp("", "heur-bench-")
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(b.out)) }()
	}
	if b.profile != "" {
		var profile bytes.Buffer
		if err := pprof.StartCPUProfile(&profile); err != nil {
			return err
		}
		defer func() {
			pprof.StopCPUProfile()
			err = errors.Join(err, atomicfile.WriteBytes(b.profile, profile.Bytes()))
		}()
	}
	fmt.Fprintf(w, rowFormat, "instance", "time", "seed", "objective", "best known", "gap", "first valid", "elapsed", "line moves/s", "idle")
	var points []point
	for _, limit := range b.times {
		p := point{limit, make([]float64, len(b.seeds))}
		for _, instance := range instances {
			for i, seed := range b.seeds {
				gap, err := b.solve(ctx, w, instance, limit, seed)
				if err != nil {
					return fmt.Errorf("%s, seed %d: %w", instance.name, seed, err)
				}
				p.gaps[i] += gap / float64(len(instances))
			}
		}
		fmt.Fprintf(w, "%s: mean gap %+.3f%% over %d runs; by seed from %+.3f%% to %+.3f%%\n",
			limit, stat.Mean(p.gaps, nil), len(instances)*len(b.seeds), slices.Min(p.gaps), slices.Max(p.gaps))
		points = append(points, p)
	}
	if b.plot == "" {
		return nil
	}
	return writePlot(b.plot, points)
}

// solve runs as "heur run" does, reading and writing included, and prints a row. It
// fails unless there is a gap to report, as a mean without it would mislead.
func (b *benchmark) solve(ctx context.Context, w io.Writer, instance instance, limit time.Duration, seed int64) (gap float64, err error) {
	job := result.Job{Began: time.Now(), Search: b.search, Dir: filepath.Join(b.out, fmt.Sprintf("%s-%s-%d", instance.name, limit, seed))}
	job.Search.Time, job.Search.Seed = limit, seed
	job.Input, err = input.Load(instance.path, input.Options{})
	if err != nil {
		return 0, err
	}
	_, found, err := result.Solve(ctx, job)
	if err != nil {
		return 0, err
	}
	if found.Timetable == nil {
		return 0, fmt.Errorf("no valid timetable: the status is %s", found.Status)
	}
	gap = 100 * (found.Objective - instance.record) / instance.record
	fmt.Fprintf(w, rowFormat, instance.name, limit, seed, result.Number(found.Objective), result.Number(instance.record),
		fmt.Sprintf("%+.3f%%", gap), fmt.Sprintf("%.3f s", found.History[0].Elapsed.Seconds()), fmt.Sprintf("%.2f s", time.Since(job.Began).Seconds()),
		fmt.Sprintf("%.0f", float64(found.LineMoves)/found.Elapsed.Seconds()), fmt.Sprintf("%.1f%%", 100*idle(job, found)))
	if b.keep != "" {
		err = keepIfBetter(filepath.Join(b.keep, instance.name+".csv"), job.Input, found)
	}
	return gap, errors.Join(err, ctx.Err())
}

// idle returns the share of the workers' time that went to no task: while the files were read and
// written, the network was reduced, a new best was checked, or the last task was awaited.
func idle(job result.Job, found *portfolio.Result) float64 {
	var busy time.Duration
	for _, c := range found.Contributions {
		busy += c.Busy
	}
	workers := cmp.Or(job.Search.Workers, runtime.GOMAXPROCS(0))
	return 1 - busy.Seconds()/time.Since(job.Began).Seconds()/float64(workers)
}

func keepIfBetter(path string, in *input.Input, found *portfolio.Result) error {
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		kept, err := result.ReadSolution(in, path)
		if err != nil {
			return err
		}
		verdict, err := result.Check(in, kept)
		if err != nil || verdict.Valid && verdict.Objective <= found.Objective {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return netfile.WriteTimetable(path, in.Network, found.Timetable)
}
