package bound

import (
	"context"
	"time"
)

// Run advances the ascent so as to end by the deadline, and returns the best proof. On the way it
// confirms a bound now and then, and reports each rise. If ctx ends first, it takes a moment to make the best of what it has.
func (a *Ascent) Run(ctx context.Context, deadline time.Time, rise func(Proof)) (Proof, error) {
	const (
		slice = 20 * time.Millisecond
		// Bounds on the way are at least pause apart, and take a part in checkShare of the time.
		pause, checkShare = 500 * time.Millisecond, 40
		lastPolish        = 300 * time.Millisecond
	)
	// pace is the time that a confirmation takes for each unit of its effort.
	pace, workers := 1.0, time.Duration(len(a.workers))
	confirmTime := func() time.Duration { return time.Duration(pace * float64(a.ConfirmEffort())) }
	confirm := func(ctx context.Context) error {
		began, before := time.Now(), a.best.Value
		proof, err := a.Confirm(ctx)
		pace = float64(time.Since(began)) / float64(a.ConfirmEffort()+1)
		if proof.Value > before {
			rise(proof)
		}
		return err
	}
	if a.best.Certificate != nil {
		rise(a.best)
	} else if err := confirm(ctx); err != nil {
		return a.best, err
	}
	began, confirmed, progress := time.Now(), time.Now(), 0.0
	for ctx.Err() == nil && !a.Exhausted() {
		end := deadline.Add(-confirmTime() * 3 / 2) // the caller has to write the certificate, too
		if time.Now().After(end) {
			break
		}
		progress = max(progress, float64(time.Since(began))/float64(end.Sub(began)))
		a.advanceUntil(ctx, end, progress, workers*min(slice, end.Sub(began)/100+1))
		wait := max(pause, checkShare*confirmTime())
		if time.Since(confirmed) > wait && time.Until(end) > wait/2 {
			_ = confirm(ctx) // it fails only if ctx has ended
			confirmed = time.Now()
		}
	}
	last := context.WithoutCancel(ctx)
	if ctx.Err() != nil {
		a.advanceUntil(last, time.Now().Add(lastPolish), 1, time.Duration(a.shares)*100)
	}
	if len(a.cycles) == 0 {
		return a.best, nil
	}
	err := confirm(last)
	return a.best, err
}

func (a *Ascent) advanceUntil(ctx context.Context, end time.Time, progress float64, effort time.Duration) {
	ctx, cancel := context.WithDeadline(ctx, end)
	defer cancel()
	a.Advance(ctx, progress, effort)
}
