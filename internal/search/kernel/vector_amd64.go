package kernel

import "golang.org/x/sys/cpu"

func vectorSets() []Set {
	var sets []Set
	if cpu.X86.HasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW {
		sets = append(sets, Set{"avx512", retimeAVX512, priceAVX512, drawAVX2})
	}
	if cpu.X86.HasAVX2 {
		sets = append(sets, Set{"avx2", retimeAVX2, priceAVX2, drawAVX2})
	}
	return sets
}

//go:noescape
func retimeAVX512(s *State, t *Tree, noise int)

//go:noescape
func retimeAVX2(s *State, t *Tree, noise int)

//go:noescape
func priceAVX512(s *State, r *Rim, lanes int)

//go:noescape
func priceAVX2(s *State, r *Rim, lanes int)

//go:noescape
func drawAVX2(s *State, period, noise int) int
