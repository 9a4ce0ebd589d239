package modsimplex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/files/netfile"
	"heur/internal/search/reduce"
	"heur/internal/testnet"
	"heur/matching"
)

// benchmark runs a method on unrelated matching starts in turn, so that the
// forest left by one call is of little use to the next.
func benchmark(b *testing.B, method func(*Simplex, reduce.Times, *rand.Rand)) {
	for _, name := range []string{"pesplib/R1L1.txt", "pesplib/R4L4.txt", "pesplib/BL1.txt", "multiperiod/Stuttgart"} {
		b.Run(name, func(b *testing.B) {
			in, err := netfile.Read(testnet.Shared(b, "data/"+name), 0)
			if err != nil {
				b.Fatal(err)
			}
			g, rng := reduce.New(in.Network).Graph, rand.New(rand.NewPCG(1, 0))
			var starts []reduce.Times
			for range 5 {
				starts = append(starts, matching.Start(b.Context(), g, rng))
			}
			s, gain := New(g), 0.0
			for i := 0; b.Loop(); i++ {
				start := starts[i%len(starts)]
				t := slices.Clone(start)
				method(s, t, rng)
				gain += 100 * (1 - float64(g.Cost(t).Slack)/float64(g.Cost(start).Slack))
			}
			b.ReportMetric(gain/float64(b.N), "%gain")
			b.Logf("%+v", s.Moves)
		})
	}
}

func BenchmarkPolish(b *testing.B) {
	benchmark(b, func(s *Simplex, t reduce.Times, _ *rand.Rand) { s.Polish(b.Context(), t) })
}

func BenchmarkImprove(b *testing.B) {
	benchmark(b, func(s *Simplex, t reduce.Times, rng *rand.Rand) { s.Improve(b.Context(), t, rng) })
}
