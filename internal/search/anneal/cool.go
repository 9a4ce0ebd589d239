package anneal

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"heur/internal/search/kernel"
	"heur/internal/search/tuning"
	"heur/tension"
)

// Stage is a point of a cooling schedule. It sets how freely the moves wander.
type Stage struct {
	// Temperature and Penalty, the cost of a broken bound, are in units of [lines.Structure.Unit].
	Temperature, Penalty float64
	// Blur is the share of the period, at most a half, by which a connection may be missed cheaply.
	Blur float64
	// Flat makes the weights between lines more alike. Otherwise the heavy changes
	// freeze first, in an arrangement that takes no account of the light ones.
	Flat bool
}

// Strict is a penalty that is more than any saving.
const Strict = 1e9

// Schedule leads from one stage to another in a number of sweeps: geometrically
// in temperature and penalty, linearly in blur.
type Schedule struct {
	From, To Stage
	Sweeps   int
	// Shifts is the number of group shifts in a sweep, for each line.
	Shifts float64
	// Flat is the share of the sweeps, the first ones, that are flat. They shift no groups.
	Flat float64
}

func (s Schedule) at(sweep int) Stage {
	done := float64(sweep) / float64(max(s.Sweeps-1, 1))
	return Stage{
		Temperature: s.From.Temperature * math.Pow(s.To.Temperature/s.From.Temperature, done),
		Penalty:     s.From.Penalty * math.Pow(s.To.Penalty/s.From.Penalty, done),
		Blur:        s.From.Blur + (s.To.Blur-s.From.Blur)*done,
		Flat:        done < s.Flat,
	}
}

// Cool sweeps over all lines by the schedule, and then descends with strict
// bounds. If ctx ends first, it returns the error and leaves no usable timetable.
func (a *Annealer) Cool(ctx context.Context, s Schedule) error {
	for sweep := 0; sweep < s.Sweeps+tuning.Descents && ctx.Err() == nil; sweep++ {
		if sweep < s.Sweeps {
			a.set(s.at(sweep))
		} else {
			a.set(Stage{Penalty: Strict})
		}
		a.shiftGroups(ctx, s.Shifts)
		a.retimeLines(ctx, a.all)
	}
	return ctx.Err()
}

// CoolLines retimes only the given lines, by the schedule.
func (a *Annealer) CoolLines(ctx context.Context, s Schedule, group []int) {
	for sweep := 0; sweep < s.Sweeps && ctx.Err() == nil; sweep++ {
		a.set(s.at(sweep))
		a.retimeLines(ctx, group)
	}
}

// Align shifts a group of lines to where it fits best.
func (a *Annealer) Align(group []int, c Stage) {
	a.set(c)
	a.shift(group)
}

func (a *Annealer) retimeLines(ctx context.Context, group []int) {
	for _, index := range group {
		if a.interrupted(ctx) {
			return
		}
		a.retime(index)
	}
	a.turn++
}

// shiftGroups shifts each line that no tree move can shift, and some small groups of lines that hold each other.
func (a *Annealer) shiftGroups(ctx context.Context, shiftsPerLine float64) {
	for i := range a.lines {
		if len(a.lines[i].covers) > 1 && !a.interrupted(ctx) {
			a.shift(a.all[i : i+1])
		}
	}
	for k := shiftsPerLine * float64(len(a.lines)); k > 0 && !a.stage.Flat && !a.interrupted(ctx); k-- {
		if group := a.grow(a.rng.IntN(len(a.lines)), 2+a.rng.IntN(tuning.LargestGroup-1), true); len(group) > 1 {
			a.shift(group)
		}
	}
}

// interrupted reads the context within a sweep where rows are so long that a sweep may be slow.
func (a *Annealer) interrupted(ctx context.Context) bool {
	return a.graph.Period > 4*kernel.Block && ctx.Err() != nil
}

func (a *Annealer) set(c Stage) {
	a.state.Temperature = float32(c.Temperature * a.Unit)
	a.state.Noise = gumbel()[a.rng.IntN(noisePool):]
	a.tables.setBlur(c.Blur)
	a.stage = c
}

// A sweep reads its noise from a window, small enough for the cache, of a fixed pool.
const (
	noisePool   = 1 << 16
	noiseWindow = 1 << 10
)

func (a *Annealer) noiseOffset() int { return int(a.rng.Uint64() % noiseWindow) }

// gumbel returns samples of log(−log u). The least of cost + temperature × sample
// is a draw from the Boltzmann distribution.
var gumbel = sync.OnceValue(func() []float32 {
	rng := rand.New(rand.NewPCG(1, 1))
	samples := make([]float32, noisePool+noiseWindow+kernel.Lanes(tension.MaxPeriod))
	for i := range samples {
		samples[i] = float32(math.Log(rng.ExpFloat64()))
	}
	return samples
})
