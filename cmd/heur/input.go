package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"heur/internal/files/yamldoc"
	"heur/internal/input"
)

func periodFlag() cli.Flag {
	return countFlag("period", "take `T` for the period of a table that states none, or of a feed in minutes", "the input's")
}

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", Usage: "change a scenario's key, as in a sweep's variant: `KEY=VALUE`, repeatable"}
}

// setOverrides reads --set.
func setOverrides(c *cli.Context) ([]yamldoc.Override, error) {
	var overrides []yamldoc.Override
	for _, text := range c.StringSlice("set") {
		override, err := yamldoc.ParseOverride(text)
		if err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
		overrides = append(overrides, override)
	}
	return overrides, nil
}

// loadInput reads the input at path, heeding --period, --set and the [importFlags], and prints its warnings.
func loadInput(c *cli.Context, path string) (*input.Input, error) {
	return loadInputFor(c, path, "")
}

// loadInputFor is [loadInput] for a command that writes the folder of [input.Options.Results].
func loadInputFor(c *cli.Context, path, results string) (*input.Input, error) {
	imports, err := importOptions(c)
	if err != nil {
		return nil, err
	}
	overrides, err := setOverrides(c)
	if err != nil {
		return nil, err
	}
	options := input.Options{Period: c.Int("period"), Import: imports, Overrides: overrides, Results: results}
	in, err := interruptible(c, func() (*input.Input, error) { return input.Load(path, options) })
	if err != nil {
		return nil, err
	}
	if in.Imported != nil {
		fmt.Fprintln(statusWriter(c), strings.Join(in.Imported.Summary, "\n"))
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
