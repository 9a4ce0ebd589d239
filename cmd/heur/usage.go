package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagsFirst moves a command's flags in front of its arguments, since the
// parser takes everything after the first argument for an argument.
func flagsFirst(app *cli.App, words []string) []string {
	if len(words) < 2 || app.Command(words[1]) == nil {
		return words
	}
	command := app.Command(words[1])
	flags, arguments := slices.Clone(words[:2]), []string(nil)
	for i := 2; i < len(words); i++ {
		switch word := words[i]; {
		case word == "--":
			return slices.Concat(flags, []string{"--"}, arguments, words[i+1:])
		case word == "--help" || word == "-h":
			return append(flags, word) // an argument would be taken for a topic
		case word == "-" || !strings.HasPrefix(word, "-"):
			arguments = append(arguments, word)
		case !takesValue(command, strings.TrimLeft(word, "-")):
			flags = append(flags, word)
		case i+1 == len(words):
			return append(flags, word) // for the parser to miss its value
		default:
			flags = append(flags, word, words[i+1])
			i++
		}
	}
	return slices.Concat(flags, []string{"--"}, arguments)
}

func takesValue(command *cli.Command, name string) bool {
	return slices.ContainsFunc(command.Flags, func(flag cli.Flag) bool {
		documented, ok := flag.(cli.DocGenerationFlag)
		return ok && documented.TakesValue() && slices.Contains(flag.Names(), name)
	})
}

// wantArguments checks that the command has between least and most arguments.
func wantArguments(c *cli.Context, least, most int) error {
	switch {
	case c.NArg() < least:
		return fmt.Errorf("an argument is missing\nUsage: %s %s", c.Command.HelpName, c.Command.ArgsUsage)
	case c.NArg() > most:
		return fmt.Errorf("unexpected argument %q\nUsage: %s %s", c.Args().Get(most), c.Command.HelpName, c.Command.ArgsUsage)
	}
	return nil
}

func usageError(c *cli.Context, err error, _ bool) error {
	return fmt.Errorf("%w\n\"%s --help\" lists the flags", err, c.Command.HelpName)
}

func unknownCommand(c *cli.Context) error {
	if !c.Args().Present() {
		return cli.ShowAppHelp(c)
	}
	return fmt.Errorf("unknown command %q\n\"heur --help\" lists the commands", c.Args().First())
}
