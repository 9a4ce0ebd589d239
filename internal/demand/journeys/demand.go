package journeys

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Lanes is the number of destinations in a block.
const Lanes = 32

// Figures holds a number for each destination of a block.
type Figures [Lanes]float64

// Sum adds them up.
func (f Figures) Sum() float64 {
	sum := 0.0
	for _, x := range f {
		sum += x
	}
	return sum
}

const none = -1

// demand holds the trips by block, origin and lane. The destinations are dealt
// out to the blocks by size, so that each block is a fair sample of them.
type demand struct {
	origins []int // stops
	blocks  []block
	// Of each stop; none where no trip starts, or ends:
	originOf []int
	laneOf   []lane

	// strangers are the passengers with an unknown stop.
	passengers, strangers float64
	anyUnrouted           bool
}

type lane struct{ block, lane int }

// lanes is a set of the lanes of a block.
type lanes uint32

func (s lanes) has(lane int) bool { return s>>lane&1 != 0 }

func (s lanes) first() int { return bits.TrailingZeros32(uint32(s)) }

type block struct {
	destinations []int // stops
	// riders has, for each origin, the passengers who cannot walk all the way; walkers has the others.
	riders  []Figures
	walkers []walkers
	// Of each origin, the lanes that have riders, and those without a route:
	ridden, unrouted []lanes
}

type walkers struct {
	origin, lane, time int
	passengers         float64
}

func (t Trip) travels() bool { return t.Passengers > 0 && (t.From != t.To || t.From < 0) }

func (t Trip) known() bool { return t.From >= 0 && t.To >= 0 }

func newDemand(n *Network) *demand {
	stops := len(n.ChangeTimes)
	d := &demand{originOf: slices.Repeat([]int{none}, stops), laneOf: slices.Repeat([]lane{{none, none}}, stops)}
	arriving := make([]float64, stops)
	for trip := range n.Trips {
		switch {
		case !trip.travels():
			continue
		case !trip.known():
			d.strangers += trip.Passengers
			d.anyUnrouted = true
			continue
		case d.originOf[trip.From] == none:
			d.originOf[trip.From] = len(d.origins)
			d.origins = append(d.origins, trip.From)
		}
		arriving[trip.To] += trip.Passengers
	}
	d.deal(arriving)
	for trip := range n.Trips {
		if trip.travels() && trip.known() {
			at := d.laneOf[trip.To]
			d.blocks[at.block].riders[d.originOf[trip.From]][at.lane] += trip.Passengers
		}
	}
	d.separateWalkers(n.Walks)
	return d
}

func (d *demand) deal(arriving []float64) {
	var destinations []int
	for stop, passengers := range arriving {
		if passengers > 0 {
			destinations = append(destinations, stop)
		}
	}
	slices.SortStableFunc(destinations, func(a, b int) int { return cmp.Compare(arriving[b], arriving[a]) })
	d.blocks = make([]block, (len(destinations)+Lanes-1)/Lanes)
	for b := range d.blocks {
		n := len(d.origins)
		d.blocks[b] = block{riders: make([]Figures, n), ridden: make([]lanes, n), unrouted: make([]lanes, n)}
	}
	for i, stop := range destinations {
		b := i % len(d.blocks)
		d.laneOf[stop] = lane{b, i / len(d.blocks)}
		d.blocks[b].destinations = append(d.blocks[b].destinations, stop)
	}
}

func (d *demand) separateWalkers(walks []Walk) {
	shortestFirst := slices.SortedStableFunc(slices.Values(walks), func(a, b Walk) int { return a.Time - b.Time })
	for _, w := range shortestFirst {
		origin, at := d.originOf[w.From], d.laneOf[w.To]
		if origin == none || at.block == none {
			continue
		}
		b := &d.blocks[at.block]
		if passengers := b.riders[origin][at.lane]; passengers > 0 {
			b.walkers = append(b.walkers, walkers{origin, at.lane, w.Time, passengers})
			b.riders[origin][at.lane] = 0
		}
	}
}

// routed takes one of the network's trips that travels.
func (d *demand) routed(trip Trip) bool {
	if !trip.known() {
		return false
	}
	at := d.laneOf[trip.To]
	return !d.blocks[at.block].unrouted[d.originOf[trip.From]].has(at.lane)
}

// findUnrouted tries the rides that every timetable offers, and then counts the passengers.
func (m *Measure) findUnrouted() {
	p := newProgram(m, newNarrowLoops(), 0, 0, math.MaxUint16) // all that can be reached costs 0
	p.ceiling = 1
	p.setIdeal(func(r Ride) bool { return !r.Through || !r.Optional && r.Upper <= m.network.Seated })
	if m.network.Longest > 0 {
		m.passengers = m.strangers
	}
	for i := range m.blocks {
		b := &m.blocks[i]
		p.converge(b)
		for o := range b.riders {
			beyond := p.sumFrom(o)
			for l, riders := range &b.riders[o] {
				if riders > 0 {
					b.ridden[o] |= 1 << l
				}
			}
			b.unrouted[o] = b.ridden[o] & beyond
			m.anyUnrouted = m.anyUnrouted || b.unrouted[o] != 0
			if m.network.Longest == 0 {
				b.drop(o, b.unrouted[o])
			}
			m.passengers += b.riders[o].Sum()
		}
		for _, w := range b.walkers {
			m.passengers += w.passengers
		}
	}
}

func (b *block) drop(origin int, dropped lanes) {
	b.ridden[origin] &^= dropped
	for ; dropped != 0; dropped &= dropped - 1 {
		b.riders[origin][dropped.first()] = 0
	}
}
