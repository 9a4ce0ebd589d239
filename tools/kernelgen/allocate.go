package main

import (
	"maps"
	"slices"
)

// R18 is the platform's, R27 the assembler's, and those above are the runtime's.
var (
	generalNumbers = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 20, 21, 22, 23, 24, 25, 26}
	vectorNumbers  = upTo(32)
)

type regSet map[*Reg]bool

// allocate numbers the registers of arm64 code by greedy colouring, in the
// order of their first writes, and reports whether there were enough.
func allocate(code []armInstruction) bool {
	var order []*Reg
	clashes, copies := map[*Reg][]*Reg{}, map[*Reg][]*Reg{}
	for i, live := range liveAfter(code) {
		in := code[i]
		if in.isMove {
			from, to := in.reads[0], in.writes[0]
			copies[from], copies[to] = append(copies[from], to), append(copies[to], from)
			delete(live, from)
		}
		for _, r := range in.writes {
			if !slices.Contains(order, r) {
				order = append(order, r)
			}
			for _, other := range slices.AppendSeq(slices.Clone(in.writes), maps.Keys(live)) {
				if other != r && other.isVector == r.isVector {
					clashes[r], clashes[other] = append(clashes[r], other), append(clashes[other], r)
				}
			}
			r.number = -1
		}
	}
	for _, r := range order {
		r.number = freeNumber(r, clashes[r], copies[r])
		if r.number < 0 {
			return false
		}
	}
	return true
}

// freeNumber returns a number that no clashing register has, if possible that of a copy, or else -1.
func freeNumber(r *Reg, clashes, copies []*Reg) int {
	var candidates []int
	for _, other := range copies {
		candidates = append(candidates, other.number)
	}
	if r.isVector {
		candidates = append(candidates, vectorNumbers...)
	} else {
		candidates = append(candidates, generalNumbers...)
	}
	for _, number := range candidates {
		if number >= 0 && !slices.ContainsFunc(clashes, func(other *Reg) bool { return other.number == number }) {
			return number
		}
	}
	return -1
}

// liveAfter returns, for each instruction, the registers whose values may be read after it.
func liveAfter(code []armInstruction) []regSet {
	before, after := make([]regSet, len(code)+1), make([]regSet, len(code))
	atLabel := map[Label]regSet{}
	for changed := true; changed; {
		changed = false
		for i, in := range slices.Backward(code) {
			after[i] = regSet{}
			maps.Copy(after[i], atLabel[in.target])
			if in.fallsThrough() {
				maps.Copy(after[i], before[i+1])
			}
			live := maps.Clone(after[i])
			for _, r := range in.writes {
				delete(live, r)
			}
			for _, r := range in.reads {
				live[r] = true
			}
			changed = changed || len(live) != len(before[i])
			before[i] = live
			if in.label != "" {
				atLabel[in.label] = live
			}
		}
	}
	return after
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
