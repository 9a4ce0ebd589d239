package main

import (
	"fmt"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"heur/internal/output/rollout"
	"heur/internal/output/trips"
)

// spreadsheetRows is the most rows that Excel and LibreOffice open.
const spreadsheetRows = 1 << 20

func rolloutCommand() *cli.Command {
	return &cli.Command{
		Name:      "rollout",
		Usage:     "list a timetable's trips, events and activities over a day, with clock times",
		ArgsUsage: "INPUT TIMETABLE",
		Description: `Time 0 of the timetable is midnight. The window includes both its ends.
Each trip that starts in it is listed whole, with a train number.

Examples:
   heur rollout R1L1.txt results/R1L1/timetable.csv --from 06:00 --to 22:00
   heur rollout city results/city/timetable.csv --from 05:00 --to 24:30 --gtfs new.zip`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "from", Value: "06:00", Usage: "start the window at `HH:MM`"},
			&cli.StringFlag{Name: "to", Value: "22:00", Usage: "end the window at `HH:MM`, which may be past 24:00"},
			outFlag("tables", "NAME"),
			&cli.StringFlag{Name: "gtfs", Usage: "write the trips as a GTFS feed to `FILE.zip`; the tables then need --out"},
			periodFlag(),
			setFlag(),
		}, importFlags("from", "to")...),
		Action: rollOut,
	}
}

func rollOut(c *cli.Context) error {
	if err := wantArguments(c, 2, 2); err != nil {
		return err
	}
	from, err := rollout.ParseClock(c.String("from"))
	if err != nil {
		return fmt.Errorf("--from: %w", err)
	}
	to, err := rollout.ParseClock(c.String("to"))
	if err != nil {
		return fmt.Errorf("--to: %w", err)
	}
	in, err := loadInput(c, c.Args().Get(0))
	if err != nil {
		return err
	}
	timetable, err := readValidTimetable(c, in, c.Args().Get(1))
	if err != nil {
		return err
	}
	if c.IsSet("gtfs") {
		if err := writeGTFS(c, in, timetable, from, to); err != nil || !c.IsSet("out") {
			return err
		}
	}
	n, err := withFixedRoutes(in, timetable)
	if err != nil {
		return err
	}
	unitsPerMinute := trips.ClockOf(n, &in.Labels).UnitsPerMinute
	day, err := rollout.New(n, timetable, unitsPerMinute, from, to)
	if err != nil {
		return err
	}
	periodic := trips.Trace(n, timetable, &in.Labels)
	trains, err := rollout.Trains(periodic, unitsPerMinute, from, to)
	if err != nil {
		return err
	}
	dir := resultFolder(c, in.Name)
	activities, err := day.Write(dir, &in.Labels)
	if err != nil {
		return err
	}
	if max(len(day.Events), activities) >= spreadsheetRows {
		warn(c, []string{fmt.Sprintf("a spreadsheet opens only the first %d rows of a table: a shorter window has fewer", spreadsheetRows)})
	}
	fmt.Fprintf(c.App.Writer, "%s from %s to %s: %d events, %d activities\n", in.Name, from, to, len(day.Events), activities)
	fmt.Fprintln(c.App.Writer, "Events:    ", filepath.Join(dir, rollout.EventsFile))
	fmt.Fprintln(c.App.Writer, "Activities:", filepath.Join(dir, rollout.ActivitiesFile))
	if len(periodic) == 0 { // the input does not say where its trains run
		return nil
	}
	if err := rollout.WriteTrains(dir, trains, &in.Labels); err != nil {
		return err
	}
	fmt.Fprintf(c.App.Writer, "Trips:      %s (%d trains)\n", filepath.Join(dir, rollout.TripsFile), len(trains))
	return nil
}
