package tension

import (
	"cmp"
	"slices"
)

// Limit bounds a weighted sum of durations from above. The times round a
// vehicle circulation add up to a period for each vehicle, so a limit can cap a fleet.
type Limit struct {
	Name   string
	Terms  []Term
	Max    int
	Source Source
}

// Term is Factor × the duration of an activity, an index into [Network.Activities].
type Term struct{ Activity, Factor int }

// Charge is a price that is paid once if any of its triggers is met: a track
// has to be built if any train takes it. The price is in the unit of weight × time.
type Charge struct {
	Name     string
	Price    float64
	Triggers []Trigger
	Source   Source
}

// Trigger is met if the duration of an activity lies between Lower and Upper.
type Trigger struct{ Activity, Lower, Upper int }

// Paid reports whether the durations x meet one of the charge's triggers.
func (c Charge) Paid(x Tensions) bool {
	return slices.ContainsFunc(c.Triggers, func(t Trigger) bool { return t.Lower <= x[t.Activity] && x[t.Activity] <= t.Upper })
}

// Objective returns what a solver minimises, for a timetable with a time for each
// event: Offset + Scale × (the passengers' time + prices + charges). The
// passengers' time is the weighted slack or, with a [Demand], what that describes.
// Only a demand that cannot be routed gives an error.
func (n *Network) Objective(t Timetable) (float64, error) {
	x := n.Tensions(t)
	if n.Demand == nil {
		return n.ObjectiveFor(x, n.WeightedSlack(x)), nil
	}
	time, err := n.passengerTime(t)
	return n.ObjectiveFor(x, time), err
}

// ObjectiveFor is [Network.Objective] for durations whose passengers' time is already known.
func (n *Network) ObjectiveFor(x Tensions, passengerTime float64) float64 {
	sum, idle := passengerTime, n.Idle(x)
	for i, a := range n.Activities {
		if !idle[i] {
			sum += a.Price * float64(x[i]-a.Lower)
		}
	}
	for _, c := range n.Charges {
		if c.Paid(x) {
			sum += c.Price
		}
	}
	return n.Offset + cmp.Or(n.Scale, 1)*sum
}

// Usage returns the sum that each of the network's limits bounds.
func (n *Network) Usage(x Tensions) []int {
	sums, idle := make([]int, len(n.Limits)), n.Idle(x)
	for k, limit := range n.Limits {
		for _, term := range limit.Terms {
			if !idle[term.Activity] {
				sums[k] += term.Factor * x[term.Activity]
			}
		}
	}
	return sums
}

func (n *Network) exceededLimits(x Tensions) []int {
	var exceeded []int
	for k, sum := range n.Usage(x) {
		if sum > n.Limits[k].Max {
			exceeded = append(exceeded, k)
		}
	}
	return exceeded
}
