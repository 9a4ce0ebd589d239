package anneal

import (
	"heur/internal/cyclic"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// bond is an arc along which a group may grow to another line.
type bond struct {
	line, tail, head int32
	// The arc is tight if (head − tail − from) mod modulus is below width.
	from, width, modulus int32
}

// bond counts an arc as tight from just below its upper bound, round to just above its lower.
func (a *Annealer) bond(arc *reduce.Arc, other int) bond {
	s, margin := a.slotArc(arc), int32(tuning.TightShare*float64(arc.Modulus))
	first := s.span - margin/2
	return bond{int32(other), s.tail, s.head, (s.lower + first) % s.modulus, s.modulus - first + margin + 1, s.modulus}
}

// bondsPerLine is the size of a line's sample of bonds.
const bondsPerLine = 32

// sampleBonds draws each line's bonds from its arcs. One that is a large part of
// all that holds the other line is drawn most, as that line will want to follow.
func (a *Annealer) sampleBonds() {
	var arcs []bond
	var shares []float64
	for index := range a.lines {
		arcs, shares = arcs[:0], shares[:0]
		total := 0.0
		for arc, other := range a.Leaving(a.graph, index) {
			if strength := a.Strength(arc); strength > 0 {
				share := strength / a.Lines[other].Strength
				arcs, shares, total = append(arcs, a.bond(arc, other)), append(shares, share*share), total+share*share
			}
		}
		l, sum := &a.lines[index], 0.0
		for i, share := range shares {
			for sum += share; (float64(len(l.bonds))+0.5)*total < sum*bondsPerLine; {
				l.bonds = append(l.bonds, arcs[i])
			}
		}
	}
}

// Grow returns a connected group of up to size strongly tied lines, valid until the next call or move.
func (a *Annealer) Grow(size int) []int { return a.grow(a.rng.IntN(len(a.lines)), size, false) }

// GrowAround is [Annealer.Grow] from the line of a node.
func (a *Annealer) GrowAround(node, size int) []int {
	if first := a.LineOf[node]; first < len(a.lines) {
		return a.grow(first, size, false)
	}
	return a.Grow(size)
}

// grow may keep to the bonds that are tight now: those stop a line from moving alone.
func (a *Annealer) grow(first, size int, onlyTight bool) []int {
	for _, index := range a.group {
		a.inGroup[index] = false
	}
	a.group, a.inGroup[first] = append(a.group[:0], first), true
	if len(a.lines[first].bonds) == 0 {
		return a.group
	}
	for tries := tuning.GrowthTries * size; tries > 0 && len(a.group) < size; tries-- {
		bits := a.rng.Uint64()
		b := &a.lines[a.group[bits>>32*uint64(len(a.group))>>32]].bonds[bits%bondsPerLine]
		if !a.inGroup[b.line] && (!onlyTight || b.tight(a.state.Times)) {
			a.group, a.inGroup[b.line] = append(a.group, int(b.line)), true
		}
	}
	return a.group
}

func (b *bond) tight(times []int32) bool {
	return cyclic.Mod(int(times[b.head]-times[b.tail]-b.from), int(b.modulus)) < int(b.width)
}
