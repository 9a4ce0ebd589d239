package journeys

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"heur/internal/cyclic"
)

// Flows says where the passengers of a period go. Equally quick routes are chosen between in the same way on every call.
type Flows struct {
	// Loads has the passengers on board during each activity.
	Loads []float64
	// Changes has those that someone makes, in the order of their events.
	Changes []Change
}

// Change is made between two events. Its time runs from the one to the other, without the penalty.
type Change struct {
	Arrival, Departure int
	// Least is the time that it needs.
	Least, Time int
	Passengers  float64
}

// Flows routes the passengers. Of equally quick routes they take the one that leaves last, rather than
// set out early to wait at a change. It takes several times as long as [Measure.Time].
func (m *Measure) Flows(times []int) Flows {
	return m.scan(times).flows(latestDeparture, func(yield func(int) bool) {
		for b := range m.blocks {
			if !yield(b) {
				return
			}
		}
	})
}

// Flows routes the passengers of some blocks, for a search. Of equally quick routes they take the one that
// leaves first, so that every train of a feeder has its share of them, whichever connects in this timetable.
func (s *Scan) Flows(blocks iter.Seq[int]) Flows { return s.flows(firstDeparture, blocks) }

func (s *Scan) flows(ties tieBreak, blocks iter.Seq[int]) Flows {
	sums := newFlowSums(s.measure, ties)
	for b := range blocks {
		s.Block(b)
		s.solved.addFlows(&s.measure.blocks[b], sums)
	}
	return sums.flows(s.schedule.Times)
}

// branch says that some lanes take one of the ways of a link.
type branch struct {
	link, side int32
	lanes      lanes
}

type flowSums struct {
	*Measure
	ties     tieBreak
	onWay    [][2]float64 // of each link
	changeOn [][2]int32   // of each link, or none
	changing map[[2]int32]float64

	// For the block at hand:
	at       []Figures // the passengers who pass each row
	tight    [][2]lanes
	routed   []lanes // of each row
	boarding []lanes // of each row of a platform
	branches []branch
}

func newFlowSums(m *Measure, ties tieBreak) *flowSums {
	f := &flowSums{
		Measure: m, ties: ties, onWay: make([][2]float64, len(m.links)), changeOn: slices.Repeat([][2]int32{{none, none}}, len(m.links)),
		changing: map[[2]int32]float64{},
		at:       make([]Figures, m.rows), tight: make([][2]lanes, len(m.links)), routed: make([]lanes, m.rows), boarding: make([]lanes, m.rows),
	}
	for i, c := range m.changes {
		f.changeOn[c.link][c.side] = int32(i)
	}
	return f
}

// departureAt returns the departure whose platform a row is. These are the last rows.
func (g *graph) departureAt(row int32) int32 { return row - int32(g.rows-len(g.departures)) }

func (p *program[C]) addFlows(b *block, f *flowSums) {
	p.growTrees(b, f)
	clear(f.at)
	for o := range b.riders {
		for l, riders := range &b.riders[o] {
			if riders > 0 {
				p.board(f, o, l, riders, p.longest)
			}
		}
	}
	for _, w := range b.walkers {
		p.board(f, w.origin, w.lane, w.passengers, p.instead(w))
	}
	for _, br := range slices.Backward(f.branches) {
		o := p.opOf(br.link)
		from, to := &f.at[o.row], &f.at[o.next[br.side]]
		var used lanes
		sum := 0.0
		for rest := br.lanes; rest != 0; rest &= rest - 1 {
			if l := rest.first(); from[l] > 0 {
				to[l] += from[l]
				sum += from[l]
				used |= 1 << l
			}
		}
		f.onWay[br.link][br.side] += sum
		if c := f.changeOn[br.link][br.side]; c != none {
			p.followChange(f, c, o.next[br.side], used, from)
		}
	}
}

// growTrees lists the branches of a tree of quickest routes for each lane, from the destination outwards.
// A row joins the tree only through one that has joined, so rides that take no time cannot form a loop.
func (p *program[C]) growTrees(b *block, f *flowSums) {
	clear(f.routed)
	clear(f.boarding)
	for l, stop := range b.destinations {
		for _, e := range p.exits[stop] {
			if p.table[e.row][l] == p.cost(int(e.walk)) {
				f.routed[e.row] |= 1 << l
			}
		}
	}
	for i, o := range p.ops {
		for side, next := range o.next {
			f.tight[i][side] = tight(&p.table[o.row], &p.table[next], o.cost[side])
		}
	}
	f.branches = f.branches[:0]
	for known := none; known < len(f.branches); {
		known = len(f.branches)
		for i, o := range p.ops {
			for side, next := range o.next {
				joining := f.tight[i][side] & f.routed[next] &^ f.routed[o.row]
				if joining == 0 {
					continue
				}
				f.routed[o.row] |= joining
				f.branches = append(f.branches, branch{p.linkLine.order[i], int32(side), joining})
				if side == 0 {
					f.boarding[o.row] |= joining
				}
			}
		}
	}
}

// tight returns the lanes in which a way is a quickest one.
func tight[C cost](here, next *row[C], cost C) lanes {
	var set lanes
	for l := range here {
		var equal lanes
		if here[l] == next[l]+cost {
			equal = 1
		}
		if here[l] < cost { // the sum has overflowed
			equal = 0
		}
		set |= equal << l
	}
	return set
}

func (p *program[C]) board(f *flowSums, origin, lane int, passengers, below float64) {
	perStep := passengers / float64(p.network.Period)
	for s := range p.shares(origin, lane, below, f.ties) {
		f.at[p.starts[s.start].row][lane] += perStep * s.steps
		f.onWay[p.entries[p.startEntry[s.start]].link][0] += perStep * s.steps
	}
}

// followChange waits on the platform with the passengers of some lanes, until all have boarded.
func (p *program[C]) followChange(f *flowSums, change, row int32, waiting lanes, passengers *Figures) {
	for waiting != 0 {
		departure, sum := p.departureAt(row), 0.0
		for rest := waiting & f.boarding[row]; rest != 0; rest &= rest - 1 {
			sum += passengers[rest.first()]
		}
		if sum > 0 {
			f.changing[[2]int32{change, departure}] += sum
		}
		waiting &^= f.boarding[row]
		row = p.opOf(p.departures[departure].link).next[1]
	}
}

func (f *flowSums) flows(times []int) Flows {
	n := &f.network
	flows := Flows{Loads: make([]float64, n.Activities)}
	for k, l := range f.links {
		for side, w := range l.ways {
			for _, r := range w.rides {
				if r != 0 {
					flows.Loads[n.Rides[r-1].Activity] += f.onWay[k][side]
				}
			}
		}
	}
	inOrder := func(a, b [2]int32) int {
		return cmp.Or(cmp.Compare(f.changes[a[0]].arrival, f.changes[b[0]].arrival), cmp.Compare(a[1], b[1]), cmp.Compare(a[0], b[0]))
	}
	for _, key := range slices.SortedFunc(maps.Keys(f.changing), inOrder) {
		c, departure := f.changes[key[0]], f.departures[key[1]].event
		wait := cyclic.Mod(times[departure]-times[c.arrival]-int(c.time), n.Period)
		flows.Changes = append(flows.Changes, Change{int(c.arrival), int(departure), int(c.time), int(c.time) + wait, f.changing[key]})
	}
	return flows
}
