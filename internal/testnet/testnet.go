// Package testnet gives tests their networks: small random ones, the optimum by
// enumeration, and the way to the public instances.
package testnet

import (
	"iter"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"heur/tension"
)

// Features selects what [Small] may draw beyond a plain network.
type Features struct {
	NegativeWeights bool
	Origin          bool
	// A network that has symmetry has no events with their own periods.
	Symmetry   bool
	OwnPeriods bool
	// Sides are limits, charges, choices, prices, and a scale and an offset.
	Sides bool
}

// All has every feature of a plain PESP.
var All = Features{NegativeWeights: true, Origin: true, Symmetry: true, OwnPeriods: true}

// Small draws a network that is small enough to enumerate. It may be infeasible
// and may have loops, parallel activities, unconnected parts, and bounds past the period.
func Small(features Features) *rapid.Generator[*tension.Network] {
	return rapid.Custom(func(t *rapid.T) *tension.Network {
		between := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "number") }
		sometimes := func(allowed bool) bool { return allowed && between(0, 2) == 2 }

		n := &tension.Network{Period: rapid.SampledFrom([]int{6, 2, 3, 4, 5, 7}).Draw(t, "period")}
		events := between(1, 5)
		for e := range events {
			n.Events = append(n.Events, tension.Event{ID: strconv.Itoa(e + 1)})
		}
		n.Events[0].Origin = sometimes(features.Origin)
		switch {
		case sometimes(features.Symmetry):
			n.Symmetry = &tension.Symmetry{Sum: between(0, n.Period-1)}
			for e := n.Origin() + 1; e < events; e++ {
				if other := e + between(0, 3); other == e || other == e+1 && other < events {
					n.Symmetry.Pairs = append(n.Symmetry.Pairs, [2]int{e, other})
					e = other
				}
			}
		case sometimes(features.OwnPeriods):
			for e := range n.Events {
				if own := between(1, n.Period); n.Period%own == 0 {
					n.Events[e].Period = own
				}
			}
		}
		for i := range between(0, 9) {
			a := tension.Activity{ID: strconv.Itoa(i + 1), Tail: between(0, events-1), Head: between(0, events-1)}
			a.Lower = between(0, 2*n.Period)
			a.Upper = a.Lower + n.Period + 1 - between(0, n.Period+1)
			a.Weight = float64(between(0, 9))
			if sometimes(features.NegativeWeights) {
				a.Weight = -a.Weight
			}
			n.Activities = append(n.Activities, a)
		}
		if features.Sides && len(n.Activities) > 0 {
			addSides(n, between)
		}
		return n
	})
}

func addSides(n *tension.Network, between func(low, high int) int) {
	activity := func() int { return between(0, len(n.Activities)-1) }
	n.Scale, n.Offset = float64(between(0, 4))/2, float64(between(-9, 9))
	n.Activities[activity()].Price = float64(between(0, 9))
	for range between(0, 2) {
		limit := tension.Limit{Max: between(0, 2*n.Period)}
		for range between(1, 4) {
			term := tension.Term{Activity: activity(), Factor: between(-1, 3)}
			limit.Terms, limit.Max = append(limit.Terms, term), limit.Max+term.Factor*n.Activities[term.Activity].Lower
		}
		n.Limits = append(n.Limits, limit)
	}
	for range between(0, 2) {
		charge := tension.Charge{Price: float64(between(0, 30))}
		for range between(1, 3) {
			a := activity()
			lower := n.Activities[a].Lower + between(-1, n.Period)
			charge.Triggers = append(charge.Triggers, tension.Trigger{Activity: a, Lower: lower, Upper: lower + between(0, n.Period)})
		}
		n.Charges = append(n.Charges, charge)
	}
	if len(n.Activities) >= 4 && between(0, 1) == 1 {
		choice := tension.Choice{Ways: [][]int{{0, 1}, {2, 3}}, Take: between(0, 2)}
		choice.Exclusive = choice.Take == 0 && between(0, 1) == 1
		n.Choices = append(n.Choices, choice)
	}
}

// Timetables yields every timetable of n, valid or not, in one reused slice.
func Timetables(n *tension.Network) iter.Seq[tension.Timetable] {
	periods := make([]int, len(n.Events))
	for e := range periods {
		periods[e] = n.EventPeriod(e)
	}
	return count[tension.Timetable](periods)
}

// count runs an odometer whose digits have the given bases.
func count[S ~[]E, E int | int32](bases []int) iter.Seq[S] {
	return func(yield func(S) bool) {
		digits := make(S, len(bases))
		for yield(digits) {
			i := 0
			for ; i < len(digits) && int(digits[i]) == bases[i]-1; i++ {
				digits[i] = 0
			}
			if i == len(digits) {
				return
			}
			digits[i]++
		}
	}
}

// Valid says whether t is valid, straight from the definition and without the checker.
func Valid(n *tension.Network, t tension.Timetable) bool {
	if origin := n.Origin(); origin >= 0 && t[origin] != 0 {
		return false
	}
	for i, a := range n.Activities {
		m := n.Modulus(i)
		if ((t[a.Head]-t[a.Tail]-a.Lower)%m+m)%m > a.Upper-a.Lower {
			return false
		}
	}
	if n.Symmetry != nil {
		for _, pair := range n.Symmetry.Pairs {
			if (t[pair[0]]+t[pair[1]]-n.Symmetry.Sum)%n.Period != 0 {
				return false
			}
		}
	}
	for k, sum := range n.Usage(n.Tensions(t)) {
		if sum > n.Limits[k].Max {
			return false
		}
	}
	return true
}

// Optimum returns the least objective of a valid timetable, by enumeration. There must be no demand.
func Optimum(n *tension.Network) (least float64, feasible bool) {
	for t := range Timetables(n) {
		if !Valid(n, t) {
			continue
		}
		x := n.Tensions(t)
		if value := n.ObjectiveFor(x, n.WeightedSlack(x)); !feasible || value < least {
			least, feasible = value, true
		}
	}
	return least, feasible
}

// Shared returns the path of a file in the folder "shared" beside the checkout,
// and skips the test where it is absent.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("../shared/%s is absent", name)
	}
	return path
}
