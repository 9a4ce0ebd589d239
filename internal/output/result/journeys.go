package result

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"time"

	"heur/internal/demand/journeys"
	"heur/internal/output/report"
	"heur/tension"
)

// mostUnrouted is the number of pairs without a route that a summary names.
const mostUnrouted = 100

// Demand tells whose journeys are measured.
type Demand struct {
	// Assumed says that the passengers were not counted, but follow from a rule.
	Assumed bool `json:"demand_assumed,omitempty"`
	// Passengers count in the figures. UnroutedPassengers have no route: they count
	// as travelling for LongestJourney minutes if that is set, and are otherwise left out.
	Passengers         float64  `json:"passengers,omitempty"`
	UnroutedPassengers *float64 `json:"unrouted_passengers,omitempty"`
	LongestJourney     float64  `json:"longest_journey,omitempty"`
	UnroutedPairs      int      `json:"unrouted_pairs,omitempty"`
	// Unrouted names the first of those pairs.
	Unrouted []Pair `json:"unrouted,omitempty"`
}

// Pair is the passengers from one station to another.
type Pair struct {
	Origin      string  `json:"origin"`
	Destination string  `json:"destination"`
	Passengers  float64 `json:"passengers"`
}

func (g *gauge) demand() Demand {
	d := Demand{Assumed: g.in.Labels.DemandAssumed}
	if g.journeys == nil {
		return d
	}
	var lost float64
	for _, i := range g.journeys.Unrouted() {
		trip := g.in.Network.Demand.Trips[i]
		lost += trip.Passengers
		d.UnroutedPairs++
		if len(d.Unrouted) < mostUnrouted {
			d.Unrouted = append(d.Unrouted, Pair{g.in.Labels.StationName(trip.From), g.in.Labels.StationName(trip.To), tidy(trip.Passengers)})
		}
	}
	d.LongestJourney = g.in.Labels.Minutes(float64(g.in.Network.Demand.Journeys.Longest))
	d.Passengers, d.UnroutedPassengers = tidy(g.journeys.Passengers()), new(tidy(lost))
	return d
}

// caveats are what every output has to say beside the figures.
func (d Demand) caveats() []string {
	var caveats []string
	if d.Assumed {
		caveats = append(caveats, "Demand is assumed, not counted, so the figures for passengers are estimates.")
	}
	if len(d.Unrouted) == 0 {
		return caveats
	}
	lost := *d.UnroutedPassengers
	fate, all := "are left out of the figures", d.Passengers+lost
	if d.LongestJourney > 0 {
		fate, all = fmt.Sprintf("count as %s min each", Rounded(d.LongestJourney)), d.Passengers
	}
	return append(caveats, fmt.Sprintf("Passengers with no route %s: %s of %s, between %s, such as from %s to %s.",
		fate, Rounded(lost), Rounded(all), count(d.UnroutedPairs, "pair of stations", "pairs of stations"), d.Unrouted[0].Origin, d.Unrouted[0].Destination))
}

// meanJourney returns the minutes for each passenger, or nil if no journeys are measured.
func (g *gauge) meanJourney(passengerTime float64) *float64 {
	if g.journeys == nil || g.journeys.Passengers() == 0 {
		return nil
	}
	return new(tidy(g.in.Labels.Minutes(passengerTime / g.journeys.Passengers())))
}

// meanJourneyIn takes the passengers' time out of a timetable's objective, which spares routing them again.
func (g *gauge) meanJourneyIn(objective float64, t tension.Timetable) *float64 {
	if g.journeys == nil {
		return nil
	}
	n := g.in.Network
	return g.meanJourney((objective - n.ObjectiveFor(n.Tensions(t), 0)) / cmp.Or(n.Scale, 1))
}

// compareJourneys returns the mean journey of each pair of stations in two timetables.
func (g *gauge) compareJourneys(before, after tension.Timetable) iter.Seq[report.Journey] {
	if g.journeys == nil {
		return nil
	}
	return func(yield func(report.Journey) bool) {
		was, is := g.journeys.TripTimes(before), g.journeys.TripTimes(after)
		for i, trip := range g.in.Network.Demand.Trips {
			j := report.Journey{From: trip.From, To: trip.To, Passengers: trip.Passengers, Before: g.in.Labels.Minutes(was[i]), After: g.in.Labels.Minutes(is[i])}
			if j.Passengers > 0 && !math.IsNaN(j.Before+j.After) && !yield(j) {
				return
			}
		}
	}
}

// routingTime times one evaluation of the journeys.
func (g *gauge) routingTime() time.Duration {
	if g.journeys == nil {
		return 0
	}
	began := time.Now()
	g.journeys.Time(make(tension.Timetable, len(g.in.Network.Events)))
	return time.Since(began)
}

// changesMade returns none for nil.
func changesMade(flows *journeys.Flows) []report.Change {
	if flows == nil {
		return nil
	}
	changes := make([]report.Change, len(flows.Changes))
	for i, c := range flows.Changes {
		changes[i] = report.Change{Arrival: c.Arrival, Departure: c.Departure, Least: c.Least, Wait: c.Time - c.Least, Passengers: c.Passengers}
	}
	return changes
}
