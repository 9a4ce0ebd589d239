package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"heur/internal/files/atomicfile"
	"heur/scenarios"
)

func initCommand() *cli.Command {
	return &cli.Command{
		Name:      "init",
		Usage:     "write an example scenario to start from",
		ArgsUsage: "FOLDER",
		Description: "Writes a commented scenario, and the JSON Schema that lets an editor check it.\n" +
			"It replaces no scenario that is already there. The examples are:\n   " +
			strings.Join(scenarios.Names(), "\n   ") +
			"\n\nExample:\n   heur init mytown",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "example", Value: scenarios.Starter, Usage: "the example `NAME`, or a group such as triangle"},
		},
		Action: initScenario,
	}
}

func initScenario(c *cli.Context) error {
	if err := wantArguments(c, 1, 1); err != nil {
		return err
	}
	name, dir := c.String("example"), c.Args().First()
	if err := scenarios.Copy(name, dir); err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(filepath.Join(dir, scenarios.SchemaFile), []byte(scenarios.Schema())); err != nil {
		return err
	}
	command := "sweep"
	if slices.Contains(scenarios.Names(), name) {
		command = "run"
	}
	fmt.Fprintf(c.App.Writer, "Wrote the example %q to %s. Give that folder to \"heur %s\".\n", name, dir, command)
	return nil
}
