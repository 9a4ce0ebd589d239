package main

func init() {
	products, sums := boundSemiring{Float64}, boundSemiring{Float32}
	families = append(families, Family{"internal/proof/bound", map[string]func(*Kernel){
		"productAhead": products.convolution(1), "productBehind": products.convolution(-1), "productFew": products.few,
		"sumAhead": sums.convolution(1), "sumBehind": sums.convolution(-1), "sumFew": sums.few,
		"meet": boundMeet, "weigh": boundWeigh, "trade": boundTrade,
	}})
}

// These are the constants of package bound.
const (
	boundPadding    = 8
	boundBlock      = 64
	boundImpossible = 1e30
	boundUnlikely   = 1e-300
	boundLeastPower = -1000
)

// boundSemiring is sums of products in float64, or least sums in float32.
type boundSemiring struct{ typ Type }

func (s boundSemiring) nothing(k *Kernel) Vector {
	if s.typ == Float64 {
		return k.SplatFloat64(boundUnlikely)
	}
	return k.SplatFloat(boundImpossible)
}

func (s boundSemiring) join(a, b Vector) Vector {
	if s.typ == Float64 {
		return Add(a, b)
	}
	return Min(a, b)
}

func (s boundSemiring) accumulate(total Vec, tap, value Vector) {
	if s.typ == Float64 {
		total.Set(MulAdd(total, tap, value))
	} else {
		total.Set(Min(total, Add(tap, value)))
	}
}

// convolution keeps a block of the output in registers. Taps that lie a register's
// lanes apart need the same loads, which are unaligned and slow, so it takes several of them at once.
func (s boundSemiring) convolution(sign int) func(*Kernel) {
	return func(k *Kernel) {
		lanes, grid := k.Width()/s.typ.size(), k.Int(k.Arg("grid"))
		out, in := k.Ptr(k.Arg("out")), k.Ptr(k.Arg("in"))
		if sign < 0 {
			in.Advance(grid)
		}
		again, totals := k.Address(out.At(grid)), make([]Vec, min(8, boundBlock/lanes))
		k.For("block", k.Arg("width"), len(totals)*lanes, func(x Int) {
			nothing := s.nothing(k)
			for i := range totals {
				totals[i] = k.Vec(lanes, nothing)
			}
			from, tap, left := k.Address(in.At(x)), k.Ptr(k.Arg("taps")), k.Int(k.Arg("taps").Len())
			for group := 4; group > 1; group-- {
				again, done := k.Place(k.NewLabel("group")), k.NewLabel("groupDone")
				k.JumpIf(Less(left, Const(group*lanes)), done)
				k.Repeat("lane", k.Int(Const(lanes)), func() { s.takeTaps(k, totals, from, tap, group, sign) })
				from.Advance(Const(sign * (group - 1) * lanes))
				tap.Advance(Const((group - 1) * lanes))
				left.Sub(Const(group * lanes))
				k.Jump(again)
				k.Place(done)
			}
			k.Repeat("tap", left, func() { s.takeTaps(k, totals, from, tap, 1, sign) })
			for _, row := range []Ptr{out, again} {
				to := k.Address(row.At(x))
				for i, total := range totals {
					k.Put(to.First().Plus(i*lanes), lanes, total)
				}
			}
		})
	}
}

// takeTaps adds a group of taps to the totals, and moves on by one.
func (s boundSemiring) takeTaps(k *Kernel, totals []Vec, from, tap Ptr, group, sign int) {
	lanes, taps := k.Width()/s.typ.size(), make([]Splat, group)
	for q := range taps {
		taps[q] = k.Splat(tap.First().Plus(q * lanes))
	}
	first := min(0, sign*(group-1))
	for at := first; at < first+len(totals)+group-1; at++ {
		value := k.Vec(lanes, from.First().Plus(at*lanes))
		for q, tap := range taps {
			if i := at - sign*q; i >= 0 && i < len(totals) {
				s.accumulate(totals[i], tap, value)
			}
		}
	}
	from.Advance(Const(sign))
	tap.Advance(Const(1))
}

// few has too few outputs to keep the processor busy, so it splits the taps four ways.
func (s boundSemiring) few(k *Kernel) {
	const ways = 4
	out, in := k.Ptr(k.Arg("out")), k.Ptr(k.Arg("in"))
	k.For("block", k.Arg("out").Len(), boundPadding, func(x Int) {
		nothing, totals := s.nothing(k), make([]Vec, ways)
		for i := range totals {
			totals[i] = k.Vec(boundPadding, nothing)
		}
		from, tap := k.Address(in.At(x)), k.Ptr(k.Arg("taps"))
		take := func(count int) func() {
			return func() {
				for i, total := range totals[:count] {
					s.accumulate(total, k.Splat(tap.First().Plus(i)), from.First().Plus(i))
				}
				from.Advance(Const(count))
				tap.Advance(Const(count))
			}
		}
		k.Repeat("taps", k.Int(k.Arg("taps").Len()).ShiftRight(2), take(ways))
		k.Repeat("tap", k.Int(k.Arg("taps").Len()).And(Const(ways-1)), take(1))
		k.Put(out.At(x), boundPadding, s.join(s.join(totals[0], totals[1]), s.join(totals[2], totals[3])))
	})
}

