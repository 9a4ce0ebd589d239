package method

import (
	"sync/atomic"
	"time"

	"heur/internal/search/tuning"
)

// Budget measures a search against its limits, of which 0 means none. Without a
// time limit it never reads the clock, so that a run can be repeated. It is safe for concurrent use.
type Budget struct {
	Began   time.Time
	Time    time.Duration
	Tasks   int
	Workers int

	taken atomic.Int64
}

// Take reports whether another task may start.
func (b *Budget) Take() bool { return b.taken.Add(1) <= int64(b.Tasks) || b.Tasks == 0 }

// TasksLeft returns the number of tasks that may still start, or 0 if that has no limit.
func (b *Budget) TasksLeft() int { return max(b.Tasks-int(b.taken.Load()), 0) }

// Progress runs from 0 at the start to 1 at the first limit.
func (b *Budget) Progress() float64 {
	var done float64
	if b.Time > 0 {
		done = float64(time.Since(b.Began)) / float64(b.Time)
	}
	if b.Tasks > 0 {
		done = max(done, float64(b.taken.Load())/float64(b.Tasks))
	}
	return min(done, 1)
}

// Effort returns the workers' time in all, or what stands in for it without a time limit.
func (b *Budget) Effort() time.Duration {
	if b.Time > 0 {
		return time.Duration(b.Workers) * b.Time
	}
	return time.Duration(b.Tasks) * tuning.TaskEffort
}

// Cost returns what a task that took so long counts against its method's share.
func (b *Budget) Cost(busy time.Duration) float64 {
	if b.Time > 0 {
		return busy.Seconds()
	}
	return 1
}

// Sweeps estimates how many sweeps of the annealer the whole search has room
// for, if so many have taken so long.
func (b *Budget) Sweeps(done int, busy time.Duration) float64 {
	room := float64(tuning.SweepsPerTask * b.Tasks)
	if b.Time > 0 {
		timed := float64(done) * float64(b.Workers) * float64(b.Time) / float64(max(busy, 1))
		if b.Tasks == 0 || timed < room {
			return timed
		}
	}
	return room
}
