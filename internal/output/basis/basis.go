// Package basis finds short integral cycle bases of a network, by the methods
// that Liebchen and Möhring compare in "A Case Study in Periodic Timetabling" (2002).
package basis

import (
	"errors"
	"fmt"
	"math"

	"heur/tension"
)

// Name names a way to find a basis.
type Name string

// The ways to find a basis. All but the last take the fundamental cycles of a spanning forest.
const (
	Count  Name = "count"  // breadth first: each event is the fewest activities from the root
	Span   Name = "span"   // the minimum spanning forest by span
	NT     Name = "nt"     // grown where that closes the most cycles
	UV     Name = "uv"     // grown where that reaches the most events
	Horton Name = "horton" // the basis of least total span
)

// Names lists the ways that [New] knows.
var Names = []Name{Count, Span, NT, UV, Horton}

// Basis is an integral cycle basis: durations belong to a timetable exactly if
// they add up to a multiple of [Cycle.Modulus] round each of its cycles.
type Basis struct {
	// Forest turns such durations into event times.
	Forest *Forest
	cycles []Cycle // if nil, the forest's fundamental cycles, which are too long to keep
}

// New returns the named basis, or the reason why the network has none of that kind.
func New(n *tension.Network, name Name) (*Basis, error) {
	g := newGraph(n)
	var tree []int
	switch name {
	case Count:
		tree = g.grow(func(*growth, int) float64 { return 0 })
	case Span, Horton:
		tree = g.leastSpanTree()
	case NT:
		tree = g.grow(nonTreeEdges)
	case UV:
		tree = g.grow(unexploredVertices)
	default:
		return nil, fmt.Errorf("unknown basis %q", name)
	}
	b := &Basis{Forest: g.root(tree)}
	if name == Horton {
		return b, b.minimise(g)
	}
	if g.hasOwnPeriods() && !b.sharp() {
		return nil, errors.New("a cycle passes through events of a shorter period than the activity that closes it")
	}
	return b, nil
}

// Len returns the number of cycles.
func (b *Basis) Len() int { return len(b.Forest.Chords) }

// Cycle returns the i-th cycle.
func (b *Basis) Cycle(i int) Cycle {
	if b.cycles != nil {
		return b.cycles[i]
	}
	return b.Forest.Cycle(b.Forest.Chords[i])
}

// sharp reports whether each fundamental cycle has the modulus of its chord.
// Only then do the cycles suffice for events with periods of their own.
func (b *Basis) sharp() bool {
	n := b.Forest.network
	for i, chord := range b.Forest.Chords {
		if b.Cycle(i).Modulus(n) != n.Modulus(chord) {
			return false
		}
	}
	return true
}

// Size is what a basis costs a solver.
type Size struct {
	// LogSpace is the decimal logarithm of the search space: the product of the
	// numbers of values of the cycles' integers. It is -Inf if one has no value.
	LogSpace float64
	// Steps is the total length of the cycles.
	Steps int
}

// Size measures the basis, in time proportional to its total length.
func (b *Basis) Size() Size {
	var size Size
	for i := range b.Len() {
		cycle := b.Cycle(i)
		least, most := cycle.Periods(b.Forest.network)
		size.LogSpace += math.Log10(float64(most - least + 1))
		size.Steps += len(cycle)
	}
	return size
}
