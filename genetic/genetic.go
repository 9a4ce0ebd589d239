// Package genetic is a genetic algorithm on node potentials, with line
// annealing as its local search. Its population is the shared pool.
package genetic

import (
	"context"
	"math/rand/v2"
	"time"

	"heur/internal/search/anneal"
	"heur/internal/search/objective"
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
)

// Breeder makes timetables for the pool. It serves one goroutine. A method that
// returns a member returns nil if it has none to offer, or if ctx ends first.
type Breeder struct {
	objective *objective.Function
	rng       *rand.Rand
	// annealer is for graph. moves counts those of the annealers before it.
	graph    *reduce.Graph
	annealer *anneal.Annealer
	moves    int64
	// sweeps have taken the time busy.
	sweeps int
	busy   time.Duration
}

// New returns a breeder.
func New(l *objective.Function, rng *rand.Rand) *Breeder {
	return &Breeder{objective: l, rng: rng}
}

// FewSweeps is enough for a timetable that is poor, but usually valid.
const FewSweeps = 20

// cold is the climate in which the lines no longer change places.
var cold = anneal.Climate{Temperature: 0.22, Penalty: anneal.Usual}

// Found anneals a timetable from scratch, in so many sweeps. The best heat and
// blur depend on the network, so each founder draws its own.
func (b *Breeder) Found(ctx context.Context, sweeps int) *pool.Member {
	b.annealerFor(b.objective.Explore(b.rng)).Randomise()
	return b.educate(ctx, anneal.Schedule{
		From:   anneal.Climate{Temperature: b.between(3.5, 5.6), Blur: b.between(0, 0.22), Penalty: anneal.Usual},
		To:     anneal.Climate{Temperature: 0.3, Penalty: anneal.Usual},
		Sweeps: sweeps, Shifts: 0.3,
	})
}

// Repair removes what violations it can from a member, and changes little else.
func (b *Breeder) Repair(ctx context.Context, m *pool.Member) *pool.Member {
	b.annealerFor(b.objective.Around(m)).Load(m.Times)
	strict := anneal.Climate{Temperature: cold.Temperature, Penalty: anneal.Strict}
	return b.educate(ctx, anneal.Schedule{From: strict, To: strict, Sweeps: FewSweeps})
}

// Pace tells how many sweeps the breeder has made, and in what time.
func (b *Breeder) Pace() (sweeps int, busy time.Duration) { return b.sweeps, b.busy }

// Moves returns the number of its line moves.
func (b *Breeder) Moves() int64 {
	if b.annealer == nil {
		return 0
	}
	return b.moves + b.annealer.Moves
}

// educate cools the annealer's timetable.
func (b *Breeder) educate(ctx context.Context, s anneal.Schedule) *pool.Member {
	began := time.Now()
	if b.annealer.Cool(ctx, s) != nil {
		return nil
	}
	b.sweeps, b.busy = b.sweeps+s.Sweeps, b.busy+time.Since(began)
	return b.objective.Evaluate(b.annealer.Times())
}

func (b *Breeder) annealerFor(g *reduce.Graph) *anneal.Annealer {
	if g != b.graph {
		b.moves = b.Moves()
		b.graph, b.annealer = g, anneal.New(g, b.rng)
	}
	return b.annealer
}

func (b *Breeder) between(low, high float64) float64 { return low + (high-low)*b.rng.Float64() }
