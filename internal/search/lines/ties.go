package lines

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"

	"heur/internal/search/reduce"
)

// Tie is all that lies between two lines. The strengths of an average line's add up to about 1.
type Tie struct {
	Line     int32
	Strength float32
}

// ties lists a line's neighbours as an alias table (Walker): one random number
// picks a neighbour with a chance that grows with the square of the tie's strength.
type ties []alias

type alias struct {
	line, otherwise int32
	threshold       uint32
}

// measureTies sets the unit and the ties. An arc ties two lines by its weight,
// and by how much of the period it rules out.
func (s *Structure) measureTies(g *reduce.Graph) {
	var between, all float64
	for _, a := range g.Arcs {
		all += sixtieth(a)
		if s.LineOf[a.Tail] != s.LineOf[a.Head] {
			between += sixtieth(a)
		}
	}
	switch {
	case between > 0:
		s.Unit = 2 * between / float64(len(s.Lines))
	case all > 0:
		s.Unit = all / float64(len(g.Arcs))
	default:
		s.Unit = 1
	}

	strengths := make([]map[int]float64, len(s.Lines))
	for l := range strengths {
		strengths[l] = map[int]float64{}
	}
	for _, a := range g.Arcs {
		if from, to := s.LineOf[a.Tail], s.LineOf[a.Head]; from != to && max(from, to) < len(s.Lines) {
			forbidden := float64(a.Modulus-1-a.Span) / float64(a.Modulus)
			strength := sixtieth(a)/s.Unit + forbidden*forbidden
			strengths[from][to] += strength
			strengths[to][from] += strength
		}
	}
	for from, strength := range strengths {
		neighbours := slices.Sorted(maps.Keys(strength))
		for _, to := range neighbours {
			s.Lines[from].Ties = append(s.Lines[from].Ties, Tie{int32(to), float32(strength[to])})
		}
		slices.SortStableFunc(s.Lines[from].Ties, func(a, b Tie) int { return cmp.Compare(b.Strength, a.Strength) })
		s.ties = append(s.ties, newTies(neighbours, strength))
	}
}

func sixtieth(a reduce.Arc) float64 { return float64(a.Weight) * float64(a.Span+1) / 60 }

func newTies(lines []int, strength map[int]float64) ties {
	table, share := make(ties, len(lines)), make([]float64, len(lines))
	var total float64
	for i, l := range lines {
		share[i] = strength[l] * strength[l]
		total += share[i]
	}
	var under, over []int
	for i, l := range lines {
		table[i] = alias{line: int32(l), otherwise: int32(l)}
		if share[i] *= float64(len(lines)) / total; share[i] < 1 {
			under = append(under, i)
		} else {
			over = append(over, i)
		}
	}
	for ; len(under) > 0 && len(over) > 0; under = under[1:] {
		poor, rich := under[0], over[0]
		table[poor].otherwise, table[poor].threshold = table[rich].line, uint32(max(share[poor], 0)*(1<<32))
		if share[rich] -= 1 - share[poor]; share[rich] < 1 {
			under, over = append(under, rich), over[1:]
		}
	}
	return table
}

// Grower grows groups of strongly tied lines.
type Grower struct {
	ties   []ties
	member []bool
	group  []int
}

// NewGrower returns a grower for one goroutine's use.
func (s *Structure) NewGrower() *Grower {
	return &Grower{ties: s.ties, member: make([]bool, len(s.Lines))}
}

// Grow returns a connected group of up to size lines, from the first one. The
// slice is valid until the next call.
func (g *Grower) Grow(first, size int, rng *rand.Rand) []int {
	for _, l := range g.group {
		g.member[l] = false
	}
	g.group, g.member[first] = append(g.group[:0], first), true
	for tries := 4 * size; tries > 0 && len(g.group) < size && len(g.ties[first]) > 0; tries-- {
		bits := rng.Uint64()
		near := g.ties[g.group[bits&0xFFFF*uint64(len(g.group))>>16]]
		entry := near[bits>>16&0xFFFF*uint64(len(near))>>16]
		line := entry.otherwise
		if uint32(bits>>32) < entry.threshold {
			line = entry.line
		}
		if !g.member[line] {
			g.group, g.member[line] = append(g.group, int(line)), true
		}
	}
	return g.group
}
