// Package genetic is a genetic algorithm on node potentials, with line
// annealing as its local search. Its population is the shared pool.
package genetic

import (
	"context"
	"math/rand/v2"
	"time"

	"heur/internal/anneal"
	"heur/internal/landscape"
	"heur/internal/pool"
	"heur/internal/reduce"
	"heur/internal/tune"
)

// Breeder makes timetables for the pool. It serves one goroutine.
type Breeder struct {
	// Moves counts its line moves.
	Moves int64

	landscape *landscape.Landscape
	rng       *rand.Rand
	graph     *reduce.Graph
	annealer  *anneal.Annealer
	// sweeps have taken the time busy.
	sweeps int
	busy   time.Duration
}

// New returns a breeder.
func New(l *landscape.Landscape, rng *rand.Rand) *Breeder {
	return &Breeder{landscape: l, rng: rng}
}

var (
	mutationRate                = tune.F("mut", 0.3)
	fHot, fCold, fBlur          = tune.F("fhot", 2.5), tune.F("fcold", .3), tune.F("fblur", .27)
	fPen, fPenEnd               = tune.F("fpen", 30), tune.F("fpenend", 30)
	cPen, cPenEnd               = tune.F("cpen", 30), tune.F("cpenend", 30)
	cLo, cHi, cCold, cBlur      = tune.F("clo", .06), tune.F("chi", .3), tune.F("ccold", .02), tune.F("cblur", .07)
	cSweeps                     = tune.I("csweeps", 15)
	mSize, mSweeps, mHot, mBlur = tune.I("msize", 20), tune.I("msweeps", 120), tune.F("mhot", 2), tune.F("mblur", 0)
	xShare                      = tune.F("xshare", .7)
)

// Found anneals a timetable from scratch, in so many sweeps.
func (b *Breeder) Found(ctx context.Context, sweeps int) *pool.Member {
	a := b.annealerFor(b.landscape.Explore(b.rng))
	a.Randomise()
	return b.educate(ctx, anneal.Schedule{
		From:   anneal.Climate{Temperature: fHot * b.between(1, 1.6), Blur: b.between(0, fBlur), Penalty: fPen},
		To:     anneal.Climate{Temperature: fCold, Penalty: fPenEnd},
		Sweeps: sweeps,
	})
}

// Breed returns a child of two members, or a mutant of the first.
func (b *Breeder) Breed(ctx context.Context, parent, mate *pool.Member) *pool.Member {
	if parent == mate || b.rng.Float64() < mutationRate {
		b.mutate(ctx, parent)
	} else {
		b.cross(parent, mate)
	}
	return b.educate(ctx, anneal.Schedule{
		From:   anneal.Climate{Temperature: b.between(cLo, cHi), Blur: b.between(0, cBlur), Penalty: cPen},
		To:     anneal.Climate{Temperature: cCold, Penalty: cPenEnd},
		Sweeps: cSweeps,
	})
}

// cross takes a region of lines from the mate, and shifts it to where it fits the parent best.
func (b *Breeder) cross(parent, mate *pool.Member) {
	a := b.annealerFor(b.landscape.Explore(b.rng, parent, mate))
	a.Load(parent.Times)
	region := a.Grow(2 + int(b.between(0, xShare*float64(len(a.Lines)))))
	a.LoadLines(mate.Times, region)
	a.Align(region, cPen)
}

// mutate melts a region of lines and cools it.
func (b *Breeder) mutate(ctx context.Context, parent *pool.Member) {
	a := b.annealerFor(b.landscape.Explore(b.rng, parent))
	a.Load(parent.Times)
	a.CoolLines(ctx, anneal.Schedule{
		From:   anneal.Climate{Temperature: mHot, Blur: b.between(0, mBlur), Penalty: cPen},
		To:     anneal.Climate{Temperature: .02, Penalty: cPenEnd},
		Sweeps: mSweeps,
	}, a.Grow(2+b.rng.IntN(mSize)))
}

// educate cools the annealer's timetable. It returns nil if ctx ends first.
func (b *Breeder) educate(ctx context.Context, s anneal.Schedule) *pool.Member {
	a := b.annealer
	began := time.Now()
	err := a.Cool(ctx, s)
	if b.Moves, a.Moves = b.Moves+a.Moves, 0; err != nil {
		return nil
	}
	b.sweeps, b.busy = b.sweeps+s.Sweeps, b.busy+time.Since(began)
	return b.landscape.Evaluate(a.Times())
}

func (b *Breeder) annealerFor(g *reduce.Graph) *anneal.Annealer {
	if g != b.graph {
		b.graph, b.annealer = g, anneal.New(g, b.rng)
	}
	return b.annealer
}

func (b *Breeder) between(low, high float64) float64 { return low + (high-low)*b.rng.Float64() }

// FewSweeps is enough for a timetable that is poor, but usually valid.
const FewSweeps = 20

// Pace tells how many sweeps the breeder has made, and in what time.
func (b *Breeder) Pace() (sweeps int, busy time.Duration) { return b.sweeps, b.busy }

// Repair removes what violations it can from a member, and changes little else.
func (b *Breeder) Repair(ctx context.Context, m *pool.Member) *pool.Member {
	b.annealerFor(b.landscape.Around(m)).Load(m.Times)
	cold := anneal.Climate{Temperature: cCold, Penalty: anneal.Strict}
	return b.educate(ctx, anneal.Schedule{From: cold, To: cold, Sweeps: FewSweeps})
}
