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
	// kept is the timetable before the trial, and tried the one after it.
	kept, tried reduce.Times
	// touched lists the lines that may differ between them.
	touched   []int
	isTouched []bool
	// stress is the strength of each line's ties to those that have moved since it last did.
	stress []float32
	queue  []int
	before []int32
}

// maxRetimes bounds a trial's moves, for each line, as rounding may let them cycle.
const maxRetimes = 4

// Begin makes t the current timetable, and the one that trials start from.
func (a *Annealer) Begin(t reduce.Times) {
	if a.kept == nil { // not in New: a routed search builds an annealer for each child, and makes no trials
		a.prepareTrials()
	}
	a.Load(t)
	a.kept, a.tried = slices.Clone(t), append(a.tried[:0], t...)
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
	for i := 0; i < len(a.queue) && i < maxRetimes*len(a.lines) && !a.interrupted(ctx); i++ {
		a.adapt(a.queue[i])
	}
	clear(a.stress)

	keep := false
	if ctx.Err() == nil {
		change := a.change()
		keep = change != reduce.Cost{} && change.Less(reduce.Cost{Slack: int64(tolerance * a.Unit)})
	}
	from, to := a.kept, a.tried
	if keep {
		from, to = to, from
	} else {
		a.LoadLines(a.kept, a.touched)
	}
	for _, index := range a.touched {
		for _, v := range a.Lines[index].Nodes {
			to[v] = from[v]
		}
		a.isTouched[index] = false
	}
	a.touched = a.touched[:0]
	return keep
}

// adapt retimes a line, and passes the disturbance on by the share of its times that change.
func (a *Annealer) adapt(index int) {
	l := &a.lines[index]
	times := a.state.Times[l.first:l.end]
	a.before = append(a.before[:0], times...)
	a.retime(index)
	a.stress[index] = 0
	moved := 0
	for i, t := range a.before {
		if t != times[i] {
			moved++
		}
	}
	if moved > 0 {
		a.touch(index)
		a.disturb(index, float32(moved)/float32(len(times)))
	}
}

func (a *Annealer) disturb(index int, share float32) {
	for _, tie := range a.Lines[index].Ties {
		before := a.stress[tie.Line]
		after := before + share*tie.Strength
		if a.stress[tie.Line] = after; after >= tuning.Unrest && before < tuning.Unrest {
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
	for slot := l.first; slot < l.end; slot++ {
		if a.state.Times[slot] != a.kept[a.nodeOf[slot]] {
			return true
		}
	}
	return false
}

// change brings the tried timetable up to date, and returns what it costs more than the kept one.
func (a *Annealer) change() (change reduce.Cost) {
	a.touched = slices.DeleteFunc(a.touched, func(index int) bool {
		a.isTouched[index] = a.moved(index)
		return !a.isTouched[index]
	})
	for _, index := range a.touched {
		a.store(a.tried, index)
	}
	for _, index := range a.touched {
		for i := range a.lines[index].arcs {
			arc := &a.lines[index].arcs[i]
			if arc.otherLine > index && a.isTouched[arc.otherLine] {
				continue
			}
			before, after := arc.Slack(a.kept), arc.Slack(a.tried)
			change.Slack += arc.Weight * int64(after-before)
			// A shift by 63 gives −1 for a broken bound, without a branch.
			change.Violations += (arc.Span-before)>>63 - (arc.Span-after)>>63
		}
	}
	return change
}

// lineArc is an arc with an end on a line.
type lineArc struct {
	reduce.Arc
	otherLine int
}

func (a *Annealer) prepareTrials() {
	a.isTouched, a.stress = make([]bool, len(a.lines)+1), make([]float32, len(a.lines))
	for _, arc := range a.graph.Arcs {
		from, to := a.LineOf[arc.Tail], a.LineOf[arc.Head]
		if from < len(a.lines) {
			a.lines[from].arcs = append(a.lines[from].arcs, lineArc{arc, to})
		}
		if to < len(a.lines) && to != from {
			a.lines[to].arcs = append(a.lines[to].arcs, lineArc{arc, from})
		}
	}
}
