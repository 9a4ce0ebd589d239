// Package simd chooses the instruction set for the kernels that tools/kernelgen writes.
package simd

import (
	"os"
	"runtime"
	"slices"

	"golang.org/x/sys/cpu"
)

//go:generate go run -C ../../tools/kernelgen .

// Set is an instruction set, by its name in HEUR_KERNEL.
type Set string

// The sets. Plain is Go, and defines what the others compute.
const (
	AVX512 Set = "avx512"
	AVX2   Set = "avx2"
	NEON   Set = "neon"
	Plain  Set = "plain"
)

// Available returns the sets that this processor can run, fastest first. The last is [Plain].
func Available() []Set {
	x86 := &cpu.X86
	switch {
	case runtime.GOARCH == "arm64":
		return []Set{NEON, Plain}
	case runtime.GOARCH != "amd64" || !x86.HasAVX2 || !x86.HasFMA:
		return []Set{Plain}
	case x86.HasAVX512F && x86.HasAVX512BW && x86.HasAVX512DQ && x86.HasAVX512VL:
		return []Set{AVX512, AVX2, Plain}
	default:
		return []Set{AVX2, Plain}
	}
}

// Chosen returns the set that the environment variable HEUR_KERNEL names, if
// this processor can run it, and otherwise the fastest.
func Chosen() Set {
	sets, named := Available(), Set(os.Getenv("HEUR_KERNEL"))
	if slices.Contains(sets, named) {
		return named
	}
	return sets[0]
}
