package result

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"

	"heur/internal/files/atomicfile"
	"heur/internal/input"
	"heur/internal/output/report"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/describe"
	"heur/tension"
)

func plannersFigures(plan *compile.Plan, t tension.Timetable) *Figures {
	outcome := plan.Evaluate(t)
	f := &Figures{
		WeightedSlack: tidy(outcome.WeightedSlack), WeightedDuration: tidy(outcome.WeightedDuration),
		Outcome: outcome, loads: outcome.Loads, priced: hasPrices(plan),
	}
	if len(outcome.Circulations) > 0 {
		f.Vehicles = &outcome.Vehicles
	}
	return f
}

// hasPrices holds for all timetables or none, so that today's figures get the same labels as a result's.
func hasPrices(plan *compile.Plan) bool {
	n := plan.Network
	return plan.VehiclePrice != 0 ||
		slices.ContainsFunc(n.Activities, func(a tension.Activity) bool { return a.Price != 0 }) ||
		slices.ContainsFunc(n.Charges, func(c tension.Charge) bool { return c.Price != 0 })
}

// plannersList leaves out the figures that the scenario gives no meaning to.
func (f *Figures) plannersList() []report.Figure {
	var list []report.Figure
	add := func(label string, value float64, unit string) {
		list = append(list, report.Figure{Label: label, Value: math.Round(100*value) / 100, Unit: unit})
	}
	if f.Vehicles != nil {
		add("Vehicles", float64(*f.Vehicles), "")
	}
	if f.Changes > 0 {
		add("Mean wait", f.MeanWait, "min")
	}
	if f.TopChanges > 0 && f.TopChanges < f.Changes {
		add(fmt.Sprintf("Mean wait, top %d changes", f.TopChanges), f.TopMeanWait, "min")
	}
	add("Weighted slack", f.WeightedSlack, "passenger-min")
	switch {
	case f.Flows != nil && !f.priced:
		add("Cost", f.Cost, "passenger-min")
	case tidy(f.Cost) != f.WeightedSlack:
		add("Cost with prices", f.Cost, "passenger-min")
	}
	add("Running", f.Running, "min")
	add("Stopping", f.Stopping, "min")
	return list
}

func circulations(outcome *describe.Outcome, unitsPerMinute float64) []report.Circulation {
	units := func(minutes float64) int { return int(math.Round(minutes * unitsPerMinute)) }
	list := make([]report.Circulation, len(outcome.Circulations))
	for i, c := range outcome.Circulations {
		list[i].Vehicles = c.Vehicles
		for _, t := range c.Trips {
			list[i].Trips = append(list[i].Trips, report.Trip{
				Line: t.Line, From: t.From, To: t.To,
				Departure: units(t.Departure), Duration: units(t.Duration), Turnaround: units(t.Turnaround),
			})
		}
	}
	return list
}

func notes(outcome *describe.Outcome) []report.Note {
	var list []report.Note
	for _, note := range outcome.Notes() {
		list = append(list, report.Note(note))
	}
	return list
}

// linTimFiles returns the network as a LinTim data set, with t unless that is nil.
// It is written elsewhere first, as the folder must know each file that it gets.
func linTimFiles(in *input.Input, t tension.Timetable) (files []file, notes []string, err error) {
	stage, err := os.MkdirTemp("", "heur-lintim-")
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	if notes, err = in.WriteLinTim(stage, t); err != nil {
		return nil, nil, err
	}
	staged := os.DirFS(stage)
	err = fs.WalkDir(staged, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(staged, name)
		files = append(files, file{path.Join(linTimFolder, name), func(to string) error { return atomicfile.WriteBytes(to, content) }})
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return files, notes, nil
}
