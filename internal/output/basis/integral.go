package basis

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	maxFill  = 64      // the most entries that one step of elimination may change
	maxEntry = 1 << 10 // in a row that is added to others
	maxCore  = 1000    // the most rows of what is then left to invert
)

// integral reports whether every cycle of the network is an integer combination
// of the given ones. That holds exactly if their matrix, cut down to the chords
// of a spanning forest, has determinant ±1, and so an integer inverse.
//
// The inverse is found in floating point, then rounded and multiplied back. That
// product is exact, so a rounding error cannot pass a basis that is not integral.
func integral(cycles []Cycle, chords []int) bool {
	if len(cycles) != len(chords) {
		return false
	}
	m := newCycleMatrix(cycles, chords)
	m.shrink()
	size, _ := m.Dims()
	if size == 0 || size > maxCore {
		return size == 0
	}
	core := mat.DenseCopyOf(m)
	var inverse, product mat.Dense
	if inverse.Inverse(core) != nil {
		return false
	}
	inverse.Apply(func(_, _ int, x float64) float64 { return math.Round(x) }, &inverse)
	product.Mul(core, &inverse)
	for i := range size {
		product.Set(i, i, product.At(i, i)-1)
	}
	return mat.Norm(core, 1)*mat.Norm(&inverse, 1) < 1<<52 && mat.Norm(&product, 1) == 0
}

// cycleMatrix is a sparse [mat.Matrix] with a row for each cycle and a column for each chord.
type cycleMatrix struct {
	rows    []map[int]int // from chord to entry
	columns []int         // the chords
}

func newCycleMatrix(cycles []Cycle, chords []int) *cycleMatrix {
	isChord := make(map[int]bool)
	for _, chord := range chords {
		isChord[chord] = true
	}
	m := &cycleMatrix{columns: chords}
	for _, cycle := range cycles {
		row := make(map[int]int)
		for _, step := range cycle {
			if isChord[step.Activity] {
				row[step.Activity] = Sign(step)
			}
		}
		m.rows = append(m.rows, row)
	}
	return m
}

func (m *cycleMatrix) Dims() (rows, columns int) { return len(m.rows), len(m.columns) }
func (m *cycleMatrix) At(i, j int) float64       { return float64(m.rows[i][m.columns[j]]) }
func (m *cycleMatrix) T() mat.Matrix             { return mat.Transpose{Matrix: m} }

// shrink eliminates entries of ±1 with their rows and columns, while that causes
// little fill. It works in whole numbers, and changes at most the determinant's sign.
func (m *cycleMatrix) shrink() {
	users := make(map[int]map[int]bool) // the rows that each column has an entry in
	for _, chord := range m.columns {
		users[chord] = make(map[int]bool)
	}
	for i, row := range m.rows {
		for chord := range row {
			users[chord][i] = true
		}
	}
	for fill := 0; fill <= maxFill; {
		before := len(users)
		for i, row := range m.rows {
			if chord, ok := pivot(row, users, fill); ok {
				m.eliminate(i, chord, users)
			}
		}
		if len(users) == before {
			fill = max(1, 2*fill)
		}
	}
	m.rows = slices.DeleteFunc(m.rows, func(row map[int]int) bool { return row == nil })
	m.columns = slices.Sorted(maps.Keys(users))
}

// pivot returns the row's first column with an entry of ±1 that causes at most the given fill.
func pivot(row map[int]int, users map[int]map[int]bool, fill int) (chord int, ok bool) {
	for c, entry := range row {
		if max(entry, -entry) > maxEntry {
			return 0, false
		}
		if entry*entry == 1 && (len(row)-1)*(len(users[c])-1) <= fill && (!ok || c < chord) {
			chord, ok = c, true
		}
	}
	return chord, ok
}

func (m *cycleMatrix) eliminate(i, chord int, users map[int]map[int]bool) {
	row := m.rows[i]
	for c := range row {
		delete(users[c], i)
	}
	for other := range users[chord] {
		factor := m.rows[other][chord] * row[chord]
		for c, entry := range row {
			users[c][other] = true
			if m.rows[other][c] -= factor * entry; m.rows[other][c] == 0 {
				delete(m.rows[other], c)
				delete(users[c], other)
			}
		}
	}
	m.rows[i] = nil
	delete(users, chord)
}
