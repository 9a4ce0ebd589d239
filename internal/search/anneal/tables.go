package anneal

import (
	"encoding/binary"
	"math"
	"math/bits"

	"heur/internal/cyclic"
	"heur/internal/search/kernel"
)

// tables holds the periodic shapes that terms cut their rows from: sawteeth,
// for weighted slack, and barriers, for broken bounds.
type tables struct {
	values []uint16
	period int
	saws   []saw
	// barriers has the start of each barrier's table.
	barriers map[string]int
}

// saw is a table whose entry i is for the slack (slope × i + phase) mod modulus.
type saw struct {
	modulus, slope, phase int
	start, blurWidth      int
}

// barrierBudget is the number of entries after which barriers are pieced
// together from a few standard ones, and no longer get a table each.
const barrierBudget = 4 << 20

// length leaves room for a row to start at an offset of up to two periods, plus a time.
func (t *tables) length() int { return 3*t.period + kernel.Lanes(t.period) }

func (t *tables) allocate() (start int) {
	start = len(t.values)
	t.values = append(t.values, make([]uint16, t.length())...)
	return start
}

// repeat fills a table from its first modulus entries.
func (t *tables) repeat(start, modulus int) {
	table := t.values[start:][:t.length()]
	for filled := modulus; filled < len(table); {
		filled += copy(table[filled:], table[:filled])
	}
}

// offset returns the term's offset at which lane 0 reads the given entry, when the other time is 0.
func (t *tables) offset(start, entry, modulus int) int32 {
	return int32(start + t.period + cyclic.Mod(entry, modulus))
}

// sawFor returns the start of a sawtooth's table. A full-scale entry is a slack of modulus.
func (t *tables) sawFor(modulus, slope, phase int) int {
	for _, s := range t.saws {
		if s.modulus == modulus && s.slope == slope && s.phase == phase {
			return s.start
		}
	}
	s := saw{modulus: modulus, slope: slope, phase: phase, start: t.allocate()}
	t.fill(s)
	t.saws = append(t.saws, s)
	return s.start
}

// fill writes the sawtooth, whose last slacks ramp down to zero: a connection
// that is just missed costs little.
func (t *tables) fill(s saw) {
	peak := s.modulus - 1 - s.blurWidth
	scale := (1 << 16) / float64(s.modulus)
	for i := range s.modulus {
		slack := cyclic.Mod(s.slope*i+s.phase, s.modulus)
		height := float64(slack)
		if slack > peak {
			height = float64(peak*(s.modulus-slack)) / float64(s.blurWidth+1)
		}
		t.values[s.start+i] = uint16(height * scale)
	}
	t.repeat(s.start, s.modulus)
}

// setBlur sets the share of each sawtooth that ramps down, at most a half.
func (t *tables) setBlur(share float64) {
	for i := range t.saws {
		s := &t.saws[i]
		if width := int(math.Round(share * float64(s.modulus-1))); width != s.blurWidth {
			s.blurWidth = width
			t.fill(*s)
		}
	}
}

// gap is a cyclic interval of entries that a barrier forbids.
type gap struct{ first, length int }

// barrierFor returns the start of the table that is full scale where
// (slope × i + phase) mod modulus lies in a gap.
func (t *tables) barrierFor(modulus, slope, phase int, gaps ...gap) int {
	key := make([]byte, 0, 64)
	for _, g := range gaps {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(g.first)), int64(g.length))
	}
	for _, number := range [...]int{modulus, slope, phase} {
		key = binary.AppendVarint(key, int64(number))
	}
	if start, ok := t.barriers[string(key)]; ok {
		return start
	}
	start := t.allocate()
	for i := range modulus {
		for _, g := range gaps {
			if cyclic.Mod(slope*i+phase-g.first, modulus) < g.length {
				t.values[start+i] = kernel.Forbidden
			}
		}
	}
	t.repeat(start, modulus)
	t.barriers[string(key)] = start
	return start
}

// pieces groups gaps into barriers. Within the budget they share one. After
// that each is covered by two whose length is a power of two.
func (t *tables) pieces(gaps []gap) [][]gap {
	if len(t.values) < barrierBudget {
		return [][]gap{gaps}
	}
	var pieces [][]gap
	for _, g := range gaps {
		length := 1 << (bits.Len(uint(g.length)) - 1)
		pieces = append(pieces, []gap{{g.first, length}}, []gap{{g.first + g.length - length, length}})
	}
	return pieces
}
