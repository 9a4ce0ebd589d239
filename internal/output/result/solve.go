package result

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"heur/internal/input"
	"heur/portfolio"
	"heur/tension"
)

// checkpointInterval is the least time between two saves during a search.
const checkpointInterval = 2 * time.Second

// Job is a search and the folder for its results.
type Job struct {
	Input *input.Input
	Dir   string
	// Search configures the search, except that its Time covers the whole job.
	Search portfolio.Options
	// Start, if set, joins the search's starts. It must have a timetable. Its file may lie in Dir.
	Start *Solution
	// Began, if set, is when the reading of the input began. The time limit and
	// all times in the results count from then.
	Began time.Time
	// OnSearch, if set, is called once the folder has proved writable.
	OnSearch func()
}

// Solve runs the search and writes its result folder. While the search runs, the
// folder follows its best timetable. Ending ctx stops the search but not the writing.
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
	return summary, found, err
}

// Write writes the result folder of a search that ran elsewhere.
func Write(job Job, found *portfolio.Result) (*Summary, error) {
	w, err := newWriter(job)
	if err != nil {
		return nil, err
	}
	return w.finish(context.Background(), found)
}

// Search solves the input without writing anything.
func Search(ctx context.Context, in *input.Input, options portfolio.Options) (*portfolio.Result, error) {
	if in.Plan != nil {
		return in.Plan.Solve(ctx, options)
	}
	return portfolio.Solve(ctx, in.Network, options)
}

func (w *writer) search(ctx context.Context) (*portfolio.Result, error) {
	options, reading := w.Search, time.Since(w.Began)
	options.Time = searchTime(options.Time, reading)
	if w.Start != nil {
		options.Starts = append(slices.Clip(options.Starts), w.Start.Timetable)
	}
	var history []portfolio.Improvement
	unsaved := make(chan *portfolio.Result, 1)
	options.OnImprove = func(best portfolio.Improvement, t tension.Timetable) {
		best.Elapsed += reading
		history = append(history, best)
		select {
		case <-unsaved: // superseded
		default:
		}
		unsaved <- &portfolio.Result{
			Status: portfolio.Feasible, StopReason: Running,
			Timetable: t, Objective: best.Objective, Elapsed: best.Elapsed, History: history,
		}
		if w.Search.OnImprove != nil {
			w.Search.OnImprove(best, t)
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
		return nil, errors.Join(err, saveErr)
	}
	if saveErr != nil {
		found.Warnings = append(found.Warnings, fmt.Sprintf("a timetable was not saved during the search: %v", saveErr))
	}
	found.Elapsed += reading
	for i := range found.History {
		found.History[i].Elapsed += reading
	}
	return found, nil
}

// searchTime leaves as long for writing as the reading took. A limit that is
// too short for both still gets a brief search.
func searchTime(limit, reading time.Duration) time.Duration {
	return max(limit-2*reading, min(limit, 100*time.Millisecond))
}

// keepSaving saves what arrives until done is closed, and returns the last failure.
func (w *writer) keepSaving(unsaved <-chan *portfolio.Result, done <-chan struct{}) (failure error) {
	for {
		select {
		case <-done:
			return failure
		case best := <-unsaved:
			if err := w.checkpoint(best); err != nil {
				failure = err
			}
		}
		select {
		case <-done:
			return failure
		case <-time.After(checkpointInterval):
		}
	}
}
