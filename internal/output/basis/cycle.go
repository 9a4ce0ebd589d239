package basis

import (
	"heur/internal/cyclic"
	"heur/tension"
)

// Cycle is a closed walk that crosses no activity twice.
type Cycle []tension.Step

// Sign is 1 for a step forward and -1 for a step backward.
func Sign(s tension.Step) int {
	if s.Forward {
		return 1
	}
	return -1
}

// MaxSlack returns the most slack that activity a has in a valid timetable:
// its span, but less than its modulus.
func MaxSlack(n *tension.Network, a int) int {
	return min(n.Activities[a].Upper-n.Activities[a].Lower, n.Modulus(a)-1)
}

// Modulus returns the greatest common divisor of the periods of the cycle's events.
func (c Cycle) Modulus(n *tension.Network) int {
	modulus := n.Period
	for _, step := range c {
		modulus = cyclic.GCD(modulus, n.Modulus(step.Activity))
	}
	return modulus
}

// Length returns the signed sum of the lower bounds.
func (c Cycle) Length(n *tension.Network) int {
	length := 0
	for _, step := range c {
		length += Sign(step) * n.Activities[step.Activity].Lower
	}
	return length
}

// Periods returns Odijk's bounds on how many times the modulus goes into the
// signed sum of the durations. If most is least-1, the network is infeasible.
func (c Cycle) Periods(n *tension.Network) (least, most int) {
	shortest := c.Length(n)
	longest := shortest
	for _, step := range c {
		if step.Forward {
			longest += MaxSlack(n, step.Activity)
		} else {
			shortest -= MaxSlack(n, step.Activity)
		}
	}
	return Multiples(shortest, longest, c.Modulus(n))
}

// Multiples returns the least and the greatest k with low ≤ k·m ≤ high.
func Multiples(low, high, m int) (least, most int) {
	return -floorDiv(-low, m), floorDiv(high, m)
}

func floorDiv(x, m int) int {
	if x < 0 {
		x -= m - 1
	}
	return x / m
}