func boundMeet(k *Kernel) {
	const lanes = 16
	a, b, least := k.Ptr(k.Arg("a")), k.Ptr(k.Arg("b")), k.Vec(lanes, k.SplatFloat(boundImpossible))
	k.For("meet", k.Arg("a").Len(), lanes, func(x Int) { least.Set(Min(least, Add(a.At(x), b.At(x)))) })
	k.Store(k.Arg("ret"), least.Least().Bits())
}

// boundPolynomial returns c0 + x × (c1 + x × …).
func boundPolynomial(x Vector, coefficients []Splat) Vector {
	if len(coefficients) == 1 {
		return coefficients[0]
	}
	return MulAdd(coefficients[0], boundPolynomial(x, coefficients[1:]), x)
}

func boundWeigh(k *Kernel) {
	const toInteger = 0x1.8p52 // adding it leaves the nearest integer in the low bits
	out, costs, rate := k.Ptr(k.Arg("out")), k.Ptr(k.Arg("costs")), k.Splat(k.Arg("rate"))
	floor, magic := k.SplatFloat64(boundLeastPower), k.SplatFloat64(toInteger)
	series := []Splat{k.SplatFloat64(1), k.SplatFloat64(0.69328), k.SplatFloat64(0.24221), k.SplatFloat64(0.05501)}
	lanes := max(4, k.Width()/8)
	k.For("weigh", k.Arg("costs").Len(), lanes, func(x Int) {
		power := k.Vec(lanes, Max(Mul(Widen(costs.At(x)), rate), floor))
		whole := k.Vec(lanes, Add(power, magic))
		power.Set(Sub(power, Sub(whole, magic)))
		k.Put(out.At(x), lanes, Reinterpret(Float64, Add(Reinterpret(Int64, boundPolynomial(power, series)), ShiftLeft(Reinterpret(Int64, whole), 52))))
	})
}

func boundTrade(k *Kernel) {
	const lanes = boundPadding
	shares, residual, terms := k.Ptr(k.Arg("shares")), k.Ptr(k.Arg("residual")), k.Ptr(k.Arg("t"))
	totals, count := k.Ptr(k.Arg("totals")), k.Int(k.Arg("shares").Len())
	boundCosts(k, totals, k.Ptr(k.Arg("marginal")), count, k.Splat(terms.Field("perBit")))

	least := k.Vec(lanes, k.SplatFloat(boundImpossible))
	k.For("total", count, lanes, func(x Int) {
		total := k.Vec(lanes, Add(Add(shares.At(x), residual.At(x)), totals.At(x)))
		k.Put(totals.At(x), lanes, total)
		least.Set(Min(least, total))
	})
	lowest := least.Least()
	k.Store(k.Arg("ret"), lowest.Bits())

	base, part, over := lowest.Splat(), k.Splat(terms.Field("part")), k.Splat(terms.Field("over"))
	up, down, most := k.Splat(terms.Field("up")), k.Splat(terms.Field("down")), k.Splat(terms.Field("most"))
	least.Set(k.SplatFloat(boundImpossible))
	k.For("move", count, lanes, func(x Int) {
		old := k.Vec(lanes, residual.At(x))
		kept := k.Vec(lanes, Mul(Sub(totals.At(x), base), part))
		kept.Set(Min(Add(kept, Max(Min(Mul(Sub(kept, old), over), up), down)), Max(old, most)))
		k.Put(residual.At(x), lanes, kept)
		share := k.Vec(lanes, Add(Sub(old, kept), shares.At(x)))
		k.Put(shares.At(x), lanes, share)
		least.Set(Min(least, share))
	})
	base = least.Least().Splat()
	k.For("lower", count, lanes, func(x Int) { k.Put(shares.At(x), lanes, Sub(shares.At(x), base)) })
}

// boundCosts sets each cost to perBit × log2 of the weight.
func boundCosts(k *Kernel, costs, weights Ptr, count Int, perBit Splat) {
	const fraction, asInteger = 1<<52 - 1, 0x1p52 // an integer in the low bits of asInteger adds to it
	mask, one, integer := k.SplatBits(Int64, Const(fraction)), k.SplatFloat64(1), k.SplatFloat64(asInteger)
	bias := k.SplatFloat64(asInteger + 1023)
	series := []Splat{k.SplatFloat64(1.42286), k.SplatFloat64(-0.58208), k.SplatFloat64(0.15922)}
	lanes := max(4, k.Width()/8)
	k.For("log", count, lanes, func(x Int) {
		bits := k.Vec(lanes, weights.At(x).As(Int64))
		exponent := Sub(Reinterpret(Float64, Or(ShiftRightUnsigned(bits, 52), Reinterpret(Int64, integer))), bias)
		above := k.Vec(lanes, Sub(Reinterpret(Float64, Or(And(bits, mask), Reinterpret(Int64, one))), one))
		k.Put(costs.At(x), lanes, Narrow(Mul(MulAdd(exponent, boundPolynomial(above, series), above), perBit)))
	})
}
