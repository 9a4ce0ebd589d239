// Package objective tells the methods what to minimise. That is one graph's
// weighted slack, unless passengers choose their routes: then each timetable
// has weights of its own, and is judged by its true travel time.
package objective

import (
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/route"
	"heur/tension"
)

// Function is safe for concurrent use.
type Function struct {
	*reduce.Reduction
	// Sample is what the members' signatures are taken from.
	Sample pool.Sample

	network *tension.Network
	router  *route.Router // nil without a demand
	// base has the weights of the routes that are shortest at the lower bounds.
	base *reduce.Graph
	// ideal is the travel time on those routes.
	ideal    float64
	headways map[slackOf]int
}

// New reduces the network, which must have passed its validation.
func New(n *tension.Network) (*Function, error) {
	l := &Function{Reduction: reduce.New(n), network: n}
	l.base = l.Graph
	if n.Demand != nil {
		var err error
		if l.router, err = route.New(n); err != nil {
			return nil, err
		}
		lower := make(tension.Tensions, len(n.Activities))
		for i, a := range n.Activities {
			lower[i] = a.Lower
		}
		var loads []float64
		l.ideal, loads = l.router.Route(lower)
		l.base, l.headways = l.Weighted(loads), findHeadways(l.Graph)
	}
	l.Sample = pool.NewSample(l.base)
	return l, nil
}

// Routed reports whether the weights depend on the timetable.
func (l *Function) Routed() bool { return l.router != nil }

// Rigid reports whether all timetables of the graph are alike.
func (l *Function) Rigid() bool {
	return len(l.Graph.Arcs) == 0 || l.Graph.Mirrored && l.Graph.Nodes() == 1
}

// Around returns the graph on which to search near the given members: the one
// with their mean loads. If the objective is not routed it is always the same.
func (l *Function) Around(members ...*pool.Member) *reduce.Graph {
	if !l.Routed() || len(members) == 0 {
		return l.base
	}
	loads := make([]float64, len(l.network.Activities))
	for _, m := range members {
		for i, load := range m.Loads {
			loads[i] += load / float64(len(members))
		}
	}
	return l.Weighted(loads)
}

// Evaluate makes a member of t, which it keeps. A value of 0 cannot be beaten.
func (l *Function) Evaluate(t reduce.Times) *pool.Member {
	cost := l.base.Cost(t)
	m := &pool.Member{Times: t, Signature: l.Sample.Sign(t)}
	m.Violations, m.Value = cost.Violations, float64(cost.Slack)
	if l.Routed() {
		m.Value, m.Loads = l.router.Route(l.network.Tensions(l.Lift(t)))
		m.Value -= l.ideal
	}
	return m
}

// Objective returns the travel time of t if the objective is routed, and otherwise its weighted slack.
func (l *Function) Objective(t tension.Timetable) float64 {
	x := l.network.Tensions(t)
	if l.Routed() {
		travelTime, _ := l.router.Route(x)
		return l.network.ObjectiveFor(x, travelTime)
	}
	return l.network.ObjectiveFor(x, l.network.WeightedSlack(x))
}
