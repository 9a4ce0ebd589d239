package tension

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/demand/journeys"
)

// MaxStopPairs limits the origins × the destinations of a demand with [Journeys].
const MaxStopPairs = 36_000_000

// Journeys are the rules by which passengers get about. They ride along drive and
// wait activities, and change from any arrival to any departure at a stop, unless that event is Closed.
// All these events must have the network's period.
type Journeys struct {
	// ChangeTime is the least time for a change, at the stops that ChangeTimes does not list.
	ChangeTime  int
	ChangeTimes map[string]int
	// Walks are made at the start, at the end, or as a change, which then takes
	// the walk's time or the change time where it starts, whichever is longer.
	Walks []Walk
	// Through lists activities on which a vehicle runs on as another trip. Passengers
	// may stay on board, with no penalty, if one lasts at most Seated and is not idle.
	Through []int
	Seated  int
	// Longest, unless 0, is the most that a journey counts: then passengers give up, and go another way.
	// A trip without a route counts as that too. Otherwise it is left out.
	Longest int
}

// Walk leads one way, between two values of [Event.Stop].
type Walk struct {
	From, To string
	Time     int
}

// JourneyMeasure prepares the passengers' time of a network with a demand,
// for many timetables. It serves heur's own packages: its type is internal, and may change.
func (n *Network) JourneyMeasure() *journeys.Measure {
	rules, stops := n.journeyRules(), n.numberStops()
	seen := journeys.Network{
		Period: n.Period, Activities: len(n.Activities), Events: make([]journeys.Event, len(n.Events)), Rides: n.rides(),
		ChangeTimes: slices.Repeat([]int{rules.ChangeTime}, len(stops)), Penalty: n.Demand.ChangePenalty, Seated: rules.Seated, Longest: rules.Longest,
		Trips: stops.trips(n.Demand.Trips), Schedule: n.schedule, Planned: n.Demand.Journeys == nil,
	}
	for e, event := range n.Events {
		if n.open(&event) {
			seen.Events[e] = journeys.Event{Stop: stops[event.Stop], Boards: event.Kind == Departure, Alights: event.Kind == Arrival}
		}
	}
	for name, time := range rules.ChangeTimes {
		if stop := stops.number(name); stop >= 0 {
			seen.ChangeTimes[stop] = time
		}
	}
	for _, w := range rules.Walks {
		seen.Walks = append(seen.Walks, journeys.Walk{From: stops[w.From], To: stops[w.To], Time: w.Time})
	}
	return journeys.New(seen)
}

func (n *Network) journeyRules() *Journeys { return cmp.Or(n.Demand.Journeys, &Journeys{}) }

// open reports whether passengers get on or off at an event.
func (n *Network) open(e *Event) bool {
	return (e.Kind == Arrival || e.Kind == Departure) && (!e.Closed || n.Demand.Journeys == nil)
}

func (n *Network) schedule(t []int) journeys.Schedule {
	times, x := make([]int, len(t)), n.Tensions(t)
	for e, time := range t {
		times[e] = cyclic.Mod(time, n.Period)
	}
	return journeys.Schedule{Times: times, Durations: x, Idle: n.Idle(x)}
}

func (n *Network) rides() []journeys.Ride {
	through, optional := make([]bool, len(n.Activities)), make([]bool, len(n.Activities))
	for _, a := range n.journeyRules().Through {
		through[a] = true
	}
	for _, c := range n.Choices {
		ways := slices.Concat(c.Ways...)
		for _, a := range ways {
			optional[a] = len(ways) > 1
		}
	}
	var rides []journeys.Ride
	for i, a := range n.Activities {
		change := a.Kind == Change && n.Demand.Journeys == nil
		if a.Kind == Drive || a.Kind == Wait || through[i] || change {
			rides = append(rides, journeys.Ride{
				Activity: i, Tail: a.Tail, Head: a.Head, Lower: a.Lower, Upper: a.Upper, Through: through[i], Optional: optional[i], Change: change,
			})
		}
	}
	return rides
}

type stopNumbers map[string]int

