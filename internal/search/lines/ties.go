package lines

import (
	"cmp"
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

func (s *Structure) measureTies(g *reduce.Graph) {
	place := make([]int, len(s.Lines)) // of each neighbour in the ties of the line in hand, from 1
	for index := range s.Lines {
		l := &s.Lines[index]
		for _, v := range l.Nodes {
			for _, i := range s.Incidence[v] {
				other := s.LineOf[g.Arcs[i].Other(v)]
				if other == index || other == len(s.Lines) {
					continue
				}
				if place[other] == 0 {
					l.Ties = append(l.Ties, Tie{Line: int32(other)})
					place[other] = len(l.Ties)
				}
				strength := s.Strength(&g.Arcs[i])
				l.Ties[place[other]-1].Strength += float32(strength)
				l.Strength += strength
			}
		}
		for _, tie := range l.Ties {
			place[tie.Line] = 0
		}
		slices.SortFunc(l.Ties, func(a, b Tie) int { return cmp.Compare(b.Strength, a.Strength) })
	}
}
