package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"heur/internal/output/result"
)

// progress shows a search's best objective: in a bar on a terminal, and in a few lines elsewhere.
type progress struct {
	out       io.Writer
	objective string
	began     time.Time
	limit     time.Duration // 0 if there is none

	best    atomic.Pointer[result.Progress]
	first   chan result.Progress
	done    chan struct{}
	showing sync.WaitGroup
}

func newProgress(out io.Writer, objective string, began time.Time, limit time.Duration) *progress {
	return &progress{
		out: out, objective: objective, began: began, limit: limit,
		first: make(chan result.Progress, 1), done: make(chan struct{}),
	}
}

// improve never waits for the output.
func (p *progress) improve(best result.Progress) {
	if p.best.Swap(&best) == nil {
		p.first <- best
	}
}

func (p *progress) start() {
	if isTerminal(p.out) {
		p.showing.Go(p.showBar)
	} else {
		p.showing.Go(p.showLines)
	}
}

func (p *progress) stop() {
	close(p.done)
	p.showing.Wait()
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func (p *progress) describe(best *result.Progress) string {
	if best == nil {
		return "no valid timetable yet"
	}
	text := p.objective + " " + result.Rounded(best.Objective)
	if best.MeanJourney != nil {
		text = fmt.Sprintf("mean journey %s min, %s", result.Rounded(*best.MeanJourney), text)
	}
	return text
}

// showBar ignores the bar's errors, as a search goes on without its display.
func (p *progress) showBar() {
	length, of := p.limit.Milliseconds(), fmt.Sprintf("/%.0f", p.limit.Seconds())
	if length == 0 {
		length, of = -1, "" // a spinner
	}
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || columns == 0 {
		columns = 80
	}
	bar := progressbar.NewOptions64(length,
		progressbar.OptionSetWriter(p.out),
		progressbar.OptionSetWidth(min(max(columns-75, 5), 30)),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionSetSpinnerChangeInterval(0),
	)
	for tick := time.Tick(200 * time.Millisecond); ; {
		select {
		case <-p.done:
			fmt.Fprintf(p.out, "\r%*s\r", columns-1, "") // the whole line, which may end in ^C
			return
		case <-tick:
			elapsed := time.Since(p.began)
			bar.Describe(fmt.Sprintf("%.0f%s s, %s", elapsed.Seconds(), of, p.describe(p.best.Load())))
			_ = bar.Set64(max(0, min(elapsed.Milliseconds(), length-1))) // a full bar would stop drawing
		}
	}
}

// showLines prints the first valid timetable, and then the best at doubling intervals.
func (p *progress) showLines() {
	wait := 2 * time.Second
	for next := time.After(wait); ; {
		select {
		case <-p.done:
			return
		case first := <-p.first:
			fmt.Fprintf(p.out, "%7.1f s  %s (first valid timetable)\n", first.Elapsed.Seconds(), p.describe(&first))
		case <-next:
			fmt.Fprintf(p.out, "%7.1f s  %s\n", time.Since(p.began).Seconds(), p.describe(p.best.Load()))
			wait *= 2
			next = time.After(wait)
		}
	}
}
