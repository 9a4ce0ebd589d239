package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"heur/internal/input"
	"heur/internal/output/result"
	"heur/tension"
)

// readValidTimetable reads any kind of solution file, and says what it breaks if it is invalid.
func readValidTimetable(c *cli.Context, in *input.Input, path string) (tension.Timetable, error) {
	solution, err := interruptible(c, func() (*result.Solution, error) { return result.ReadSolution(in, path) })
	if err != nil {
		return nil, err
	}
	warn(c, solution.Warnings)
	verdict, err := result.Check(in, solution)
	if err != nil {
		return nil, err
	}
	if !verdict.Valid {
		verdict.WriteText(c.App.ErrWriter)
		return nil, fmt.Errorf(`%w in %s: "heur run --start" can repair one`, errNoTimetable, path)
	}
	return solution.Timetable, nil
}
