package exact

import (
	"heur/internal/cyclic"
	"heur/internal/search/reduce"
)

// impossible is the cost of breaking a bound. Twice as much still fits in 64 bits.
const impossible = 1 << 61

// table holds a cost for each choice of times of some nodes. The first node's time varies fastest.
type table struct {
	nodes, periods []int
	// If sign is not 0, each node is looked up at its time + sign × the time of
	// reference. A cost that depends only on differences thus saves a dimension.
	reference, sign int
	cells           []int64
}

// newTable describes a table over scope. If it is relative, the last node is its reference.
func newTable(g *reduce.Graph, scope []int, relative bool) *table {
	f := &table{nodes: scope}
	if last := len(scope) - 1; relative {
		f.nodes, f.reference, f.sign = scope[:last], scope[last], -1
	}
	for _, v := range f.nodes {
		f.periods = append(f.periods, choices(g, v))
	}
	return f
}

func (f *table) size() float64 {
	size := 1.0
	for _, period := range f.periods {
		size *= float64(period)
	}
	return size
}

// fill computes each cell, with t set to its times. It stops early if cost fails.
func (f *table) fill(t reduce.Times, cost func() (int64, bool)) (ok bool) {
	f.cells = make([]int64, int(f.size()))
	t[f.reference] = 0
	for _, v := range f.nodes {
		t[v] = 0
	}
	for i := range f.cells {
		if f.cells[i], ok = cost(); !ok {
			return false
		}
		for k, v := range f.nodes {
			if t[v]++; int(t[v]) < f.periods[k] {
				break
			}
			t[v] = 0
		}
	}
	return true
}

// addTo adds to costs the cells for the first node's times from first on, with the other nodes at t.
func (f *table) addTo(costs []int64, first int, t reduce.Times) {
	shift, start := f.sign*int(t[f.reference]), 0
	for k := len(f.nodes) - 1; k > 0; k-- {
		start = (start + cyclic.Mod(int(t[f.nodes[k]])+shift, f.periods[k])) * f.periods[k-1]
	}
	row := f.cells[start : start+f.periods[0]]
	part := row[cyclic.Mod(first+shift, len(row)):]
	for ; len(costs) > 0; part = row {
		part = part[:min(len(part), len(costs))]
		for i, cost := range part {
			costs[i] = min(costs[i]+cost, impossible)
		}
		costs = costs[len(part):]
	}
}
