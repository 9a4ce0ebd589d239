// Command bounds makes a certificate for each instance in a folder, checks it as
// it was written, and prints the gaps to the best known objectives as a table.
//
//	go run ./tools/bounds -time 60s -out certificates FOLDER
package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"time"

	"heur/internal/files/atomicfile"
	"heur/internal/files/table"
	"heur/internal/input"
	"heur/internal/proof/certificate"
	"heur/portfolio"
)

type benchmark struct {
	folder, records, out string
	only                 *regexp.Regexp
	options              portfolio.BoundOptions
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bounds: ")
	b := benchmark{only: regexp.MustCompile("")}
	flag.StringVar(&b.records, "records", "", "the `table` with the columns instance, best_known and lower_bound (default FOLDER/records.csv)")
	flag.StringVar(&b.out, "out", "", "keep each certificate as NAME.csv in this `folder`")
	flag.TextVar(b.only, "only", b.only, "run only the instances whose names match this `regexp`")
	flag.DurationVar(&b.options.Time, "time", time.Minute, "the time for each instance")
	flag.IntVar(&b.options.Workers, "workers", 0, "the `number` of workers (default one for each core)")
	flag.Int64Var(&b.options.Seed, "seed", 1, "the seed")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("want one folder of instances NAME.txt, after the flags")
	}
	b.folder = flag.Arg(0)
	if err := b.run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func (b *benchmark) run(ctx context.Context, w io.Writer) error {
	const instance, bestKnown, listed = 0, 1, 2
	file, err := table.Open(cmp.Or(b.records, filepath.Join(b.folder, "records.csv")))
	if err != nil {
		return err
	}
	rows, err := file.Rows(table.Layout{Columns: []table.Column{{Name: "instance"}, {Name: "best_known"}, {Name: "lower_bound", Optional: true}}})
	if err != nil {
		return err
	}
	fmt.Fprintln(w, "| instance | best known | listed bound | certified bound | gap | certificate | check |\n|---|--:|--:|--:|--:|--:|--:|")
	var gaps, count float64
	for rows.Next() {
		name, best, known := rows.Text(instance), rows.Float(bestKnown), ""
		if !rows.Empty(listed) {
			known = rows.Text(listed)
		}
		if rows.Err() != nil || !b.only.MatchString(name) {
			continue
		}
		got, err := b.certify(ctx, name)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		gap := 100 * (1 - got.bound/best)
		gaps, count = gaps+gap, count+1
		fmt.Fprintf(w, "| %s | %.0f | %s | %.0f | %.1f%% | %.0f MB | %.1f s |\n", name, best, known, got.bound, gap, float64(got.size)/1e6, got.check.Seconds())
	}
	if count == 0 {
		return cmp.Or(rows.Err(), errors.New("no instance matches"))
	}
	fmt.Fprintf(w, "| mean | | | | %.1f%% | | |\n", gaps/count)
	return rows.Err()
}

type outcome struct {
	bound float64
	size  int
	check time.Duration
}

func (b *benchmark) certify(ctx context.Context, name string) (outcome, error) {
	in, err := input.Load(filepath.Join(b.folder, name+".txt"), input.Options{})
	if err != nil {
		return outcome{}, err
	}
	var written bytes.Buffer
	options := b.options
	options.Certificate = &written
	if _, err := portfolio.Bound(ctx, in.Network, options); err != nil {
		return outcome{}, err
	}
	began := time.Now()
	parsed, err := certificate.Parse(name+".csv", written.Bytes(), in.Network)
	if err != nil {
		return outcome{}, err
	}
	problem, err := certificate.New(ctx, in.Network)
	if err != nil {
		return outcome{}, err
	}
	proved, err := problem.Check(ctx, parsed, runtime.GOMAXPROCS(0))
	got := outcome{proved.Value, written.Len(), time.Since(began)}
	if err != nil || b.out == "" {
		return got, err
	}
	if err := os.MkdirAll(b.out, 0o777); err != nil {
		return got, err
	}
	return got, atomicfile.WriteBytes(filepath.Join(b.out, name+".csv"), written.Bytes())
}
