package modsimplex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/files/netfile"
	"heur/internal/search/reduce"
	"heur/internal/testnet"
)

// benchmark times a method on the outcomes of short anneals in turn, so that the
// basis left by one call is of little use to the next.
func benchmark(b *testing.B, method func(*simplex, *walk, reduce.Times)) {
	for _, name := range []string{"pesplib/R1L1.txt", "pesplib/R4L4.txt", "pesplib/BL1.txt", "multiperiod/Stuttgart"} {
		b.Run(name, func(b *testing.B) {
			in, err := netfile.Read(testnet.Shared(b, "data/"+name), 0)
			if err != nil {
				b.Fatal(err)
			}
			g := reduce.New(in.Network).Graph
			s, w := newSimplex(g), newWalk(g, rand.New(rand.NewPCG(1, 0)))
			var starts []reduce.Times
			for range 5 {
				t := w.start()
				w.cool(b.Context(), t, 1, after(20))
				starts = append(starts, t)
			}
			gain := 0.0
			for i := 0; b.Loop(); i++ {
				start := starts[i%len(starts)]
				t := slices.Clone(start)
				method(s, w, t)
				gain += 100 * (1 - float64(g.Cost(t).Slack)/float64(g.Cost(start).Slack))
			}
			b.ReportMetric(gain/float64(b.N), "%gain")
		})
	}
}

func BenchmarkPolish(b *testing.B) {
	benchmark(b, func(s *simplex, w *walk, t reduce.Times) { s.polish(b.Context(), t, w.rng) })
}

func BenchmarkImprove(b *testing.B) {
	benchmark(b, func(s *simplex, w *walk, t reduce.Times) { s.improve(b.Context(), t, w.rng) })
}

func BenchmarkHundredSweeps(b *testing.B) {
	benchmark(b, func(_ *simplex, w *walk, t reduce.Times) { w.cool(b.Context(), t, 1, after(100)) })
}
