package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"heur/internal/input"
	"heur/internal/output/rollout"
	"heur/internal/scenario/exchange"
	"heur/tension"
)

// writeGTFS writes the trips that start between two times as a feed, to the file that --gtfs names.
func writeGTFS(c *cli.Context, in *input.Input, t tension.Timetable, from, to rollout.Clock) error {
	path := c.String("gtfs")
	inputs := slices.Concat(in.Files, c.Args().Tail()) // with the timetable
	if info, err := os.Stat(path); err == nil && slices.ContainsFunc(inputs, func(file string) bool {
		read, err := os.Stat(file)
		return err == nil && os.SameFile(info, read)
	}) {
		return fmt.Errorf("--gtfs: the feed would replace the input %s", path)
	}
	content, err := in.Feed(t, from, to)
	if err != nil {
		return err
	}
	if err := (exchange.File{Content: content}).Write(path); err != nil {
		return err
	}
	fmt.Fprintln(c.App.Writer, "Feed:      ", path)
	return nil
}
