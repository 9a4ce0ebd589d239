package main

import (
	"cmp"
	"context"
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
		Description: `INPUT is a scenario, a GTFS feed, a drawing of the Netzgrafik-Editor, a PESPlib
file or another table of activities, or a LinTim, TimPassLib or multi-period
folder. Without it, heur solves a built-in example.
Ctrl-C ends the search and keeps the best timetable so far.

Examples:
   heur run
   heur run feed.zip
   heur run R1L1.txt --time 60s
   heur run R1L1.txt --start results/R1L1/timetable.csv`,
		Flags: append([]cli.Flag{
			timeFlag("end after `TIME`, such as 30s or 5m", "3s to 300s, by the network's size"),
			outFlag("results", "NAME"),
			&cli.StringFlag{Name: "start", Usage: "start from the timetable in `FILE`, repaired if need be"},
			&cli.StringFlag{Name: "method", Usage: "run only the methods in `LIST`", DefaultText: "matching,modsimplex,genetic"},
			seedFlag(),
			workersFlag(),
			countFlag("iterations", "end after `N` tasks; repeatable with --workers 1 and no --time", "no limit"),
			periodFlag(),
			setFlag(),
			jsonFlag("print summary.json instead of the text"),
			quietFlag(),
		}, importFlags()...),
		Action: run,
	}
}

func run(c *cli.Context) error {
	if err := wantArguments(c, 0, 1); err != nil {
		return err
	}
	job, err := newJob(c)
	if err != nil {
		return err
	}
	status := statusWriter(c)
	shown := newProgress(status, result.ObjectiveName(job.Input), job.Began, job.Search.Time)
	job.OnProgress = shown.improve
	job.OnSearch = func() {
		announce(status, job, c.IsSet("time"))
		shown.start()
	}
	summary, _, unwritten := result.Solve(c.Context, job)
	shown.stop()
	if summary == nil {
		return unwritten
	}
	warn(c, summary.Warnings[len(job.Input.Warnings):])
	if err := cmp.Or(printSummary(c, summary, job), unwritten); err != nil {
		return err
	}
	if summary.Figures == nil {
		return errNoTimetable
	}
	return nil
}

func newJob(c *cli.Context) (job result.Job, err error) {
	job.Began = time.Now()
	job.Search = portfolio.Options{Time: timeLimit(c), Iterations: c.Int("iterations"), Seed: c.Int64("seed"), Workers: c.Int("workers")}
	if c.IsSet("method") {
		if job.Search.Methods, err = parseMethods(c.String("method")); err != nil {
			return job, err
		}
	}
	job.Input, err = loadInTime(c)
	if err != nil {
		return job, err
	}
	job.Dir = resultFolder(c, job.Input.Name)
	if job.Search.Time == 0 && job.Search.Iterations == 0 {
		job.Search.Time = portfolio.DefaultTime(job.Input.Network)
	}
	if c.IsSet("start") {
		job.Start, err = interruptible(c, func() (*result.Solution, error) { return result.ReadStart(job.Input, c.String("start")) })
	}
	return job, err
}

// readingGrace is how long past --time the input is waited for. It lets a very short limit still give a result.
const readingGrace = 700 * time.Millisecond

// loadInTime gives up on an input whose reading alone would overrun --time.
func loadInTime(c *cli.Context) (*input.Input, error) {
	if !c.Args().Present() {
		return loadExample(c)
	}
	limit, limited := timeLimit(c), *c
	if limit > 0 {
		ctx, cancel := context.WithTimeout(c.Context, limit+readingGrace)
		defer cancel()
		limited.Context = ctx
	}
	in, err := loadInputFor(&limited, c.Args().First(), resultFolder(c, input.Name(c.Args().First())))
	if errors.Is(err, errNoTimetable) && errors.Is(limited.Err(), context.DeadlineExceeded) {
		return nil, fmt.Errorf("%w: the time of %s ran out while %s was being read and compiled; try a longer --time, or none", errNoTimetable, limit, c.Args().First())
	}
	return in, err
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

func loadExample(c *cli.Context) (_ *input.Input, err error) {
	fmt.Fprintf(statusWriter(c), "No input is given, so this is the built-in example %q. \"heur init FOLDER\" starts a scenario of your own.\n", scenarios.Default)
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
		period = result.Number(job.Input.Labels.Minutes(float64(n.Period))) + " min"
	}
	fmt.Fprintf(w, "%s: %d events, %d activities, period %s\n", job.Input.Name, len(n.Events), len(n.Activities), period)
	if !timeGiven && job.Search.Time != 0 {
		fmt.Fprintf(w, "Searching for up to %.0f s, chosen from the network's size; --time sets another limit.\n", job.Search.Time.Seconds())
	}
}

func printSummary(c *cli.Context, summary *result.Summary, job result.Job) error {
	w := c.App.Writer
	if c.Bool("json") {
		return result.WriteJSON(w, summary)
	}
	summary.WriteText(w)
	fmt.Fprintln(w)
	for _, file := range []struct{ label, name string }{
		{"Timetable", result.TimetableFile},
		{"Closest", result.ClosestFile},
		{"To print", result.WorkbookFile},
		{"Moves", result.MovesFile},
		{"Report", result.ReportFile},
		{"Export", job.Input.ExportFile()},
	} {
		if slices.Contains(summary.Files, file.name) {
			fmt.Fprintf(w, "%-10s %s\n", file.label+":", filepath.Join(job.Dir, file.name))
		}
	}
	return nil
}
