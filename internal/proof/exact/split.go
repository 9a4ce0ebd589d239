package exact

import (
	"slices"

	"heur/tension"
)

// Each rule for splitting a node returns an activity, or -1, and the least duration of its upper part.

// openTrigger splits at a trigger that x meets, of a charge that the node may yet avoid.
func (b *brancher) openTrigger(x tension.Tensions) (activity, from int) {
	for _, charge := range b.network.Charges {
		if charge.Price == 0 || slices.ContainsFunc(charge.Triggers, b.certain) {
			continue
		}
		for _, t := range charge.Triggers {
			switch {
			case x[t.Activity] < t.Lower || x[t.Activity] > t.Upper:
			case t.Lower > b.part.Activities[t.Activity].Lower:
				return t.Activity, t.Lower
			default:
				return t.Activity, t.Upper + 1
			}
		}
	}
	return -1, 0
}

// mostApart splits between two solutions, at the term of f in which they differ most.
func (b *brancher) mostApart(f form, x, y tension.Tensions) (activity, from int) {
	activity, most := -1, 0
	for i, factor := range f.factors {
		if apart := max(x[i]-y[i], y[i]-x[i]); factor != 0 && apart > most {
			activity, from, most = i, min(x[i], y[i])+(apart+1)/2, apart
		}
	}
	return activity, from
}

// openChoice halves the widest range in any choice.
func (b *brancher) openChoice() (activity, from int) {
	activity, most := -1, 0
	for i, a := range b.part.Activities {
		if span := a.Upper - a.Lower; b.inChoice[i] && span > most {
			activity, from, most = i, a.Lower+(span+1)/2, span
		}
	}
	return activity, from
}

// certain reports whether every timetable of the node meets the trigger.
func (b *brancher) certain(t tension.Trigger) bool {
	a := b.part.Activities[t.Activity]
	return t.Lower <= a.Lower && a.Upper <= t.Upper
}

func (b *brancher) undecided(activity int) bool {
	return b.part.Activities[activity].Lower < b.part.Activities[activity].Upper
}
