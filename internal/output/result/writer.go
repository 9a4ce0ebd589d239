package result

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"heur/internal/files/netfile"
	"heur/internal/files/table"
	"heur/internal/output/report"
	"heur/portfolio"
	"heur/tension"
)

// writer decides what a job's folder holds.
type writer struct {
	Job
	folder *folder
	gauge  *gauge
	today  *Today
	// measured is the timetable whose figures were taken last. Routing a city's passengers takes seconds.
	measured tension.Timetable
	figures  *Figures
	// reading is the time that passed before the search.
	reading time.Duration
}

func newWriter(job Job) (*writer, error) {
	names := []string{SummaryFile, TimetableFile, tensionsFile, progressFile, ReportFile, ClosestFile, WorkbookFile}
	if job.Input.Plan != nil {
		names = append(names, departuresFile)
	}
	if job.Input.Labels.Today != nil {
		names = append(names, MovesFile)
	}
	if job.Input.ExportFile() != "" {
		names = append(names, job.Input.ExportFile())
	}
	folder, err := openFolder(job.Dir, names, job.Input.Files)
	if err != nil {
		return nil, err
	}
	// Only a valid start is sure to be replaced by something at least as good.
	if job.Start != nil && !job.Input.Network.Check(job.Start.Timetable).Valid() {
		folder.disown(job.Start.File)
	}
	w := &writer{Job: job, folder: folder, gauge: newGauge(job.Input)}
	w.today, err = w.gauge.today()
	if w.today != nil && w.today.Figures != nil {
		w.measured, w.figures = job.Input.Labels.Today.Times, w.today.Figures
	}
	return w, err
}

func (w *writer) measure(t tension.Timetable) (*Figures, error) {
	if w.figures != nil && slices.Equal(t, w.measured) {
		return w.figures, nil
	}
	figures, err := w.gauge.measure(t, w.Input.Network.Tensions(t))
	w.measured, w.figures = t, figures
	return figures, err
}

// checkpoint writes what a killed run should leave behind.
func (w *writer) checkpoint(best snapshot) error {
	summary, err := w.summarise(best.Result)
	if err != nil {
		return err
	}
	return w.folder.publish(summary, w.searchFiles(best))
}

// finish writes the whole folder. ctx limits only the search for a way out of a conflict.
func (w *writer) finish(ctx context.Context, last snapshot) (*Summary, error) {
	found := last.Result
	summary, err := w.summarise(found)
	if err != nil {
		return nil, err
	}
	if w.Start != nil && found.Timetable == nil {
		w.folder.disown(w.Start.File)
	}
	files := w.searchFiles(last)
	if p := w.Input.Plan; p != nil {
		if found.Conflict != nil {
			summary.Conflict.Advice = remedy(ctx, p, found.Conflict)
		}
		if found.Timetable != nil {
			files = append(files, file{departuresFile, func(path string) error { return p.WriteTable(path, found.Timetable) }})
		}
		dataSet, notes, err := w.linTimInTime(found.Timetable)
		if err != nil { // the other files are still worth writing
			summary.Warnings = append(summary.Warnings, "the LinTim data set was not written: "+err.Error())
		}
		files, summary.LinTimNotes = append(files, dataSet...), notes
	}
	exchanged, warnings := w.Input.ResultFiles(found.Timetable)
	for _, f := range exchanged {
		files = append(files, file{f.Name, f.Write})
	}
	summary.Warnings = append(summary.Warnings, warnings...)
	var moves []move
	if found.Timetable != nil {
		files = append(files, w.workbookFile(summary, found.Timetable)...)
		if w.Input.Labels.Today != nil {
			moves = findMoves(w.Input, found.Timetable)
			files = append(files, file{MovesFile, func(path string) error { return writeMoves(path, moves) }})
		}
	}
	page := w.page(summary, found, moves)
	files = append(files, filled(ReportFile, func(out io.Writer) error { return report.WriteRun(out, page) }))
	return summary, w.folder.publish(summary, files)
}

// linTimInTime leaves out a data set that is too large to write within the time limit.
func (w *writer) linTimInTime(t tension.Timetable) (files []file, notes []string, err error) {
	needed := time.Duration(len(w.Input.Network.Activities)) * thoroughPerActivity
	if w.Search.Time > 0 && needed > max(w.Search.Time/2, time.Second/2) {
		return nil, nil, fmt.Errorf("it takes about %.1f s, which is too much of the time limit", needed.Seconds())
	}
	return linTimFiles(w.Input, t)
}

func (w *writer) summarise(found *portfolio.Result) (s *Summary, err error) {
	in, n := w.Input, w.Input.Network
	s = &Summary{
		Version: Version, Name: in.Name, Format: in.Format, Status: found.Status, StopReason: found.StopReason,
		Seconds: seconds(found.Elapsed), Seed: w.Search.Seed,
		Period: n.Period, Events: len(n.Events), Activities: len(n.Activities),
		Today:    w.today,
		Methods:  methods(found.Contributions),
		Warnings: in.Warnings,
	}
	if w.Start != nil {
		s.Warnings = slices.Concat(s.Warnings, w.Start.Warnings)
	}
	s.Warnings = slices.Concat(s.Warnings, found.Warnings)
	if len(found.History) > 0 {
		s.FirstValidSeconds = new(seconds(found.History[0].Elapsed))
	}
	switch {
	case found.Timetable != nil:
		s.Figures, err = w.measure(found.Timetable)
	case found.Conflict != nil:
		s.Conflict = explainConflict(in, found.Conflict)
	case found.Closest != nil:
		s.Violations = violationsOf(in, found.Closest)
	}
	if found.Status == portfolio.Unknown {
		s.Advice = w.advise(found)
	}
	s.Bound = boundOf(found, s.Figures)
	return s, err
}

// searchFiles are the timetable and the way to it.
func (w *writer) searchFiles(found snapshot) []file {
	n := w.Input.Network
	progress := file{progressFile, func(path string) error { return writeProgress(path, found) }}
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

func writeProgress(path string, found snapshot) error {
	header := []string{"seconds", "objective", "method"}
	withMeans := len(found.meanJourneys) > 0 && len(found.meanJourneys) == len(found.History)
	if withMeans {
		header = append(header, "mean_journey")
	}
	rows := make([][]string, len(found.History))
	for i, best := range found.History {
		rows[i] = []string{Number(seconds(best.Elapsed)), Number(best.Objective), string(best.Method)}
		if withMeans {
			rows[i] = append(rows[i], Number(found.meanJourneys[i]))
		}
	}
	return table.Write(path, header, slices.Values(rows))
}
