package anneal

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"heur/internal/files/netfile"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
	"heur/internal/testnet"
	"heur/internal/testnet/synth"
)

// BenchmarkSweep times a sweep over linked copies of a network. HEUR_KERNEL chooses the kernels.
func BenchmarkSweep(b *testing.B) {
	for _, c := range []struct {
		name   string
		copies int
	}{{"R1L1", 1}, {"BL1", 1}, {"R4L4", 1}, {"R4L4", 2}, {"R4L4", 5}, {"R4L4", 10}} {
		b.Run(fmt.Sprintf("%sx%d", c.name, c.copies), func(b *testing.B) {
			in, err := netfile.Read(testnet.Shared(b, "data/pesplib/"+c.name+".txt"), 0)
			if err != nil {
				b.Fatal(err)
			}
			n, err := synth.Copies(in.Network, c.copies, 1)
			if err != nil {
				b.Fatal(err)
			}
			a := New(reduce.New(n).Graph, rand.New(rand.NewPCG(1, 0)))
			a.Randomise()
			for b.Loop() {
				a.set(Stage{Temperature: 1, Penalty: tuning.Penalty})
				a.shiftGroups(b.Context(), 0.3)
				a.retimeLines(b.Context(), a.all)
			}
			b.ReportMetric(float64(a.Moves)/b.Elapsed().Seconds(), "moves/s")
		})
	}
}
