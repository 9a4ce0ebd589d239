package compile

import (
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"heur/internal/labels"
	"heur/tension"
)

// pool is legs that share their vehicles, and the turns between them.
type pool struct {
	legs  []*leg
	turns []*turn
}

// countVehicles prices the fleet and keeps its cap. The times round all
// circulations add up to a period for each vehicle (Liebchen and Möhring, section 5.1).
func (b *builder) countVehicles() {
	settings := b.scenario.Vehicles
	b.VehiclePrice = settings.Price.Value
	limit, least := tension.Limit{Max: min(settings.Max.Value, tension.MaxBound) * b.period}, 0
	for _, p := range b.pools() {
		counted := b.closed(p)
		for _, u := range p.turns {
			b.weighTurn(u, counted && (settings.Max.Given() || b.VehiclePrice > 0))
		}
		if !counted {
			continue
		}
		for _, g := range p.legs {
			g.counted = true
		}
		least += ceilDiv(b.occupy(p, &limit), b.period)
	}
	b.warnOfUncounted()
	if !settings.Max.Given() {
		return
	}
	r := hard(kindFleet, settings.Max.Source, "the fleet has at most %d vehicles", settings.Max.Value)
	if least > settings.Max.Value { // no search is needed to see that
		b.activity(r.but("the shortest running, stopping and turnaround times need %d", least), 0, 0, window{1, 0}, 0)
		return
	}
	b.retire(1)
	limit.Name, limit.Source = r.text, r.source
	b.Network.Limits = append(b.Network.Limits, limit)
}

// pools divides the legs by the vehicles that they share, in the order of the lines.
func (b *builder) pools() []*pool {
	var legs []*leg
	g, legAt := simple.NewUndirectedGraph(), map[int]simple.Node{}
	for _, l := range b.lines {
		for _, own := range l.legs {
			node := simple.Node(len(legs))
			legs = append(legs, own)
			g.AddNode(node)
			for _, e := range slices.Concat(own.first().departures, own.last().arrivals) {
				legAt[e] = node
			}
		}
	}
	for _, u := range b.turns {
		for _, e := range slices.Concat(u.arrivals, u.departures) {
			if first := legAt[u.arrivals[0]]; legAt[e] != first {
				g.SetEdge(simple.Edge{F: first, T: legAt[e]})
			}
		}
	}
	poolOf := make([]*pool, len(legs))
	for _, component := range topo.ConnectedComponents(g) {
		p := &pool{}
		for _, node := range component {
			poolOf[node.ID()] = p
		}
	}
	var pools []*pool
	for i, p := range poolOf {
		if p.legs == nil {
			pools = append(pools, p)
		}
		p.legs = append(p.legs, legs[i])
	}
	for _, u := range b.turns {
		p := poolOf[legAt[u.arrivals[0]]]
		p.turns = append(p.turns, u)
	}
	return pools
}

// closed reports whether each of the pool's vehicles is the planner's own, and always has a next trip.
func (b *builder) closed(p *pool) bool {
	return !slices.ContainsFunc(p.legs, func(g *leg) bool {
		return g.line.External || slices.ContainsFunc(g.last().arrivals, func(e int) bool { return b.turnAfter[e] == nil })
	})
}

// weighTurn counts the riders who sit through a turn, and states its choice if anything depends on it.
func (b *builder) weighTurn(u *turn, vehiclesMatter bool) {
	if u.choice.Ways != nil && (vehiclesMatter || u.riders > 0 || b.routed()) {
		b.Network.Choices = append(b.Network.Choices, u.choice)
	}
	for _, a := range u.activities {
		b.Network.Activities[a].Weight += u.share * u.riders
	}
	b.discount(u.riders * u.excess)
}

// occupy prices the time for which a pool's vehicles are busy, and adds it to the limit. It returns the least such time.
func (b *builder) occupy(p *pool, limit *tension.Limit) (least int) {
	perMinute := b.perPeriod(b.VehiclePrice)
	use := func(activities []int, share float64) {
		for _, a := range activities {
			b.price(a, share*perMinute)
			limit.Terms = append(limit.Terms, tension.Term{Activity: a, Factor: 1})
		}
	}
	for _, g := range p.legs {
		for _, c := range g.calls {
			use(c.drives, 1)
			use(c.waits, 1)
		}
		least += g.line.trains * b.bounds(g.first(), g.last()).lo
	}
	excess := 0.0
	for _, u := range p.turns {
		use(u.activities, u.share)
		least += len(u.arrivals) * u.bounds.lo
		excess += u.excess
	}
	limit.Max += int(excess)
	b.offset(perMinute * (float64(least) - excess) * b.Network.Scale)
	return least
}

func (b *builder) warnOfUncounted() {
	var names []string
	for _, l := range b.lines {
		if !l.External && slices.ContainsFunc(l.legs, func(g *leg) bool { return !g.counted }) {
			names = append(names, l.name)
		}
	}
	const advice = "a one-way line's vehicles count once turnarounds give each a next trip"
	switch settings := b.scenario.Vehicles; {
	case names == nil:
	case settings.Max.Given():
		b.warn(settings.Max.Source, "the cap on the fleet leaves out %s; %s", labels.SayAll(names), advice)
	case settings.Price.Value > 0:
		b.warn(settings.Price.Source, "the price of the fleet leaves out %s; %s", labels.SayAll(names), advice)
	}
}
