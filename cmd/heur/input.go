package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"heur/internal/files/yamldoc"
	"heur/internal/input"
)

func periodFlag() cli.Flag {
	return countFlag("period", "take `T` for the period of a table that states none", "the input's")
}

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", Usage: "change a scenario's key, as in a sweep's variant: `KEY=VALUE`, repeatable"}
}

// loadInput reads the input at path, heeding --period and --set, and prints its warnings.
func loadInput(c *cli.Context, path string) (*input.Input, error) {
	options := input.Options{Period: c.Int("period")}
	for _, text := range c.StringSlice("set") {
		override, err := yamldoc.ParseOverride(text)
		if err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
		options.Overrides = append(options.Overrides, override)
	}
	in, err := interruptible(c, func() (*input.Input, error) { return input.Load(path, options) })
	if err != nil {
		return nil, err
	}
	warn(c, in.Warnings)
	return in, nil
}

// interruptible lets Ctrl-C end the wait for a read, which is then left to end with the process.
func interruptible[T any](c *cli.Context, read func() (*T, error)) (*T, error) {
	var value *T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-c.Done():
		return nil, fmt.Errorf("%w: interrupted while reading", errNoTimetable)
	}
}

func warn(c *cli.Context, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(c.App.ErrWriter, "warning:", warning)
	}
}
