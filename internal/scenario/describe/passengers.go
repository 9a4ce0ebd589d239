package describe

import (
	"cmp"
	"slices"

	"heur/tension"
)

// addTime counts passengers who spend a duration on something that needs least.
func (s *Service) addTime(o *Outcome, passengers float64, duration, least int) {
	o.WeightedDuration += passengers * float64(duration) * s.Network.Scale
	o.WeightedSlack += passengers * float64(duration-least) * s.Network.Scale
}

// waiting is the passengers of a change, and the time that they wait in all.
type waiting struct{ passengers, time float64 }

// measureStated counts the passengers that lines and changes state.
func (s *Service) measureStated(o *Outcome, x tension.Tensions) {
	o.Loads = make([]float64, len(x))
	for _, d := range s.Directions {
		for _, ride := range d.Rides {
			for _, a := range ride.Activities {
				o.Loads[a] = ride.Passengers / float64(len(ride.Activities))
			}
		}
	}
	waits := make([]waiting, len(s.Changes))
	for i, c := range s.Changes {
		taken := c.Taken(x)
		waits[i].passengers = c.Passengers
		for _, a := range taken {
			o.Loads[a] = c.Passengers / float64(len(taken))
			waits[i].time += o.Loads[a] * float64(x[a]-s.Network.Activities[a].Lower)
		}
	}
	s.addLoads(o, x)
	s.addWaits(o, waits)
}

// measureRouted counts passengers on the routes that they choose.
func (s *Service) measureRouted(o *Outcome, x tension.Tensions) {
	o.Loads = o.Flows.Loads
	s.addLoads(o, x)
	type side struct{ line, direction, stop string }
	sideOf := func(event int) side {
		e := s.Network.Events[event]
		return side{e.Line, e.Direction, e.Stop}
	}
	var waits []waiting
	place := map[[2]side]int{}
	for _, c := range o.Flows.Changes {
		s.addTime(o, c.Passengers, c.Time, c.Least)
		key := [2]side{sideOf(c.Arrival), sideOf(c.Departure)}
		if _, seen := place[key]; !seen {
			place[key] = len(waits)
			waits = append(waits, waiting{})
		}
		waits[place[key]].passengers += c.Passengers
		waits[place[key]].time += c.Passengers * float64(c.Time-c.Least)
	}
	slices.SortStableFunc(waits, func(a, b waiting) int { return cmp.Compare(b.passengers, a.passengers) })
	s.addWaits(o, waits)
}

func (s *Service) addLoads(o *Outcome, x tension.Tensions) {
	for a, load := range o.Loads {
		s.addTime(o, load, x[a], s.Network.Activities[a].Lower)
	}
}

// addWaits wants the changes with the most passengers first.
func (s *Service) addWaits(o *Outcome, waits []waiting) {
	o.Changes, o.TopChanges = len(waits), min(s.Top, len(waits))
	var sum waiting
	for i, w := range waits {
		sum = waiting{sum.passengers + w.passengers, sum.time + w.time}
		if sum.passengers > 0 {
			o.MeanWait = sum.time / sum.passengers * s.Network.Scale
		}
		if i < s.Top {
			o.TopMeanWait = o.MeanWait
		}
	}
}
