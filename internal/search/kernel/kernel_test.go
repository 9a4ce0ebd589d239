package kernel_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/search/kernel"
	"heur/internal/simd"
)

const slots = 40

var periods = []int{1, 2, 3, 7, 8, 20, 33, 60, 63, 64, 65, 120, 128, 300, 3600, 86_400}

// randomState has one table, which is periodic, and rows full of rubbish.
func randomState(rng *rand.Rand, period int) *kernel.State {
	lanes := kernel.Lanes(period)
	s := &kernel.State{
		Times: make([]int32, slots), Tables: make([]uint16, 3*period+lanes), Outside: make([]uint16, 4),
		Sums: make([]float32, lanes), Noise: make([]float32, lanes+8), Temperature: float32(rng.IntN(2)) * 1000,
	}
	coarse := uint16(0xFFFF) << (14 * rng.IntN(2)) // for ties
	for i := range s.Tables {
		if s.Tables[i] = uint16(rng.Uint32()) & coarse; i >= period {
			s.Tables[i] = s.Tables[i-period]
		}
	}
	for i := range s.Times {
		s.Times[i] = rng.Int32N(int32(period))
	}
	for i := range s.Noise {
		s.Noise[i] = float32(rng.NormFloat64())
	}
	for i := range s.Outside {
		s.Outside[i] = uint16(rng.IntN(2) * kernel.Forbidden)
	}
	return s
}

// randomFactor is now and then so large that sums saturate.
func randomFactor(rng *rand.Rand) uint16 { return uint16(rng.Uint32()) >> rng.IntN(16) }

func randomTree(rng *rand.Rand, period int32) *kernel.Tree {
	t := &kernel.Tree{Period: period, Quantum: 0.1 + rng.Float32(), Nodes: make([]kernel.Node, 1+rng.IntN(slots/4))}
	for i, parent := len(t.Nodes)-2, len(t.Nodes)-1; i >= 0; i-- {
		parent = max(parent-rng.IntN(2), i+1)
		t.Nodes[parent].Children++
	}
	for i := range t.Nodes {
		n := &t.Nodes[i]
		n.Slot, n.Frame, n.Terms = int32(i), rng.Int32N(period), rng.Int32N(4)
		for range n.Terms {
			t.Terms = append(t.Terms, kernel.Term{Offset: period + rng.Int32N(period), Other: slots/2 + rng.Int32N(slots/2), Factor: randomFactor(rng)})
		}
		n.Taps, n.Stride, n.Costs = 1+rng.Int32N(min(period, 20)), 1, int32(len(t.Costs))
		if rng.IntN(3) == 0 {
			n.Stride = 1 + rng.Int32N(period/n.Taps)
		}
		for range n.Taps {
			t.Costs = append(t.Costs, randomFactor(rng))
		}
		for len(t.Costs)%kernel.TapPadding != 0 {
			t.Costs = append(t.Costs, kernel.Forbidden)
		}
	}
	return t
}

// againstPlain runs the same random trial on a vector set and on the plain one, and compares what it returns.
func againstPlain[E comparable](t *testing.T, trial func(kernel.Set, *rand.Rand, int) []E) {
	plain := kernel.For(simd.Plain)
	for _, set := range []simd.Set{simd.AVX2, simd.AVX512, simd.NEON} {
		t.Run(string(set), func(t *testing.T) {
			if !slices.Contains(simd.Available(), set) {
				t.Skip("this processor does not have it")
			}
			for _, period := range periods {
				for seed := range uint64(min(200, 400_000/period)) {
					got := trial(kernel.For(set), rand.New(rand.NewPCG(seed, 0)), period)
					if want := trial(plain, rand.New(rand.NewPCG(seed, 0)), period); !slices.Equal(got, want) {
						t.Fatalf("period %d, seed %d: the results differ", period, seed)
					}
				}
			}
		})
	}
}

func TestRetimeMatchesPlain(t *testing.T) {
	againstPlain(t, func(set kernel.Set, rng *rand.Rand, period int) []int32 {
		s, tree := randomState(rng, period), randomTree(rng, int32(period))
		size := tree.Layout()
		const guard = 0xABCD
		s.Rows = slices.Repeat([]uint16{guard}, size+kernel.Block)
		set.Retime(s, tree, rng.IntN(8))
		if slices.ContainsFunc(s.Rows[size:], func(lane uint16) bool { return lane != guard }) {
			t.Errorf("%s writes past its rows", set.Name)
		}
		return s.Times
	})
}

func TestPriceAndDrawMatchPlain(t *testing.T) {
	againstPlain(t, func(set kernel.Set, rng *rand.Rand, period int) []float32 {
		s := randomState(rng, period)
		for range 2 {
			rim := &kernel.Rim{Quantum: rng.Float32(), Terms: make([]kernel.RimTerm, rng.IntN(6))}
			for i := range rim.Terms {
				rim.Terms[i] = kernel.RimTerm{
					Offset: int32(period + rng.IntN(period)), Other: rng.Int32N(slots), Own: rng.Int32N(slots),
					Line: rng.Int32N(4), Factor: randomFactor(rng),
				}
			}
			set.Price(s, rim, len(s.Sums))
		}
		priced := slices.Clone(s.Sums)
		lane := set.Draw(s, period, rng.IntN(8))
		return slices.Concat(priced, []float32{float32(lane)}, s.Sums)
	})
}
