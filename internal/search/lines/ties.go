package lines

import (
	"cmp"
	"iter"
	"slices"

	"heur/internal/search/reduce"
)

// Tie is all that lies between two lines. The strengths of an average line's add up to about 1.
type Tie struct {
	Line     int32
	Strength float32
}

// Strength returns how much an arc ties its ends: by its weight, and by how much of the period it rules out.
func (s *Structure) Strength(a *reduce.Arc) float64 {
	forbidden := float64(a.Modulus-1-a.Span) / float64(a.Modulus)
	return sixtieth(a)/s.Unit + forbidden*forbidden
}

func sixtieth(a *reduce.Arc) float64 { return float64(a.Weight) * float64(a.Span+1) / 60 }

func (s *Structure) unit(g *reduce.Graph) float64 {
	var between, all float64
	for i := range g.Arcs {
		a := &g.Arcs[i]
		all += sixtieth(a)
		if s.LineOf[a.Tail] != s.LineOf[a.Head] {
			between += sixtieth(a)
		}
	}
	switch {
	case between > 0:
		return 2 * between / float64(len(s.Lines))
	case all > 0:
		return all / float64(len(g.Arcs))
	default:
		return 1
	}
}

// Leaving yields each arc of g between a line and another, with that other line.
func (s *Structure) Leaving(g *reduce.Graph, line int) iter.Seq2[*reduce.Arc, int] {
	return func(yield func(*reduce.Arc, int) bool) {
		for _, v := range s.Lines[line].Nodes {
			for _, i := range s.Incidence[v] {
				other := s.LineOf[g.Arcs[i].Other(v)]
				if other != line && other != len(s.Lines) && !yield(&g.Arcs[i], other) {
					return
				}
			}
		}
	}
}

func (s *Structure) measureTies(g *reduce.Graph) {
	place := make([]int, len(s.Lines)) // of each neighbour in the ties of the line in hand, from 1
	for index := range s.Lines {
		l := &s.Lines[index]
		for arc, other := range s.Leaving(g, index) {
			if place[other] == 0 {
				l.Ties = append(l.Ties, Tie{Line: int32(other)})
				place[other] = len(l.Ties)
			}
			strength := s.Strength(arc)
			l.Ties[place[other]-1].Strength += float32(strength)
			l.Strength += strength
		}
		for _, tie := range l.Ties {
			place[tie.Line] = 0
		}
		slices.SortFunc(l.Ties, func(a, b Tie) int { return cmp.Compare(b.Strength, a.Strength) })
	}
}
