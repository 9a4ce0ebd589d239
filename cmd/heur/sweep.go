package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"

	"heur/internal/output/report"
	"heur/internal/output/result"
	"heur/internal/sweep"
)

func sweepCommand() *cli.Command {
	return &cli.Command{
		Name:      "sweep",
		Usage:     "solve a folder of scenarios and compare them",
		ArgsUsage: "FOLDER",
		Description: `Solves each scenario in FOLDER, in each variant that --vary makes, and compares
them with a baseline. FOLDER may also be one input that "heur run" takes.
A sweep that is run again skips what is finished and unchanged.

Examples:
   heur sweep scenarios --time 30s --vary defaults.turnaround=5,4 --seeds 3
   heur sweep city.zip --vary lines.3.every=10,15,20 --out results/line-3`,
		Flags: append([]cli.Flag{
			&cli.StringSliceFlag{Name: "vary", Usage: "try each value of `KEY=V1,V2,...`; repeat it for a grid"},
			&cli.StringFlag{Name: "baseline", Usage: "measure changes against `NAME`", DefaultText: `"base", or what most others extend`},
			outFlag("results", "NAME"),
			timeFlag("give each run this much `TIME`", fmt.Sprintf("by size, up to %v", sweep.LongestDefaultTime)),
			countFlag("iterations", "stop each run after `N` tasks; without --time the sweep is repeatable", "no limit"),
			countFlag("seeds", "run each variant with `N` seeds, and show their spread", "1"),
			seedFlag(),
			workersFlag(),
			periodFlag(),
			&cli.StringSliceFlag{Name: "set", Usage: "change a key in every scenario: `KEY=VALUE`, repeatable"},
			&cli.StringFlag{Name: "shard", Usage: "solve only part `I/N`, with I from 1 to N"},
			&cli.BoolFlag{Name: "gather", Usage: "compare what the shards have finished", DisableDefaultText: true},
			&cli.BoolFlag{Name: "slurm", Usage: "submit a job array and a job that gathers it", DisableDefaultText: true},
			quietFlag(),
		}, importFlags()...),
		Action: runSweep,
	}
}

func runSweep(c *cli.Context) error {
	options, err := sweepOptions(c)
	if err != nil {
		return err
	}
	progress := &sweepProgress{out: statusWriter(c)}
	options.OnProgress = progress.show
	s, err := sweep.New(c.Args().First(), options)
	if err != nil {
		return err
	}
	for _, path := range s.Ignored {
		fmt.Fprintf(progress.out, "Skipping %s, which is no scenario by itself.\n", path)
	}
	if _, err := os.Stat(filepath.Join(options.Out, result.SummaryFile)); err == nil {
		warn(c, []string{fmt.Sprintf("%s holds a run, whose %s the sweep replaces; --out names another folder", options.Out, result.ReportFile)})
	}
	if c.Bool("slurm") {
		return submitSweep(c, s)
	}
	comparison, err := compareVariants(c, s)
	progress.clear()
	if comparison == nil {
		return err
	}
	warn(c, comparison.Warnings)
	comparison.WriteText(c.App.Writer)
	if err != nil {
		return err
	}
	fmt.Fprintln(c.App.Writer, "Results are in", options.Out)
	return sweepVerdict(c, comparison)
}

func sweepOptions(c *cli.Context) (sweep.Options, error) {
	if err := wantArguments(c, 1, 1); err != nil {
		return sweep.Options{}, err
	}
	if c.Bool("slurm") && c.Bool("gather") || c.IsSet("shard") && (c.Bool("slurm") || c.Bool("gather")) {
		return sweep.Options{}, errors.New("--slurm, --shard and --gather exclude one another")
	}
	options := sweep.Options{
		Out:      resultFolder(c, sweep.Name(c.Args().First())),
		Baseline: c.String("baseline"), Period: c.Int("period"),
		Time: timeLimit(c), Iterations: c.Int("iterations"),
		Seed: c.Int64("seed"), Seeds: c.Int("seeds"), Workers: c.Int("workers"),
	}
	for _, text := range c.StringSlice("vary") {
		axis, err := sweep.ParseAxis(text)
		if err != nil {
			return sweep.Options{}, fmt.Errorf("--vary: %w", err)
		}
		options.Axes = append(options.Axes, axis)
	}
	var err error
	if options.Overrides, err = setOverrides(c); err != nil {
		return sweep.Options{}, err
	}
	options.Import, err = importOptions(c)
	return options, err
}

