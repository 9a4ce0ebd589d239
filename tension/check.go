package tension

import "heur/internal/cyclic"

// Verdict lists what a solution breaks.
type Verdict struct {
	// Activities have a duration outside their bounds.
	Activities []int
	// Cycle, if set, has durations that no timetable can have.
	Cycle *Cycle
	// Pairs are indices into [Symmetry.Pairs] whose events are not mirror images.
	Pairs []int
	// OriginMoved says that the origin's time is not 0.
	OriginMoved bool
	// Limits are indices into [Network.Limits] that are exceeded.
	Limits []int
}

// Valid reports whether nothing is broken.
func (v Verdict) Valid() bool {
	return len(v.Activities) == 0 && v.Cycle == nil && len(v.Pairs) == 0 && !v.OriginMoved && len(v.Limits) == 0
}

// Check judges a timetable, which must have a time for each event. It tests the
// tensions as [Network.CheckTensions] does, and the times for symmetry.
func (n *Network) Check(t Timetable) Verdict {
	x := n.Tensions(t)
	_, cycle := n.potentials(x)
	origin := n.Origin()
	return Verdict{
		Activities:  n.outOfBounds(x),
		Cycle:       cycle,
		Pairs:       n.asymmetricPairs(t),
		OriginMoved: origin >= 0 && cyclic.Mod(t[origin], n.EventPeriod(origin)) != 0,
		Limits:      n.exceededLimits(x),
	}
}

// CheckTensions judges durations, one for each activity, by cycle periodicity
// (Lemma 3 of Liebchen and Möhring, "The Modeling Power of the Periodic Event
// Scheduling Problem"): they belong to a valid timetable exactly if each is
// within its bounds and they add up to a multiple of the period round each
// cycle of an integral cycle basis. The basis is that of a spanning forest.
//
// Unless a cycle is broken, it also returns a timetable with these durations, a
// symmetric one if there is one.
func (n *Network) CheckTensions(x Tensions) (Timetable, Verdict) {
	t, cycle := n.potentials(x)
	verdict := Verdict{Activities: n.outOfBounds(x), Cycle: cycle, Limits: n.exceededLimits(x)}
	if cycle != nil {
		return nil, verdict
	}
	n.mirror(t)
	verdict.Pairs = n.asymmetricPairs(t)
	return t, verdict
}

func (n *Network) outOfBounds(x Tensions) []int {
	var broken []int
	for i, a := range n.Activities {
		if x[i] < a.Lower || x[i] > a.Upper {
			broken = append(broken, i)
		}
	}
	return broken
}
