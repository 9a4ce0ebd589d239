package journeys

import (
	"context"
	"math"
	"slices"
)

// LowerBound returns a time that no timetable beats. Each ride takes its least
// duration and each change connects at once, and for each pair of stops the
// departures are spread as would suit that pair alone. If ctx ends first,
// the remaining destinations count as 0, which is still a bound.
func (m *Measure) LowerBound(ctx context.Context) float64 {
	scale, _ := m.narrowScale() // saturating and rounding down only weaken the bound
	p := newNarrow(m, scale)
	p.setIdeal(func(r Ride) bool { return !r.Through || r.Lower <= m.network.Seated })
	var times []float64
	least := func(origin, lane int, most float64) float64 {
		times = times[:0]
		for _, s := range p.startsOf(origin) {
			times = append(times, p.from(s, lane)/scale)
		}
		return leastMean(times, float64(m.network.Period), most)
	}
	total := m.Stranded()
	for i := 0; i < len(m.blocks) && ctx.Err() == nil; i++ {
		b := &m.blocks[i]
		p.converge(b)
		for o := range b.riders {
			for l, riders := range &b.riders[o] {
				if riders > 0 {
					total += riders * least(o, l, p.longest)
				}
			}
		}
		for _, w := range b.walkers {
			total += w.passengers * least(w.origin, w.lane, p.instead(w))
		}
	}
	return total
}

// leastMean bounds the mean journey, if the departures take at least these times, which it overwrites.
//
// Passengers who want to leave at different steps differ in their departure or in
// their wait for it. So for any level up to the most that a journey counts,
// the journeys of a period fall
// short of it by at most the sum of level − time − wait, over all departures and waits
// where that is positive. The best level is the one with a period's worth of such terms.
func leastMean(times []float64, period, most float64) float64 {
	level := most
	for count := 0; count != len(times); {
		count = len(times)
		sum := period
		for _, time := range times {
			sum += time - 0.5
		}
		level = min(level, sum/float64(count))
		times = slices.DeleteFunc(times, func(time float64) bool { return time >= level+0.5 })
		if len(times) == 0 {
			break
		}
	}
	short := 0.0
	for _, time := range times {
		waits := max(0, math.Ceil(level-time))
		short += waits * (level - time - (waits-1)/2)
	}
	return level - short/period
}
