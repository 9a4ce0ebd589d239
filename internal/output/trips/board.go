package trips

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
)

// Board lists the trains that passengers can take at a station.
type Board struct {
	Stop string
	// Services are in order of the routes' names.
	Services []Service
}

// Service is the trains of a route that leave a station for the same next stop and the same end.
type Service struct {
	Route, Platform, Next, To string
	// Times ascend, within one period of the clock.
	Times []int
}

// Name returns the route's name, with the platform if that is known.
func (s Service) Name() string {
	if s.Platform == "" {
		return s.Route
	}
	return s.Route + ", platform " + s.Platform
}

// Minutes writes the times. Of hours that are all alike it keeps one.
func (s Service) Minutes(clock Clock) []string {
	clock, needed := clock.condense(len(s.Times), func(i int) int { return s.Times[i] }, func(int, int) bool { return true })
	minutes := make([]string, needed)
	for i := range minutes {
		minutes[i] = clock.Minute(s.Times[i])
	}
	return minutes
}

// Boards returns the departures from each station that has any, in the order in which the trips reach them.
func Boards(all []Trip, clock Clock) []Board {
	var boards []Board
	place := map[string]int{}
	for i := range all {
		trip := &all[i]
		shifts := clock.repeats(trip)
		for j, call := range trip.Calls {
			next := slices.IndexFunc(trip.Calls[j+1:], func(c Call) bool { return c.Alight })
			if !call.Board || next < 0 {
				continue
			}
			if _, known := place[call.Stop]; !known {
				place[call.Stop] = len(boards)
				boards = append(boards, Board{Stop: call.Stop})
			}
			service := boards[place[call.Stop]].service(Service{Route: trip.Route, Platform: call.Platform, Next: trip.Calls[j+1+next].Stop, To: trip.Last().Stop})
			for _, shift := range shifts {
				service.Times = append(service.Times, cyclic.Mod(call.Departs+shift, clock.Period))
			}
		}
	}
	for _, board := range boards {
		for _, service := range board.Services {
			slices.Sort(service.Times)
		}
		slices.SortStableFunc(board.Services, func(a, b Service) int { return cmp.Or(CompareNames(a.Route, b.Route), CompareNames(a.To, b.To)) })
	}
	return boards
}

// service adds one if the board has none like it.
func (b *Board) service(like Service) *Service {
	for i, s := range slices.Backward(b.Services) {
		if s.Route == like.Route && s.Platform == like.Platform && s.Next == like.Next && s.To == like.To {
			return &b.Services[i]
		}
	}
	b.Services = append(b.Services, like)
	return &b.Services[len(b.Services)-1]
}
