package rollout

import (
	"cmp"
	"fmt"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/output/trips"
)

// Train is one occurrence of a periodic trip.
type Train struct {
	*trips.Trip
	// Number is unique in the window. Its first digits stand for the line, and the
	// rest rise through the day: odd in the line's first direction, even in the other.
	Number int
	// Shift, a multiple of the trip's period, turns the times of its calls into times after midnight.
	Shift int

	scale scale
}

// Clock returns the time of day for a time of one of the train's calls.
func (t Train) Clock(time int) Clock { return t.scale.clock(time + t.Shift) }

// Trains returns the trains that start between two clock times, both included,
// in order of that start. Each is whole, even if it ends after the window.
func Trains(all []trips.Trip, unitsPerMinute float64, from, to Clock) ([]Train, error) {
	if err := checkWindow(from, to); err != nil {
		return nil, err
	}
	first, last := scale(unitsPerMinute).window(from, to)
	var calls float64
	for _, trip := range all {
		calls += float64((last-first)/trip.Period+1) * float64(len(trip.Calls))
	}
	if calls > maxRows {
		return nil, fmt.Errorf("the window may hold more than the limit of %d calls: choose a shorter one", maxRows)
	}
	var trains []Train
	for i := range all {
		trip := &all[i]
		start := trip.First().Departs
		for time := first + cyclic.Mod(start-first, trip.Period); time <= last; time += trip.Period {
			trains = append(trains, Train{Trip: trip, Shift: time - start, scale: scale(unitsPerMinute)})
		}
	}
	slices.SortStableFunc(trains, func(a, b Train) int { return cmp.Compare(a.First().Departs+a.Shift, b.First().Departs+b.Shift) })
	number(trains, trips.Routes(all))
	return trains, nil
}

func number(trains []Train, lines []string) {
	place := make(map[string]int, len(lines))
	for i, line := range lines {
		place[line] = i
	}
	counts, block := make([][2]int, len(lines)), 100
	for i := range trains {
		side := 0
		if trains[i].Direction == "<" {
			side = 1
		}
		count := &counts[place[trains[i].Route]][side]
		trains[i].Number = 2**count + 1 + side
		*count++
		for trains[i].Number >= block {
			block *= 10
		}
	}
	for i := range trains {
		trains[i].Number += block * (place[trains[i].Route] + 1)
	}
}

func checkWindow(from, to Clock) error {
	if to < from {
		return fmt.Errorf("the window ends at %s, before it starts at %s: write %s for that time on the next day", to, from, to+24*3600)
	}
	return nil
}
