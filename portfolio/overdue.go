package portfolio

import (
	"context"
	"time"
)

// grace is how long a step is waited for after the search has ended. Preparing a
// network of millions of activities takes seconds, and cannot be interrupted.
const grace = 400 * time.Millisecond

// inTime reports whether work returns within the grace after ctx ends. If not, it is left to finish by itself.
func inTime(ctx context.Context, work func()) bool {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
		return true
	case <-ctx.Done():
	}
	select {
	case <-done:
		return true
	case <-time.After(grace):
		return false
	}
}
