package bound

import (
	"cmp"
	"math"
	"slices"
)

// Cycles that pass the same two nodes need not agree on the time between them. Splitting
// them all at a chord, an edge without a cost, makes them agree, and so tightens the relaxation.
// It shortens them too, and those that ran side by side become one.

// chord is a pair of nodes that may be worth joining.
type chord struct {
	from, to int32
	score    float64
}

// passage says that a cycle's step number at leaves a node.
type passage struct {
	*cycle
	at int
}

// listPassages lists each node's cycles, until [Ascent.forgetPassages].
func (a *Ascent) listPassages() {
	for _, c := range a.cycles {
		for at, s := range c.walk {
			a.passages[s.tail()] = append(a.passages[s.tail()], passage{c, at})
		}
	}
}

// forgetPassages empties the lists, which would keep dropped cycles alive.
func (a *Ascent) forgetPassages() {
	for node, passages := range a.passages {
		clear(passages)
		a.passages[node] = passages[:0]
	}
}

// tally counts the cycles that a chord would split, and weighs them.
type tally struct {
	cycles int
	weight float64
}

// nominate finds the chords from a node that would split many cycles of high value.
// Chords within a line gain nothing, so both parts of a cycle must have a wide edge.
func (a *Ascent) nominate(w *worker, from int32) {
	w.touched = w.touched[:0]
	for _, p := range a.passages[from] {
		w.steps = append(append(w.steps[:0], p.walk[p.at:]...), p.walk[:p.at]...)
		first, last := slices.IndexFunc(w.steps, a.crossesWide), len(w.steps)-1
		for last > 0 && !a.crossesWide(w.steps[last]) {
			last--
		}
		if first < 0 {
			first, last = 0, len(w.steps)
		}
		weight := math.Sqrt(max(0, float64(p.value))/a.temperature + 1)
		for i := max(first+1, 2); i <= min(last, len(w.steps)-2); i++ {
			to := w.steps[i].tail()
			if to < from {
				continue
			}
			if w.tallies[to].cycles == 0 {
				w.touched = append(w.touched, to)
			}
			w.tallies[to].cycles++
			w.tallies[to].weight += weight
		}
		w.effort += 15 * len(w.steps)
	}
	for _, to := range w.touched {
		if w.tallies[to].cycles >= fewestSplit {
			w.chords = append(w.chords, chord{from, to, w.tallies[to].weight * (1 + w.random.Float64())})
		}
		w.tallies[to] = tally{}
	}
}

func (g *graph) crossesWide(s step) bool { return g.wide(s.edge) }

// keepBest keeps the chords with the highest scores.
func keepBest(chords []chord, count int) []chord {
	slices.SortFunc(chords, func(x, y chord) int { return cmp.Compare(y.score, x.score) })
	return chords[:min(count, len(chords))]
}

func (a *Ascent) chordsWanted() int { return 1 + int(chordsPerNode*float64(len(a.around))) }

func (a *Ascent) shortlist() {
	a.chords = a.chords[:0]
	for _, w := range a.workers {
		a.chords, w.chords = append(a.chords, w.chords...), w.chords[:0]
	}
	a.chords = keepBest(a.chords, nomineesPerChord*a.chordsWanted())
}

// halves returns the walk from step number at to the node, and the walk back. Both are nil unless each has two steps or more.
func (w *worker) halves(c *cycle, at int, to int32) (there, back []step) {
	end := slices.IndexFunc(c.walk, func(s step) bool { return s.tail() == to })
	length := (end - at + len(c.walk)) % len(c.walk)
	if end < 0 || length < 2 || length > len(c.walk)-2 {
		return nil, nil
	}
	w.steps = append(append(w.steps[:0], c.walk[at:]...), c.walk[:at]...)
	return w.steps[:length], w.steps[length:]
}

