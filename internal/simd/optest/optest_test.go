package optest

import (
	"math/rand/v2"
	"testing"

	"heur/internal/simd"
)

const rows = 20

func draw[T any](next func() T) []T {
	values := make([]T, lanes)
	for i := range values {
		values[i] = next()
	}
	return values
}

// matchPlain runs the same random trials on each set and on plain Go, and compares what they return.
func matchPlain[T comparable](t *testing.T, trial func(kernels, *rand.Rand) []T) {
	for _, set := range simd.Available() {
		for seed := range uint64(100) {
			got := trial(kernelsFor(set), rand.New(rand.NewPCG(seed, 0)))
			for i, want := range trial(kernelsFor(simd.Plain), rand.New(rand.NewPCG(seed, 0))) {
				if got[i] != want {
					t.Fatalf("%s, seed %d: row %d, lane %d is %v, not %v", set, seed, i/lanes, i%lanes, got[i], want)
				}
			}
		}
	}
}

func TestShortsMatchPlain(t *testing.T) {
	matchPlain(t, func(k kernels, rng *rand.Rand) []int64 {
		next := func() uint16 { return uint16(rng.Uint32()) >> (14 * rng.IntN(2)) }
		out, wide := make([]uint16, rows*lanes), make([]int32, lanes)
		key := k.shorts(out, draw(next), draw(next), next(), wide)
		var all []int64
		for _, x := range out {
			all = append(all, int64(x))
		}
		for _, x := range wide {
			all = append(all, int64(x))
		}
		return append(all, int64(key))
	})
}

func TestIntegersMatchPlain(t *testing.T) {
	matchPlain(t, func(k kernels, rng *rand.Rand) []int32 {
		next := func() int32 { return int32(rng.Uint32()) >> (30 * rng.IntN(2)) }
		out, sums := make([]int32, rows*lanes), make([]int32, lanes)
		k.integers(out, draw(next), draw(next), next(), sums)
		return append(out, sums...)
	})
}

func TestFloatsMatchPlain(t *testing.T) {
	matchPlain(t, func(k kernels, rng *rand.Rand) []float32 {
		next := func() float32 { return float32(2*rng.IntN(1<<23)-1<<23+1) / float32(int(2)<<rng.IntN(16)) }
		out := make([]float32, rows*lanes)
		sum := k.floats(out, draw(next), draw(next), next())
		return append(out, sum)
	})
}

func TestDoublesMatchPlain(t *testing.T) {
	matchPlain(t, func(k kernels, rng *rand.Rand) []float64 {
		out, singles := make([]float64, rows*lanes), draw(rng.Float32)
		least := k.doubles(out, draw(rng.NormFloat64), draw(rng.NormFloat64), rng.Float64(), singles)
		for _, x := range singles {
			out = append(out, float64(x))
		}
		return append(out, least)
	})
}

func TestScalarsMatchPlain(t *testing.T) {
	matchPlain(t, func(k kernels, rng *rand.Rand) []record {
		records := draw(func() record {
			return record{uint8(rng.Uint32()), int16(rng.Uint32()), [2]int32{-rng.Int32N(14), int32(rng.Uint32())}, 0}
		})
		k.scalars(records, int32(rng.Uint32()))
		return records
	})
}