func compareVariants(c *cli.Context, s *sweep.Sweep) (*sweep.Comparison, error) {
	switch {
	case c.Bool("gather"):
		return s.Gather(c.Context)
	case c.IsSet("shard"):
		shard, err := sweep.ParseShard(c.String("shard"))
		if err != nil {
			return nil, err
		}
		return s.RunShard(c.Context, shard)
	}
	return s.Run(c.Context)
}

func sweepVerdict(c *cli.Context, comparison *sweep.Comparison) error {
	rows := len(comparison.Rows)
	broken, missing := comparison.Count(sweep.Broken), rows-comparison.Count(report.Optimal, report.Feasible)
	switch {
	case broken > 0:
		return fmt.Errorf("errors in %d of %d rows", broken, rows)
	case c.Err() != nil:
		fmt.Fprintln(c.App.ErrWriter, "heur: the sweep was interrupted; the same command resumes it")
		return errNoTimetable
	case missing > 0:
		return fmt.Errorf("%w in %d of %d rows", errNoTimetable, missing, rows)
	}
	return nil
}

// submitSweep has Slurm run this program with the same flags, but for --slurm.
func submitSweep(c *cli.Context, s *sweep.Sweep) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	command := []string{program, c.Command.Name}
	for _, flag := range c.Command.Flags {
		switch name := flag.Names()[0]; {
		case name == "vary", name == "set":
			for _, value := range c.StringSlice(name) {
				command = append(command, fmt.Sprintf("--%s=%s", name, value))
			}
		case c.IsSet(name) && name != "slurm" && name != "workers":
			command = append(command, fmt.Sprintf("--%s=%s", name, c.Generic(name)))
		}
	}
	jobs, err := s.Submit(c.Context, append(command, "--", c.Args().First()))
	if err != nil {
		return err
	}
	fmt.Fprintf(c.App.Writer, "Submitted job array %s (tasks 1-%d), and job %s to gather the results.\nScripts and logs are in %s\n",
		jobs.ArrayJob, jobs.Tasks, jobs.GatherJob, jobs.Folder)
	return nil
}

// sweepProgress counts the runs: in one bar on a terminal, and in a line for each tenth elsewhere.
// It ignores the bar's errors, as a sweep goes on without its display.
type sweepProgress struct {
	out     io.Writer
	bar     *progressbar.ProgressBar
	done    chan struct{}
	ticking sync.WaitGroup
}

func (p *sweepProgress) show(now sweep.Progress) {
	switch {
	case now.Exchanging && p.bar != nil:
		p.bar.Describe("exchanging timetables")
	case now.Exchanging:
	case now.Done == 0:
		p.begin(now)
	case p.bar != nil:
		_ = p.bar.Set(now.Done)
	case 10*now.Done/now.Runs > 10*(now.Done-1)/now.Runs:
		fmt.Fprintf(p.out, "%d of %d runs done\n", now.Done, now.Runs)
	}
}

func (p *sweepProgress) begin(now sweep.Progress) {
	fmt.Fprintf(p.out, "Runs to do: %d. Variants finished and unchanged: %d.\n", now.Runs, now.Reused)
	if now.Runs > 0 && isTerminal(p.out) {
		const exchange = 1 // the last step
		p.bar = progressbar.NewOptions(now.Runs+exchange,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSetWidth(20),
			progressbar.OptionSetDescription("solving"),
			progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionSetRenderBlankState(true),
		)
		p.done = make(chan struct{})
		p.ticking.Go(p.tick)
	}
}

// tick keeps the bar's clock going during long runs.
func (p *sweepProgress) tick() {
	for tick := time.Tick(time.Second); ; {
		select {
		case <-p.done:
			return
		case <-tick:
			_ = p.bar.Add(0)
		}
	}
}

func (p *sweepProgress) clear() {
	if p.bar != nil {
		close(p.done)
		p.ticking.Wait()
		_ = p.bar.Clear()
	}
}
