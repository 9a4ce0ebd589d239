// Package method is what the search methods have in common: the form of their
// steps, what these may use, and the loop that runs one method alone.
package method

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"heur/internal/search/objective"
	"heur/internal/search/pool"
	"heur/tension"
)

// Env is what one worker gives its methods.
type Env struct {
	Objective *objective.Function
	Budget    *Budget
	Rand      *rand.Rand
	// Alone says that the genetic algorithm is not there to fill the pool.
	Alone bool
	// LineMoves counts the worker's line moves.
	LineMoves int64
}

// Step makes or improves one timetable, and offers it to the epoch's pool. It
// returns the timetable, or nil if it has none, and whether the pool took it.
// It serves one goroutine, and returns soon after ctx ends.
type Step func(ctx context.Context, epoch *pool.Epoch) (m *pool.Member, accepted bool)

// Options are the exported methods' options, field by field.
type Options struct {
	Time       time.Duration
	Iterations int
	Seed       int64
	Starts     []tension.Timetable
}

// defaultIterations is for options that set no limit.
const defaultIterations = 100

// Solve runs one method on one goroutine, and returns its best valid timetable,
// which has passed the network's check, or nil if it has found none.
func Solve(ctx context.Context, n *tension.Network, options Options, newStep func(*Env) Step) (tension.Timetable, error) {
	budget := &Budget{Began: time.Now(), Time: options.Time, Tasks: options.Iterations, Workers: 1}
	if err := errors.Join(n.Validate(), options.Validate(n)); err != nil {
		return nil, err
	}
	f, err := objective.New(n)
	if err != nil || f.Contradictory {
		return nil, err
	}
	if options.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, budget.Began.Add(options.Time))
		defer cancel()
	} else if budget.Tasks == 0 {
		budget.Tasks = defaultIterations
	}

	best, population := NewIncumbent(n, f, budget, nil), pool.NewPopulation(budget.Progress)
	for _, start := range options.Starts {
		best.Adopt("", start)
		population.Epoch().Insert(f.Evaluate(f.Project(start)))
	}
	if only := f.Only(); only != nil {
		err = best.Consider("", only)
	} else {
		step := newStep(&Env{Objective: f, Budget: budget, Rand: rand.New(rand.NewPCG(uint64(options.Seed), 0)), Alone: true})
		for err == nil && ctx.Err() == nil && budget.Take() {
			m, _ := step(ctx, population.Epoch())
			err = best.Consider("", m)
		}
	}
	if err := errors.Join(err, best.Flush()); err != nil {
		return nil, err
	}
	return best.Timetable(), nil
}

// Validate reports what is wrong with the options.
func (o Options) Validate(n *tension.Network) error {
	if o.Time < 0 || o.Iterations < 0 {
		return errors.New("the time and the number of iterations must not be negative")
	}
	for i, start := range o.Starts {
		if len(start) != len(n.Events) {
			return fmt.Errorf("%s has %d times for %d events", StartName(i, len(o.Starts)), len(start), len(n.Events))
		}
	}
	return nil
}

// StartName names the i-th of some start timetables, counted from 0.
func StartName(i, of int) string {
	if of == 1 {
		return "the start timetable"
	}
	return fmt.Sprintf("start timetable %d", i+1)
}
