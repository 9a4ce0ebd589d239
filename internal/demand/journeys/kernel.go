package journeys

import "math"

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

// kernels are the hot loops.
type kernels[C cost] struct {
	// relax carries out the ops, and reports whether a row has changed.
	relax func(table []row[C], ops []op[C]) bool
	// sum takes the starts of a period, the latest first.
	sum func(table []row[C], starts []start[C], ceiling C, out *sums[C])
}

// sums are about the least cost from each start on, which is at most the ceiling.
type sums[C cost] struct {
	// weighted is the sum of least × gap, and peak the highest least + gap.
	weighted Figures
	peak     row[C]
}

var (
	narrowKernels = kernels[uint16]{relaxNarrow, sumNarrow}
	wideKernels   = kernels[float64]{relaxWide, sumWide}
)

func relaxNarrow(table []row[uint16], ops []op[uint16]) bool {
	var changed uint32
	for _, o := range ops {
		to, a, b := &table[o.row], &table[o.next[0]], &table[o.next[1]]
		for l, old := range to {
			least := min(uint32(old), uint32(a[l])+uint32(o.cost[0]), uint32(b[l])+uint32(o.cost[1]))
			changed |= least ^ uint32(old)
			to[l] = uint16(least)
		}
	}
	return changed != 0
}

func sumNarrow(table []row[uint16], starts []start[uint16], ceiling uint16, out *sums[uint16]) {
	for l := range Lanes {
		var sum, peak uint32
		least := uint32(ceiling)
		for range 2 { // the first lap finds the best start of the next period
			sum, peak = 0, 0
			for _, s := range starts {
				least = min(least, uint32(table[s.row][l])+uint32(s.cost), uint32(ceiling))
				sum += least * uint32(s.gap)
				least += uint32(s.gap)
				peak = max(peak, least)
			}
		}
		out.weighted[l], out.peak[l] = float64(sum), uint16(min(peak, math.MaxUint16))
	}
}

func relaxWide(table []row[float64], ops []op[float64]) bool {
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

func sumWide(table []row[float64], starts []start[float64], ceiling float64, out *sums[float64]) {
	for l := range Lanes {
		var sum, peak float64
		least := ceiling
		for range 2 {
			sum, peak = 0, 0
			for _, s := range starts {
				least = min(least, table[s.row][l]+s.cost, ceiling)
				sum += float64(least * s.gap) // the conversion forbids a fused rounding
				least += s.gap
				peak = max(peak, least)
			}
		}
		out.weighted[l], out.peak[l] = sum, peak
	}
}
