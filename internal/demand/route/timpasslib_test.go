package route_test

import (
	"path/filepath"
	"testing"

	"heur/internal/demand/route"
	"heur/internal/files/netfile"
	"heur/internal/testnet"
	"heur/tension"
)

// travelTimes are those of the timetables that come with TimPassLib's instances.
var travelTimes = map[string]float64{
	"toy_2":               19_127,
	"grid":                50_182,
	"Erding_NDP_S020":     12_342_552,
	"Schweiz_Fernverkehr": 65_015_877,
	"metroFixed":          24_020_196,
}

func load(tb testing.TB, name string) (*route.Router, tension.Tensions) {
	tb.Helper()
	dir := testnet.Shared(tb, "data/timpasslib/"+name)
	instance, err := netfile.Read(dir, 0)
	if err != nil {
		tb.Fatal(err)
	}
	solution, err := netfile.ReadSolution(filepath.Join(dir, "Timetable.csv"), instance.Network)
	if err != nil {
		tb.Fatal(err)
	}
	router, err := instance.Network.Router()
	if err != nil {
		tb.Fatal(err)
	}
	return router, instance.Network.Tensions(solution.Timetable)
}

func TestTravelTimesOfTimPassLib(t *testing.T) {
	for name, want := range travelTimes {
		router, x := load(t, name)
		if got, _ := router.Route(x); got != want {
			t.Errorf("%s: travel time %v, want %v", name, got, want)
		}
	}
}

func BenchmarkRoute(b *testing.B) {
	for name := range travelTimes {
		b.Run(name, func(b *testing.B) {
			router, x := load(b, name)
			for b.Loop() {
				router.Route(x)
			}
		})
	}
}
