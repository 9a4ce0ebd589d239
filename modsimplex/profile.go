package modsimplex

import (
	"math"
	"math/bits"
)

// profile is the cost of a cut as a function of its side's shift, while the side
// grows and moves. The function is piecewise linear, and only its kinks are stored,
// so an arc enters or leaves in constant time, and a move costs nothing.
type profile struct {
	// kinks has the second differences, by the shift from where the side began.
	kinks []float64
	used  []uint64 // has a bit for each kink that may be other than zero, and always for kink 0
	// shift is where the side is now, and slope what one more unit would cost.
	shift int
	slope float64

	// blur is the share of a sawtooth, in units of 2^-16, over which it falls back to zero.
	blur int
	// penalty is the cost of a violated arc.
	penalty float64
}

// sawtooth is the cost of an arc as a function of its slack.
type sawtooth struct {
	modulus, span int32
	weight        float64
}

func newProfile(period int) profile {
	p := profile{kinks: make([]float64, period), used: make([]uint64, (period+63)/64)}
	p.used[0] = 1
	return p
}

// clear removes all arcs.
func (p *profile) clear() {
	for i, word := range p.used {
		for ; word != 0; word &= word - 1 {
			p.kinks[i<<6+bits.TrailingZeros64(word)] = 0
		}
		p.used[i] = 0
	}
	p.used[0], p.shift, p.slope = 1, 0, 0
}

// add includes an arc with the given slack, which grows by rate, ±1 or ±2, for
// each unit of the shift. times is 1, or -1 to remove the arc again.
func (p *profile) add(s *sawtooth, slack, rate int, times float64) {
	if rate&1 == 0 {
		p.addDouble(s, slack, rate/2, times)
		return
	}
	modulus, span, fall := int(s.modulus), int(s.span), p.fall(s)
	weight, penalty := times*s.weight, times*p.penalty
	kink := weight * float64(modulus) / float64(fall)

	// The next unit of shift takes the slack from step to step+1, or back.
	step := wrap(slack+min(rate, 0), modulus)
	rise := weight
	if step >= modulus-fall {
		rise -= kink
	}
	zero := p.shift
	if zero >= modulus {
		zero %= modulus
	}
	zero = wrap(zero-rate*slack, modulus)
	p.bend(wrap(zero-rate*fall, modulus), modulus, -kink)
	if span < modulus-1 {
		kink += penalty
		p.bend(wrap(zero-rate, modulus), modulus, -penalty)
		p.bend(wrap(zero+rate*span, modulus), modulus, penalty)
		p.bend(wrap(zero+rate*(span+1), modulus), modulus, -penalty)
		switch step {
		case span:
			rise += penalty
		case modulus - 1:
			rise -= penalty
		}
	}
	p.bend(zero, modulus, kink)
	p.slope += float64(rate) * rise
}

// addDouble is add for an arc that grows by twice the direction for each unit, as some do under symmetry.
func (p *profile) addDouble(s *sawtooth, slack, direction int, times float64) {
	modulus, span, fall := int(s.modulus), int(s.span), p.fall(s)
	corner := func(at int, kink float64) {
		// A corner at an odd distance lies between two shifts, which share it.
		distance := wrap(direction*(at-slack), modulus) + 2*p.shift
		for last := distance + 2*len(p.kinks); distance < last; distance += modulus {
			p.bend(distance/2%len(p.kinks), len(p.kinks), times*kink)
			p.bend((distance+1)/2%len(p.kinks), len(p.kinks), times*kink)
		}
	}
	kink := s.weight * float64(modulus) / float64(fall)
	corner(0, kink)
	corner(modulus-fall, -kink)
	if span < modulus-1 {
		corner(0, p.penalty)
		corner(modulus-1, -p.penalty)
		corner(span, p.penalty)
		corner(span+1, -p.penalty)
	}
	p.slope += times * (p.cost(s, wrap(wrap(slack+direction, modulus)+direction, modulus)) - p.cost(s, slack))
}

// fall returns the number of units in which a sawtooth gets from its peak back to zero.
func (p *profile) fall(s *sawtooth) int { return 1 + int(int64(s.modulus)*int64(p.blur)>>16) }

// cost returns the blurred sawtooth's height at a slack, with the penalty.
func (p *profile) cost(s *sawtooth, slack int) float64 {
	modulus, fall := int(s.modulus), p.fall(s)
	cost := s.weight * min(float64(slack), float64(modulus-fall)*float64(modulus-slack)/float64(fall))
	if slack > int(s.span) {
		cost += p.penalty
	}
	return cost
}

// wrap returns x mod modulus, for an x in [-modulus, 2·modulus).
func wrap(x, modulus int) int {
	x += modulus & (x >> 63)
	x -= modulus
	return x + modulus&(x>>63)
}

func (p *profile) bend(first, every int, by float64) {
	for d := first; d < len(p.kinks); d += every {
		p.kinks[d] += by
		p.used[d>>6] |= 1 << (d & 63)
	}
}

// window is the range of shifts, round 0, that a pivot may choose from, and a cost for each unit that the profile leaves out.
type window struct {
	back, forth int
	tilt        float64
}

// pivot moves the side to a shift that it draws from the Boltzmann distribution.
// The candidates are where it is, the window's ends, and the shifts at which an
// arc reaches a bound. It takes time in proportion to the kinks in the window.
func (p *profile) pivot(w window, temperature float64, noise *noise) {
	const tie = 1e-9 // rounding errors are no reason to move
	period, kinks := len(p.kinks), p.kinks
	least := temperature*noise.next() - tie*math.Abs(p.slope)
	best, bestSlope := p.shift, p.slope

	at, slope, cost := p.shift, p.slope, 0.0
	for left := w.forth; left > 0; {
		step := min(p.after(at)-at, left)
		at, left, cost = wrap(at+step, period), left-step, cost+float64(step)*(slope+w.tilt)
		slope += kinks[at]
		if kinks[at] > 0 || left == 0 {
			if drawn := cost + temperature*noise.next(); drawn < least {
				least, best, bestSlope = drawn, at, slope
			}
		}
	}
	at, slope, cost = p.shift, p.slope, 0.0
	for left := w.back; left > 0; {
		slope -= kinks[at]
		before := wrap(at-1, period)
		step := min(before-p.upTo(before)+1, left)
		at, left, cost = wrap(at-step, period), left-step, cost-float64(step)*(slope+w.tilt)
		if kinks[at] > 0 || left == 0 {
			if drawn := cost + temperature*noise.next(); drawn < least {
				least, best, bestSlope = drawn, at, slope
			}
		}
	}
	p.shift, p.slope = best, bestSlope
}

// after returns the first used kink after d, or the period.
func (p *profile) after(d int) int {
	i := d >> 6
	word := p.used[i] & (^uint64(1) << (d & 63))
	for ; word == 0; word = p.used[i] {
		i++
		if i == len(p.used) {
			return len(p.kinks)
		}
	}
	return i<<6 + bits.TrailingZeros64(word)
}

// upTo returns the last used kink that is not after d.
func (p *profile) upTo(d int) int {
	i := d >> 6
	word := p.used[i] & (^uint64(0) >> (63 - d&63))
	for ; word == 0; word = p.used[i] {
		i--
	}
	return i<<6 + bits.Len64(word) - 1
}

// noise goes round a table of samples of log(−log u). The least of
// cost + temperature × sample is a draw from the Boltzmann distribution.
type noise struct {
	samples [1 << 11]float32
	at      uint32
}

func (n *noise) next() float64 {
	n.at++
	return float64(n.samples[n.at%uint32(len(n.samples))])
}
