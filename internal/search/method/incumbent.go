package method

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"heur/internal/cyclic"
	"heur/internal/search/objective"
	"heur/internal/search/pool"
	"heur/internal/search/tuning"
	"heur/tension"
)

// Incumbent keeps the best timetable that has passed the network's check. Early
// on a search improves faster than it is worth checking, so under a time limit a
// new best may wait, and be overtaken. It is safe for concurrent use.
type Incumbent struct {
	network   *tension.Network
	objective *objective.Function
	budget    *Budget
	onImprove func(source string, t tension.Timetable, value float64)

	mu sync.Mutex
	// leader is the best valid member seen. It waits for its check until due, unless it is checked.
	leader  *pool.Member
	source  string
	checked bool
	due     time.Time

	// reporting guards the rest, and keeps calls to onImprove apart.
	reporting sync.Mutex
	timetable tension.Timetable
	value     float64
}

// NewIncumbent returns an incumbent without a timetable. onImprove may be nil.
func NewIncumbent(n *tension.Network, f *objective.Function, b *Budget, onImprove func(source string, t tension.Timetable, value float64)) *Incumbent {
	return &Incumbent{network: n, objective: f, budget: b, onImprove: onImprove, checked: true}
}

// Consider takes note of m, which may be nil. It is an error if a member that the search holds for valid is not.
func (b *Incumbent) Consider(source string, m *pool.Member) error {
	b.mu.Lock()
	if m != nil && m.Valid() && (b.leader == nil || m.Beats(b.leader.Fitness)) {
		b.leader, b.source, b.checked = m, source, false
	}
	waits := b.checked || b.budget.Time > 0 && time.Now().Before(b.due)
	b.mu.Unlock()
	if waits {
		return nil
	}
	return b.Flush()
}

// Flush checks a member that is waiting.
func (b *Incumbent) Flush() error {
	began := time.Now()
	b.mu.Lock()
	m, source, checked := b.leader, b.source, b.checked
	b.checked = true
	b.mu.Unlock()
	if checked {
		return nil
	}
	if verdict := b.Adopt(source, b.objective.Lift(m.Times)); !verdict.Valid() {
		return fmt.Errorf("internal error: a timetable from the search (%s) fails the check: %+v", source, verdict)
	}
	pause := float64(time.Since(began)) / (tuning.CheckShare * float64(b.budget.Workers))
	b.mu.Lock()
	b.due = began.Add(time.Duration(pause))
	b.mu.Unlock()
	return nil
}

// Adopt checks a timetable at once, and keeps a copy if it is valid and the best.
func (b *Incumbent) Adopt(source string, t tension.Timetable) tension.Verdict {
	return b.adopt(source, t, b.objective.Value)
}

// AdoptAt is [Incumbent.Adopt] for a timetable whose objective is known, and costly to measure again.
func (b *Incumbent) AdoptAt(source string, t tension.Timetable, value float64) tension.Verdict {
	return b.adopt(source, t, func(tension.Timetable) float64 { return value })
}

func (b *Incumbent) adopt(source string, t tension.Timetable, measure func(tension.Timetable) float64) tension.Verdict {
	verdict := b.network.Check(t)
	if !verdict.Valid() {
		return verdict
	}
	t = slices.Clone(t)
	for e := range t {
		t[e] = cyclic.Mod(t[e], b.network.EventPeriod(e))
	}
	value := measure(t)

	b.reporting.Lock()
	defer b.reporting.Unlock()
	if b.timetable == nil || value < b.value {
		b.timetable, b.value = t, value
		if b.onImprove != nil {
			b.onImprove(source, t, value)
		}
	}
	return verdict
}

// Timetable returns the best timetable that has been checked, or nil.
func (b *Incumbent) Timetable() tension.Timetable {
	b.reporting.Lock()
	defer b.reporting.Unlock()
	return b.timetable
}
