package journeys

import (
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/simd"
)

const testRows = 50

// randomCost is small, or large enough for sums to saturate.
func randomCost(rng *rand.Rand) uint16 { return uint16(rng.Uint32()) >> (10 * rng.IntN(2)) }

func randomTable(rng *rand.Rand) []uint16 {
	table := make([]uint16, testRows*Lanes)
	for i := range table {
		table[i] = randomCost(rng)
	}
	return table
}

func TestRelaxMatchesPlain(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for count := range 100 {
		table, ops := randomTable(rng), make([]narrowOp, count)
		for i := range ops {
			ops[i] = narrowOp{rng.Int32N(testRows), [2]int32{rng.Int32N(testRows), rng.Int32N(testRows)}, [2]uint16{randomCost(rng), randomCost(rng)}}
		}
		want := slices.Clone(table)
		fallen := relaxRowsPlain(want, ops)
		for _, set := range simd.Available() {
			got := slices.Clone(table)
			if kernelsFor(set).relaxRows(got, ops) != fallen || !slices.Equal(got, want) {
				t.Fatalf("%s differs on %d ops", set, count)
			}
		}
	}
}

func TestSumMatchesPlain(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for trial := range 300 {
		table, starts, ceiling := randomTable(rng), make([]narrowStart, trial%12), max(1, int(randomCost(rng)))
		for i := range starts {
			starts[i] = narrowStart{rng.Int32N(testRows), randomCost(rng), randomCost(rng) / 2 / uint16(len(starts))}
		}
		want := make([]int32, Lanes)
		high := sumStartsPlain(table, starts, ceiling, want)
		for _, set := range simd.Available() {
			got := make([]int32, Lanes)
			if kernelsFor(set).sumStarts(table, starts, ceiling, got) != high || !slices.Equal(got, want) {
				t.Fatalf("%s differs in trial %d", set, trial)
			}
		}
	}
}
