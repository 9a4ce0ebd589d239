package journeys

import (
	"unsafe"

	"heur/internal/simd"
)

// cost is a time in a table. Narrow ones saturate.
type cost interface{ uint16 | float64 }

type row[C cost] [Lanes]C

// op lowers a row to each of two others plus a cost.
type op[C cost] struct {
	row  int32
	next [2]int32
	cost [2]C
}

// start is a departure as seen from an origin: it reaches a row at a cost, and leaves a gap after the one before.
type start[C cost] struct {
	row       int32
	cost, gap C
}

// loops are the hot ones, for one width of cost.
type loops[C cost] interface {
	// relax carries out the ops, and reports whether a row has changed.
	relax(table []row[C], ops []op[C]) bool
	// sum takes the starts of a period, the latest first. It adds up gap × the least cost from
	// each start on, which is at most the ceiling. It returns the lanes in which
	// that cost + gap reaches the ceiling.
	sum(table []row[C], starts []start[C], ceiling C, sums *Figures) lanes
}

// narrowLoops call the kernels that tools/kernelgen writes.
type narrowLoops struct {
	kernels
	sums [Lanes]int32
}

func newNarrowLoops() *narrowLoops { return &narrowLoops{kernels: kernelsFor(simd.Chosen())} }

// The assembler cannot see generic types, so it gets these twins.
type (
	narrowOp struct {
		row  int32
		next [2]int32
		cost [2]uint16
	}
	narrowStart struct {
		row       int32
		cost, gap uint16
	}
)

// These compile only while the twins are alike.
var _, _ = narrowOp(op[uint16]{}), narrowStart(start[uint16]{})

func sliceAs[To, From any](s []From, each int) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*each) //nolint:gosec // the layouts are the same
}

func (n *narrowLoops) relax(table []row[uint16], ops []op[uint16]) bool {
	return n.relaxRows(sliceAs[uint16](table, Lanes), sliceAs[narrowOp](ops, 1)) != 0
}

func (n *narrowLoops) sum(table []row[uint16], starts []start[uint16], ceiling uint16, sums *Figures) lanes {
	high := n.sumStarts(sliceAs[uint16](table, Lanes), sliceAs[narrowStart](starts, 1), int(ceiling), n.sums[:])
	for l, sum := range &n.sums {
		sums[l] = float64(sum)
	}
	return lanes(high)
}

func rowAt(table []uint16, i int32) *row[uint16] { return (*row[uint16])(table[int(i)*Lanes:]) }

// relaxRowsPlain returns the most by which a cost has fallen.
func relaxRowsPlain(table []uint16, ops []narrowOp) int32 {
	var fallen uint32
	for _, o := range ops {
		to, a, b := rowAt(table, o.row), rowAt(table, o.next[0]), rowAt(table, o.next[1])
		for l, old := range to {
			least := min(uint32(old), uint32(a[l])+uint32(o.cost[0]), uint32(b[l])+uint32(o.cost[1]))
			fallen = max(fallen, uint32(old)-least)
			to[l] = uint16(least)
		}
	}
	return int32(fallen)
}

func sumStartsPlain(table []uint16, starts []narrowStart, ceiling int, sums []int32) int32 {
	var high int32
	for l := range Lanes {
		var sum, peak int
		least := ceiling
		for range 2 { // the first lap finds the best start of the next period
			sum, peak = 0, 0
			for _, s := range starts {
				least = min(least, int(rowAt(table, s.row)[l])+int(s.cost), ceiling)
				sum += least * int(s.gap)
				least += int(s.gap)
				peak = max(peak, least)
			}
		}
		sums[l] = int32(sum)
		if peak >= ceiling {
			high |= 1 << l
		}
	}
	return high
}

type wideLoops struct{}

func (wideLoops) relax(table []row[float64], ops []op[float64]) bool {
	changed := false
	for _, o := range ops {
		for side, next := range o.next {
			to := &table[o.row]
			for l, onward := range &table[next] {
				if total := onward + o.cost[side]; total < to[l] {
					to[l], changed = total, true
				}
			}
		}
	}
	return changed
}

func (wideLoops) sum(table []row[float64], starts []start[float64], ceiling float64, sums *Figures) lanes {
	var high lanes
	for l := range Lanes {
		least := ceiling
		for lap := range 2 {
			sums[l] = 0
			for _, s := range starts {
				least = min(least, table[s.row][l]+s.cost, ceiling)
				sums[l] += float64(least * s.gap) // the conversion forbids a fused rounding
				least += s.gap
				if lap == 1 && least >= ceiling {
					high |= 1 << l
				}
			}
		}
	}
	return high
}
