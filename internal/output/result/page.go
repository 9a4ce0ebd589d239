package result

import (
	"io"
	"math"
	"slices"

	"heur/internal/input"
	"heur/internal/output/report"
	"heur/internal/output/trips"
	"heur/internal/output/workbook"
	"heur/portfolio"
	"heur/tension"
)

var endingSentences = map[portfolio.StopReason]string{
	portfolio.TimeLimit:      "The search ran until its time limit.",
	portfolio.IterationLimit: "The search ran until its iteration limit.",
	portfolio.Interrupted:    "The search was interrupted.",
	portfolio.Exhausted:      "The chosen methods had nothing left to try.",
}

// page gathers what the report shows.
func (w *writer) page(s *Summary, found *portfolio.Result, moves []move) report.Run {
	in := w.Input
	run := report.Run{
		Name: in.Name, Network: in.Network, Labels: in.Labels, Timetable: found.Timetable,
		Search: searchStory(s, found), Warnings: s.Warnings,
	}
	run.Search.Objective = capitalise(ObjectiveName(in))
	if in.Imported != nil {
		where := "The imported scenario, and any of its files named above, are in the folder " + input.ImportFolder + "/ beside this report."
		run.Origin = slices.Concat(in.Imported.Summary, []string{where})
	}
	switch {
	case s.Figures != nil:
		run.Figures, run.Weights, run.Caveats = s.list(), s.loads, s.caveats()
		if s.Outcome != nil {
			run.Circulations, run.Notes = circulations(s.Outcome, in.Labels.UnitsPerMinute), notes(s.Outcome)
			run.Changes = changesMade(s.Flows)
		}
		run.Today = w.againstToday(found.Timetable, moves)
	case s.Conflict != nil:
		run.Problems = s.Conflict.items()
		run.Notes = []report.Note{{Title: "Why they conflict", Items: s.Conflict.remarks()}}
	default:
		if s.Violations != nil {
			run.Problems = s.Violations.items()
		}
		run.Notes = []report.Note{{Title: "What to try", Items: s.Advice}}
	}
	return run
}

func searchStory(s *Summary, found *portfolio.Result) report.Search {
	story := report.Search{Status: report.Status(found.Status), Ending: endingSentences[found.StopReason], Elapsed: found.Elapsed, Relaxations: s.Relaxations}
	for _, best := range found.History {
		story.History = append(story.History, report.Step{Elapsed: best.Elapsed, Value: best.Objective, Method: string(best.Method)})
	}
	for _, bound := range found.Bounds {
		if !math.IsInf(bound.Value, 0) {
			story.Bounds = append(story.Bounds, report.Step{Elapsed: bound.Elapsed, Value: bound.Value})
		}
	}
	for _, c := range found.Contributions {
		story.Methods = append(story.Methods, report.Method{
			Name: string(c.Method), Busy: c.Busy, Tasks: c.Tasks, Accepted: c.Accepted, Improvements: c.Improvements, Gain: c.Gain, Skipped: c.Skipped,
		})
	}
	if s.Gap != nil {
		story.Gap = *s.Gap
	}
	if found.Conflict != nil {
		story.Symmetry, story.Minimal = found.Conflict.Symmetry, found.Conflict.Minimal
	}
	return story
}

// workbookFile returns the timetables for printing, or nothing if the network does not say where its trains run.
func (w *writer) workbookFile(s *Summary, t tension.Timetable) []file {
	in := w.Input
	all := trips.Trace(in.Network, t, &in.Labels)
	if len(all) == 0 {
		return nil
	}
	book := workbook.Timetable{Name: in.Name, Trips: all, Clock: trips.ClockOf(in.Network, &in.Labels), Labels: &in.Labels, Notes: s.caveats()}
	return []file{filled(WorkbookFile, func(out io.Writer) error { return workbook.Write(out, book) })}
}
