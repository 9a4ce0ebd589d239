// Package anneal improves a timetable by simulated annealing with two moves:
// retiming a line exactly, and shifting a group of lines rigidly. Each prices
// all times of the period at once and draws one from the Boltzmann distribution.
package anneal

import (
	"math/rand/v2"
	"slices"

	"heur/internal/search/kernel"
	"heur/internal/search/lines"
	"heur/internal/search/reduce"
)

// Annealer holds one timetable and moves it. It serves one goroutine.
type Annealer struct {
	*lines.Structure
	// Moves counts the line moves made.
	Moves int64

	graph   *reduce.Graph
	rng     *rand.Rand
	kernels kernel.Set

	state  kernel.State
	slotOf []int32
	nodeOf []int
	lines  []line
	all    []int // each line's index
	tables tables

	stage Stage
	turn  int // picks the covers
	// group is the last that was grown.
	group   []int
	inGroup []bool
	trial
}

// New returns an annealer for g, which must have a node to move.
func New(g *reduce.Graph, rng *rand.Rand) *Annealer {
	a := &Annealer{
		Structure: lines.Find(g), graph: g, rng: rng, kernels: kernel.Chosen(),
		tables: tables{period: g.Period, barriers: map[string]int{}},
	}
	a.assignSlots()
	a.compile()
	a.sampleBonds()
	a.inGroup = make([]bool, len(a.lines))
	for l := range a.lines {
		a.all = append(a.all, l)
	}
	a.state.Sums = make([]float32, kernel.Lanes(g.Period))
	a.state.Outside = slices.Repeat([]uint16{kernel.Forbidden}, len(a.lines)+1)
	a.set(Stage{Penalty: Strict})
	return a
}

// Load makes t the current timetable.
func (a *Annealer) Load(t reduce.Times) { a.LoadLines(t, a.all) }

// LoadLines takes the times of some lines from t.
func (a *Annealer) LoadLines(t reduce.Times, group []int) {
	for _, index := range group {
		l := &a.lines[index]
		for slot := l.first; slot < l.end; slot++ {
			a.state.Times[slot] = t[a.nodeOf[slot]]
		}
		a.reflect(l)
	}
}

// Randomise makes a random timetable the current one.
func (a *Annealer) Randomise() {
	for i := range a.lines {
		l := &a.lines[i]
		for slot := l.first; slot < l.end; slot++ {
			a.state.Times[slot] = a.rng.Int32N(l.period)
		}
		a.reflect(l)
	}
}

// Times returns a copy of the current timetable. Each line must have been
// retimed since it was loaded, as it has after [Annealer.Cool].
func (a *Annealer) Times() reduce.Times {
	t := make(reduce.Times, a.graph.Nodes())
	for index := range a.lines {
		a.store(t, index)
	}
	return t
}

// store writes a line's times to t.
func (a *Annealer) store(t reduce.Times, index int) {
	l := &a.lines[index]
	for slot := l.first; slot < l.end; slot++ {
		t[a.nodeOf[slot]] = a.state.Times[slot]
	}
	hidden := a.Lines[index].Covers[0][0].Hidden
	for k := range hidden {
		hidden[k].Place(t, int(l.period))
	}
}

// reflect updates the negatives of the line's times.
func (a *Annealer) reflect(l *line) {
	if !a.graph.Mirrored {
		return
	}
	for slot := l.first; slot < l.end; slot++ {
		a.state.Times[a.negated(slot)] = (l.period - a.state.Times[slot]) % l.period
	}
}
