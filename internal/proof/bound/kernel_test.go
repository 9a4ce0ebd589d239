package bound

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"heur/internal/simd"
)

func near[T number](t *testing.T, what string, got, want []T, relative, absolute float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= relative*math.Abs(float64(want[i]))+absolute) {
			t.Fatalf("%s: entry %d is %v, want %v", what, i, got[i], want[i])
		}
	}
}

func drawn[T number](r *rand.Rand, count int) []T {
	values := make([]T, count)
	for i := range values {
		values[i] = T(50 * r.Float64())
	}
	return values
}

func compareChains[T number](t *testing.T, r *rand.Rand, fast, plain chain[T]) {
	t.Helper()
	rows := [2][]T{plain.newRow(), plain.newRow()}
	for _, row := range rows {
		plain.place(row, drawn[T](r, plain.grid), 0, false)
	}
	for count := 1; count <= plain.grid; count += 1 + count/8 {
		for _, back := range []bool{false, true} {
			table := drawn[T](r, count)
			fast.extend(fast.row(0), rows[0], table, back)
			plain.extend(plain.row(0), rows[0], table, back)
			near(t, "extend", fast.row(0), plain.row(0), 1e-12, 0)
			padded := roundUp(count, padding)
			near(t, "between", fast.between(rows[0], rows[1], padded, back), plain.between(rows[0], rows[1], padded, back), 1e-12, 0)
		}
	}
}

func TestKernelsMatchPlain(t *testing.T) {
	plain := kernelsFor(simd.Plain)
	for _, set := range simd.Available() {
		t.Run(string(set), func(t *testing.T) {
			fast, r := kernelsFor(set), rand.New(rand.NewPCG(1, 2))
			for _, grid := range []int{1, 7, 60, 64, 131} {
				compareChains(t, r, newCostChain(fast, grid), newCostChain(plain, grid))
				compareChains(t, r, newWeightChain(fast, grid), newWeightChain(plain, grid))
			}
			a, b := drawn[float32](r, block), drawn[float32](r, block)
			near(t, "meet", []float32{fast.meet(a, b)}, []float32{plain.meet(a, b)}, 0, 0)

			a[block-1] = impossible
			got, want := make([]float64, block), make([]float64, block)
			fast.weigh(got, a, -9)
			plain.weigh(want, a, -9)
			near(t, "weigh", got, want, 0.002, 0)

			terms := &terms{perBit: -0.3, part: 0.9, over: 0.8, down: -0.5, up: 0.5, most: 30}
			shares, residual, totals := slices.Clone(a), slices.Clone(b), make([]float32, block)
			near(t, "value", []float32{fast.trade(shares, residual, totals, want, terms)}, []float32{plain.trade(a, b, totals, want, terms)}, 0, 0.002)
			near(t, "shares", shares, a, 0, 0.004)
			near(t, "residual", residual, b, 0, 0.004)
		})
	}
}
