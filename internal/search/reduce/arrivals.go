package reduce

import (
	"heur/internal/cyclic"
	"heur/tension"
)

// Passengers who are routed over the activities never lose by an earlier arrival:
// their next activity grows by no more than the ride shrinks. So an arrival that only
// its ride and its stop bind is best as early as those two allow.

// arrival has the indices of such an event's ride, and of its stop if that binds.
type arrival struct{ ride, stop int }

const none = -1

// contractArrivals ties an arrival to its departure if nothing holds it back. Those between the
// same two nodes, as a line's evenly spaced trains have, are tied to each other. That makes one path of all the trains.
func (c *contraction) contractArrivals(n *tension.Network, arcs []Arc) {
	type passage struct{ from, to, rideSpan, stopSpan, gap int }
	first := map[passage]place{} // the offset is the earliest time after from
	for e, a := range earlyArrivals(n, arcs) {
		if a.ride == none {
			continue
		}
		ride := arcs[a.ride].between(c.find(arcs[a.ride].Tail), c.find(e))
		if a.stop == none {
			c.absorb(e, ride)
			continue
		}
		stop := arcs[a.stop].between(c.find(e), c.find(arcs[a.stop].Head))
		p := passage{ride.Tail, stop.Head, ride.Span, stop.Span, cyclic.Mod(ride.Lower+stop.Lower, c.period)}
		if twin, found := first[p]; found {
			c.places[e] = place{twin.node, 1, ride.Lower - twin.offset}
		} else {
			first[p] = place{e, 1, ride.Lower}
		}
	}
}

// earlyArrivals has an entry for each event, without a ride unless it is best early.
func earlyArrivals(n *tension.Network, arcs []Arc) []arrival {
	if n.Demand == nil || n.Demand.Journeys != nil || n.Symmetry != nil || len(n.Limits)+len(n.Charges)+len(n.Choices) > 0 {
		return nil
	}
	arrivals, bound := make([]arrival, len(n.Events)), make([]bool, len(n.Events))
	for e, event := range n.Events {
		arrivals[e], bound[e] = arrival{none, none}, event.Kind != tension.Arrival
	}
	for i, activity := range n.Activities {
		a := &arcs[i]
		plain := activity.Price == 0 && a.Span > 0 && a.Modulus == n.Period
		tail, head := activity.Tail, activity.Head
		bound[head] = bound[head] || !plain || activity.Kind != tension.Drive || arrivals[head].ride != none || n.Events[tail].Kind == tension.Arrival
		arrivals[head].ride = i
		bound[tail] = bound[tail] || !plain
		if !a.Free() {
			bound[tail] = bound[tail] || arrivals[tail].stop != none || n.Events[head].Kind == tension.Arrival
			arrivals[tail].stop = i
		}
	}
	for e := range arrivals {
		if bound[e] {
			arrivals[e].ride = none
		}
	}
	return arrivals
}
