package feed

import (
	"fmt"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/files/gtfs"
	"heur/internal/scenario/exchange"
)

// clock is a scenario's grid of time.
type clock struct {
	step   int // in seconds
	period int // in steps
}

// round returns the nearest step. As it never reorders times, a change or a turnaround never becomes negative.
func (c clock) round(seconds int) int {
	shifted := seconds + c.step/2
	return (shifted - cyclic.Mod(shifted, c.step)) / c.step
}

// roundUp returns the steps that a least time takes.
func (c clock) roundUp(seconds int) int { return (seconds + c.step - 1) / c.step }

// wrap returns a number of steps within the period.
func (c clock) wrap(steps int) int { return cyclic.Mod(steps, c.period) }

// text writes steps as a scenario's time.
func (c clock) text(steps int) string {
	return exchange.Time(steps * c.step)
}

// timeOfDay writes HH:MM, with seconds if need be.
func timeOfDay(seconds int) string { return strings.TrimSuffix(gtfs.Clock(seconds), ":00") }

func sayDate(date gtfs.Date) string { return fmt.Sprintf("%s %s", date.Weekday(), date) }

// group sorts items into groups by a key, all in the order in which they first come.
func group[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	places := map[K]int{}
	for _, item := range items {
		k := key(item)
		place, known := places[k]
		if !known {
			place = len(groups)
			places[k], groups = place, append(groups, nil)
		}
		groups[place] = append(groups[place], item)
	}
	return groups
}
