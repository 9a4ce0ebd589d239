package demand

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"heur/internal/scenario/spec"
	"heur/tension"
)

func names(words ...string) (list []spec.Name) {
	for i, word := range words {
		list = append(list, spec.Name{Value: word, Source: tension.Source{File: "od.csv", Line: i + 2}})
	}
	return list
}

func TestRowsOfOnePairAreAddedUp(t *testing.T) {
	stations := []Station{{Name: "Quay", IDs: []string{"q1", "q2"}}, {Name: "Mill"}, {Name: "Fort"}}
	table := spec.Trips{Places: names("q1", "Mill", "q2", "Fort"), Flows: []spec.Flow{
		{From: 0, To: 1, Passengers: 3}, {From: 3, To: 1, Passengers: 1}, {From: 2, To: 1, Passengers: 4}, {From: 0, To: 2, Passengers: 2},
	}}
	trips, warnings, err := Trips(&spec.Demand{Table: table}, stations)
	want := []tension.Trip{{From: "Quay", To: "Mill", Passengers: 7}, {From: "Fort", To: "Mill", Passengers: 1}}
	if err != nil || !reflect.DeepEqual(trips, want) || len(warnings) != 1 {
		t.Errorf("got %v, %q, %v; want %v and a warning of 2 passengers", trips, warnings, err, want)
	}
}

func TestIDsWinOnlyIfTheyAccountForTheTable(t *testing.T) {
	stations := []Station{{Name: "1", IDs: []string{"2"}}, {Name: "Mill", IDs: []string{"1"}}}
	for want, words := range map[string][]string{"[0 1]": {"1", "Mill"}, "[1 0]": {"1", "2"}} {
		if got, err := find(names(words...), stations); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q are %v, %v; want %s", words, got, err, want)
		}
	}
	_, err := find(names("1", "Mil"), stations)
	if want := `od.csv:3: unknown station "Mil"; did you mean "Mill"?`; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestGravity(t *testing.T) {
	at := func(name string, km, departures, arrivals float64) Station {
		return Station{Name: name, Lat: km * 1000 / MetresPerDegree, Located: true, Departures: departures, Arrivals: arrivals}
	}
	trips, _, err := assumed([]Station{at("A", 0, 6, 1), at("B", 0.5, 0, 9), at("C", 4, 2, 10)})
	if got, want := fmt.Sprintf("%.4v", trips), "[{A C 15} {C A 0.5} {C B 5.143}]"; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func randomStations(n int) []Station {
	random, stations := rand.New(rand.NewPCG(1, 2)), make([]Station, n)
	for i := range stations {
		stations[i] = Station{
			Name: fmt.Sprint(i), Lat: 50 + random.Float64()/20, Lon: random.Float64() / 20, Located: true,
			Departures: float64(1 + random.IntN(20)), Arrivals: float64(1 + random.IntN(20)),
		}
	}
	return stations
}

func TestASampleKeepsTheTotal(t *testing.T) {
	stations := randomStations(200)
	all, sampled, taken := 0.0, 0.0, 0
	for to, factor := range sample(stations, gravity, 30) {
		for from := range stations {
			all += gravity(&stations[from], &stations[to])
			sampled += factor * gravity(&stations[from], &stations[to])
		}
		if factor > 0 {
			taken++
		}
	}
	if taken != 30 || math.Abs(sampled/all-1) > 1e-9 {
		t.Errorf("%d destinations have %g passengers; want 30 with %g", taken, sampled, all)
	}
}

func TestNeighboursAreAllThatAreNear(t *testing.T) {
	stations, want := randomStations(300), 0
	for i := range stations {
		for j := range i {
			if metres(&stations[i], &stations[j]) <= 250 {
				want += 2
			}
		}
	}
	if near, ok := Neighbours(stations, 250, want); !ok || len(near) != want || want == 0 {
		t.Errorf("got %d walks, want %d", len(near), want)
	}
	if _, ok := Neighbours(stations, 250, want-1); ok {
		t.Error("the limit does not hold")
	}
}
