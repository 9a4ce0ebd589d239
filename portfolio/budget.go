package portfolio

import (
	"sync/atomic"
	"time"
)

// budget measures the search against its limits. Without a time limit it never
// reads the clock, so that a run can be repeated.
type budget struct {
	began   time.Time
	time    time.Duration
	tasks   int
	workers int
	taken   atomic.Int64
}

// take reports whether another task may start.
func (b *budget) take() bool { return b.taken.Add(1) <= int64(b.tasks) || b.tasks == 0 }

// spent reports whether a task has been turned down.
func (b *budget) spent() bool { return b.tasks > 0 && b.taken.Load() > int64(b.tasks) }

// progress runs from 0 at the start to 1 at the first limit.
func (b *budget) progress() float64 {
	var done float64
	if b.time > 0 {
		done = float64(time.Since(b.began)) / float64(b.time)
	}
	if b.tasks > 0 {
		done = max(done, float64(b.taken.Load())/float64(b.tasks))
	}
	return min(done, 1)
}

// charge returns what a task that took so long counts against its method's share.
func (b *budget) charge(busy time.Duration) float64 {
	if b.time > 0 {
		return busy.Seconds()
	}
	return 1
}

// sweeps estimates how many sweeps of the annealer the whole search has room
// for, if so many have taken so long.
func (b *budget) sweeps(done int, busy time.Duration) float64 {
	const perTask = 20
	room := float64(perTask * b.tasks)
	if b.time > 0 {
		timed := float64(done) * float64(b.workers) * float64(b.time) / float64(max(busy, 1))
		if b.tasks == 0 || timed < room {
			return timed
		}
	}
	return room
}
