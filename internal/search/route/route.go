// Package route sends passengers along shortest paths, as TimPassLib's objective
// does (Schiewe, Goerigk and Lindner, "Introducing TimPassLib").
package route

import (
	"errors"
	"fmt"
	"sync"

	"heur/tension"
)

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

// New prepares the routing of a network that has passed [tension.Network.Validate].
// It fails if there is no demand, if passengers could gain time on an activity,
// or if a trip has no path. Trips without passengers or within a stop are ignored.
func New(n *tension.Network) (*Router, error) {
	if n.Demand == nil {
		return nil, errors.New("the network has no passengers to route")
	}
	r := &Router{links: newLinks(n), penalties: make([]float64, len(n.Activities))}
	for i, a := range n.Activities {
		if carries(a) && a.Lower < 0 {
			return nil, negativeDuration(a)
		}
		if a.Kind == tension.Change {
			r.penalties[i] = n.Demand.ChangePenalty
		}
	}
	if err := r.groupTrips(n.Demand.Trips); err != nil {
		return nil, err
	}
	r.searches.New = func() any { return newSearch(r.links) }

	s := newSearch(r.links) // with all lengths zero
	for _, o := range r.origins {
		s.run(o)
		for _, t := range o.trips {
			if s.arrival[t.to] == none {
				return nil, noPath(n.Demand.Trips[t.index])
			}
		}
	}
	return r, nil
}

func (r *Router) groupTrips(trips []tension.Trip) error {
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
func (r *Router) Route(x tension.Tensions) (travelTime float64, loads []float64) {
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

func noPath(t tension.Trip) error {
	return fmt.Errorf("the trip from stop %s to stop %s has no path over drive, wait and change activities", t.From, t.To)
}

func negativeDuration(a tension.Activity) error {
	err := fmt.Errorf("%s activity %s: passengers cannot be routed over a negative lower bound (%d)", a.Kind, a.ID, a.Lower)
	if a.Source.File != "" {
		return fmt.Errorf("%s: %w", a.Source, err)
	}
	return err
}
