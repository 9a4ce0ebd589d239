package portfolio

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"heur/internal/cyclic"
	"heur/internal/proof/sat"
	"heur/internal/search/objective"
	"heur/internal/search/pool"
	"heur/tension"
)

// ledger keeps the best timetable and who found what. It is safe for concurrent use.
type ledger struct {
	network   *tension.Network
	objective *objective.Function
	began     time.Time
	onImprove func(Improvement, tension.Timetable)

	mu     sync.Mutex
	sofar  Result
	proved Status
	// best is the best valid member seen, which saves checking the others.
	best *pool.Member
}

// consider checks m on the original network, if it may be a new best.
func (l *ledger) consider(method Method, m *pool.Member) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if m.Violations > 0 || l.proved == Infeasible || l.best != nil && !m.Beats(l.best.Fitness) {
		return nil
	}
	t := l.objective.Lift(m.Times)
	if verdict := l.network.Check(t); !verdict.Valid() {
		return fmt.Errorf("internal error: a timetable from %s fails the check: %+v", method, verdict)
	}
	l.best = m
	l.improve(method, t)
	return nil
}

// record keeps a timetable that has passed the check, if it is the best.
func (l *ledger) record(method Method, t tension.Timetable) {
	l.mu.Lock()
	defer l.mu.Unlock()
	t = slices.Clone(t)
	for e := range t {
		t[e] = cyclic.Mod(t[e], l.network.EventPeriod(e))
	}
	l.improve(method, t)
}

func (l *ledger) improve(method Method, t tension.Timetable) {
	r, value := &l.sofar, l.objective.Objective(t)
	if r.Timetable != nil && value >= r.Objective {
		return
	}
	c := l.contribution(method)
	if c.Improvements++; r.Timetable != nil {
		c.Gain += r.Objective - value
	}
	improvement := Improvement{Elapsed: time.Since(l.began), Objective: value, Method: method}
	r.Timetable, r.Objective, r.History = t, value, append(r.History, improvement)
	if l.onImprove != nil {
		l.onImprove(improvement, t)
	}
}

func (l *ledger) contribution(method Method) *Contribution {
	all := &l.sofar.Contributions
	i := slices.IndexFunc(*all, func(c Contribution) bool { return c.Method == method })
	if i < 0 {
		i, *all = len(*all), append(*all, Contribution{Method: method})
	}
	return &(*all)[i]
}

// enrol lists a method, with the reason why it cannot run if there is one.
func (l *ledger) enrol(method Method, obstacle error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if c := l.contribution(method); obstacle != nil {
		c.Skipped = obstacle.Error()
	}
}

// count books a finished task.
func (l *ledger) count(method Method, busy time.Duration, accepted bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	c := l.contribution(method)
	c.Tasks, c.Busy = c.Tasks+1, c.Busy+busy
	if accepted {
		c.Accepted++
	}
}

func (l *ledger) countMoves(moves int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sofar.LineMoves += moves
}

func (l *ledger) warn(warning string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sofar.Warnings = append(l.sofar.Warnings, warning)
}

func (l *ledger) prove(status Status) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.proved = status
}

// result closes the ledger, once the workers have ended. It explains an
// infeasible network for as long as ctx lasts.
func (l *ledger) result(ctx context.Context, reason StopReason, closest tension.Timetable) *Result {
	r := &l.sofar
	switch r.Status, r.StopReason = l.proved, Proved; {
	case l.proved == Infeasible:
		c := sat.Conflict(ctx, l.network)
		r.Conflict = &Conflict{Activities: c.Activities, Symmetry: c.Symmetry, Minimal: c.Minimal}
	case l.proved == Optimal:
	case r.Timetable != nil:
		r.Status, r.StopReason = Feasible, reason
	default:
		r.Status, r.StopReason, r.Closest = Unknown, reason, closest
	}
	r.Elapsed = time.Since(l.began)
	return r
}
