package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"heur/internal/files/table"
	"heur/internal/output/mip"
	"heur/internal/output/result"
	"heur/internal/proof/certificate"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "judge a timetable, and print its figures or what it breaks",
		ArgsUsage: "INPUT SOLUTION",
		Description: `SOLUTION has rows of "event; time" or of "activity; duration", or is a scenario's
departures.csv, or a MIP solver's solution of an exported model. Given a
certificate of "heur bound" instead, heur prints the lower bound that it proves.

Example:
   heur check R1L1.txt results/R1L1/timetable.csv`,
		Flags:  append([]cli.Flag{jsonFlag("print the verdict as JSON"), periodFlag(), setFlag()}, importFlags()...),
		Action: check,
	}
}

func check(c *cli.Context) error {
	if err := wantArguments(c, 2, 2); err != nil {
		return err
	}
	in, err := loadInput(c, c.Args().Get(0))
	if err != nil {
		return err
	}
	path := c.Args().Get(1)
	content, unread := interruptible(c, func() (*[]byte, error) {
		content, err := table.ReadFile(path) // only once, as it may be a pipe
		return &content, err
	})
	if unread == nil && certificate.Recognise(*content) {
		return checkCertificate(c, in, path, *content)
	}
	solution, err := interruptible(c, func() (*result.Solution, error) {
		if unread != nil {
			return result.ReadSolution(in, path) // the path may name a workbook's sheet
		}
		return result.ParseSolution(in, path, *content)
	})
	if errors.Is(err, mip.ErrNoSolution) {
		return fmt.Errorf("%w: %w", errNoTimetable, err)
	}
	if err != nil {
		return err
	}
	warn(c, solution.Warnings)
	verdict, err := result.Check(in, solution)
	if err != nil {
		return err
	}
	if !c.Bool("json") {
		verdict.WriteText(c.App.Writer)
	} else if err := result.WriteJSON(c.App.Writer, verdict); err != nil {
		return err
	}
	if !verdict.Valid {
		return errNoTimetable
	}
	return nil
}
