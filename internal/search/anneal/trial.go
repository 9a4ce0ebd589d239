package anneal

import (
	"context"
	"slices"

	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// A trial changes a few lines of a timetable, lets the lines that this disturbs
// adapt, and is then kept or undone. Its work depends on how far the change
// spreads, and not on the size of the network.
type trial struct {
	// kept is the timetable before the trial, by node and by slot.
	kept      reduce.Times
	keptSlots []int32
	// touched lists the lines that may differ from it.
	touched   []int
	isTouched []bool
	counted   []int32
	// stress is the strength of each line's ties to those that have moved since it last did.
	stress []float32
	queue  []int
	before []int32
}

// Begin makes t the current timetable, and the one that trials start from.
func (a *Annealer) Begin(t reduce.Times) {
	if a.kept == nil { // not in New: a routed search builds an annealer for each child, and makes no trials
		a.isTouched, a.counted, a.stress = make([]bool, len(a.lines)), make([]int32, len(a.lines)+1), make([]float32, len(a.lines))
		a.compileCosts()
	}
	a.Load(t)
	a.kept, a.keptSlots = slices.Clone(t), append(a.keptSlots[:0], a.state.Times...)
}

// Kept returns the timetable after the trials since [Annealer.Begin].
func (a *Annealer) Kept() reduce.Times { return a.kept }

// Settle ends a trial that has changed the given lines. It keeps the outcome,
// and returns true, if that is another timetable and costs less than tolerance units more.
func (a *Annealer) Settle(ctx context.Context, group []int, tolerance float64) bool {
	a.set(Stage{Penalty: tuning.Penalty})
	a.queue = a.queue[:0]
	for _, index := range group {
		if a.moved(index) {
			a.touch(index)
			a.stress[index] = tuning.Unrest
		}
	}
	for _, index := range a.touched {
		a.disturb(index, 1)
	}
	// The neighbours adapt first, or the group would fall back to where it was.
	a.queue = append(a.queue, a.touched...)
	for i := 0; i < len(a.queue) && i < tuning.MaxRetimes*len(a.lines) && !a.interrupted(ctx); i++ {
		a.adapt(a.queue[i])
	}
	clear(a.stress)

	a.touched = slices.DeleteFunc(a.touched, func(index int) bool {
		a.isTouched[index] = false
		return !a.moved(index)
	})
	keep := false
	if ctx.Err() == nil {
		change := a.change()
		keep = change != reduce.Cost{} && change.Less(reduce.Cost{Slack: int64(tolerance * a.Unit)})
	}
	for _, index := range a.touched {
		if keep {
			a.copyLine(a.keptSlots, a.state.Times, &a.lines[index])
			a.store(a.kept, index)
		} else {
			a.copyLine(a.state.Times, a.keptSlots, &a.lines[index])
		}
	}
	a.touched = a.touched[:0]
	return keep
}

// adapt retimes a line, and passes the disturbance on by the share of its times that change.
func (a *Annealer) adapt(index int) {
	moved := a.retimeCounting(index)
	a.stress[index] = 0
	if l := &a.lines[index]; moved > 0 {
		a.touch(index)
		a.disturb(index, float32(moved)/float32(l.end-l.first))
	}
}

// retimeCounting is [Annealer.retime], and returns how many of the line's times have changed.
func (a *Annealer) retimeCounting(index int) (moved int) {
	times := a.state.Times[a.lines[index].first:a.lines[index].end]
	a.before = append(a.before[:0], times...)
	a.retime(index)
	for i, t := range a.before {
		moved += int(uint32(-(t ^ times[i])) >> 31) // 1 if they differ, without a branch
	}
	return moved
}

// disturb stresses a line's neighbours, down to those for which it is too slight to matter.
func (a *Annealer) disturb(index int, share float32) {
	for _, tie := range a.Lines[index].Ties {
		added := share * tie.Strength
		if added < tuning.SlightStress {
			return
		}
		before := a.stress[tie.Line]
		a.stress[tie.Line] += added
		if before < tuning.Unrest && before+added >= tuning.Unrest {
			a.queue = append(a.queue, int(tie.Line))
		}
	}
}

func (a *Annealer) touch(index int) {
	if !a.isTouched[index] {
		a.touched, a.isTouched[index] = append(a.touched, index), true
	}
}

// moved reports whether a line differs from the kept timetable.
func (a *Annealer) moved(index int) bool {
	l := &a.lines[index]
	return !slices.Equal(a.state.Times[l.first:l.end], a.keptSlots[l.first:l.end])
}

// copyLine copies a line's slots, and their negatives.
func (a *Annealer) copyLine(to, from []int32, l *line) {
	copy(to[l.first:l.end], from[l.first:l.end])
	if a.graph.Mirrored {
		copy(to[a.negated(l.first):a.negated(l.end)], from[a.negated(l.first):])
	}
}
