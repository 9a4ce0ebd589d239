package journeys

import (
	"cmp"
	"math"
)

// program is the graph under one timetable, as instructions for the kernels.
type program[C cost] struct {
	*Measure
	loops[C]
	// scale is the cost of one step of time, and never stands for all costs from there on.
	scale, penalty, never float64
	// longest is the most time that a journey counts, and ceiling the highest cost in the table.
	longest float64
	ceiling C

	// ops has one for each link, the latest first.
	ops []op[C]
	// starts has one for each entry, by origin and then the latest first. startEntry says which.
	starts     []start[C]
	startEntry []int32
	// firstWait is the mean time from each origin's wanting to leave until the next start.
	firstWait []float64
	table     []row[C]
	sums      Figures

	lengths                       []int // of the rides, counted from 1; none if one carries nobody
	linkLine, platforms, entering timeline
	ahead                         []platform // of each stop
	filled                        []int32    // of each origin
}

// platform is the row of the next departure at a stop, and its time.
type platform struct{ row, at int32 }

func newProgram[C cost](m *Measure, k loops[C], scale, penalty, never float64) *program[C] {
	period := m.network.Period
	p := &program[C]{
		Measure: m, loops: k, scale: scale, penalty: penalty, never: never,
		ops: make([]op[C], len(m.links)), table: make([]row[C], m.rows),
		starts: make([]start[C], len(m.entries)), startEntry: make([]int32, len(m.entries)), firstWait: make([]float64, len(m.origins)),
		lengths:  make([]int, len(m.network.Rides)+1),
		linkLine: newTimeline(m.linkMoments, period), platforms: newTimeline(m.platformMoments, period), entering: newTimeline(m.entryMoments, period),
		ahead: make([]platform, len(m.exits)), filled: make([]int32, len(m.origins)),
		longest: cmp.Or(float64(m.network.Longest), math.MaxFloat32),
	}
	p.ceiling = p.clamp(p.longest * scale)
	return p
}

// newNarrow rounds the penalty down, unless the scale makes it whole.
func newNarrow(m *Measure, scale float64) *program[uint16] {
	return newProgram(m, newNarrowLoops(), scale, math.Floor(m.network.Penalty*scale+wholeWithin), math.MaxUint16)
}

func newWide(m *Measure) *program[float64] {
	return newProgram(m, wideLoops{}, 1, m.network.Penalty, math.MaxFloat32)
}

func (p *program[C]) cost(time int) C { return p.clamp(float64(time) * p.scale) }

func (p *program[C]) clamp(cost float64) C {
	if cost > p.never {
		return C(p.never)
	}
	return C(cost)
}

// set needs times within the period.
func (p *program[C]) set(s Schedule) {
	for r, ride := range p.network.Rides {
		length := s.Durations[ride.Activity]
		if ride.Through && (length > p.network.Seated || s.Idle[ride.Activity]) {
			length = none
		}
		p.lengths[r+1] = length
	}
	p.setRides(s.Times)
	if p.network.Planned {
		p.setPlannedStarts()
		return
	}
	p.setPlatforms(s.Times, 1)
	p.setStarts(s.Times)
}

// setIdeal gives the open rides their least durations, and lets every change connect at once.
func (p *program[C]) setIdeal(open func(Ride) bool) {
	for r, ride := range p.network.Rides {
		p.lengths[r+1] = none
		if open(ride) {
			p.lengths[r+1] = ride.Lower
		}
	}
	times := make([]int, len(p.network.Events))
	p.setRides(times)
	p.setPlatforms(times, 0)
	p.setStarts(times)
}

func (p *program[C]) opOf(link int32) *op[C] { return &p.ops[p.linkLine.place[link]] }

