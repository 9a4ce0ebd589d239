package bound

import (
	"math"
	"slices"
)

// temperatureOf returns the cycle's temperature: the ascent's, or as much more as keeps its weights in range.
func (a *Ascent) temperatureOf(c *cycle) float64 {
	return max(a.temperature, float64(c.value)/weightRange)
}

// weights returns a function that gives the weights of a step's shares, valid until its next call.
func (w *worker) weights(temperature float64) func(step) []float64 {
	rate := -1 / (temperature * math.Ln2)
	return func(s step) []float64 {
		w.kernels.weigh(w.table, s.shares, rate)
		return w.table[:s.count]
	}
}

// smooth trades cost between a cycle and each of its edges in turn, so that the two agree
// on how likely each difference is. That is the best move for the smoothed bound, and it goes past it.
func (a *Ascent) smooth(w *worker, c *cycle) {
	own, edges := a.temperatureOf(c), a.edgeTemperature()
	w.terms = terms{
		perBit: -own * math.Ln2, part: float32(edges / (edges + own)), most: float32(mostRaised * edges),
		over: float32(overRelaxation - 1), down: float32(-own * longestOvershoot), up: float32(own * longestOvershoot),
	}
	w.spend(c, 3)
	var value float32
	w.soft.goRound(c.order, c.rest, w.weights(own), func(s step, marginal []float64) {
		s.lock.Lock()
		value = w.kernels.trade(s.shares, s.residual, w.totals, marginal, &w.terms)
		s.lock.Unlock()
	})
	c.value = max(value, 0.9*c.value)
	c.age++
}

// sharpen takes all the residuals into the cycle, and hands each edge an equal part of what the
// cycle can spare. It is the update of MPLP, which never lowers the bound itself.
func (a *Ascent) sharpen(w *worker, c *cycle) {
	w.steps = append(w.steps[:0], c.order...)
	w.random.Shuffle(len(w.steps), func(i, j int) { w.steps[i], w.steps[j] = w.steps[j], w.steps[i] })
	for _, s := range w.steps {
		s.lock.Lock()
		for j := range s.table() {
			s.shares[j] += s.residual[j]
		}
		clear(s.residual)
		s.lock.Unlock()
	}
	left := float32(len(w.steps))
	w.hard.goRound(w.steps, c.rest, step.table, func(s step, marginal []float32) {
		shares, totals := s.table(), w.totals[:s.count]
		for j, share := range shares {
			totals[j] = share + marginal[j]
		}
		least, part := lowest(totals), 1/left
		s.lock.Lock()
		for j, total := range totals {
			spare := min((total-least)*part, max(shares[j], mostSpared))
			s.residual[j] += spare
			shares[j] -= spare
		}
		s.lock.Unlock()
		c.value = least - lower(shares)
		left--
	})
	w.spend(c, 4)
}

// evaluate sets the cycle's value.
func (w *worker) evaluate(c *cycle) {
	w.spend(c, 1)
	last := c.order[len(c.order)-1]
	sums := w.hard.along(c.order[:len(c.order)-1], step.table, 0)
	least := float32(impossible)
	for j, cost := range w.hard.pick(sums, last.count, c.rest, !last.back) {
		if sum := cost + last.shares[j]; sum < least {
			least = sum
		}
	}
	c.value = least
}

// prune hands a cycle's shares back to its edges, if that loses next to nothing.
func (a *Ascent) prune(w *worker, c *cycle) {
	if c.age > young && (a.rounds+int(c.key>>56))%pruneRounds != 0 {
		return
	}
	w.evaluate(c)
	if c.value >= impossible/2 { // no differences close the cycle, which the check will see
		a.contradiction.Store(true)
	}
	if c.age < tenure {
		return
	}
	loss := c.value
	for _, s := range c.order {
		least := float32(impossible)
		s.lock.Lock()
		residual := s.residual[:s.count]
		for j, cost := range residual {
			if sum := cost + s.shares[j]; sum < least {
				least = sum
			}
		}
		if least > 0 {
			least -= lowest(residual)
		}
		s.lock.Unlock()
		loss -= max(least, 0)
	}
	if float64(loss) >= leastKeep*a.edgeTemperature() {
		return
	}
	c.dropped = true
	for _, s := range c.walk {
		s.lock.Lock()
		for j, share := range s.table() {
			s.residual[j] += share
		}
		lower(s.residual[:s.count])
		s.lock.Unlock()
	}
}

// admit removes the dropped cycles, and takes in those that the workers have made.
// One that is there already gets the newcomer's shares on top of its own, which loses nothing.
func (a *Ascent) admit() {
	a.cycles = slices.DeleteFunc(a.cycles, func(c *cycle) bool {
		if c.dropped {
			delete(a.known, c.key)
			a.count(c, -1)
		}
		return c.dropped
	})
	for _, w := range a.workers {
		for _, c := range w.made {
			if twin := a.known[c.key]; twin != nil {
				twin.absorb(c)
				continue
			}
			a.known[c.key], a.cycles = c, append(a.cycles, c)
			a.count(c, 1)
		}
		clear(w.made)
		w.made = w.made[:0]
	}
	a.splits = nil
	a.takeStock()
}

func (a *Ascent) count(c *cycle, sign int) {
	for _, s := range c.walk {
		a.steps += sign
		a.shares += sign * s.count
	}
}

func (c *cycle) absorb(twin *cycle) {
	c.value += twin.value
	for _, s := range c.walk {
		for _, other := range twin.walk {
			if other.edge == s.edge {
				for j, share := range other.table() {
					s.shares[j] += share
				}
				lower(s.table())
			}
		}
	}
}

// refresh works out the residuals of one of so many parts of the edges anew, to rid them of
// rounding errors. It returns the sum of their least entries and of the values of that part of the cycles.
func (a *Ascent) refresh(w *worker, part, parts int) (sum float64) {
	mine := func(key uint64) bool { return key&uint64(parts-1) == uint64(part) }
	for _, e := range a.edges {
		if mine(e.key) {
			clear(e.residual[copy(e.residual, e.cost):])
		}
	}
	for _, c := range a.cycles {
		if mine(c.key) {
			w.evaluate(c)
			sum += float64(c.value)
		}
		for _, s := range c.order {
			if mine(s.key) {
				residual := s.residual[:s.count]
				for j := range residual {
					residual[j] -= s.shares[j]
				}
			}
		}
	}
	for _, e := range a.edges {
		if mine(e.key) {
			sum += float64(lower(e.residual[:e.count]))
		}
	}
	w.effort += a.shares/parts + 2*a.steps
	return sum
}
