package report

import (
	"math"
	"slices"

	"heur/internal/output/trips"
)

const (
	maxCorridors = 12
	maxStations  = 40 // in a corridor
)

// corridor is the sequence of stations along which a time-distance diagram is drawn.
type corridor struct {
	stops []string
	// distance stands in for kilometres: it adds up the least running times.
	distance map[string]float64
}

// link is an unordered pair of stops.
type link [2]string

func between(a, b string) link { return link{min(a, b), max(a, b)} }

// corridors picks routes greedily, each time the one with the most traffic on
// links not yet shown. It also says whether they show all links.
func (s *service) corridors() (chosen []corridor, complete bool) {
	traffic := map[link]float64{} // passengers, and a little for each train so that empty lines count
	var routes []corridor
	traced := map[string][]trips.Trip{} // by line
	for _, trip := range s.trips {
		if !slices.ContainsFunc(traced[trip.Line], func(other trips.Trip) bool { return sameWay(trip, other) }) {
			traced[trip.Line] = append(traced[trip.Line], trip)
			routes = append(routes, s.routes(trip.Legs)...)
		}
		for _, i := range trip.Legs {
			if from, to := s.stops(i); from != to {
				traffic[between(from, to)] += max(s.weight(i), 0) + 1e-3
			}
		}
	}
	for len(chosen) < maxCorridors {
		best, most := corridor{}, 0.0
		for _, route := range routes {
			var gain float64
			for i, to := range route.stops[1:] {
				gain += traffic[between(route.stops[i], to)]
			}
			if gain > most {
				best, most = route, gain
			}
		}
		if most == 0 {
			break
		}
		chosen = append(chosen, best)
		for _, i := range s.legsAlong(best) {
			delete(traffic, between(s.stops(i)))
		}
	}
	return chosen, len(traffic) == 0
}

func sameWay(a, b trips.Trip) bool {
	return slices.EqualFunc(a.Calls, b.Calls, func(c, d trips.Call) bool { return c.Stop == d.Stop })
}

// legsAlong returns the drives within the corridor, and the waits next to them.
// A train that skips stations counts unless it is so much slower or faster than
// the corridor's own that it must take another way.
func (s *service) legsAlong(c corridor) []int {
	drives := func(run []int, k int) bool {
		if k < 0 || k >= len(run) {
			return false
		}
		from, to := s.stops(run[k])
		start, hasStart := c.distance[from]
		end, hasEnd := c.distance[to]
		if !hasStart || !hasEnd || from == to {
			return false
		}
		hops := slices.Index(c.stops, to) - slices.Index(c.stops, from)
		pace := float64(s.Network.Activities[run[k]].Lower) / math.Abs(end-start)
		return hops == 1 || hops == -1 || pace > 0.5 && pace < 1.5
	}
	var legs []int
	for _, trip := range s.trips {
		for k, i := range trip.Legs {
			from, to := s.stops(i)
			if drives(trip.Legs, k) || from == to && (drives(trip.Legs, k-1) || drives(trip.Legs, k+1)) {
				legs = append(legs, i)
			}
		}
	}
	return legs
}

// routes cuts a run into corridors, where it returns to a station or grows too long for one diagram.
func (s *service) routes(run []int) []corridor {
	var routes []corridor
	for _, i := range run {
		from, to := s.stops(i)
		if from == to {
			continue
		}
		if len(routes) == 0 || !routes[len(routes)-1].leadsOn(from, to) {
			routes = append(routes, corridor{[]string{from}, map[string]float64{from: 0}})
		}
		c := &routes[len(routes)-1]
		c.stops, c.distance[to] = append(c.stops, to), c.distance[from]+float64(max(s.Network.Activities[i].Lower, 1))
	}
	return routes
}

func (c corridor) leadsOn(from, to string) bool {
	_, visited := c.distance[to]
	return !visited && len(c.stops) < maxStations && c.stops[len(c.stops)-1] == from
}

func (c corridor) length() float64 { return c.distance[c.stops[len(c.stops)-1]] }
