package describe

import (
	"cmp"
	"fmt"
	"slices"

	"heur/internal/cyclic"
	"heur/tension"
)

// Successor is the departure that a vehicle takes after an arrival, and the time until then.
type Successor struct{ Departure, After int }

// Successors returns, by the last arrival of a trip, what its vehicle runs next. It lacks the vehicles that are not followed.
func (s *Service) Successors(t tension.Timetable) map[int]Successor {
	next := map[int]Successor{}
	for _, u := range s.Turns {
		arrivals, departures := u.Arrivals, u.Departures
		if u.Flexible {
			arrivals, departures = s.assign(t, u)
		}
		for k, arrival := range arrivals {
			next[arrival] = Successor{departures[k], u.Least + s.slack(t, arrival, departures[k], u.Least)}
		}
	}
	return next
}

// assign pairs arrivals and departures so that the vehicles stand least. Letting the first
// to arrive leave first never lengthens the total or the longest stay, so only the rotations need trying.
func (s *Service) assign(t tension.Timetable, u Turn) (arrivals, departures []int) {
	period := s.Network.Period
	byTime := func(x, y int) int { return cmp.Compare(cyclic.Mod(t[x], period), cyclic.Mod(t[y], period)) }
	arrivals = slices.SortedStableFunc(slices.Values(u.Arrivals), byTime)
	departures = slices.SortedStableFunc(slices.Values(u.Departures), byTime)
	var best, bestTotal, bestLongest int
	for shift := range departures {
		total, longest := 0, 0
		for k, arrival := range arrivals {
			stay := s.slack(t, arrival, departures[(k+shift)%len(departures)], u.Least)
			total, longest = total+stay, max(longest, stay)
		}
		if shift == 0 || cmp.Or(cmp.Compare(total, bestTotal), cmp.Compare(longest, bestLongest)) < 0 {
			best, bestTotal, bestLongest = shift, total, longest
		}
	}
	return arrivals, slices.Concat(departures[best:], departures[:best])
}

// train is one of a direction's trains.
type train struct {
	*Direction
	k int
}

// trains returns those of the fleet, and each by its first departure and its last arrival.
func (s *Service) trains() (all []train, at map[int]train) {
	at = map[int]train{}
	for i := range s.Directions {
		d := &s.Directions[i]
		for k := range d.trains() {
			departure, arrival := s.ends(d, k)
			at[departure], at[arrival] = train{d, k}, train{d, k}
			if d.Counted {
				all = append(all, train{d, k})
			}
		}
	}
	return all, at
}

func (s *Service) measureFleet(o *Outcome, t tension.Timetable, x tension.Tensions) {
	next := s.Successors(t)
	all, at := s.trains()
	visited := map[train]bool{}
	for _, run := range all {
		var round Circulation
		length := 0
		for !visited[run] {
			visited[run] = true
			departure, arrival := s.ends(run.Direction, run.k)
			duration, then := 0, next[arrival]
			for _, ride := range run.Rides {
				duration += x[ride.Activities[run.k]]
			}
			round.Trips = append(round.Trips, Trip{
				Line: run.Line, From: run.From, To: run.To,
				Departure: s.minuteOf(t, departure), Duration: s.minutes(duration), Turnaround: s.minutes(then.After),
			})
			length += duration + then.After
			run = at[then.Departure]
		}
		if round.Trips != nil {
			round.Vehicles = length / s.Network.Period
			o.Circulations = append(o.Circulations, round)
			o.Vehicles += round.Vehicles
		}
	}
	for _, u := range s.Turns {
		s.measureTurn(o, u, next, at)
	}
}

func (s *Service) measureTurn(o *Outcome, u Turn, next map[int]Successor, at map[int]train) {
	var matches []Choice
	for _, arrival := range u.Arrivals {
		from, to := at[arrival], at[next[arrival].Departure]
		stay := float64(next[arrival].After) * s.Network.Scale
		switch {
		case from.External:
		case u.Stop:
			o.Stopping += stay
		default:
			o.Turning += stay
		}
		if s.Journeys() == nil {
			s.addTime(o, u.Riders, next[arrival].After, u.Least)
		}
		if !u.Matching {
			continue
		}
		match := Choice{Kind: "match", Taken: true, Text: fmt.Sprintf("%s from %s runs on at %s as %s to %s", from.Line, from.From, from.To, to.Line, to.To)}
		if !slices.Contains(matches, match) {
			matches = append(matches, match)
		}
	}
	o.Choices = append(o.Choices, matches...)
}
