package journeys_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"heur/internal/input"
	"heur/internal/testnet/synth"
	"heur/portfolio"
	"heur/tension"
)

// city returns an invented city with demand between all pairs, and a valid timetable.
func city(b *testing.B, stations int, resolution string) (*tension.Network, tension.Timetable) {
	b.Helper()
	files, err := synth.City(synth.CitySize{Stations: stations, Lines: stations / 10}, 1)
	if err != nil {
		b.Fatal(err)
	}
	files["scenario.yaml"] = fmt.Appendf(files["scenario.yaml"], "resolution: %s\n", resolution)
	dir := b.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	in, err := input.Load(dir, input.Options{})
	if err != nil {
		b.Fatal(err)
	}
	result, err := portfolio.Solve(b.Context(), in.Network, portfolio.Options{Iterations: 2, Workers: 1})
	if err != nil || result.Timetable == nil {
		b.Fatalf("no timetable: %v", err)
	}
	return in.Network, result.Timetable
}

func BenchmarkCity300(b *testing.B) {
	for _, resolution := range []string{"60s", "1s"} {
		n, times := city(b, 300, resolution)
		m := n.JourneyMeasure()
		for _, work := range []struct {
			name string
			do   func()
		}{
			{"prepare", func() { n.JourneyMeasure() }},
			{"time", func() { m.Time(times) }},
			{"flows", func() { m.Flows(times) }},
			{"bound", func() { m.LowerBound(b.Context()) }},
		} {
			b.Run(resolution+"/"+work.name, func(b *testing.B) {
				for b.Loop() {
					work.do()
				}
			})
		}
	}
}
