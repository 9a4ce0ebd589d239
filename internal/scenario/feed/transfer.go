package feed

import (
	"math"
	"slices"

	"heur/internal/files/gtfs"
	"heur/internal/scenario/exchange"
)

// connection is an entry of the scenario's key "connections". Its times are in steps.
type connection struct {
	at, toStation  *station
	from, to       string
	least, longest int
}

// keepTimedTransfers keeps each timed transfer between two lines that is made today, at no longer a wait.
func (m *importer) keepTimedTransfers() {
	calling := map[*station][]passage{}
	for _, g := range m.legs {
		for i, c := range g.calls {
			calling[c.station] = append(calling[c.station], passage{g, i})
		}
	}
	done, unkept := map[[2]passage]bool{}, 0
	for _, rule := range m.feed.Transfers {
		if rule.Type != gtfs.Timed {
			continue
		}
		for _, from := range calling[m.stations.of[rule.From.Stop]] {
			for _, to := range calling[m.stations.of[rule.To.Stop]] {
				if done[[2]passage{from, to}] || !canChange(from, to) {
					continue
				}
				found := m.connectionsMade(rule, from, to)
				done[[2]passage{from, to}] = found != nil
				if found != nil && (from.callsAgain(1, len(from.leg.calls)) || to.callsAgain(0, len(to.leg.calls)-1)) {
					unkept++
					continue
				}
				m.connections = append(m.connections, found...)
			}
		}
	}
	if unkept > 0 {
		m.folder.Warnf("%s: not kept: %s at stations where a line calls twice", m.name, exchange.Count(unkept, "timed transfer"))
	}
}

// canChange leaves out a route's own way back, which nobody changes to.
func canChange(from, to passage) bool {
	a, b := from.leg, to.leg
	if from.call == 0 || to.call == len(b.calls)-1 || a.line == b.line || !a.calls[from.call].alight || !b.calls[to.call].board {
		return false
	}
	return a.route != b.route || a.calls[from.call-1].station != b.calls[to.call+1].station
}

// callsAgain reports whether another of the leg's calls in a range is at the same station.
func (p passage) callsAgain(from, to int) bool {
	for i := from; i < to; i++ {
		if i != p.call && p.leg.calls[i].station == p.leg.calls[p.call].station {
			return true
		}
	}
	return false
}

// connectionsMade returns the connections that two legs make today under a rule:
// one for the legs if both are evenly spread, and otherwise one for each pair of trains.
func (m *importer) connectionsMade(rule gtfs.Transfer, from, to passage) []connection {
	at, toStation := from.leg.calls[from.call].station, to.leg.calls[to.call].station
	change := m.roundUp(at.changeTime())
	if distance := at.metres(toStation); !math.IsNaN(distance) {
		change = max(change, m.roundUp(int(distance)))
	}
	var made []connection
	for _, feeder := range from.leg.trains {
		best := connection{longest: math.MaxInt}
		for _, t := range to.leg.trains {
			wait := m.wrap(t.leaves + to.leg.departures[to.call] - feeder.leaves - from.leg.arrivals[from.call])
			if wait <= change+m.round(timedWait) && wait < best.longest && concerns(rule.From, feeder, from.call) && concerns(rule.To, t, to.call) {
				best = connection{at, toStation, feeder.name(), t.name(), min(wait, change), wait}
			}
		}
		if best.at != nil {
			made = append(made, best)
		}
	}
	if made == nil || !m.even(from.leg) || !m.even(to.leg) {
		return made
	}
	best := slices.MinFunc(made, func(a, b connection) int { return a.longest - b.longest })
	best.from, best.to = from.leg.name(), to.leg.name()
	return []connection{best}
}

// concerns reports whether one side of a rule is about this call. A station stands for all its platforms.
func concerns(end gtfs.End, t *train, call int) bool {
	stop := t.Calls[call].Stop
	return (end.Stop == stop || end.Stop == top(stop)) && (end.Route == nil || end.Route == t.Route) && (end.Trip == nil || end.Trip == t.Trip)
}

func (c clock) even(g *leg) bool {
	gaps := c.gaps(g)
	return slices.Max(gaps) == slices.Min(gaps)
}
