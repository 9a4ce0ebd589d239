package report

import (
	"fmt"

	"heur/internal/cyclic"
)

const maxWorstChanges = 12

// recurring is a change that is made so many times in a period, at one place, between the same
// lines and with the same wait. It has the events of the first time, and the passengers of all.
type recurring struct {
	Change
	times int
}

// repeats returns how often in a period a change is made: once, unless both its events have shorter periods.
func (v *view) repeats(c Change) int {
	n := v.Network
	return cyclic.GCD(n.Period/n.EventPeriod(c.Arrival), n.Period/n.EventPeriod(c.Departure))
}

// recurringWaits gathers the changes at which passengers wait.
func (s *service) recurringWaits(changes []Change) []recurring {
	// A side is the trains that a reader cannot tell apart. Without names, it is one event.
	type side struct {
		stop, train string
		event       int
	}
	sideIndex, sideOf := map[side]int{}, make([]int, len(s.Network.Events))
	for e, event := range s.Network.Events {
		key := side{event: e}
		if event.Stop != "" && event.Line != "" {
			key = side{stop: event.Stop, train: s.train(e)}
		}
		if _, seen := sideIndex[key]; !seen {
			sideIndex[key] = e
		}
		sideOf[e] = sideIndex[key]
	}
	type kind struct{ from, to, least, wait int }
	var all []recurring
	index := map[kind]int{}
	for _, c := range changes {
		if c.Wait == 0 {
			continue
		}
		key := kind{sideOf[c.Arrival], sideOf[c.Departure], c.Least, c.Wait}
		i, seen := index[key]
		if !seen {
			index[key], all = len(all), append(all, recurring{c, s.repeats(c)})
			continue
		}
		r := &all[i]
		r.Passengers, r.times = r.Passengers+c.Passengers, r.times+s.repeats(c)
		if s.Timetable[c.Arrival] < s.Timetable[r.Arrival] {
			r.Arrival, r.Departure = c.Arrival, c.Departure
		}
	}
	return all
}

func (s *service) worstChanges(changes []Change, total float64) card {
	var worst []recurring
	for _, c := range s.recurringWaits(changes) {
		worst = withLargest(worst, maxWorstChanges, c, recurring.cost)
	}
	t := &table{Columns: []column{
		{"Change", false}, {"From", false}, {"To", false}, {"Arrives", true}, {"Departs", true}, {"Times a period", true},
		{"Needs (min)", true}, {"Waits (min)", true}, {"Passengers", true}, {"Passenger minutes", true},
	}}
	var sum float64
	for _, c := range worst {
		tail, head := s.Network.Events[c.Arrival], s.Network.Events[c.Departure]
		where, from, to := named("Activity", c.activity), named("Event", tail.ID), named("Event", head.ID)
		if tail.Stop != "" && tail.Line != "" && head.Line != "" {
			where, from, to = s.stopName(tail.Stop), s.train(c.Arrival), s.train(c.Departure)
		}
		if tail.Stop != head.Stop && tail.Stop != "" && head.Stop != "" {
			where += " → " + s.stopName(head.Stop)
		}
		t.Rows = append(t.Rows, []cell{
			textCell(where), textCell(from), textCell(to),
			{Text: s.minute(s.Timetable[c.Arrival]), Numeric: true}, {Text: s.minute(s.Timetable[c.Departure]), Numeric: true}, numberCell(float64(c.times)),
			numberCell(s.minutes(c.Least)), numberCell(s.minutes(c.Wait)), numberCell(c.Passengers), numberCell(c.cost() / s.UnitsPerMinute),
		})
		sum += c.cost()
	}
	return card{
		Title: "The worst changes", Size: full, Table: t,
		Caption: fmt.Sprintf("Ranked by passengers × wait. These make up %s of all waiting. Arrivals and departures are minutes of the period. "+
			"A change that recurs with the same wait has its first times, and the passengers of all.", percent(sum/total)),
	}
}
