package compile

import (
	"fmt"
	"testing"
)

// The bus leaves 167 m from where the tram ends, which is a walk of 3 minutes.
const tramAndBus = `
period: 10
stations:
  Quay: {lat: 0, lon: 0, id: q}
  Mill: {lat: 0.02, lon: 0}
  Gate: {lat: 0.0215, lon: 0}
  Fort: {lat: 0.04, lon: 0}
lines:
  Tram: {one_way: true, stops: {Quay: , Mill: 6}}
  Bus: {one_way: true, stops: {Gate: , Fort: 8}}
`

func TestRulesOfAJourney(t *testing.T) {
	const firstWait, riding = 4.5, 6 + 8
	for keys, change := range map[string]float64{
		"demand: od.csv": 3 + 5,
		"demand: od.csv\nchanges: {time: 3, buffer: 1}":                                                                   4 + 5,
		"demand: od.csv\nchanges: {stations: {Mill: 6}}":                                                                  6 + 5,
		"demand: {table: od.csv, penalty: 1, speed: 3}":                                                                   2 + 1,
		"demand: {table: od.csv, walks: [{from: Gate, to: Mill, time: 7}]}":                                               7 + 5,
		"demand: {table: od.csv, walk: 0}\nchanges: {list: [{at: Mill, to_station: Gate, from: Tram, to: Bus, time: 4}]}": 4 + 5,
	} {
		p := mustLoad(t, tramAndBus+keys, "od.csv", "origin,destination,passengers\nq,Fort,2\n")
		if got, want := solve(t, p).Objective, 2*(firstWait+riding+change); got != want {
			t.Errorf("%s: the journeys take %g min, want %g", keys, got, want)
		}
	}
}

func TestPassengersWithoutARouteAreNamed(t *testing.T) {
	p := mustLoad(t, tramAndBus+"demand: od.csv", "od.csv", "origin,destination,passengers\nQuay,Fort,2\nFort,Quay,3\n")
	wantAll(t, fmt.Sprint(p.Warnings), "3 of 5 passengers have no route: 3 from Fort to Quay")
}

func TestDemandByRule(t *testing.T) {
	for rule, want := range map[string]string{
		"assumed":                      "[{Quay Mill 0.45} {Quay Fort 0.225} {Gate Fort 0.486}]",
		"{table: assumed, total: 100}": "[{Quay Mill 38.7} {Quay Fort 19.4} {Gate Fort 41.9}]",
	} {
		p := mustLoad(t, tramAndBus+"demand: "+rule)
		var got []string
		for _, trip := range p.Network.Demand.Trips {
			got = append(got, fmt.Sprintf("{%s %s %.3g}", trip.From, trip.To, trip.Passengers))
		}
		if fmt.Sprint(got) != want || !p.Labels.DemandAssumed {
			t.Errorf("%s: got %v, want %s", rule, got, want)
		}
	}
	if got := len(mustLoad(t, tramAndBus+"demand: equal").Network.Demand.Trips); got != 4*3 {
		t.Errorf("an equal demand has %d pairs, want 12", got)
	}
}

func TestMistakesInADemand(t *testing.T) {
	for rows, want := range map[string]string{
		"Quay,Fort,1\nQuay,Frot,1\n": `od.csv:3: unknown station "Frot"; did you mean "Fort"?`,
		"Quay,Fort,-1\n":             "od.csv:2: -1 passengers is not between",
		"Quay,Fort,many\n":           "od.csv:2: passengers",
		"Quay,Fort,0\n":              "the demand has no passengers",
		"Fort,Quay,1\n":              "1 of 1 passengers have no route",
	} {
		_, err := load(t, tramAndBus+"demand: od.csv", "od.csv", "origin,destination,passengers\n"+rows)
		wantAll(t, fmt.Sprint(err), want)
	}
}
