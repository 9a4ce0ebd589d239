package result

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"heur/internal/input"
	"heur/internal/output/trips"
	"heur/internal/search/method"
	"heur/portfolio"
	"heur/tension"
)

const (
	// checkpointInterval is the least time between two saves during a search.
	checkpointInterval = 2 * time.Second
	// restPerCheckpoint keeps slow saves to a small share of the search's time.
	restPerCheckpoint = 20
)

// Job is a search and the folder for its results.
type Job struct {
	Input *input.Input
	Dir   string
	// Search configures the search, except that its Time covers the whole job, and OnProgress stands for its OnImprove.
	Search portfolio.Options
	// Start, if set, joins the search's starts. It must have a timetable. Its file may lie in Dir.
	Start *Solution
	// Began, if set, is when the reading of the input began. The time limit and
	// all times in the results count from then.
	Began time.Time
	// OnSearch, if set, is called once the folder has proved writable.
	OnSearch func()
	// OnProgress, if set, is called with each new best timetable, and holds up the search.
	OnProgress func(Progress)
}

// Progress tells of a new best timetable. MeanJourney is nil unless journeys are measured.
type Progress struct {
	portfolio.Improvement
	MeanJourney *float64
}

// snapshot is the state of a search, with the mean journey for each entry of its history where that is known.
type snapshot struct {
	*portfolio.Result
	meanJourneys []float64
}

// Solve runs the search and writes its result folder. While the search runs, the
// folder follows its best timetable. Ending ctx stops the search but not the writing.
// If only some files could not be written, the summary is returned with the error.
func Solve(ctx context.Context, job Job) (*Summary, *portfolio.Result, error) {
	if job.Began.IsZero() {
		job.Began = time.Now()
	}
	w, err := newWriter(job)
	if err != nil {
		return nil, nil, err
	}
	if job.OnSearch != nil {
		job.OnSearch()
	}
	found, err := w.search(ctx)
	if err != nil {
		return nil, nil, err
	}
	if job.Search.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, job.Began.Add(job.Search.Time))
		defer cancel()
	}
	summary, err := w.finish(ctx, found)
	return summary, found.Result, err
}

// Write writes the result folder of a search that ran elsewhere.
func Write(job Job, found *portfolio.Result) (*Summary, error) {
	w, err := newWriter(job)
	if err != nil {
		return nil, err
	}
	return w.finish(context.Background(), snapshot{Result: found})
}

// Search solves the input without writing anything. Today's timetable joins the starts.
func Search(ctx context.Context, in *input.Input, options portfolio.Options) (*portfolio.Result, error) {
	today := in.Labels.Today
	if today != nil {
		options.Starts = append(slices.Clip(options.Starts), today.Times)
	}
	found, err := portfolio.Solve(ctx, in.Network, options)
	if err == nil && today != nil {
		found.Warnings = withoutLastStart(found.Warnings, len(options.Starts))
	}
	return found, err
}

// withoutLastStart returns the search's warnings as if it had not been given today's timetable.
// The user gave no such start, and [Today] says what it breaks in better words.
func withoutLastStart(warnings []string, starts int) []string {
	var kept []string
	for _, warning := range warnings {
		if strings.HasPrefix(warning, method.StartName(starts-1, starts)+" ") {
			continue
		}
		if rest, first := strings.CutPrefix(warning, method.StartName(0, starts)+" "); first {
			warning = method.StartName(0, starts-1) + " " + rest
		}
		kept = append(kept, warning)
	}
	return kept
}

func (w *writer) search(ctx context.Context) (snapshot, error) {
	options, writing := w.Search, w.writingTime()
	w.reading = time.Since(w.Began)
	options.Time = searchTime(options.Time, w.reading+writing)
	if w.Start != nil {
		options.Starts = append(slices.Clip(options.Starts), w.Start.Timetable)
	}
	var history []portfolio.Improvement
	var means []float64
	unsaved := make(chan snapshot, 1)
	options.OnImprove = func(best portfolio.Improvement, t tension.Timetable) {
		best.Elapsed += w.reading
		history = append(history, best)
		mean := w.gauge.meanJourneyIn(best.Objective, t)
		if mean != nil {
			means = append(means, *mean)
		}
		select {
		case <-unsaved: // superseded
		default:
		}
		unsaved <- snapshot{&portfolio.Result{
			Status: portfolio.Feasible, StopReason: Running,
			Timetable: t, Objective: best.Objective, Elapsed: best.Elapsed, History: history,
		}, means}
		if w.OnProgress != nil {
			w.OnProgress(Progress{best, mean})
		}
	}

	var saver sync.WaitGroup
	var saveErr error
	done := make(chan struct{})
	saver.Go(func() { saveErr = w.keepSaving(unsaved, done) })
	found, err := Search(ctx, w.Input, options)
	close(done)
	saver.Wait()
	if err != nil {
		return snapshot{}, errors.Join(err, saveErr)
	}
	if saveErr != nil {
		found.Warnings = append(found.Warnings, fmt.Sprintf("a timetable was not saved during the search: %v", saveErr))
	}
	found.Elapsed += w.reading
	for i := range found.History {
		found.History[i].Elapsed += w.reading
	}
	for i := range found.Bounds {
		found.Bounds[i].Elapsed += w.reading
	}
	return snapshot{found, means}, nil
}

// What writing the results takes, about.
const (
	// writingAtLeast is for the disk, the search's last check, and the start and end of the process.
	writingAtLeast     = 10 * time.Millisecond
	writingPerActivity = 500 * time.Nanosecond
	// thoroughPerActivity takes its place where a LinTim data set is written too, or passengers are routed.
	thoroughPerActivity = 2 * time.Microsecond
	// writingPerCall is for each arrival and departure of a line, which the report and the workbook list.
	writingPerCall = 30 * time.Microsecond
	// exportPerCall comes on top, for writing a whole day in the input's own format.
	exportPerCall = 50 * time.Microsecond
	// evaluationsInWriting is how often the passengers are routed, or the like of it.
	evaluationsInWriting = 15
)

// writingTime estimates how long [writer.finish] will take.
func (w *writer) writingTime() time.Duration {
	n := w.Input.Network
	perActivity := writingPerActivity
	if w.Input.Plan != nil || n.Demand != nil {
		perActivity = thoroughPerActivity
	}
	estimate := writingAtLeast + time.Duration(len(n.Activities))*perActivity
	perCall := writingPerCall
	if w.Input.ExportFile() != "" {
		perCall += exportPerCall
	}
	listed := trips.ClockOf(n, &w.Input.Labels).Hourly().Period
	for e, event := range n.Events {
		if event.Line != "" {
			estimate += perCall * time.Duration(min(listed/n.EventPeriod(e), trips.MaxRepeats))
		}
	}
	return estimate + evaluationsInWriting*w.gauge.routingTime()
}

// searchTime returns what the other phases leave of a limit. One that is too short for them still gets a brief search.
func searchTime(limit, others time.Duration) time.Duration {
	return max(limit-others, min(limit, max(limit/10, 100*time.Millisecond)))
}

// keepSaving saves what arrives until done is closed, and returns the last failure.
func (w *writer) keepSaving(unsaved <-chan snapshot, done <-chan struct{}) (failure error) {
	for {
		var took time.Duration
		select {
		case <-done:
			return failure
		case best := <-unsaved:
			began := time.Now()
			failure = cmp.Or(w.checkpoint(best), failure)
			took = time.Since(began)
		}
		select {
		case <-done:
			return failure
		case <-time.After(max(checkpointInterval, restPerCheckpoint*took)):
		}
	}
}
