package compile

import (
	"slices"

	"heur/tension"
)

// standing states how long the vehicles of a turn stand beyond their least time,
// all together: share × the slacks of the activities, less the excess.
type standing struct {
	activities []int
	share      float64
	excess     float64
	// choice, if it has ways, leaves all but one of each vehicle's activities idle.
	choice tension.Choice
}

// addTurn adds the free activities that measure how long the vehicles stand.
func (b *builder) addTurn(r *requirement, u *turn) {
	if len(u.arrivals) != len(u.departures) || len(u.arrivals) == 0 {
		fail(r.source, "%s: %d trains arrive, but %d leave", r.text, len(u.arrivals), len(u.departures))
	}
	b.turns = append(b.turns, u)
	for _, arrival := range u.arrivals {
		b.turnAfter[arrival] = u
	}
	u.flexible = u.flexible && len(u.arrivals) > 1
	u.share, u.soft = 1, r.soft()
	switch l := u.link; {
	case !u.flexible:
		for k := range u.arrivals {
			u.activities = append(u.activities, b.runOn(r, u, k, k))
		}
	case l != nil && l.tolerance() == 0 && (u.plain || l.even() && !b.routed()):
		b.standExactly(r, u)
	default:
		b.standByChoice(r, u)
	}
}

// runOn adds the activity from a turn's i-th arrival to its j-th departure.
func (b *builder) runOn(r *requirement, u *turn, i, j int) int {
	from, to := u.arrivals[i], u.departures[j]
	a := b.activity(r, from, to, b.from(u.bounds.lo), 0)
	if b.routed() && b.Network.Events[from].Stop == b.Network.Events[to].Stop {
		b.through = append(b.through, a)
	}
	return a
}

// standExactly needs only n of the n × n pairs, where the gaps are fixed. The
// vehicles keep their order, so each takes the departure some number of places on.
// For each such shift one pair is the first to become too short, and then the total grows by a period.
func (b *builder) standExactly(r *requirement, u *turn) {
	n, unshifted := len(u.arrivals), u.link.stays(0, b.period)
	critical, excess := map[[2]int]bool{}, 0
	for shift := range n {
		stays := u.link.stays(shift, b.period)
		k := slices.Index(stays, slices.Min(stays))
		critical[[2]int{k, (k + shift) % n}] = true
		excess += stays[k] - unshifted[shift]
	}
	u.excess = float64(excess)
	for i := range n {
		for j := range n {
			switch {
			case critical[[2]int{i, j}]:
				u.activities = append(u.activities, b.runOn(r, u, i, j))
			case b.routed():
				b.runOn(r, u, i, j)
			default:
				b.retire(1)
			}
		}
	}
}

// standByChoice adds all pairs. If only one vehicle is ready at a time, an n-th of
// each makes the true total plus a constant: a pair k places off adds k gaps between
// trains, and n such pairs add k periods. A limit needs whole factors, and passengers their own vehicle.
func (b *builder) standByChoice(r *requirement, u *turn) {
	n := len(u.arrivals)
	checkSize(r, n*n)
	ways := make([][]int, n)
	for i := range n {
		for j := range n {
			ways[i] = append(ways[i], b.runOn(r, u, i, j))
		}
	}
	u.activities = slices.Concat(ways...)
	if u.paired && !b.scenario.Vehicles.Max.Given() && !b.routed() {
		u.share, u.excess = 1/float64(n), float64(b.period*(n-1))/2
		return
	}
	u.choice = tension.Choice{Ways: ways, Exclusive: true}
}
