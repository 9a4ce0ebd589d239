package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"heur/internal/input"
	"heur/internal/output/rollout"
	"heur/internal/scenario/exchange"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "make a scenario to read and edit from a GTFS feed or a Netzgrafik drawing",
		ArgsUsage: "FEED|DRAWING.json",
		Description: `FEED is a zip file or a folder. The scenario promises no more than today's timetable
delivers, and has that timetable in today.csv. No file is ever replaced.

Examples:
   heur import city.zip --out city
   heur import country.zip --out trams --routes 1,2,5 --date 2026-05-06 --from 06:30 --to 09:00`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the scenario to `DIR`", DefaultText: "NAME-scenario"},
			countFlag("period", "repeat the timetable after `MINUTES`", "60 or 120, whichever fits"),
		}, importFlags()),
		Action: importScenario,
	}
}

func importScenario(c *cli.Context) error {
	if err := wantArguments(c, 1, 1); err != nil {
		return err
	}
	options, err := importOptions(c)
	if err != nil {
		return err
	}
	options.Period = c.Int("period")
	path := c.Args().First()
	dir := cmp.Or(c.String("out"), input.Name(path)+"-scenario")
	folder, err := interruptible(c, func() (*exchange.Folder, error) { return input.Import(path, options) })
	if err != nil {
		return err
	}
	if err := folder.Write(dir); err != nil {
		return err
	}
	warn(c, folder.Warnings)
	fmt.Fprintln(c.App.Writer, strings.Join(folder.Summary, "\n"))
	fmt.Fprintln(c.App.Writer, "\nScenario:", exchange.FileName(dir))
	return nil
}

// importCategory heads the flags of an import in the help. Only those count for
// [importOptions], so a command may have a --from and a --to of its own.
const importCategory = "for a feed or a drawing"

// importFlags are the flags of every command that takes a feed or a drawing, but those named.
func importFlags(except ...string) []cli.Flag {
	text := func(name, usage, defaultText string) cli.Flag {
		return &cli.StringFlag{Name: name, Usage: usage, DefaultText: defaultText, Category: importCategory}
	}
	return slices.DeleteFunc([]cli.Flag{
		text("date", "take the service of `YYYY-MM-DD`", "a typical weekday"),
		text("from", "look for the typical period from `HH:MM`", "10:00"),
		text("to", "look for it until `HH:MM`", "14:00"),
		text("demand", "take origin, destination and passengers from `FILE`", "assumed"),
		text("routes", "take only the routes in `LIST`, by name, id or mode", "all"),
		text("area", "take only the trips that call within `SOUTH,WEST,NORTH,EAST`, in degrees", "all"),
		text("resolution", "round the feed's times to `STEP`, such as 30s", "60s or 30s, by the feed"),
		&cli.BoolFlag{Name: "unlock", Usage: "free the arrivals and departures that a drawing locks", DisableDefaultText: true, Category: importCategory},
	}, func(flag cli.Flag) bool { return slices.Contains(except, flag.Names()[0]) })
}

// importOptions reads those of the [importFlags] that the command has.
func importOptions(c *cli.Context) (exchange.Options, error) {
	options := exchange.Options{Unlock: c.Bool("unlock")}
	for _, flag := range c.Command.Flags {
		text, ok := flag.(*cli.StringFlag)
		if !ok || text.Category != importCategory || !c.IsSet(text.Name) {
			continue
		}
		if err := setImportOption(&options, text.Name, strings.TrimSpace(c.String(text.Name))); err != nil {
			return options, fmt.Errorf("--%s: %w", text.Name, err)
		}
	}
	return options, nil
}

func setImportOption(options *exchange.Options, name, value string) (err error) {
	switch name {
	case "date":
		options.Date, err = parseDate(value)
	case "from":
		options.From, err = parseTimeOfDay(value)
	case "to":
		options.To, err = parseTimeOfDay(value)
	case "demand":
		options.Demand = value
	case "routes":
		options.Routes = splitList(value)
	case "area":
		options.Area, err = parseArea(value)
	case "resolution":
		err = (*duration)(&options.Resolution).Set(value)
	}
	return err
}

func parseDate(text string) (time.Time, error) {
	date, err := time.Parse("20060102", strings.ReplaceAll(text, "-", ""))
	if err != nil {
		return date, fmt.Errorf("%q is no date such as 2026-05-06", text)
	}
	return date, nil
}

func parseTimeOfDay(text string) (*time.Duration, error) {
	clock, err := rollout.ParseClock(text)
	return new(time.Duration(clock) * time.Second), err
}

func splitList(list string) []string {
	items := strings.Split(list, ",")
	for i, item := range items {
		items[i] = strings.TrimSpace(item)
	}
	return items
}

func parseArea(text string) (*exchange.Area, error) {
	wrong := errors.New("want south, west, north and east in degrees, such as 47.9,7.7,48.1,7.95")
	var sides []float64
	for _, item := range splitList(text) {
		side, err := strconv.ParseFloat(item, 64)
		if err != nil {
			return nil, wrong
		}
		sides = append(sides, side)
	}
	if len(sides) != 4 || sides[0] >= sides[2] {
		return nil, wrong
	}
	return &exchange.Area{South: sides[0], West: sides[1], North: sides[2], East: sides[3]}, nil
}
