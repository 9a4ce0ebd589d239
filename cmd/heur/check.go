package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"heur/internal/output/mip"
	"heur/internal/output/result"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "judge a timetable, and print its figures or what it breaks",
		ArgsUsage: "INPUT SOLUTION",
		Description: `SOLUTION has rows of "event; time" or of "activity; duration", or is a MIP
solver's solution of an exported model.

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
	solution, err := interruptible(c, func() (*result.Solution, error) { return result.ReadSolution(in, c.Args().Get(1)) })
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
