package bound

import (
	"context"
	"math"
	"slices"
	"time"

	"heur/internal/cyclic"
	"heur/internal/proof/certificate"
)

// Proof is a certificate, and the bound that the check has found it to prove.
type Proof struct {
	certificate.Bound
	Certificate *certificate.Certificate
}

// Confirm has the check add up the present certificate, and returns the best proof so far.
// If ctx ends first, it returns that with the error. Its value is −Inf if there has been none.
func (a *Ascent) Confirm(ctx context.Context) (Proof, error) {
	err := a.consider(ctx, a.certificate())
	return a.best, err
}

// ConfirmEffort returns about what [Ascent.Confirm] costs now, in the measure of [Ascent.Advance].
func (a *Ascent) ConfirmEffort() time.Duration {
	return time.Duration((a.shares*a.grid)/2 + (a.steps+2*a.activities)*(200+15*a.grid))
}

func (a *Ascent) consider(ctx context.Context, c *certificate.Certificate) error {
	bound, err := a.problem.Check(ctx, c, len(a.workers))
	if err == nil && bound.Value > a.best.Value {
		a.best = Proof{bound, c}
	}
	return err
}

// certificate rounds the shares to sixteenths, or finer for light weights, so that they are short to write.
func (a *Ascent) certificate() *certificate.Certificate {
	grain := 1.0 / 16
	if a.unit < 1.0/32 || a.unit > 1<<30 {
		grain = math.Ldexp(1, math.Ilogb(a.unit)-12)
	}
	proof := &certificate.Certificate{Grid: a.grid, Cycles: make([]certificate.Cycle, 0, len(a.cycles))}
	steps, shares := make([]certificate.Step, 0, a.steps), make([]float64, a.shares)
	for _, c := range a.cycles {
		for _, s := range c.walk {
			table := shares[:s.count:s.count]
			shares = shares[s.count:]
			for j, share := range s.table() {
				table[j] = math.RoundToEven(float64(share)*(a.unit/grain)) * grain
			}
			first := s.first
			if s.back {
				slices.Reverse(table)
				first = cyclic.Mod(s.difference(s.count-1), a.grid)
			}
			steps = append(steps, certificate.Step{From: a.events[s.tail()], To: a.events[s.head()], First: first, Shares: table})
		}
		proof.Cycles = append(proof.Cycles, steps[len(steps)-len(c.walk):])
	}
	return proof
}

// resume confirms a certificate, and takes over those of its cycles that run through distinct nodes of the graph.
func (a *Ascent) resume(ctx context.Context, start *certificate.Certificate) error {
	if err := a.consider(ctx, start); err != nil || a.Exhausted() {
		return err
	}
	w, nodes := a.workers[0], map[int]int32{}
	for node, event := range a.events {
		nodes[event] = int32(node)
	}
	for _, given := range start.Cycles {
		if ctx.Err() == nil && a.hasRoom() && fits(given, nodes) {
			before := a.bytes
			c := a.newCycle(a.walkOf(given, nodes))
			a.reserve(walkBytes(c.walk) + a.bytes - before)
			w.evaluate(c)
			w.made = append(w.made, c)
		}
	}
	if 2*len(w.made) > len(start.Cycles) {
		a.begin = warmFrom
	}
	a.admit()
	a.addUpNow(ctx)
	return nil
}

func fits(c certificate.Cycle, nodes map[int]int32) bool {
	if len(c) < 3 || len(c) > longestCycle {
		return false
	}
	for i, s := range c {
		_, known := nodes[s.From]
		if !known || slices.ContainsFunc(c[:i], func(earlier certificate.Step) bool { return earlier.From == s.From }) {
			return false
		}
	}
	return true
}

func (a *Ascent) walkOf(c certificate.Cycle, nodes map[int]int32) []step {
	walk := make([]step, len(c))
	for i, given := range c {
		s := a.link(nodes[given.From], nodes[given.To])
		s.shares = slices.Repeat([]float32{a.forbidden}, s.count)
		for j := range s.shares {
			at := cyclic.Mod(s.difference(j)-given.First%a.grid, a.grid)
			if at < len(given.Shares) && math.Abs(given.Shares[at]/a.unit) < impossible/1e10 {
				s.shares[j] = float32(given.Shares[at] / a.unit)
			}
		}
		lower(s.shares)
		walk[i] = s
	}
	return walk
}
