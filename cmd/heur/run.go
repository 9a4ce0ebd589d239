package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"heur/internal/input"
	"heur/internal/output/result"
	"heur/portfolio"
	"heur/scenarios"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "search for the best timetable, and write it to a result folder",
		ArgsUsage: "[INPUT]",
		Description: `INPUT is a scenario, a PESPlib file or another table of activities, or a LinTim,
TimPassLib or multi-period folder. Without it, heur solves a built-in example.
Ctrl-C ends the search and keeps the best timetable so far.

Examples:
   heur run
   heur run R1L1.txt --time 60s
   heur run R1L1.txt --start results/R1L1/timetable.csv`,
		Flags: []cli.Flag{
			timeFlag("end after `TIME`, such as 30s or 5m", "3s to 300s, by the network's size"),
			&cli.StringFlag{Name: "out", Usage: "write the results to `DIR`", DefaultText: "results/NAME"},
			&cli.StringFlag{Name: "start", Usage: "start from the timetable in `FILE`, repaired if need be"},
			&cli.StringFlag{Name: "method", Usage: "run only the methods in `LIST`", DefaultText: "matching,modsimplex,genetic"},
			seedFlag(),
			workersFlag(),
			countFlag("iterations", "end after `N` tasks; repeatable with --workers 1 and no --time", "no limit"),
			periodFlag(),
			setFlag(),
			jsonFlag("print summary.json instead of the text"),
			quietFlag(),
		},
		Action: run,
	}
}

func run(c *cli.Context) error {
	if err := wantArguments(c, 0, 1); err != nil {
		return err
	}
	status := c.App.ErrWriter
	if c.Bool("quiet") {
		status = io.Discard
	}
	job, err := newJob(c, status)
	if err != nil {
		return err
	}
	shown := newProgress(status, result.ObjectiveName(job.Input), job.Began, job.Search.Time)
	job.Search.OnImprove = shown.improve
	job.OnSearch = func() {
		announce(status, job, c.IsSet("time"))
		shown.start()
	}
	summary, _, err := result.Solve(c.Context, job)
	shown.stop()
	if err != nil {
		return err
	}
	warn(c, summary.Warnings[len(job.Input.Warnings):])
	if err := printSummary(c, summary, job.Dir); err != nil {
		return err
	}
	if summary.Figures == nil {
		return errNoTimetable
	}
	return nil
}

func newJob(c *cli.Context, status io.Writer) (job result.Job, err error) {
	job.Began = time.Now()
	job.Search = portfolio.Options{Time: timeLimit(c), Iterations: c.Int("iterations"), Seed: c.Int64("seed"), Workers: c.Int("workers")}
	if c.IsSet("method") {
		if job.Search.Methods, err = parseMethods(c.String("method")); err != nil {
			return job, err
		}
	}
	if c.Args().Present() {
		job.Input, err = loadInput(c, c.Args().First())
	} else {
		job.Input, err = loadExample(c, status)
	}
	if err != nil {
		return job, err
	}
	job.Dir = cmp.Or(c.String("out"), filepath.Join("results", job.Input.Name))
	if job.Search.Time == 0 && job.Search.Iterations == 0 {
		job.Search.Time = portfolio.DefaultTime(job.Input.Network)
	}
	if c.IsSet("start") {
		job.Start, err = interruptible(c, func() (*result.Solution, error) { return result.ReadStart(job.Input, c.String("start")) })
	}
	return job, err
}

func parseMethods(list string) ([]portfolio.Method, error) {
	var methods []portfolio.Method
	for name := range strings.SplitSeq(list, ",") {
		method := portfolio.Method(strings.ToLower(strings.TrimSpace(name)))
		if !slices.Contains([]portfolio.Method{portfolio.Matching, portfolio.ModSimplex, portfolio.Genetic}, method) {
			return nil, fmt.Errorf("--method: unknown method %q: want matching, modsimplex or genetic", name)
		}
		if !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	return methods, nil
}

func loadExample(c *cli.Context, status io.Writer) (_ *input.Input, err error) {
	fmt.Fprintf(status, "No input is given, so this is the built-in example %q. \"heur init FOLDER\" starts a scenario of your own.\n", scenarios.Default)
	temporary, err := os.MkdirTemp("", "heur-example-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(temporary)) }()
	folder := filepath.Join(temporary, scenarios.Default)
	if err := scenarios.Copy(scenarios.Default, folder); err != nil {
		return nil, err
	}
	return loadInput(c, folder)
}

func announce(w io.Writer, job result.Job, timeGiven bool) {
	n := job.Input.Network
	period := strconv.Itoa(n.Period)
	if job.Input.Plan != nil {
		period = result.Number(float64(n.Period)/job.Input.UnitsPerMinute) + " min"
	}
	fmt.Fprintf(w, "%s: %d events, %d activities, period %s\n", job.Input.Name, len(n.Events), len(n.Activities), period)
	if !timeGiven && job.Search.Time != 0 {
		fmt.Fprintf(w, "Searching for up to %.0f s, chosen from the network's size; --time sets another limit.\n", job.Search.Time.Seconds())
	}
}

func printSummary(c *cli.Context, summary *result.Summary, dir string) error {
	w := c.App.Writer
	if c.Bool("json") {
		return result.WriteJSON(w, summary)
	}
	summary.WriteText(w)
	fmt.Fprintln(w)
	switch {
	case summary.Figures != nil:
		fmt.Fprintln(w, "Timetable:", filepath.Join(dir, result.TimetableFile))
	case summary.Violations != nil:
		fmt.Fprintln(w, "Closest:  ", filepath.Join(dir, result.ClosestFile))
	}
	fmt.Fprintln(w, "Report:   ", filepath.Join(dir, result.ReportFile))
	return nil
}
