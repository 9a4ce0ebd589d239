package basis

import (
	"math/bits"
	"slices"
)

// cycleSpace tests cycles for independence over GF(2). It maps each chord to a
// vector, so that the vectors round a cycle cancel exactly if the cycle is a sum
// of those taken so far.
type cycleSpace struct {
	vectors [][]uint64 // by activity; nil stands for zero
	holders [][]int    // for each word, the chords whose vectors may have a bit in it
	sum     []uint64
}

func newCycleSpace(activities int, chords []int) *cycleSpace {
	words := len(chords)/64 + 1
	s := &cycleSpace{make([][]uint64, activities), make([][]int, words), make([]uint64, words)}
	for i, chord := range chords {
		s.vectors[chord] = make([]uint64, words)
		s.vectors[chord][i/64], s.holders[i/64] = 1<<(i%64), append(s.holders[i/64], chord)
	}
	return s
}

// extend takes the cycle if it is independent, by one step of Gaussian elimination.
func (s *cycleSpace) extend(cycle Cycle) bool {
	clear(s.sum)
	for _, step := range cycle {
		for i, word := range s.vectors[step.Activity] {
			s.sum[i] ^= word
		}
	}
	word := slices.IndexFunc(s.sum, nonzero)
	if word < 0 {
		return false
	}
	pivot := uint64(1) << bits.TrailingZeros64(s.sum[word])
	s.holders[word] = slices.DeleteFunc(s.holders[word], func(chord int) bool {
		if s.vectors[chord] != nil && s.vectors[chord][word]&pivot != 0 {
			s.addSum(chord)
		}
		return s.vectors[chord] == nil || s.vectors[chord][word] == 0
	})
	return true
}

func (s *cycleSpace) addSum(chord int) {
	vector := s.vectors[chord]
	for i, word := range s.sum {
		if word != 0 && vector[i] == 0 {
			s.holders[i] = append(s.holders[i], chord)
		}
		vector[i] ^= word
	}
	if !slices.ContainsFunc(vector, nonzero) {
		s.vectors[chord] = nil
	}
}

func nonzero(word uint64) bool { return word != 0 }
