package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"time"

	"github.com/urfave/cli/v2"

	"heur/internal/files/table"
	"heur/internal/input"
	"heur/internal/output/result"
	"heur/internal/proof/bound"
	"heur/internal/proof/certificate"
	"heur/portfolio"
)

func boundCommand() *cli.Command {
	return &cli.Command{
		Name:      "bound",
		Usage:     "prove a value that no timetable beats, and write its certificate",
		ArgsUsage: "INPUT",
		Description: `INPUT is anything that "heur run" takes. "heur check INPUT certificate.csv" adds
the proof up again. Ctrl-C ends the work and keeps the best bound so far.

Examples:
   heur bound R1L1.txt --time 60s
   heur bound R1L1.txt --start results/R1L1-bound/certificate.csv`,
		Flags: append([]cli.Flag{
			timeFlag("end after `TIME`, such as 30s or 5m", "3s to 300s, by the network's size"),
			outFlag("results", "NAME-bound"),
			&cli.StringFlag{Name: "start", Usage: "go on from the certificate in `FILE`"},
			seedFlag(),
			workersFlag(),
			periodFlag(),
			setFlag(),
			jsonFlag("print summary.json instead of the text"),
			quietFlag(),
		}, importFlags()...),
		Action: proveBound,
	}
}

func proveBound(c *cli.Context) error {
	began := time.Now()
	if err := wantArguments(c, 1, 1); err != nil {
		return err
	}
	in, err := loadInput(c, c.Args().First())
	if err != nil {
		return err
	}
	options := bound.Options{Seed: uint64(c.Int64("seed")), Workers: min(cmp.Or(c.Int("workers"), math.MaxInt), runtime.GOMAXPROCS(0))}
	if c.IsSet("start") {
		options.Start, err = interruptible(c, func() (*certificate.Certificate, error) { return readCertificate(in, c.String("start")) })
		if err != nil {
			return err
		}
	}
	dir := resultFolder(c, in.Name+"-bound")
	folder, err := result.OpenBoundFolder(in, dir)
	if err != nil {
		return err
	}
	proof, reason, err := ascend(c, in, options, began)
	if err != nil {
		return err
	}
	summary, err := folder.Publish(proof.Certificate, proof.Bound, result.BoundRun{StopReason: reason, Elapsed: time.Since(began), Seed: c.Int64("seed")})
	warn(c, summary.Warnings[len(in.Warnings):])
	if err != nil {
		return err
	}
	verdict := result.NewCertificateVerdict(proof.Certificate, proof.Bound)
	if c.Bool("json") {
		return cmp.Or(result.WriteJSON(c.App.Writer, summary), statusOf(verdict))
	}
	verdict.WriteText(c.App.Writer, in)
	fmt.Fprintln(c.App.Writer, "\nCertificate:", filepath.Join(dir, result.CertificateFile))
	return statusOf(verdict)
}

func readCertificate(in *input.Input, path string) (*certificate.Certificate, error) {
	content, err := table.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return certificate.Parse(path, content, in.Network)
}

// ascend searches for the certificate, and shows each bound that the check confirms.
func ascend(c *cli.Context, in *input.Input, options bound.Options, began time.Time) (bound.Proof, portfolio.StopReason, error) {
	status, limit := statusWriter(c), cmp.Or(timeLimit(c), portfolio.DefaultTime(in.Network))
	fmt.Fprintf(status, "%s: %d events, %d activities. Proving a lower bound for up to %s.\n", in.Name, len(in.Network.Events), len(in.Network.Activities), limit)
	ascent, err := bound.New(c.Context, in.Network, options)
	if err != nil {
		return bound.Proof{}, "", orInterrupted(c, err)
	}
	shown := newProgress(status, "lower bound", began, limit)
	defer shown.stop()
	proof, err := ascent.Run(c.Context, began.Add(limit), func(p bound.Proof) {
		risen := &result.Progress{Improvement: portfolio.Improvement{Objective: math.Floor(1000*p.Value) / 1000}}
		if shown.best.Swap(risen) == nil {
			shown.start()
		}
	})
	switch {
	case err != nil:
		return proof, "", orInterrupted(c, err)
	case ascent.Exhausted():
		return proof, portfolio.Exhausted, nil
	case c.Err() != nil:
		return proof, portfolio.Interrupted, nil
	}
	return proof, portfolio.TimeLimit, nil
}

func orInterrupted(c *cli.Context, err error) error {
	if c.Err() != nil {
		return fmt.Errorf("%w: interrupted before any bound was confirmed", errNoTimetable)
	}
	return err
}

// checkCertificate is "heur check" for a file that [certificate.Recognise] has recognised.
func checkCertificate(c *cli.Context, in *input.Input, path string, content []byte) error {
	parsed, err := interruptible(c, func() (*certificate.Certificate, error) { return certificate.Parse(path, content, in.Network) })
	if err != nil {
		return err
	}
	problem, err := certificate.New(c.Context, in.Network)
	if err != nil {
		return orInterrupted(c, err)
	}
	proved, err := problem.Check(c.Context, parsed, runtime.GOMAXPROCS(0))
	if err != nil {
		return orInterrupted(c, err)
	}
	verdict := result.NewCertificateVerdict(parsed, proved)
	if c.Bool("json") {
		return cmp.Or(result.WriteJSON(c.App.Writer, verdict), statusOf(verdict))
	}
	verdict.WriteText(c.App.Writer, in)
	return statusOf(verdict)
}

func statusOf(verdict *result.CertificateVerdict) error {
	if verdict.Infeasible {
		return errNoTimetable
	}
	return nil
}
