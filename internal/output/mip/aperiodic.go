package mip

import (
	"fmt"

	"heur/internal/output/basis"
)

// maxRolledOut bounds the events and possible activities over the horizon. Each takes about a kilobyte.
const maxRolledOut = 2_000_000

// aperiodicFormulation rolls the network out over some periods, and lets the
// solver assign each activity's tail to one occurrence of its head. It is PTTA2
// if that is done in every period and PTTA3 if in the first alone (Grafe and
// Schöbel, "Solving the Periodic Scheduling Problem: An Assignment Approach in
// Non-Periodic Networks", 2021). The numbers in comments are the paper's.
func (b *builder) aperiodicFormulation(periods int, assignAll bool) error {
	if err := b.chooseHorizon(periods, assignAll); err != nil {
		return err
	}
	for s := 1; s < b.Periods; s++ {
		for e := range b.n.Events {
			later := b.variables[e]
			later.name, later.meaning = name(timeLetter, e, s), fmt.Sprintf("time in period %d", s+1)
			shift := s * b.n.Period
			later.lower, later.upper, later.start = later.lower+shift, later.upper+shift, later.start+shift
			b.require(name("sync", e, s), []term{{1, b.add(later)}, {-1, b.occurrence(e, s-1)}}, equal, b.n.Period) // (10)
		}
	}
	for a := range b.n.Activities {
		b.slacks[a].constant = -b.n.Activities[a].Lower
		for s := 0; s == 0 || assignAll && s < b.Periods; s++ {
			b.assign(a, s)
		}
	}
	return nil
}

// chooseHorizon checks the paper's assumptions, and the model's size.
func (b *builder) chooseHorizon(periods int, assignAll bool) error {
	for e, event := range b.n.Events {
		if own := b.n.EventPeriod(e); own != b.n.Period {
			return fmt.Errorf("the aperiodic formulation needs one period for all events, but event %s repeats every %d, not %d", event.ID, own, b.n.Period)
		}
	}
	b.Periods = max(periods, 1)
	arcs := 0.0 // from one period
	for i, a := range b.n.Activities {
		needed := b.reach(i) + 1
		switch {
		case a.Lower < 0:
			return fmt.Errorf("the aperiodic formulation has no negative durations, but activity %s has the lower bound %d", a.ID, a.Lower)
		case periods > 0 && periods < needed:
			return fmt.Errorf("the aperiodic formulation needs at least %d periods, since activity %s may last %d", needed, a.ID, b.longest(i))
		}
		b.Periods, arcs = max(b.Periods, needed), arcs+float64(needed)
	}
	if assignAll {
		arcs *= float64(b.Periods)
	}
	if arcs+float64(b.Periods)*float64(len(b.n.Events)) > maxRolledOut {
		return fmt.Errorf("over %d periods the aperiodic formulation has more than the limit of %d events and possible activities", b.Periods, maxRolledOut)
	}
	return nil
}

// occurrence returns the variable for the time of event e in period s, counted from 0.
func (b *builder) occurrence(e, s int) int { return s*len(b.n.Events) + e }

func (b *builder) longest(a int) int { return b.n.Activities[a].Lower + basis.MaxSlack(b.n, a) }

// reach is the most periods by which an activity's head can follow its tail (Lemma 3).
func (b *builder) reach(a int) int { return (b.longest(a) + b.n.Period - 1) / b.n.Period }

// assign chooses the head for the occurrence of activity i that starts in period s.
func (b *builder) assign(i, s int) {
	a, id, reach := b.n.Activities[i], b.original[i], b.reach(i)
	bigM := (reach + 1) * b.n.Period // enough for this activity, and so tighter than Lemma 2's
	var choices []term
	for t := s; t <= s+reach && t < b.Periods; t++ {
		tail, head := b.occurrence(a.Tail, s), b.occurrence(a.Head, t)
		gap := func(more ...term) []term { return append(more, term{1, head}, term{-1, tail}) }
		choice := variable{name: name(choiceLetter, id, s, t), upper: 1, activity: a.ID, meaning: fmt.Sprintf("chosen from period %d to %d", s+1, t+1)}
		if b.startValue(gap()) == b.durations[i] {
			choice.start = 1
		}
		u := b.add(choice)
		choices = append(choices, term{1, u})
		b.require(name("upper", id, s, t), gap(term{bigM, u}), atMost, b.longest(i)+bigM) // (8)
		b.require(name("lower", id, s, t), gap(term{-bigM, u}), atLeast, a.Lower-bigM)    // (9)
		if s > 0 {
			continue
		}
		f := b.add(variable{
			name: name(durationLetter, id, t), upper: b.longest(i), cost: b.slackCost(i), start: choice.start * b.durations[i],
			activity: a.ID, meaning: fmt.Sprintf("duration if chosen from period 1 to %d", t+1),
		})
		b.slacks[i].terms = append(b.slacks[i].terms, term{1, f})
		b.require(name("least", id, t), gap(term{bigM, u}, term{-1, f}), atMost, bigM) // (16)
		if b.slackCost(i) < 0 || b.roles[id] != plain {
			// The paper has only weights, none negative, and leaves it to the objective to hold f down.
			b.require(name("most", id, t), gap(term{-bigM, u}, term{-1, f}), atLeast, -bigM)
			b.require(name("unused", id, t), []term{{1, f}, {-b.longest(i), u}}, atMost, 0)
		}
	}
	if s+reach < b.Periods {
		b.require(name("assign", id, s), choices, equal, 1) // (11)
	}
}
