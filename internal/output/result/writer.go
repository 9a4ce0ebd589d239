package result

import (
	"context"
	"io"
	"slices"

	"heur/internal/files/netfile"
	"heur/internal/files/table"
	"heur/internal/output/report"
	"heur/portfolio"
)

// writer decides what a job's folder holds.
type writer struct {
	Job
	folder *folder
}

func newWriter(job Job) (*writer, error) {
	names := []string{SummaryFile, TimetableFile, tensionsFile, progressFile, ReportFile, ClosestFile}
	if job.Input.Plan != nil {
		names = append(names, departuresFile)
	}
	folder, err := openFolder(job.Dir, names, job.Input.Files)
	if err != nil {
		return nil, err
	}
	// Only a valid start is sure to be replaced by something at least as good.
	if job.Start != nil && !Valid(job.Input, job.Start.Timetable) {
		folder.disown(job.Start.File)
	}
	return &writer{job, folder}, nil
}

// checkpoint writes what a killed run should leave behind.
func (w *writer) checkpoint(best *portfolio.Result) error {
	summary, err := w.summarise(best)
	if err != nil {
		return err
	}
	return w.folder.publish(summary, w.searchFiles(best))
}

// finish writes the whole folder. ctx limits only the search for a way out of a conflict.
func (w *writer) finish(ctx context.Context, found *portfolio.Result) (*Summary, error) {
	summary, err := w.summarise(found)
	if err != nil {
		return nil, err
	}
	if w.Start != nil && found.Timetable == nil {
		w.folder.disown(w.Start.File)
	}
	files := w.searchFiles(found)
	if p := w.Input.Plan; p != nil {
		if found.Conflict != nil {
			summary.Conflict.Advice = p.Advice(ctx, found.Conflict)
		}
		if found.Timetable != nil {
			files = append(files, file{departuresFile, func(path string) error { return p.WriteTable(path, found.Timetable) }})
		}
		dataSet, notes, err := linTimFiles(w.Input, found.Timetable)
		if err != nil { // the other files are still worth writing
			summary.Warnings = append(summary.Warnings, "the LinTim data set was not written: "+err.Error())
		}
		files, summary.LinTimNotes = append(files, dataSet...), notes
	}
	files = append(files, filled(ReportFile, func(out io.Writer) error {
		return report.WriteRun(out, w.page(summary, found))
	}))
	return summary, w.folder.publish(summary, files)
}

func (w *writer) summarise(found *portfolio.Result) (s *Summary, err error) {
	in, n := w.Input, w.Input.Network
	s = &Summary{
		Version: Version, Name: in.Name, Format: in.Format, Status: found.Status, StopReason: found.StopReason,
		Seconds: seconds(found.Elapsed), Seed: w.Search.Seed,
		Period: n.Period, Events: len(n.Events), Activities: len(n.Activities),
		Methods:  methods(found.Contributions),
		Warnings: slices.Concat(in.Warnings, found.Warnings),
	}
	if len(found.History) > 0 {
		s.FirstValidSeconds = new(seconds(found.History[0].Elapsed))
	}
	switch {
	case found.Timetable != nil:
		s.Figures, err = Measure(in, found.Timetable)
	case found.Conflict != nil:
		s.Conflict = explainConflict(in, found.Conflict)
	case found.Closest != nil:
		x, verdict := (&Solution{Timetable: found.Closest}).judge(in)
		s.Violations = explainViolations(in, x, verdict)
	}
	s.Bound = boundOf(found, s.Figures)
	return s, err
}

// searchFiles are the timetable and the way to it.
func (w *writer) searchFiles(found *portfolio.Result) []file {
	n := w.Input.Network
	progress := file{progressFile, func(path string) error { return writeProgress(path, found.History) }}
	switch {
	case found.Timetable != nil:
		return []file{
			{TimetableFile, func(path string) error { return netfile.WriteTimetable(path, n, found.Timetable) }},
			{tensionsFile, func(path string) error { return netfile.WriteTensions(path, n, n.Tensions(found.Timetable)) }},
			progress,
		}
	case found.Closest != nil:
		return []file{{ClosestFile, func(path string) error { return netfile.WriteTimetable(path, n, found.Closest) }}, progress}
	}
	return []file{progress}
}

func writeProgress(path string, history []portfolio.Improvement) error {
	rows := make([][]string, len(history))
	for i, best := range history {
		rows[i] = []string{Number(seconds(best.Elapsed)), Number(best.Objective), string(best.Method)}
	}
	return table.Write(path, []string{"seconds", "objective", "method"}, slices.Values(rows))
}

func (w *writer) page(s *Summary, found *portfolio.Result) report.Run {
	in := w.Input
	run := report.Run{
		Name: in.Name, Network: in.Network, Result: *found,
		Warnings: in.Warnings, UnitsPerMinute: in.UnitsPerMinute, StopNames: in.StopNames,
	}
	switch {
	case s.Figures != nil:
		run.Figures, run.Weights = s.list(), s.loads
		if s.Outcome != nil {
			run.Circulations, run.Notes = circulations(s.Outcome, in.UnitsPerMinute), notes(s.Outcome)
		}
	case s.Conflict != nil:
		run.Problems = s.Conflict.items()
		if remarks := s.Conflict.remarks(); remarks != nil {
			run.Notes = []report.Note{{Title: "Why they conflict", Items: remarks}}
		}
	case s.Violations != nil:
		run.Problems = s.Violations.items()
	}
	return run
}
