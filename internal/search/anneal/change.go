package anneal

import (
	"heur/internal/cyclic"
	"heur/internal/search/lines"
	"heur/internal/search/reduce"
)

// slotArc is an arc between two slots, whose slack is head − tail − lower.
type slotArc struct {
	tail, head           int32
	lower, span, modulus int32
	// otherLine is that of the end that may lie on another line.
	otherLine int32
	weight    int64
}

func (a *Annealer) slotArc(arc *reduce.Arc) slotArc {
	s := slotArc{tail: a.slotOf[arc.Tail], head: a.slotOf[arc.Head], lower: int32(arc.Lower), span: int32(arc.Span), modulus: int32(arc.Modulus), weight: arc.Weight}
	switch arc.Form {
	case reduce.Sum:
		s.tail = a.negated(s.tail)
	case reduce.NegativeSum:
		s.head = a.negated(s.head)
	}
	return s
}

// slotBranch stands for the arcs at some hidden nodes, at their best.
type slotBranch struct {
	from, to, offset int32
	costs            []int64
}

// compileCosts gives each line all that has an end on it.
func (a *Annealer) compileCosts() {
	hidden := make([]bool, a.graph.Nodes())
	for index := range a.lines {
		tree := &a.Lines[index].Covers[0][0]
		for _, h := range tree.Hidden {
			hidden[h.Node] = true
		}
		for _, b := range tree.Branches {
			if l := &a.lines[index]; b.Merged {
				l.branches = append(l.branches, slotBranch{a.slotOf[b.From], a.slotOf[b.To], int32(cyclic.Mod(b.Offset, int(l.period))), b.Steps[0].Costs})
			}
		}
	}
	for _, arc := range a.graph.Arcs {
		if hidden[arc.Tail] || hidden[arc.Head] {
			continue
		}
		s := a.slotArc(&arc)
		from, to := a.LineOf[arc.Tail], a.LineOf[arc.Head]
		if from < len(a.lines) {
			s.otherLine = int32(to)
			a.lines[from].arcs = append(a.lines[from].arcs, s)
		}
		if to < len(a.lines) && to != from {
			s.otherLine = int32(from)
			a.lines[to].arcs = append(a.lines[to].arcs, s)
		}
	}
}

// change returns what the current timetable costs more than the kept one, if only the touched lines differ.
func (a *Annealer) change() (change reduce.Cost) {
	for _, index := range a.touched {
		a.counted[index] = -1
	}
	for _, index := range a.touched {
		l := &a.lines[index]
		slack, violations := arcsChange(l.arcs, a.keptSlots, a.state.Times, a.counted, int32(index))
		change.Slack, change.Violations = change.Slack+slack, change.Violations+violations
		for i := range l.branches {
			before, after := l.branches[i].cost(a.keptSlots, l.period), l.branches[i].cost(a.state.Times, l.period)
			change.Slack, change.Violations = change.Slack+after.Slack-before.Slack, change.Violations+after.Violations-before.Violations
		}
	}
	for _, index := range a.touched {
		a.counted[index] = 0
	}
	return change
}

// arcsChange leaves out the arcs to later lines whose mask is −1: those count them. It has no branch that is hard to predict.
func arcsChange(arcs []slotArc, before, after, mask []int32, own int32) (slack int64, violations int) {
	for i := range arcs {
		arc := &arcs[i]
		was := cyclic.Mod(int(before[arc.head]-before[arc.tail]-arc.lower), int(arc.modulus))
		is := cyclic.Mod(int(after[arc.head]-after[arc.tail]-arc.lower), int(arc.modulus))
		counts := ^int(mask[arc.otherLine] & ((own - arc.otherLine) >> 31))
		slack += arc.weight * int64((is-was)&counts)
		violations += ((int(arc.span)-was)>>63 - (int(arc.span)-is)>>63) & counts
	}
	return slack, violations
}

func (b *slotBranch) cost(times []int32, period int32) reduce.Cost {
	delay := cyclic.Mod(int(times[b.to]-times[b.from]-b.offset), int(period))
	if delay >= len(b.costs) || b.costs[delay] == lines.Forbidden {
		return reduce.Cost{Violations: 1}
	}
	return reduce.Cost{Slack: b.costs[delay]}
}
