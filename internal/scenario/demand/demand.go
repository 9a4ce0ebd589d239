// Package demand turns what a scenario says of its passengers into trips and walks between stations.
package demand

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// Station is a place where passengers may set out or arrive.
type Station struct {
	Name   string
	Source tension.Source
	IDs    []string
	// Lat and Lon are in degrees, if Located.
	Lat, Lon float64
	Located  bool
	// Departures and Arrivals are its weights in an assumed demand.
	Departures, Arrivals float64
}

// Trips returns the passengers between each two stations, and tells what it has assumed or left out.
func Trips(d *spec.Demand, stations []Station) (trips []tension.Trip, warnings []string, err error) {
	var warning string
	switch {
	case d.Table.Assumed:
		trips, warning, err = assumed(stations)
	case d.Table.Equal:
		trips, warning = byRule(stations, equal)
	default:
		trips, warning, err = listed(d.Table, stations)
	}
	if err != nil {
		return nil, nil, err
	}
	if len(trips) == 0 {
		return nil, nil, yamldoc.Errorf(d.Source, "the demand has no passengers between two stations%s", hintIf(d.Table.Assumed, " that are at least 1 km apart"))
	}
	if warning != "" {
		warnings = []string{yamldoc.Errorf(d.Source, "%s", warning).Error()}
	}
	if d.Total.Given() {
		if d.Total.Value == 0 {
			return nil, nil, yamldoc.Errorf(d.Total.Source, "the total must be more than 0")
		}
		factor := d.Total.Value / passengers(trips)
		for i := range trips {
			trips[i].Passengers *= factor
		}
	}
	return trips, warnings, nil
}

func hintIf(condition bool, hint string) string {
	if condition {
		return hint
	}
	return ""
}

func passengers(trips []tension.Trip) float64 {
	sum := 0.0
	for _, trip := range trips {
		sum += trip.Passengers
	}
	return sum
}

// listed adds up the rows of each pair of stations. Several stop ids may name one station.
func listed(table spec.Trips, stations []Station) (trips []tension.Trip, warning string, err error) {
	stationOf, err := find(table.Places, stations)
	if err != nil {
		return nil, "", err
	}
	rows := make([]int, len(stations))
	for _, flow := range table.Flows {
		rows[stationOf[flow.From]]++
	}
	leaving := make([][]int32, len(stations))
	for from, count := range rows {
		leaving[from] = make([]int32, 0, count)
	}
	for i, flow := range table.Flows {
		leaving[stationOf[flow.From]] = append(leaving[stationOf[flow.From]], int32(i))
	}

	trips = make([]tension.Trip, 0, len(table.Flows))
	staying, tripTo := 0.0, slices.Repeat([]int{-1}, len(stations))
	for from, flows := range leaving {
		first := len(trips)
		for _, i := range flows {
			flow := table.Flows[i]
			switch to := stationOf[flow.To]; {
			case to == from || flow.Passengers == 0:
				staying += flow.Passengers
			case tripTo[to] >= first:
				trips[tripTo[to]].Passengers += flow.Passengers
			default:
				tripTo[to] = len(trips)
				trips = append(trips, tension.Trip{From: stations[from].Name, To: stations[to].Name, Passengers: flow.Passengers})
			}
		}
	}
	if staying > 0 {
		warning = fmt.Sprintf("%s passengers set out from their own destination, and are left out", amount(staying))
	}
	return trips, warning, nil
}

// find returns the station that each name stands for. A station's name wins over
// another's id, unless ids alone account for the whole table.
func find(names []spec.Name, stations []Station) ([]int, error) {
	byName, byID, known := map[string]int{}, map[string]int{}, []string{}
	for i, s := range stations {
		byName[strings.TrimSpace(s.Name)], known = i, append(known, s.Name)
		for _, id := range s.IDs {
			byID[id] = i
		}
	}
	for i, s := range stations {
		byName[s.Name] = i
	}
	covers := func(index map[string]int) bool {
		return !slices.ContainsFunc(names, func(name spec.Name) bool { _, found := index[name.Value]; return !found })
	}
	first, second := byName, byID
	if !covers(byName) && covers(byID) {
		first, second = byID, byName
	}
	found := make([]int, len(names))
	for i, name := range names {
		station, ok := first[name.Value]
		if !ok {
			station, ok = second[name.Value]
		}
		if !ok {
			return nil, name.Errorf("unknown station %q%s", name.Value, cmp.Or(yamldoc.Suggest(name.Value, known), suggestID(name.Value, stations)))
		}
		found[i] = station
	}
	return found, nil
}

func suggestID(word string, stations []Station) string {
	var ids []string
	for _, s := range stations {
		ids = append(ids, s.IDs...)
	}
	return cmp.Or(yamldoc.Suggest(word, ids), `; a station that no line serves must be listed under "stations"`)
}

// SayUnrouted counts the passengers of the trips at the given indices, and names the largest of these.
func SayUnrouted(trips []tension.Trip, unrouted []int) string {
	const named = 5
	larger := func(a, b int) int { return cmp.Compare(trips[b].Passengers, trips[a].Passengers) }
	lost, largest := 0.0, []int{}
	for _, i := range unrouted {
		lost += trips[i].Passengers
		largest = append(largest, i)
		slices.SortStableFunc(largest, larger)
		largest = largest[:min(named, len(largest))]
	}
	words := make([]string, len(largest))
	for k, i := range largest {
		words[k] = fmt.Sprintf("%s from %s to %s", amount(trips[i].Passengers), trips[i].From, trips[i].To)
	}
	if more := len(unrouted) - named; more > 0 {
		words = append(words, fmt.Sprintf("and those of %d more pairs", more))
	}
	return fmt.Sprintf("%s of %s passengers have no route: %s", amount(lost), amount(passengers(trips)), strings.Join(words, "; "))
}

func amount(passengers float64) string {
	if passengers >= 1000 {
		return fmt.Sprintf("%.0f", passengers)
	}
	return fmt.Sprintf("%.4g", passengers)
}
