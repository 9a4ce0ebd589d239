package pool

import (
	"math/rand/v2"
	"slices"

	"heur/internal/search/reduce"
)

// Signature has the slacks of a sample of arcs, in 256ths of their period.
// Timetables that differ only by a shift have the same.
type Signature []uint8

// Sample is the arcs that signatures are taken from.
type Sample []reduce.Arc

const (
	sampleSize = 512
	// unrelated is the mean distance on a circle of 256.
	unrelated = 64
)

// NewSample picks arcs in proportion to how much their cost can differ, from
// the wide arcs if there are any: those tell how the lines lie to each other.
func NewSample(g *reduce.Graph) Sample {
	arcs := slices.DeleteFunc(slices.Clone(g.Arcs), func(a reduce.Arc) bool { return 2*a.Span < a.Modulus || a.Weight == 0 })
	if len(arcs) == 0 {
		arcs = g.Arcs
	}
	share := func(a reduce.Arc) float64 { return float64(max(a.Weight, 1)) * float64(a.Span+1) }
	var total, sum float64
	for _, a := range arcs {
		total += share(a)
	}
	var sample Sample
	for _, a := range arcs {
		for sum += share(a); (float64(len(sample))+0.5)*total < sum*sampleSize; {
			sample = append(sample, a)
		}
	}
	return sample
}

// Sign returns the signature of t.
func (s Sample) Sign(t reduce.Times) Signature {
	signature := make(Signature, len(s))
	for i := range s {
		signature[i] = uint8(uint32(s[i].Slack(t)<<8) / uint32(s[i].Modulus))
	}
	return signature
}

// Distance is 0 between equal signatures and about 1 between unrelated ones.
// It may stop counting once it is above limit.
func (s Signature) Distance(other Signature, limit float64) float64 {
	scale := float64(unrelated * max(len(s), 1))
	sum, enough := 0, int(limit*scale)
	for i, slack := range s {
		if sum += apart(slack, other[i]); sum > enough {
			break
		}
	}
	return float64(sum) / scale
}

func apart(a, b uint8) int {
	d := int(int8(a - b))
	return max(d, -d)
}

// Disagreement returns a random node, most likely one at which the two timetables differ much.
func (s Sample) Disagreement(a, b Signature, rng *rand.Rand) int {
	i := 0
	for range 100 {
		i = rng.IntN(len(s))
		if rng.IntN(unrelated) < apart(a[i], b[i]) {
			break
		}
	}
	return [2]int{s[i].Tail, s[i].Head}[rng.IntN(2)]
}