// opinions returns the weight that each half of a cycle has for each time from the first's start to its end.
func (a *Ascent) opinions(w *worker, c *cycle, there, back []step) (first, second []float64) {
	weights := w.weights(a.temperatureOf(c))
	ahead, behind := w.soft.along(there, weights, 0), w.soft.along(back, weights, 2)
	first, second = w.soft.row(4)[:a.grid], w.soft.row(5)[:a.grid]
	copy(first, w.soft.from(ahead, -shift(there)))
	copy(second, w.soft.from(behind, 1-shift(back)))
	slices.Reverse(second)
	w.spend(c, 1)
	return first, second
}

// judge scores a chord by how much its cycles disagree: by how little is left of the geometric mean of their distributions.
func (a *Ascent) judge(w *worker, ch *chord) {
	const faintest = 2e-9
	logs, count := w.soft.row(6)[:a.grid], 0.0
	clear(logs)
	for _, p := range a.passages[ch.from] {
		there, back := w.halves(p.cycle, p.at, ch.to)
		if there == nil {
			continue
		}
		weights, others := a.opinions(w, p.cycle, there, back)
		total := unlikely
		for d, other := range others {
			weights[d] = roughLog2(weights[d]) + roughLog2(other)
		}
		top := slices.Max(weights)
		for d, log := range weights {
			weights[d] = max(log-top, math.Log2(faintest))
			total += roughExp2(weights[d])
		}
		for d, log := range weights {
			logs[d] += log - roughLog2(total)
		}
		count++
		w.effort += 6 * a.grid
	}
	overlap := 0.0
	for _, log := range logs {
		overlap += roughExp2(log / count)
	}
	ch.score = -math.Log(overlap) * math.Pow(count, chordPower)
}

// roughLog2 and its inverse, roughExp2, are linear between powers of two.
func roughLog2(x float64) float64 { return float64(int64(math.Float64bits(x)))/(1<<52) - 1023 }

func roughExp2(x float64) float64 { return math.Float64frombits(uint64(int64((x + 1023) * (1 << 52)))) }

// addChords joins the best chords, and lists the cycles to split at them. A cycle waits for a later round with a second chord.
func (a *Ascent) addChords() {
	for _, ch := range keepBest(a.chords, a.chordsWanted()) {
		if !a.hasRoom() {
			break
		}
		a.reserve(edgeBytes(a.grid, a.grid))
		for _, p := range a.passages[ch.from] {
			if there, _ := a.workers[0].halves(p.cycle, p.at, ch.to); there != nil && !p.dropped {
				p.dropped = true
				a.splits = append(a.splits, split{p, a.link(ch.from, ch.to)})
				a.reserve(2 * (stepBytes + shareBytes*a.grid))
			}
		}
	}
	a.forgetPassages()
}

type split struct {
	passage
	chord step
}

// split makes two cycles of one. Their shares on the chord cancel, and leave each with half of the old cycle's costs.
func (a *Ascent) split(w *worker, s split) {
	there, back := w.halves(s.cycle, s.at, s.chord.head())
	first, second := a.opinions(w, s.cycle, there, back)
	temperature := a.temperatureOf(s.cycle)
	for _, weights := range [][]float64{first, second} {
		top := math.Log(slices.Max(weights))
		for d, weight := range weights {
			weights[d] = temperature * (top - math.Log(weight))
		}
	}
	most := math.Inf(1)
	for d := range first {
		most = min(most, first[d]+second[d]+splitMargin*temperature)
	}
	forth, home := s.chord, s.chord.reversed()
	forth.shares, home.shares = make([]float32, forth.count), make([]float32, forth.count)
	for j := range forth.shares {
		d := forth.difference(j)
		home.shares[j] = float32(min(w.soft.at(second, d), most)-min(w.soft.at(first, d), most)) / 2
		forth.shares[j] = -home.shares[j]
	}
	lower(forth.shares)
	lower(home.shares)
	for _, walk := range [][]step{append(slices.Clip(there), home), append(back, forth)} {
		part := a.newCycle(walk)
		w.evaluate(part)
		w.made = append(w.made, part)
	}
}
