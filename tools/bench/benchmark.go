package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"heur/internal/files/netfile"
	"heur/internal/files/table"
	"heur/internal/input"
	"heur/internal/output/result"
	"heur/portfolio"
)

const rowFormat = "%-20s %5v %14s %14s %9s %12s %10s %13s\n"

type benchmark struct {
	folder, records, keep string
	only                  *regexp.Regexp
	seeds                 []int64
	search                portfolio.Options
}

type instance struct {
	name, path string
	record     float64
}

func (b *benchmark) run(ctx context.Context, w io.Writer) error {
	instances, err := b.instances()
	if err != nil {
		return err
	}
	if b.keep != "" {
		if err := os.MkdirAll(b.keep, 0o777); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, rowFormat, "instance", "seed", "objective", "best known", "gap", "first valid", "elapsed", "line moves/s")
	var gaps float64
	for _, instance := range instances {
		in, err := input.Load(instance.path, input.Options{})
		if err != nil {
			return err
		}
		for _, seed := range b.seeds {
			found, err := b.solve(ctx, in, seed)
			if err != nil {
				return fmt.Errorf("%s, seed %d: %w", instance.name, seed, err)
			}
			gap := 100 * (found.Objective - instance.record) / instance.record
			gaps += gap
			fmt.Fprintf(w, rowFormat, instance.name, seed, result.Number(found.Objective), result.Number(instance.record),
				fmt.Sprintf("%+.3f%%", gap), fmt.Sprintf("%.3f s", found.History[0].Elapsed.Seconds()), fmt.Sprintf("%.2f s", found.Elapsed.Seconds()),
				fmt.Sprintf("%.0f", float64(found.LineMoves)/found.Elapsed.Seconds()))
		}
	}
	runs := len(instances) * len(b.seeds)
	fmt.Fprintf(w, "mean gap %+.3f%% over %d runs\n", gaps/float64(runs), runs)
	return nil
}

// solve fails unless the run has a gap to report, as a mean without it would mislead.
func (b *benchmark) solve(ctx context.Context, in *input.Input, seed int64) (*portfolio.Result, error) {
	options := b.search
	options.Seed = seed
	found, err := result.Search(ctx, in, options)
	if err != nil {
		return nil, err
	}
	if found.Timetable == nil {
		return nil, fmt.Errorf("no valid timetable: the status is %s", found.Status)
	}
	if b.keep != "" {
		err = keepIfBetter(filepath.Join(b.keep, in.Name+".csv"), in, found)
	}
	return found, errors.Join(err, ctx.Err())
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
	return netfile.WriteTimetable(path, in.Network, found.Timetable)
}

// instances returns the folder's files and subfolders that have a record and pass the filter.
func (b *benchmark) instances() ([]instance, error) {
	records, err := readRecords(cmp.Or(b.records, filepath.Join(b.folder, "records.csv")))
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(b.folder)
	if err != nil {
		return nil, err
	}
	var instances []instance
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() {
			name = strings.TrimSuffix(name, filepath.Ext(name))
		}
		if record, known := records[name]; known && b.only.MatchString(name) {
			instances = append(instances, instance{name, filepath.Join(b.folder, entry.Name()), record})
		}
	}
	if len(instances) == 0 {
		return nil, fmt.Errorf("%s has no instance that has a record and passes the filter", b.folder)
	}
	return instances, nil
}

func readRecords(path string) (map[string]float64, error) {
	file, err := table.Open(path)
	if err != nil {
		return nil, err
	}
	rows, err := file.Rows(table.Layout{Columns: []table.Column{{Name: "instance"}, {Name: "best_known", Number: true}}})
	if err != nil {
		return nil, err
	}
	records := map[string]float64{}
	for rows.Next() {
		name, record := rows.Text(0), rows.Float(1)
		if _, repeated := records[name]; repeated {
			rows.Failf("instance %s is repeated", name)
		} else if record <= 0 {
			rows.Failf("a gap needs a best known objective above 0")
		}
		records[name] = record
	}
	return records, rows.Err()
}
