package reduce

import (
	"math"
	"slices"

	"heur/tension"
)

// wholeWeights returns whole numbers that rank timetables as the weights do, as
// finely as [Graph.Cost] allows, and whether they are [Graph.Rounded]. Whole
// weights that fit stay as they are.
func wholeWeights(n *tension.Network, weights []float64) (whole []int64, rounded bool) {
	whole, rounded = scaled(n, weights)
	if rounded {
		weights = clearDenominators(weights)
		whole, rounded = scaled(n, weights)
	}
	if rounded {
		return scaled(n, closeGaps(weights, n.Period))
	}
	return whole, false
}

func scaled(n *tension.Network, weights []float64) (whole []int64, rounded bool) {
	total, integral := 0.0, true
	for _, w := range weights {
		total += math.Abs(w)
		integral = integral && w == math.Trunc(w)
	}
	_, exponent := math.Frexp(total * float64(n.Period))
	room := min(59-exponent, 1000)
	if integral {
		room = min(room, 0)
	}
	scale := math.Ldexp(1, room)

	whole = make([]int64, len(weights))
	least, excess := math.Inf(1), 0.0
	for i, w := range weights {
		exact := math.Abs(w) * scale
		whole[i] = int64(math.Copysign(math.Ceil(exact), w))
		if span := min(n.Activities[i].Upper-n.Activities[i].Lower, n.Period-1); span > 0 && w != 0 {
			least, excess = min(least, exact), excess+(math.Ceil(exact)-exact)*float64(span)
		}
	}
	return whole, excess > 1e-4*least
}

// clearDenominators makes whole numbers of weights that are fractions, such as the
// thirds of passengers on three trains, to within the precision of a float64. It returns others as they are.
func clearDenominators(weights []float64) []float64 {
	const most = 1e9
	common := 1.0
	for _, w := range weights {
		common *= denominator(math.Abs(w)*common, most/common)
		if common > most {
			return weights
		}
	}
	cleared := make([]float64, len(weights))
	for i, w := range weights {
		cleared[i] = math.Round(w * common)
	}
	return cleared
}

// denominator returns the least number that makes x whole, by continued fractions, or else one above most.
func denominator(x, most float64) float64 {
	previous, q := 0.0, 1.0
	for rest := x; q <= most && math.Abs(q*x-math.Round(q*x)) > 1e-15*q*x; {
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, math.Floor(rest)*q+previous
	}
	return q
}

// closeGaps lowers weights that are larger than they need be. If the greatest
// common divisor of the heavier ones outweighs all that the lighter ones can add
// up to, they decide first, and do so still with any other divisor that does.
func closeGaps(weights []float64, period int) []float64 {
	sizes := make([]float64, len(weights))
	for i, w := range weights {
		sizes[i] = math.Abs(w)
	}
	slices.Sort(sizes)
	divisors := make([]float64, len(sizes)+1) // of sizes[k:]
	for k, size := range slices.Backward(sizes) {
		divisors[k] = gcd(size, divisors[k+1])
	}

	lowered := map[float64]float64{}
	var lighter, lighterLowered float64
	divisor, replacement := 1.0, 1.0
	for k, size := range sizes {
		if divisors[k] > lighter*float64(period) && lighter > 0 {
			_, exponent := math.Frexp(lighterLowered * float64(period))
			divisor, replacement = divisors[k], math.Ldexp(1, exponent)
		}
		lowered[size] = size / divisor * replacement
		lighter, lighterLowered = lighter+size, lighterLowered+lowered[size]
	}
	closed := make([]float64, len(weights))
	for i, w := range weights {
		closed[i] = math.Copysign(lowered[math.Abs(w)], w)
	}
	return closed
}

// gcd is exact, as [math.Mod] is.
func gcd(a, b float64) float64 {
	for b != 0 {
		a, b = b, math.Mod(a, b)
	}
	return a
}
