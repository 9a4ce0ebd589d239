// Package route sends passengers along shortest paths, as TimPassLib's objective
// does (Schiewe, Goerigk and Lindner, "Introducing TimPassLib").
package route

import (
	"fmt"
	"sync"
)

// Network is what passengers see of an event-activity network.
type Network struct {
	Events     []Event
	Activities []Activity
	Trips      []Trip
}

// Event is where a path may start, if it is a departure, or end, if it is an arrival.
type Event struct {
	Stop               string
	Arrival, Departure bool
}

// Activity costs its duration and its penalty, if it carries passengers at all.
type Activity struct {
	Tail, Head int
	Carries    bool
	Penalty    float64
}

// Trip is a number of passengers between two stops.
type Trip struct {
	From, To   string
	Passengers float64
}

// Router routes the demand of one network. It is safe for concurrent use.
type Router struct {
	*links
	// penalties has an entry for each activity: what it costs beyond its duration.
	penalties []float64
	origins   []origin
	searches  sync.Pool
}

// origin has the trips that start at one stop.
type origin struct {
	// node has a link to each departure there.
	node  int32
	trips []trip
}

type trip struct {
	to         int32
	passengers float64
	index      int // in the demand
}

// New fails if a trip has no path. Trips without passengers or within a stop are ignored.
func New(n *Network) (*Router, error) {
	r := &Router{links: newLinks(n), penalties: make([]float64, len(n.Activities))}
	for i, a := range n.Activities {
		r.penalties[i] = a.Penalty
	}
	if err := r.groupTrips(n.Trips); err != nil {
		return nil, err
	}
	r.searches.New = func() any { return newSearch(r.links) }

	s := newSearch(r.links) // with all lengths zero
	for _, o := range r.origins {
		s.run(o)
		for _, t := range o.trips {
			if s.arrival[t.to] == none {
				return nil, noPath(n.Trips[t.index])
			}
		}
	}
	return r, nil
}

func (r *Router) groupTrips(trips []Trip) error {
	originAt := map[int32]int{}
	for i, t := range trips {
		if t.From == t.To || t.Passengers == 0 {
			continue
		}
		from, knownFrom := r.stops[t.From]
		to, knownTo := r.stops[t.To]
		if !knownFrom || !knownTo {
			return noPath(t)
		}
		o, seen := originAt[from]
		if !seen {
			o, originAt[from] = len(r.origins), len(r.origins)
			r.origins = append(r.origins, origin{node: from})
		}
		r.origins[o].trips = append(r.origins[o].trips, trip{to, t.Passengers, i})
	}
	return nil
}

// Route returns the passengers' total travel time under the durations x, change
// penalties included, and the number of passengers on each activity. Equally
// short paths are chosen between in the same way on every call. A negative
// duration, which no valid timetable has, counts as zero.
func (r *Router) Route(x []int) (travelTime float64, loads []float64) {
	s := r.searches.Get().(*search)
	defer r.searches.Put(s)
	s.setLengths(x, r.penalties)

	loads = make([]float64, len(r.penalties))
	for _, o := range r.origins {
		s.run(o)
		for _, t := range o.trips {
			v := s.arrival[t.to]
			travelTime += float64(t.passengers * s.distance[v]) // the conversion forbids a fused rounding
			for v != o.node {
				l := &r.all[s.entry[v]]
				for _, a := range l.activities {
					if a != none {
						loads[a] += t.passengers
					}
				}
				v = l.tail
			}
		}
	}
	return travelTime, loads
}

func noPath(t Trip) error {
	return fmt.Errorf("the trip from stop %s to stop %s has no path over drive, wait and change activities", t.From, t.To)
}
