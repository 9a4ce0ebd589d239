package exact

import (
	"context"
	"slices"

	"heur/internal/search/reduce"
)

const (
	// lookupWork is the work of finding a table's row, in additions.
	lookupWork = 12
	// pollEvery is the number of cells between looks at the context.
	pollEvery = 256
)

// bucket has the costs in which node is the first to be eliminated.
type bucket struct {
	node, period int
	// tables have node as their first. Those of arcs are filled when its turn comes.
	tables []*table
	arcs   []arcTable
	// relative says that no table changes if all times are shifted alike.
	relative bool
	// narrowest, if set, leaves the node only one run of times.
	narrowest *reduce.Arc
	// result is the least cost for each choice of the neighbours' times, or nil if that is constant.
	result *table
}

type arcTable struct {
	*reduce.Arc
	*table
}

// addArc enters an arc whose other moving end is other. That is the node itself if it has only one.
func (b *bucket) addArc(g *reduce.Graph, a *reduce.Arc, other int) {
	f := newTable(g, []int{b.node}, false)
	if other != b.node {
		tail, head := a.Form.Signs()
		f.reference, f.sign = other, tail*head
	}
	b.add(f)
	b.arcs = append(b.arcs, arcTable{a, f})
	if a.Tail != a.Head && a.Modulus == b.period && a.Span < b.width() {
		b.narrowest = a
	}
}

func (b *bucket) add(f *table) {
	b.tables, b.relative = append(b.tables, f), b.relative && f.sign < 0
}

// width returns the number of the node's times that are worth a look.
func (b *bucket) width() int {
	if b.narrowest == nil {
		return b.period
	}
	return b.narrowest.Span + 1
}

// price returns the work and the memory that the bucket will take.
func (b *bucket) price() (work, cells float64) {
	cells = float64(len(b.arcs) * b.period)
	work = cells * lookupWork
	if b.result != nil {
		cells += b.result.size()
		work += b.result.size() * float64((len(b.tables)+1)*(b.width()+lookupWork))
	}
	return work, cells
}

// eliminate fills the bucket's tables, with t and row as scratch space. It returns false if ctx ends.
func (b *bucket) eliminate(ctx context.Context, t reduce.Times, row []int64) bool {
	for _, a := range b.arcs {
		a.fill(t, func() (int64, bool) {
			if slack := a.Slack(t); slack <= a.Span {
				return a.Weight * int64(slack), true
			}
			return impossible, true
		})
	}
	if b.result == nil {
		return ctx.Err() == nil
	}
	cells := 0
	return b.result.fill(t, func() (int64, bool) {
		_, costs := b.costs(t, row)
		cells++
		return slices.Min(costs), cells%pollEvery != 1 || ctx.Err() == nil
	})
}

// costs returns, in row, the bucket's cost for each time of its node from first on, with the other nodes at t.
func (b *bucket) costs(t reduce.Times, row []int64) (first int, costs []int64) {
	if a := b.narrowest; a != nil {
		t[b.node] = 0
		tail, sign := a.Form.Signs()
		if b.node == a.Tail {
			sign = tail
		}
		if first = b.period - a.Slack(t); sign < 0 { // the slack falls as the time rises
			first = b.period + a.Slack(t) - a.Span
		}
	}
	costs = row[:b.width()]
	clear(costs)
	for _, f := range b.tables {
		f.addTo(costs, first, t)
	}
	return first, costs
}
