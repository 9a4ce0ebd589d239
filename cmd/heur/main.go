// Command heur optimises periodic timetables.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"
)

// The exit statuses.
const (
	exitValid       = 0
	exitNoTimetable = 1
	exitBadInput    = 2
)

// errNoTimetable ends a command with [exitNoTimetable]. Returned bare it prints
// nothing, as the command has given its verdict; wrapped, it prints the message.
// Every other error means wrong usage or unreadable input.
var errNoTimetable = errors.New("no valid timetable")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A later signal kills the process. An immediate one must not: timeout(1) sends two.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	limitHeapGrowth()
	app := newApp()
	err := app.RunContext(ctx, flagsFirst(app, os.Args))
	if err != nil && err != errNoTimetable { //nolint:errorlint // a wrapped one has a message to print
		fmt.Fprintln(app.ErrWriter, "heur:", err)
	}
	os.Exit(exitStatus(err))
}

func exitStatus(err error) int {
	switch {
	case err == nil:
		return exitValid
	case errors.Is(err, errNoTimetable):
		return exitNoTimetable
	default:
		return exitBadInput
	}
}

// newApp lists the commands. Each prints results to App.Writer and progress to
// App.ErrWriter, and its context ends on Ctrl-C and SIGTERM.
func newApp() *cli.App {
	app := &cli.App{
		Name:        "heur",
		Usage:       "optimise periodic timetables",
		UsageText:   "heur COMMAND [ARGUMENTS] [FLAGS]",
		Description: "\"heur run\" solves an example. \"heur help COMMAND\" explains a command.",
		Version:     version(),
		Commands: []*cli.Command{
			runCommand(),
			checkCommand(),
			boundCommand(),
			sweepCommand(),
			initCommand(),
			importCommand(),
			exportCommand(),
			rolloutCommand(),
			completionCommand(),
		},
		Action:                    unknownCommand,
		OnUsageError:              usageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // main picks the exit status
		DisableSliceFlagSeparator: true,
		Writer:                    os.Stdout,
		ErrWriter:                 os.Stderr,
	}
	for _, command := range app.Commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true // an input may be called "help"
	}
	return app
}
