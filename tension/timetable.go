package tension

import "heur/internal/cyclic"

// Timetable holds a time for each event, in the order of [Network.Events].
type Timetable []int

// Tensions holds a duration for each activity, in the order of [Network.Activities].
type Tensions []int

// Tensions returns each activity's duration under t: the least one that fits
// the two times and is not below the lower bound.
func (n *Network) Tensions(t Timetable) Tensions {
	x := make(Tensions, len(n.Activities))
	for i, a := range n.Activities {
		x[i] = a.Lower + cyclic.Mod(t[a.Head]-t[a.Tail]-a.Lower, n.Modulus(i))
	}
	return x
}

// WeightedSlack returns the sum of weight × (duration − lower bound), over the activities that are not idle.
func (n *Network) WeightedSlack(x Tensions) float64 {
	sum, idle := 0.0, n.Idle(x)
	for i, a := range n.Activities {
		if !idle[i] {
			sum += a.Weight * float64(x[i]-a.Lower)
		}
	}
	return sum
}

// WeightedDuration returns the sum of weight × duration, over the activities that are not idle.
func (n *Network) WeightedDuration(x Tensions) float64 {
	sum, idle := 0.0, n.Idle(x)
	for i, a := range n.Activities {
		if !idle[i] {
			sum += a.Weight * float64(x[i])
		}
	}
	return sum
}