// numberStops numbers the stops that a passenger can get to or from.
func (n *Network) numberStops() stopNumbers {
	stops := stopNumbers{}
	for _, e := range n.Events {
		if n.open(&e) {
			stops.add(e.Stop)
		}
	}
	for _, w := range n.journeyRules().Walks {
		stops.add(w.From)
		stops.add(w.To)
	}
	return stops
}

func (s stopNumbers) add(name string) {
	if _, known := s[name]; !known {
		s[name] = len(s)
	}
}

// number is -1 for an unknown stop.
func (s stopNumbers) number(name string) int {
	if stop, known := s[name]; known {
		return stop
	}
	return -1
}

func (s stopNumbers) trips(trips []Trip) iter.Seq[journeys.Trip] {
	return func(yield func(journeys.Trip) bool) {
		from := 0
		for i, trip := range trips {
			if i == 0 || trip.From != trips[i-1].From {
				from = s.number(trip.From)
			}
			numbered := journeys.Trip{From: from, To: s.number(trip.To)}
			if trip.From != trip.To {
				numbered.Passengers = trip.Passengers
			}
			if !yield(numbered) {
				return
			}
		}
	}
}

func (n *Network) validateJourneys() error {
	rules := n.Demand.Journeys
	if rules == nil {
		return nil
	}
	if err := rules.validateTimes(); err != nil {
		return err
	}
	for _, a := range rules.Through {
		if !n.hasActivity(a) {
			return fmt.Errorf("journeys run through on activity %d, but the network has %d", a, len(n.Activities))
		}
	}
	used := make([]bool, len(n.Events))
	for _, r := range n.rides() {
		if r.Lower < 0 {
			return n.negativeRide(r.Activity)
		}
		used[r.Tail], used[r.Head] = true, true
	}
	for e, event := range n.Events {
		if (used[e] || n.open(&event)) && n.EventPeriod(e) != n.Period {
			return fmt.Errorf("event %s: journeys need one period for all events that passengers use", label(event.ID, e))
		}
	}
	return n.validateStopPairs()
}

func (j *Journeys) validateTimes() error {
	outside := func(time int) bool { return time < 0 || time > MaxBound }
	switch {
	case outside(j.ChangeTime):
		return fmt.Errorf("change time %d is not between 0 and %d", j.ChangeTime, MaxBound)
	case outside(j.Longest):
		return fmt.Errorf("longest journey %d is not between 0 and %d", j.Longest, MaxBound)
	case outside(j.Seated):
		return fmt.Errorf("seated time %d is not between 0 and %d", j.Seated, MaxBound)
	}
	for _, stop := range slices.Sorted(maps.Keys(j.ChangeTimes)) {
		if outside(j.ChangeTimes[stop]) {
			return fmt.Errorf("change time %d at %s is not between 0 and %d", j.ChangeTimes[stop], stop, MaxBound)
		}
	}
	for _, w := range j.Walks {
		if outside(w.Time) {
			return fmt.Errorf("walk from %s to %s: time %d is not between 0 and %d", w.From, w.To, w.Time, MaxBound)
		}
	}
	return nil
}

func (n *Network) validateStopPairs() error {
	stops := n.numberStops()
	if len(stops)*len(stops) <= MaxStopPairs {
		return nil
	}
	origins, destinations := map[int]bool{}, map[int]bool{}
	for trip := range stops.trips(n.Demand.Trips) {
		if trip.Passengers > 0 {
			origins[trip.From], destinations[trip.To] = true, true
		}
	}
	if len(origins)*len(destinations) > MaxStopPairs {
		return fmt.Errorf("the demand's %d origins × %d destinations are more than the limit of %d", len(origins), len(destinations), MaxStopPairs)
	}
	return nil
}

func (n *Network) negativeRide(activity int) error {
	a := n.Activities[activity]
	err := fmt.Errorf("%s activity %s: passengers cannot be routed over a negative lower bound (%d)", a.Kind, label(a.ID, activity), a.Lower)
	if a.Source.File != "" {
		return fmt.Errorf("%s: %w", a.Source, err)
	}
	return err
}
