// Package journeys measures the passengers' time in a periodic timetable: from
// wanting to leave, at any step of the period, to arriving.
//
// It keeps the least time to a destination from each arrival and from the platform
// before each departure, and scans these backwards in time, round the period until
// nothing changes: a periodic form of the profile connection scan (Dibbelt, Pajor,
// Strasser and Wagner, "Connection Scan Algorithm"). The work depends on the
// events, not on the steps of the period, and serves a block of [Lanes] destinations at once.
package journeys

import (
	"iter"
	"math"
	"sync"
)

// Network is what passengers see of an event-activity network. Stops are numbered from 0.
type Network struct {
	Period, Activities int
	Events             []Event
	Rides              []Ride
	// ChangeTimes has an entry for each stop.
	ChangeTimes []int
	Walks       []Walk
	Penalty     float64
	// Seated is the longest that passengers stay on board on a through ride.
	Seated int
	// Longest, unless 0, is the most that a journey counts.
	Longest int
	// Planned passengers come just in time for the departure of their choice, and change only on rides
	// that are changes. That is TimPassLib's travel time. It knows no walks and no longest journey.
	Planned bool
	// Trips must yield the same each time.
	Trips iter.Seq[Trip]
	// Schedule completes a timetable.
	Schedule func(times []int) Schedule
}

// Event says where passengers may board or alight. Stop means nothing if they may do neither.
type Event struct {
	Stop            int
	Boards, Alights bool
}

// Ride is an activity that passengers can sit through.
type Ride struct {
	Activity, Tail, Head int
	Lower, Upper         int
	// Through rides carry nobody when idle, or longer than [Network.Seated]. Only an Optional one can be idle.
	Through, Optional bool
	// A Change costs the penalty.
	Change bool
}

// Walk leads one way between two stops.
type Walk struct{ From, To, Time int }

// Trip is a number of passengers between two stops, of which an unknown one is negative.
type Trip struct {
	From, To   int
	Passengers float64
}

// Schedule is a timetable with what follows from it for each activity.
type Schedule struct {
	Times, Durations []int
	Idle             []bool
}

// Measure judges the timetables of one network. It is safe for concurrent use.
//
// The same trips count in every timetable: all between two stops if there is a
// longest journey, and otherwise those that are not [Measure.Unrouted].
type Measure struct {
	network Network
	*graph
	*demand
	// scans has those that [Measure.Time] is done with.
	scans sync.Pool
}

// New prepares the measure, in about the time of two evaluations and two passes over the trips.
func New(n Network) *Measure {
	m := &Measure{network: n, demand: newDemand(&n)}
	m.graph = newGraph(&n, m.origins)
	m.findUnrouted()
	return m
}

// Passengers returns the number of passengers who count.
func (m *Measure) Passengers() float64 { return m.passengers }

// Unrouted returns the indices of the trips whose passengers have no route, or have one in some timetables only.
func (m *Measure) Unrouted() []int {
	if !m.anyUnrouted {
		return nil
	}
	var unrouted []int
	for i, trip := range m.numberedTrips() {
		if trip.travels() && !m.routed(trip) {
			unrouted = append(unrouted, i)
		}
	}
	return unrouted
}

// Stranded returns the part of [Measure.Time] that is in no block: that of the trips with an unknown stop.
func (m *Measure) Stranded() float64 { return m.strangers * float64(m.network.Longest) }

// Time returns the sum of all passengers' mean journeys, change penalties included.
func (m *Measure) Time(times []int) float64 {
	s := m.scan(times)
	total := m.Stranded()
	for b := range m.blocks {
		total += s.Block(b).Sum()
	}
	if _, narrow := s.solved.(*program[uint16]); narrow { // a wide one would slow the next call, and round otherwise
		m.scans.Put(s)
	}
	return total
}

// TripTimes returns the mean journey of each trip, and NaN for one that does not count.
func (m *Measure) TripTimes(times []int) []float64 {
	s := m.scan(times)
	means := make([][]Figures, len(m.blocks))
	for b := range m.blocks {
		s.Block(b)
		means[b] = s.solved.means(&m.blocks[b])
	}
	var result []float64
	for trip := range m.network.Trips {
		mean := math.NaN()
		switch {
		case !trip.travels():
		case trip.known() && (m.routed(trip) || m.network.Longest > 0):
			at := m.laneOf[trip.To]
			mean = means[at.block][m.originOf[trip.From]][at.lane]
		case m.network.Longest > 0:
			mean = float64(m.network.Longest)
		}
		result = append(result, mean)
	}
	return result
}

func (m *Measure) scan(times []int) *Scan {
	s, spare := m.scans.Get().(*Scan)
	if !spare {
		s = m.NewScan()
	}
	s.Set(m.network.Schedule(times))
	return s
}

func (m *Measure) numberedTrips() iter.Seq2[int, Trip] {
	return func(yield func(int, Trip) bool) {
		i := 0
		for trip := range m.network.Trips {
			if !yield(i, trip) {
				return
			}
			i++
		}
	}
}
