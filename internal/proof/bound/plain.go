package bound

import (
	"math"
	"slices"
)

// This file defines the kernels. The vector forms agree with it up to rounding, and to 0.2% in exp2 and log2.

const (
	// padding divides the length of a stored table. A share past the table's end is impossible.
	padding = 8
	// block divides the number of entries that a convolution computes.
	block = 64

	impossible = 1e30
	// unlikely is the least weight. It keeps denormal numbers, which are slow, out of the rows.
	unlikely   = 1e-300
	leastPower = -1000
)

// productAheadPlain sets out[x] and out[grid+x] to the sum of taps[j] × in[x+j], for x below width.
func productAheadPlain(out, in, taps []float64, grid, width int) {
	productFewPlain(out[:grid], in, taps)
	repeat(out[:grid+width], grid)
}

// productBehindPlain is productAheadPlain with in[grid+x-j].
func productBehindPlain(out, in, taps []float64, grid, width int) {
	fill(out[:grid], unlikely)
	for j, tap := range taps {
		addProducts(out[:grid], in[grid-j:], tap)
	}
	repeat(out[:grid+width], grid)
}

// productFewPlain sets each out[x] to the sum of taps[j] × in[x+j].
func productFewPlain(out, in, taps []float64) {
	fill(out, unlikely)
	for j, tap := range taps {
		addProducts(out, in[j:], tap)
	}
}

func addProducts(out, in []float64, tap float64) {
	if tap > unlikely {
		for x, value := range in[:len(out)] {
			out[x] += tap * value
		}
	}
}

// sumAheadPlain is productAheadPlain for the least of taps[j] + in[x+j]. The other two follow suit.
func sumAheadPlain(out, in, taps []float32, grid, width int) {
	sumFewPlain(out[:grid], in, taps)
	repeat(out[:grid+width], grid)
}

func sumBehindPlain(out, in, taps []float32, grid, width int) {
	fill(out[:grid], impossible)
	for j, tap := range taps {
		lowerToSums(out[:grid], in[grid-j:], tap)
	}
	repeat(out[:grid+width], grid)
}

func sumFewPlain(out, in, taps []float32) {
	fill(out, impossible)
	for j, tap := range taps {
		lowerToSums(out, in[j:], tap)
	}
}

func lowerToSums(out, in []float32, tap float32) {
	for x, value := range in[:len(out)] {
		out[x] = min(out[x], tap+value)
	}
}

// meetPlain returns the least a[x] + b[x]. The length of a is a multiple of block.
func meetPlain(a, b []float32) float32 {
	least := float32(impossible)
	for x, value := range a {
		least = min(least, value+b[x])
	}
	return least
}

// weighPlain sets out[j] to 2^(rate × costs[j]).
func weighPlain(out []float64, costs []float32, rate float64) {
	for j, cost := range costs {
		out[j] = math.Exp2(max(rate*float64(cost), leastPower))
	}
}

// terms are those of a trade.
type terms struct {
	// perBit × log2 turns a weight into a cost.
	perBit float64
	// The edge keeps part of the total. It moves on by over × the way there, but by no more than from down to up.
	part, over, down, up float32
	// No residual is raised past most.
	most float32
}

// tradePlain moves cost between a cycle's shares and an edge's residual, given the weight
// that the rest of the cycle has for each difference. It lowers the shares so that the least
// is 0, and returns the least that cycle and edge cost together. The totals are scratch.
func tradePlain(shares, residual, totals []float32, marginal []float64, t *terms) float32 {
	for j, share := range shares {
		totals[j] = share + residual[j] + float32(t.perBit*math.Log2(marginal[j]))
	}
	least := slices.Min(totals[:len(shares)])
	for j, old := range residual[:len(shares)] {
		kept := (totals[j] - least) * t.part
		residual[j] = min(kept+max(t.down, min((kept-old)*t.over, t.up)), max(old, t.most))
		shares[j] += old - residual[j]
	}
	lower(shares)
	return least
}

// lower subtracts the least cost from all, and returns it.
func lower(costs []float32) float32 {
	least := lowest(costs)
	for j := range costs {
		costs[j] -= least
	}
	return least
}

// lowest is quicker than [slices.Min], which has to look out for NaN.
func lowest(costs []float32) float32 {
	least := costs[0]
	for _, cost := range costs {
		if cost < least {
			least = cost
		}
	}
	return least
}

func fill[T number](row []T, value T) {
	for x := range row {
		row[x] = value
	}
}

// repeat fills the row with copies of its first period.
func repeat[T number](row []T, period int) {
	for done := period; done < len(row); done *= 2 {
		copy(row[done:], row[:done])
	}
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
