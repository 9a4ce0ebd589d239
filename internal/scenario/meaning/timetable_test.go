package meaning

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"heur/tension"
)

// trip is a train's times at each of its stops. They rise, and do not wrap round the period.
type trip struct {
	arrival, departure []int
	// passing is how long after the departure from a stop it passes a station that it does not list.
	passing map[int]int
}

// timetable has the trips of each leg.
type timetable [][]trip

func (t timetable) arrivals(p place) []int {
	return each(t[p.index], func(run trip) int { return run.arrival[p.at] })
}

func (t timetable) departures(p place) []int {
	return each(t[p.index], func(run trip) int { return run.departure[p.at] })
}

func each[T, U any](items []T, value func(T) U) []U {
	values := make([]U, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}

// combinations yields each way to take one item from each list. It reuses the slice.
func combinations[T any](lists [][]T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		taken := make([]T, len(lists))
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == len(lists) {
				return yield(taken)
			}
			for _, taken[i] = range lists[i] {
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

// trips lists each way for one train to run the leg.
func (w *town) trips(g *leg) []trip {
	choices := [][]int{span{0, w.period - 1}.all()}
	for _, s := range g.stops[1:] {
		choices = append(choices, s.runs, s.dwells)
	}
	choices[len(choices)-1] = []int{0}
	var trips []trip
	for times := range combinations(choices) {
		run := trip{arrival: []int{times[0]}, departure: []int{times[0]}}
		for i := 1; i < len(times); i += 2 {
			arrival := run.departure[i/2] + times[i]
			run.arrival, run.departure = append(run.arrival, arrival), append(run.departure, arrival+times[i+1])
		}
		trips = append(trips, run)
	}
	return trips
}

// services lists each way for all the leg's trains to run it.
func (w *town) services(g *leg) [][]trip {
	trips := w.trips(g)
	services := [][]trip{nil}
	for k := range g.trains {
		var longer [][]trip
		for _, service := range services {
			for _, run := range trips {
				if w.fitsSpread(g, service, run) {
					longer = append(longer, append(service[:k:k], run))
				}
			}
		}
		services = longer
	}
	return services
}

// fitsSpread reports whether a train can follow the earlier ones of its leg.
func (w *town) fitsSpread(g *leg, earlier []trip, run trip) bool {
	for k, other := range earlier {
		even := g.starts[len(earlier)] - g.starts[k]
		for i := range g.stops {
			if w.gap(other.arrival[i]+even, run.arrival[i]) > g.tolerance || w.gap(other.departure[i]+even, run.departure[i]) > g.tolerance {
				return false
			}
		}
	}
	return true
}

// passings yields the timetable with each choice of passing times. Trains without a tolerance choose alike.
func (w *town) passings(t timetable) iter.Seq[timetable] {
	if w.skips == nil {
		return slices.Values([]timetable{t})
	}
	t = each(t, func(trips []trip) []trip {
		return each(trips, func(run trip) trip { return trip{run.arrival, run.departure, map[int]int{}} })
	})
	type passing struct {
		trips     []trip
		at, after int
	}
	var choices [][]passing
	for _, p := range w.skips {
		alike := 1
		if p.tolerance == 0 {
			alike = p.trains
		}
		for trips := range slices.Chunk(t[p.index], alike) {
			run := trips[0].arrival[p.at+1] - trips[0].departure[p.at]
			least := count(p.next().stop().runs[0] > 1)
			choices = append(choices, each(span{least, run - least}.all(), func(after int) passing { return passing{trips, p.at, after} }))
		}
	}
	return func(yield func(timetable) bool) {
		for chosen := range combinations(choices) {
			for _, p := range chosen {
				for _, run := range p.trips {
					run.passing[p.at] = p.after
				}
			}
			if !yield(t) {
				return
			}
		}
	}
}

// table writes the timetable as a planner would.
func (w *town) table(t timetable) string {
	var text strings.Builder
	text.WriteString("line,towards,train,station,arrival,departure\n")
	for _, g := range w.legs {
		for k, run := range t[g.index] {
			for i, s := range g.stops {
				arrival, departure := fmt.Sprint(w.mod(run.arrival[i])), fmt.Sprint(w.mod(run.departure[i]))
				if i == 0 {
					arrival = ""
				}
				if i == g.end().at {
					departure = ""
				}
				fmt.Fprintf(&text, "%s,%s,%d,%s,%s,%s\n", g.name, g.towards(), k+1, s.station, arrival, departure)
			}
		}
	}
	return text.String()
}

// fromEvents reads one of heur's timetables by the events' labels, and reports whether the trains keep their own times.
func (w *town) fromEvents(n *tension.Network, times tension.Timetable) (t timetable, ok bool) {
	ok = true
	for _, g := range w.legs {
		var trips []trip
		for k := range g.trains {
			var own []int
			for e, event := range n.Events {
				ofTrain := event.Line == g.name && event.Direction == "<" == g.back && event.Repetition == k+1
				if ofTrain && (event.Kind == tension.Arrival || event.Kind == tension.Departure) {
					own = append(own, times[e])
				}
			}
			run := trip{arrival: own[:1:1], departure: own[:1:1]}
			for i, s := range g.stops[1:] {
				running := w.until(own[2*i], own[2*i+1], s.runs[0])
				arrival, dwell := run.departure[i]+running, 0
				if i+1 < g.end().at {
					dwell = w.until(own[2*i+1], own[2*i+2], s.dwells[0])
					ok = ok && slices.Contains(s.dwells, dwell)
				}
				ok = ok && slices.Contains(s.runs, running)
				run.arrival, run.departure = append(run.arrival, arrival), append(run.departure, arrival+dwell)
			}
			ok = ok && w.fitsSpread(g, trips, run)
			trips = append(trips, run)
		}
		t = append(t, trips)
	}
	return t, ok
}
