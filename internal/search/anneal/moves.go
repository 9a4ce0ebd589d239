package anneal

import (
	"heur/internal/cyclic"
	"heur/internal/search/kernel"
	"heur/internal/search/reduce"
)

// retime moves each tree of one of the line's covers, with all else held.
func (a *Annealer) retime(index int) {
	l := &a.lines[index]
	cover := l.covers[0]
	if len(l.covers) > 1 {
		cover = l.covers[a.turn%len(l.covers)]
	}
	for i := range cover {
		a.retimeTree(&cover[i])
		a.reflect(l)
	}
	a.Moves++
}

func (a *Annealer) retimeTree(t *tree) {
	t.charge(a.stage.Penalty * a.Unit)
	terms := t.Terms
	if a.stage.Flat {
		t.Terms = t.flat
	}
	a.kernels.Retime(&a.state, &t.Tree, a.noiseOffset())
	t.Terms = terms
}

// shift moves a group of lines rigidly, by an amount drawn from the costs of all shifts.
func (a *Annealer) shift(group []int) {
	period := a.lines[group[0]].period
	for _, index := range group {
		a.state.Outside[index] = 0
		if a.lines[index].period != period {
			period = int32(a.graph.Period)
		}
	}
	for _, index := range group {
		l := &a.lines[index]
		l.rim.charge(a.stage.Penalty * a.Unit)
		a.kernels.Price(&a.state, &l.rim.Rim, kernel.Lanes(int(period)))
		for _, arc := range l.sums {
			a.priceSum(arc)
		}
	}
	shift := int32(a.kernels.Draw(&a.state, int(period), a.noiseOffset()))
	for _, index := range group {
		a.state.Outside[index] = kernel.Forbidden
		if shift != 0 {
			a.delay(&a.lines[index], shift)
		}
	}
}

// priceSum adds the cost of an arc to a mirror image, if both its ends shift.
// Its slack then moves twice as fast as they do.
func (a *Annealer) priceSum(arc *reduce.Arc) {
	if a.state.Outside[a.LineOf[arc.Tail]] != 0 {
		return
	}
	_, sign := arc.Form.Signs()
	sum := int(a.state.Times[a.slotOf[arc.Tail]] + a.state.Times[a.slotOf[arc.Head]])
	slack, step := cyclic.Mod(sign*sum-arc.Lower, arc.Modulus), cyclic.Mod(2*sign, arc.Modulus)
	weight, penalty := float32(arc.Weight), float32(min(a.stage.Penalty, maxSumPenalty)*a.Unit)
	for shift := range a.state.Sums[:arc.Modulus] {
		a.state.Sums[shift] += float32(weight * float32(slack))
		if slack > arc.Span {
			a.state.Sums[shift] += penalty
		}
		if slack += step; slack >= arc.Modulus {
			slack -= arc.Modulus
		}
	}
}

// maxSumPenalty, in units, is high, and leaves single precision enough digits for the rest.
const maxSumPenalty = 1e4

func (a *Annealer) delay(l *line, shift int32) {
	shift = shift%l.period - l.period
	times := a.state.Times[l.first:l.end]
	for i, t := range times {
		t += shift
		times[i] = t + t>>31&l.period
	}
	a.reflect(l)
}
