package demand

import (
	"fmt"
	"math"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

// mostPairs is the size beyond which a demand that follows from a rule is sampled.
const mostPairs = 2_500_000

// A rule gives the passengers from one station to another.
type rule func(from, to *Station) float64

// equal sends one passenger between any two stations that have a service.
func equal(from, to *Station) float64 {
	if from.Departures+from.Arrivals == 0 || to.Departures+to.Arrivals == 0 {
		return 0
	}
	return 1
}

// gravity takes a station's service for its size. Nobody rides for less than a kilometre.
func gravity(from, to *Station) float64 {
	weight := from.Departures * to.Arrivals
	if weight == 0 {
		return 0
	}
	km := metres(from, to) / 1000
	if km < 1 {
		return 0
	}
	return weight / km
}

func assumed(stations []Station) (trips []tension.Trip, warning string, err error) {
	for _, s := range stations {
		if !s.Located && s.Departures+s.Arrivals > 0 {
			return nil, "", yamldoc.Errorf(s.Source, `an assumed demand needs the lat and lon of %s under "stations"; "demand: equal" needs none`, s.Name)
		}
	}
	trips, warning = byRule(stations, gravity)
	return trips, warning, nil
}

func byRule(stations []Station, passengers rule) (trips []tension.Trip, warning string) {
	factors := sample(stations, passengers, max(1, mostPairs/len(stations)))
	destinations := 0
	for _, factor := range factors {
		if factor > 0 {
			destinations++
		}
	}
	trips = make([]tension.Trip, 0, destinations*len(stations))
	for from := range stations {
		for to, factor := range factors {
			if from == to || factor == 0 {
				continue
			}
			if p := factor * passengers(&stations[from], &stations[to]); p > 0 {
				trips = append(trips, tension.Trip{From: stations[from].Name, To: stations[to].Name, Passengers: p})
			}
		}
	}
	if destinations < len(stations) {
		warning = fmt.Sprintf("the demand has more than %d pairs, so a sample of %d destinations stands for all %d; a table is taken whole", mostPairs, destinations, len(stations))
	}
	return trips, warning
}

// sample returns for each destination the factor on its passengers: 1 for all, if there are no
// more than size. Otherwise it lays all passengers out by destination, cuts them into
// size equal parts, and lets the destination in the middle of each part stand for it.
func sample(stations []Station, passengers rule, size int) []float64 {
	factors := make([]float64, len(stations))
	if len(stations) <= size {
		for i := range factors {
			factors[i] = 1
		}
		return factors
	}
	const origins = 500 // enough to tell how large a destination is
	arriving, total, stride := make([]float64, len(stations)), 0.0, max(1, len(stations)/origins)
	for to := range stations {
		for from := to % stride; from < len(stations); from += stride {
			if from != to {
				arriving[to] += passengers(&stations[from], &stations[to])
			}
		}
		total += arriving[to]
	}
	part, before := total/float64(size), 0.0
	for to, own := range arriving {
		if own > 0 {
			factors[to] = (math.Round((before+own)/part) - math.Round(before/part)) * part / own
		}
		before += own
	}
	return factors
}
