// Package objective tells the methods what to minimise. They work on a graph's
// weighted slack. Where the network asks for more than that, with routed
// passengers, limits, charges or choices, each step gets a graph that stands in
// for it near the step's parents, and its outcome is judged by the true objective.
package objective

import (
	"slices"

	"heur/internal/demand/journeys"
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/shift"
	"heur/tension"
)

// Function is safe for concurrent use.
type Function struct {
	*reduce.Reduction
	// Sample is what the members' signatures are taken from.
	Sample pool.Sample

	network *tension.Network
	// base stands in for the objective where nothing is known of the timetable.
	base *reduce.Graph
	// linear says that base is the whole problem.
	linear bool
	// shares has the part of each activity's cost that counts on average: 1, unless it is in a choice.
	shares []float64
	// heavy is the least weight in base that dwarfs the others, or 0.
	heavy int64
	// floor is what base costs if each pair of nodes is at its best.
	floor int64
	adaptation
	passengers
}

// New reduces the network, which must have passed its validation.
func New(n *tension.Network) (*Function, error) {
	f := &Function{Reduction: reduce.New(n), network: n, linear: Linear(n)}
	f.base = f.Graph
	f.prepare(n)
	if n.Demand != nil {
		if err := f.preparePassengers(); err != nil {
			return nil, err
		}
	}
	if !f.linear {
		f.shares = sharesOf(n)
		f.base = f.Weighted(f.weights(f.idealLoads))
	}
	if f.linear && !f.base.Rounded {
		f.floor = floorOf(f.base)
	}
	f.heavy = heavyWeight(f.base)
	f.Sample = pool.NewSample(hold(f.base, f.heavy, nil))
	return f, nil
}

// floorOf adds up the least cost of each bundle of parallel arcs, such as the changes between two frequent lines.
func floorOf(g *reduce.Graph) (floor int64) {
	row, zero := shift.NewRow(g.Period), make(reduce.Times, g.Nodes())
	for arcs := g.Arcs; len(arcs) > 0; {
		first, size := arcs[0], 1
		for size < len(arcs) && arcs[size].Tail == first.Tail && arcs[size].Head == first.Head && arcs[size].Form == first.Form {
			size++
		}
		if size > 1 {
			for _, a := range arcs[:size] {
				a.Span = a.Modulus - 1
				floor += a.Weight * int64(a.Slack(zero))
				row.Add(&a, a.Slack(zero), 1)
			}
			_, change := row.Best()
			floor += change.Slack
			row.Clear()
		}
		arcs = arcs[size:]
	}
	return floor
}

// Linear reports whether the network is a plain PESP: bounds, and a weighted sum of slacks.
func Linear(n *tension.Network) bool {
	return n.Demand == nil && len(n.Limits)+len(n.Charges)+len(n.Choices) == 0
}

// JourneyMeasure returns the measure of a network with journeys.
func (f *Function) JourneyMeasure() *journeys.Measure { return f.journeys }

// Only returns the graph's timetable if all are alike, and otherwise nil.
func (f *Function) Only() *pool.Member {
	g := f.Graph
	if g.Nodes() > 1 && (len(g.Arcs) > 0 || f.Journeys()) {
		return nil
	}
	return f.Evaluate(make(reduce.Times, g.Nodes()))
}

// Evaluate makes a member of t, which it keeps. A value of 0 cannot be beaten.
func (f *Function) Evaluate(t reduce.Times) *pool.Member {
	cost := f.base.Cost(t)
	m := &pool.Member{Times: t, Signature: f.Sample.Sign(t)}
	m.Violations, m.Value = cost.Violations, float64(cost.Slack-f.floor)
	if f.linear {
		return m
	}
	n := f.network
	lifted := f.Lift(t)
	x := n.Tensions(lifted)
	m.Value = f.pricedSlack(x)
	if f.Routed() {
		time, loads := f.route(lifted, x)
		m.Value, m.Loads = m.Value+(time-f.ideal), loads
	}
	for _, charge := range n.Charges {
		paid := charge.Paid(x)
		if paid {
			m.Value += charge.Price
		}
		m.Paid = append(m.Paid, paid)
	}
	for k, sum := range n.Usage(x) {
		excess := max(sum-n.Limits[k].Max, 0)
		m.Excess, m.Exceeded = m.Excess+excess, append(m.Exceeded, excess > 0)
	}
	return m
}

// pricedSlack returns what the activities' own costs add to the least that each can be.
func (f *Function) pricedSlack(x tension.Tensions) (sum float64) {
	n := f.network
	for i, idle := range n.Idle(x) {
		a, slack := &n.Activities[i], 0
		if !idle {
			slack = x[i] - a.Lower
		}
		cost := f.cost(a)
		if cost < 0 {
			slack -= min(a.Upper-a.Lower, n.Modulus(i)-1)
		}
		sum += cost * float64(slack)
	}
	return sum
}

// cost returns what a unit of slack costs, whatever the routes.
func (f *Function) cost(a *tension.Activity) float64 {
	if f.Routed() {
		return a.Price
	}
	return a.Weight + a.Price
}

// weights returns the linear part of the objective. loads is nil unless passengers are routed.
func (f *Function) weights(loads []float64) []float64 {
	weights := make([]float64, len(f.shares))
	copy(weights, loads)
	for i, share := range f.shares {
		weights[i] += share * f.cost(&f.network.Activities[i])
	}
	return weights
}

// sharesOf prices a choice by the mean of its ways. Between evenly spread
// trains that differs from the true cost by a constant only.
func sharesOf(n *tension.Network) []float64 {
	shares := slices.Repeat([]float64{1}, len(n.Activities))
	for _, c := range n.Choices {
		ways, taken := slices.Concat(c.Ways...), c.Take
		if taken == 0 {
			taken = len(c.Ways)
		}
		for _, i := range ways {
			shares[i] = float64(taken) / float64(len(ways))
		}
	}
	return shares
}

// Value is [tension.Network.Objective], without the work of preparing routes.
func (f *Function) Value(t tension.Timetable) float64 {
	n := f.network
	x := n.Tensions(t)
	if f.Routed() {
		time, _ := f.route(t, x)
		return n.ObjectiveFor(x, time)
	}
	return n.ObjectiveFor(x, n.WeightedSlack(x))
}
