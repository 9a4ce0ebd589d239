// Package optest tests the kernel generator: its kernels apply each operation once.
package optest

import (
	"math"
	"slices"
)

const lanes = 32

type lane interface{ uint16 | int32 | float32 }

// put fills out with the rows that all types have, and then with more, which has each lane's values.
func put[T lane](out, a, b []T, c T, more func(i int, x, y T) []T) {
	for i, x := range a {
		y, ifLess := b[i], T(0)
		if x < y {
			ifLess = y
		}
		common := []T{
			min(x, y), max(x, y), x + y, x - y, x * y, min(x, y), max(x, y), ifLess,
			slices.Min(a), slices.Max(a), total(a), a[0], b[3], c,
		}
		for row, value := range append(common, more(i, x, y)...) {
			out[row*lanes+i] = value
		}
	}
}

func total[T lane](values []T) T {
	values = slices.Clone(values)
	for half := lanes / 2; half > 0; half /= 2 {
		for i := range half {
			values[i] += values[half+i]
		}
	}
	return values[0]
}

func shortsPlain(out, a, b []uint16, c uint16, wide []int32) int {
	put(out, a, b, c, func(i int, x, y uint16) []uint16 {
		wide[i] = int32(x) - int32(y)
		return []uint16{x + min(y, math.MaxUint16-x), x - min(x, y), uint16(uint32(x) * uint32(y) >> 16), uint16(i)}
	})
	least := slices.Min(b[:8])
	return int(least)<<16 + slices.Index(b, least)
}

func integersPlain(out, a, b []int32, c int32, sums []int32) {
	sum := c
	put(out, a, b, c, func(i int, x, y int32) []int32 {
		sum += y
		sums[i] = sum
		return []int32{x & y, x | y, x ^ y, x << 5, x >> 23, int32(uint32(x) >> 7)}
	})
}

// floatsPlain needs numbers with so few digits that x + x × y is exact in float64.
func floatsPlain(out, a, b []float32, c float32) float32 {
	halves := make([]float32, lanes)
	put(out, a, b, c, func(i int, x, y float32) []float32 {
		halves[i] = x + y/2
		fused := float32(float64(x) + float64(x)*float64(y))
		return []float32{x / y, fused, float32(math.RoundToEven(float64(x))), float32(int32(math.Float32bits(x)))}
	})
	return total(halves)
}

func doublesPlain(out, a, b []float64, c float64, singles []float32) float64 {
	a = a[:lanes/2]
	for i, x := range a {
		y, ifLess := b[i], -0.1
		if x < y {
			ifLess = b[3]
		}
		mixed := math.Float64bits(x)>>40 + math.Float64bits(y)<<3 - 1<<40
		for row, value := range []float64{
			x + y, x - y, x * y, x / y, min(x, y), max(x, y), math.FMA(x, y, x),
			ifLess, slices.Min(a), slices.Max(a), c, math.Float64frombits(mixed >> 2), float64(float32(x)),
		} {
			out[row*len(a)+i] = value
		}
	}
	for _, n := range []int{4, 8} {
		for i, y := range b[:n] {
			singles[n+i] = float32(float64(singles[n+i]) + float64(float32(y)))
		}
	}
	return slices.Min(a)
}

type record struct {
	Byte  uint8
	Small int16
	Pair  [2]int32
	Long  int
}

func scalarsPlain(records []record, c int32) {
	for i := range records {
		r := &records[i]
		x := (int(r.Pair[1])*int(r.Small)-int(r.Byte))>>2 | 9
		if r.Pair[0] > -7 {
			x *= 3
		}
		x += int(c)
		r.Long, r.Small, r.Byte = x, int16(x), uint8(x)
	}
}
