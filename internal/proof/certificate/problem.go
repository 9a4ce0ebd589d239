package certificate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"heur/tension"
)

// Problem is a network, relaxed to a sum of costs that each depend on the times of two events.
// It is safe for concurrent use, but for [Problem.Shed].
type Problem struct {
	network *tension.Network
	terms   []term
	// unit is the power of two that costs are counted in. Weights are rounded down to it.
	unit float64
	// constant is the units that the terms leave out, and all timetables cost a multiple of quantum.
	constant, quantum big.Int
	// passengers is a bound on the time of routed passengers.
	passengers  float64
	relaxations []string
}

// term requires that the time from tail to head is lower plus at most span, modulo the modulus.
// That slack costs rate, which is not negative.
type term struct {
	tail, head           int
	lower, span, modulus int
	rate                 int64
}

// New relaxes a network that has passed [tension.Network.Validate]. It fails if ctx ends or the demand cannot be routed.
func New(ctx context.Context, n *tension.Network) (*Problem, error) {
	p := &Problem{network: n, terms: make([]term, 0, len(n.Activities)), unit: unitFor(n), relaxations: relaxations(n)}
	optional := mayBeIdle(n)
	var rate, part big.Int
	for i, a := range n.Activities {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		rate.Add(p.units(&rate, weight(n, a)), p.units(&part, a.Price))
		if rate.Sign() != 0 {
			p.quantum.GCD(nil, nil, &p.quantum, &rate)
		}
		t := term{tail: a.Tail, head: a.Head, lower: a.Lower, span: a.Upper - a.Lower, modulus: n.Modulus(i)}
		if rate.Sign() < 0 { // backwards from its upper bound, it is an activity like any other
			p.constant.Add(&p.constant, part.Mul(&rate, part.SetInt64(int64(t.span))))
			t.tail, t.head, t.lower = a.Head, a.Tail, -a.Upper
			rate.Neg(&rate)
		}
		switch {
		case optional[i]:
		case rate.IsInt64():
			t.rate = min(rate.Int64(), ceiling)
		default:
			t.rate = ceiling
		}
		t.span = min(t.span, t.modulus-1)
		if t.rate != 0 || t.span < t.modulus-1 {
			p.terms = append(p.terms, t)
		}
	}
	var err error
	p.passengers, err = leastPassengerTime(ctx, n)
	return p, err
}

// weight is what a unit of the activity's slack costs, besides its price.
func weight(n *tension.Network, a tension.Activity) float64 {
	if n.Demand != nil {
		return 0
	}
	return a.Weight
}

// units sets z to the cost x in whole units, rounded down.
func (p *Problem) units(z *big.Int, x float64) *big.Int {
	whole := math.Floor(x / p.unit)
	if whole == 0 && x < 0 { // the quotient has underflowed
		whole = -1
	}
	if math.Abs(whole) < 1<<62 {
		return z.SetInt64(int64(whole))
	}
	big.NewFloat(whole).Int(z)
	return z
}

// unitFor leaves room above the dearest activity's cost, unless a few outliers would then blur all the others.
func unitFor(n *tension.Network) float64 {
	rates, dearest := make([]float64, 0, len(n.Activities)), 0.0
	for _, a := range n.Activities {
		if rate := math.Abs(weight(n, a) + a.Price); rate > 0 && a.Upper > a.Lower {
			rates = append(rates, rate)
			dearest = max(dearest, rate*float64(min(a.Upper-a.Lower, n.Period)))
		}
	}
	if len(rates) == 0 {
		return 1
	}
	slices.Sort(rates)
	unit := min(dearest/(ceiling>>6), rates[len(rates)/4]/(1<<8))
	return math.Ldexp(1, math.Ilogb(max(unit, 0x1p-200)))
}

// mayBeIdle tells for each activity whether a choice can leave it out.
func mayBeIdle(n *tension.Network) []bool {
	optional := make([]bool, len(n.Activities))
	for _, c := range n.Choices {
		for _, ways := range c.Ways {
			for _, a := range ways {
				optional[a] = len(ways) > 1 || c.Take != 0 && c.Take < len(c.Ways)
			}
		}
	}
	return optional
}

func leastPassengerTime(ctx context.Context, n *tension.Network) (float64, error) {
	switch {
	case n.Demand == nil:
		return 0, nil
	case n.Demand.Journeys != nil:
		const roundingErrors = 1e-12
		time := n.JourneyMeasure().LowerBound(ctx)
		return time * (1 - roundingErrors), ctx.Err()
	}
	router, err := n.Router()
	if err != nil {
		return 0, err
	}
	least := make([]int, len(n.Activities))
	for i, a := range n.Activities {
		least[i] = a.Lower
	}
	time, _ := router.Route(least)
	return time, nil
}

// relaxations says what [New] leaves out of the network.
func relaxations(n *tension.Network) []string {
	var chosen, longer bool
	for i, optional := range mayBeIdle(n) {
		a := n.Activities[i]
		rate := weight(n, a) + a.Price
		chosen = chosen || optional && rate != 0
		longer = longer || rate < 0 && a.Upper-a.Lower >= n.Modulus(i)
	}
	var list []string
	note := func(applies bool, text string) {
		if applies {
			list = append(list, text)
		}
	}
	note(n.Demand != nil && n.Demand.Journeys == nil, "passengers take their shortest routes with every activity at its lower bound")
	note(n.Demand != nil && n.Demand.Journeys != nil, "every ride and change takes its least time, and departures are spread to suit each pair of stops")
	note(n.Symmetry != nil && len(n.Symmetry.Pairs) > 0, "symmetry is not required")
	note(len(n.Limits) > 0, "limits, such as that on the vehicles, are left out")
	note(slices.ContainsFunc(n.Charges, func(c tension.Charge) bool { return c.Price > 0 }), "one-off charges, such as for a new track, are left out")
	note(chosen, "where passengers or vehicles can choose among departures, the wait counts as the least allowed")
	note(longer, "an activity with a negative weight may last whole periods longer, up to its upper bound")
	return list
}
