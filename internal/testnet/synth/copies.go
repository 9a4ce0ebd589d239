package synth

import (
	"errors"
	"math/rand/v2"
	"slices"

	"heur/tension"
)

// linksPerCopy is the number of changes from each copy to the one before it.
const linksPerCopy = 5

// Copies returns k copies of n, linked in a row by a few changes of weight 1 that
// allow any duration. Its optimum is thus barely more than k times that of n,
// which must have one period and no origin, symmetry or demand.
func Copies(n *tension.Network, k int, seed uint64) (*tension.Network, error) {
	special := func(e tension.Event) bool { return e.Origin || e.Period != 0 && e.Period != n.Period }
	switch {
	case k < 1 || len(n.Events) == 0:
		return nil, errors.New("there is nothing to copy")
	case n.Symmetry != nil || n.Demand != nil || slices.ContainsFunc(n.Events, special):
		return nil, errors.New("a network with fixed times, several periods, symmetry or passengers to route cannot be copied")
	}
	if err := checkLimits(float64(k)*float64(len(n.Events)), float64(k)*float64(len(n.Activities)+linksPerCopy)); err != nil {
		return nil, err
	}
	copies, events := &tension.Network{Period: n.Period}, len(n.Events)
	for c := range k {
		for _, e := range n.Events {
			addEvent(copies, tension.Event{Kind: e.Kind})
		}
		for _, a := range n.Activities {
			a.Tail, a.Head = a.Tail+c*events, a.Head+c*events
			addActivity(copies, a)
		}
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for link := range (k - 1) * linksPerCopy {
		c := link / linksPerCopy
		tail, head := (c+1)*events+random.IntN(events), c*events+random.IntN(events)
		addActivity(copies, tension.Activity{Kind: tension.Change, Tail: tail, Head: head, Upper: n.Period - 1, Weight: 1})
	}
	return copies, nil
}
