package mip

import (
	"cmp"
	"fmt"
	"slices"

	"heur/tension"
)

// role is what an activity takes part in beside its bounds.
type role int

const (
	plain    role = iota
	measured      // a limit or a charge reads its duration
	way           // of a choice
)

func rolesIn(n *tension.Network) []role {
	roles := make([]role, len(n.Activities))
	for _, limit := range n.Limits {
		for _, t := range limit.Terms {
			roles[t.Activity] = measured
		}
	}
	for _, charge := range n.Charges {
		for _, trigger := range charge.Triggers {
			roles[trigger.Activity] = measured
		}
	}
	for _, choice := range n.Choices {
		for _, a := range slices.Concat(choice.Ways...) {
			roles[a] = way
		}
	}
	return roles
}

// unit is what one unit of weight × time adds to the model's objective.
func (b *builder) unit() float64 { return cmp.Or(b.whole.Scale, 1) * float64(max(b.Periods, 1)) }

func (b *builder) cost(a tension.Activity) float64 { return b.unit() * (a.Weight + a.Price) }

// slackCost is the cost on activity i's own slack. That of a way is on another variable: see countTaken.
func (b *builder) slackCost(i int) float64 {
	if b.roles[b.original[i]] == way {
		return 0
	}
	return b.cost(b.n.Activities[i])
}

// duration is that of activity a of the whole network, which must not be plain.
func (b *builder) duration(a int) sum {
	return b.slacks[b.local[a]].plus(sum{constant: b.whole.Activities[a].Lower})
}

// addBeyondPESP states the network's choices, limits, charges and offset.
func (b *builder) addBeyondPESP() {
	for k, choice := range b.whole.Choices {
		b.addChoice(k, choice)
	}
	for k, limit := range b.whole.Limits {
		var used sum
		for _, t := range limit.Terms {
			if b.roles[t.Activity] == way {
				used.add(t.Factor, b.counted[t.Activity])
			} else {
				used.add(t.Factor, b.duration(t.Activity))
			}
		}
		b.requireAtMost(name("limit", k), used, sum{constant: limit.Max})
	}
	for k, charge := range b.whole.Charges {
		b.addCharge(k, charge)
	}
	if b.whole.Offset != 0 { // readers differ on the sign of a constant
		cost := b.whole.Offset * float64(max(b.Periods, 1))
		b.add(variable{name: name(constantLetter, 0), lower: 1, upper: 1, start: 1, cost: cost, meaning: "1, for the objective's constant"})
	}
}

// addCharge keeps each trigger's duration below or above its range, unless the charge is paid.
func (b *builder) addCharge(k int, c tension.Charge) {
	paid := total(b.addBinary(c.Paid(b.wholeDurations), variable{name: name(chargeLetter, k), cost: b.unit() * c.Price, meaning: "paid: " + c.Name}))
	for j, t := range c.Triggers {
		above := b.addBinary(b.wholeDurations[t.Activity] > t.Upper,
			variable{name: name(sideLetter, k, j), meaning: "lasts longer than what is charged", activity: b.whole.Activities[t.Activity].ID})
		least, most := b.durationRange([]int{t.Activity})
		b.requireUnless(name("under", k, j), b.duration(t.Activity), sum{constant: max(t.Lower, least) - 1}, paid.plus(total(above)))
		b.requireUnless(name("over", k, j), sum{constant: min(t.Upper, most) + 1}, b.duration(t.Activity), paid.plus(not(above)))
	}
}

// noteNarrowedRewards names an activity that would gain by lasting whole periods longer than its events' times say.
func (b *builder) noteNarrowedRewards() {
	for i, a := range b.n.Activities {
		if b.cost(a) < 0 && a.Upper-a.Lower >= b.n.Modulus(i) {
			b.note("activity %s has a negative weight and may last up to %d, but the model stops it at %d, as event times do: its optimum is the best timetable, and longer durations can beat it",
				a.ID, a.Upper, a.Lower+b.n.Modulus(i)-1)
			return
		}
	}
}

func (m *Model) note(format string, args ...any) {
	m.Notes = append(m.Notes, fmt.Sprintf(format, args...))
}
