package main

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"
)

// timeFlag is --time. [timeLimit] reads it.
func timeFlag(usage, defaultText string) cli.Flag {
	return &cli.GenericFlag{Name: "time", Usage: usage, DefaultText: defaultText, Value: new(duration)}
}

// timeLimit returns the value of --time, or 0 if it is not given.
func timeLimit(c *cli.Context) time.Duration {
	return time.Duration(*c.Generic("time").(*duration))
}

// duration is a positive time, in seconds unless it has a unit.
type duration time.Duration

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value <= 0 {
		return errors.New("want a positive time such as 30s, 5m or 1h")
	}
	*d = duration(value)
	return nil
}

func (d *duration) String() string { return time.Duration(*d).String() }

// countFlag is a whole number that is at least 1 if it is given.
func countFlag(name, usage, defaultText string) *cli.IntFlag {
	return &cli.IntFlag{Name: name, Usage: usage, DefaultText: defaultText, Action: func(_ *cli.Context, n int) error {
		if n < 1 {
			return errors.New("--" + name + " must be at least 1")
		}
		return nil
	}}
}

// outFlag is --out, for a command that writes what to results/name unless told otherwise. [resultFolder] reads it.
func outFlag(what, name string) cli.Flag {
	return &cli.StringFlag{Name: "out", Usage: "write the " + what + " to `DIR`", DefaultText: "results/" + name}
}

func resultFolder(c *cli.Context, name string) string {
	return cmp.Or(c.String("out"), filepath.Join("results", name))
}

func seedFlag() cli.Flag {
	return &cli.Int64Flag{Name: "seed", Value: 1, Usage: "seed the random choices with `N`"}
}

func workersFlag() cli.Flag {
	return countFlag("workers", "search on `N` cores", "all")
}

func jsonFlag(usage string) cli.Flag {
	return &cli.BoolFlag{Name: "json", Usage: usage, DisableDefaultText: true}
}

func quietFlag() cli.Flag {
	return &cli.BoolFlag{Name: "quiet", Usage: "show no progress", DisableDefaultText: true}
}

// statusWriter takes the progress, which --quiet hides. Warnings go past it.
func statusWriter(c *cli.Context) io.Writer {
	if c.Bool("quiet") {
		return io.Discard
	}
	return c.App.ErrWriter
}