func (p *program[C]) setRides(times []int) {
	p.linkLine.sort(times)
	for k := range p.links {
		l, o := &p.links[k], p.opOf(int32(k))
		o.row = l.row
		for side := range l.ways {
			w := &l.ways[side]
			first := p.lengths[w.rides[0]]
			cost := float64(first+p.lengths[w.rides[1]]) * p.scale
			if w.change {
				cost += p.penalty
			}
			if first == none {
				o.next[side], o.cost[side] = nowhere, 0
			} else {
				o.next[side], o.cost[side] = w.row, p.clamp(cost)
			}
		}
	}
}

// setPlatforms leads each change, and each platform, to the next departure. A step of the wait for it counts as so many.
func (p *program[C]) setPlatforms(times []int, waiting int32) {
	p.platforms.sort(times)
	at, period := p.platforms.at, int32(p.network.Period)
	for stop := range p.ahead {
		p.ahead[stop].at = 2 * period
	}
	for j, d := range p.departures {
		if at[j]+period <= p.ahead[d.stop].at {
			p.ahead[d.stop] = platform{p.links[d.link].row, at[j] + period}
		}
	}
	for _, i := range p.platforms.order {
		if int(i) < len(p.departures) {
			d := &p.departures[i]
			o, ahead := p.opOf(d.link), &p.ahead[d.stop]
			o.next[1], o.cost[1] = ahead.row, p.cost(int(waiting*(ahead.at-at[i])))
			*ahead = platform{o.row, at[i]}
		} else {
			c := &p.changes[int(i)-len(p.departures)]
			o, ahead := p.opOf(c.link), p.ahead[c.stop]
			o.next[c.side], o.cost[c.side] = ahead.row, p.clamp(float64(c.time+waiting*(ahead.at-at[i]))*p.scale+p.penalty)
		}
	}
}

func (p *program[C]) setStarts(times []int) {
	p.entering.sort(times)
	copy(p.filled, p.firstEntry)
	for _, i := range p.entering.order {
		o := p.entries[i].origin
		p.startEntry[p.filled[o]] = i
		p.filled[o]++
	}
	at, period := p.entering.at, p.network.Period
	for o := range p.origins {
		first, end := p.firstEntry[o], p.firstEntry[o+1]
		if first == end {
			continue
		}
		waits, before := 0, int(at[p.startEntry[first]])-period
		for k := end - 1; k >= first; k-- {
			i := p.startEntry[k]
			board, gap := p.opOf(p.entries[i].link), int(at[i])-before
			p.starts[k] = start[C]{board.next[0], p.clamp(float64(board.cost[0]) + float64(p.entries[i].walk)*p.scale), p.cost(gap)}
			waits += gap * (gap - 1) / 2
			before += gap
		}
		p.firstWait[o] = float64(waits) / float64(period)
	}
}

// setPlannedStarts lets all of an origin's departures leave at one time.
func (p *program[C]) setPlannedStarts() {
	for i, e := range p.entries {
		board := p.opOf(e.link)
		p.starts[i], p.startEntry[i] = start[C]{row: board.next[0], cost: board.cost[0]}, int32(i)
		if int32(i+1) == p.firstEntry[e.origin+1] {
			p.starts[i].gap = p.cost(p.network.Period)
		}
	}
	clear(p.firstWait)
}

func (p *program[C]) startsOf(origin int) []start[C] {
	return p.starts[p.firstEntry[origin]:p.firstEntry[origin+1]]
}

// converge fills the table for a block's destinations.
func (p *program[C]) converge(b *block) {
	for l := range Lanes {
		p.table[nowhere][l] = p.ceiling
	}
	for filled := 1; filled < len(p.table); filled *= 2 {
		copy(p.table[filled:], p.table[:filled])
	}
	for l, stop := range b.destinations {
		for _, e := range p.exits[stop] {
			p.table[e.row][l] = min(p.table[e.row][l], p.cost(int(e.walk)))
		}
	}
	for changed := true; changed; {
		changed = p.relax(p.table, p.ops)
	}
}

// from returns the cost from a start to the destination of a lane.
func (p *program[C]) from(s start[C], lane int) float64 {
	return float64(s.cost) + float64(p.table[s.row][lane])
}
