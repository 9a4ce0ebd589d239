package main

import "math"

func init() {
	families = append(families, Family{"internal/search/kernel", map[string]func(*Kernel){
		"retime": annealRetime, "price": annealPrice, "draw": annealDraw,
	}})
}

// These are the constants of package kernel.
const (
	annealBlock     = 64
	annealForbidden = 0xFFFF
	annealWrapStep  = 16
)

func annealPrice(k *Kernel) {
	state, rim := k.Ptr(k.Arg("s")), k.Ptr(k.Arg("r"))
	times, tables := k.Ptr(state.Field("Times")), k.Ptr(state.Field("Tables"))
	outside, sums := k.Ptr(state.Field("Outside")), k.Ptr(state.Field("Sums"))
	quantum := k.Splat(rim.Field("Quantum"))
	k.Repeat("block", k.Int(k.Arg("lanes")).ShiftRight(6), func() {
		sum, term := k.Vec(annealBlock, Zero(Uint16)), k.Ptr(rim.Field("Terms"))
		k.Repeat("term", k.Int(rim.Field("Terms").Len()), func() {
			offset := k.Int32(term.Field("Offset")).Sub(times.At(term.Field("Other"))).Add(times.At(term.Field("Own")))
			factor := k.Int32(outside.At(term.Field("Line"))).And(term.Field("Factor"))
			sum.Set(AddSaturating(sum, MulHigh(k.SplatBits(Uint16, factor), tables.At(offset))))
			term.Advance(Const(1))
		})
		k.Put(sums.First(), annealBlock, Add(Mul(ToFloat(Widen(sum)), quantum), sums.First()))
		tables.Advance(Const(annealBlock))
		sums.Advance(Const(annealBlock))
	})
}

func annealDraw(k *Kernel) {
	sums, period := k.Ptr(k.Ptr(k.Arg("s")).Field("Sums")), k.Int(k.Arg("period"))
	k.Store(k.Arg("ret"), noisyLeast(k, period, func(x Int) Vector { return sums.At(x) }))
	zero := k.SplatBits(Float32, Const(0))
	k.For("clear", period, annealBlock, func(x Int) { k.Put(sums.At(x), annealBlock, zero) })
}

// noisyLeast returns the first lane below period with the least of cost plus
// noise. It reads the arguments s and noise.
func noisyLeast(k *Kernel, period Int, costs func(x Int) Vector) Int {
	const lanes = 8
	state := k.Ptr(k.Arg("s"))
	noise, temperature := k.Address(k.Ptr(state.Field("Noise")).At(k.Arg("noise"))), k.Splat(state.Field("Temperature"))
	infinity, limit, step := k.SplatFloat(float32(math.Inf(1))), k.SplatBits(Int32, period), k.SplatBits(Int32, Const(lanes))
	best, choice, lane := k.Vec(lanes, infinity), k.Vec(lanes, Zero(Int32)), k.Iota(Int32, lanes)
	k.For("draw", period, lanes, func(x Int) {
		key := k.Vec(lanes, IfLess(lane, limit, Add(costs(x), Mul(temperature, noise.At(x))), infinity))
		choice.Set(IfLess(key, best, lane, choice))
		best.Set(Min(key, best))
		lane.Set(Add(lane, step))
	})
	choice.Set(IfLess(best.Least().Splat(), best, limit, choice))
	return choice.Least().Bits()
}

// retimer has the registers that the passes of the kernel retime share.
type retimer struct {
	*Kernel
	tree, times, rows, node Ptr
}

func annealRetime(k *Kernel) {
	state, tree := k.Ptr(k.Arg("s")), k.Ptr(k.Arg("t"))
	r := retimer{k, tree, k.Ptr(state.Field("Times")), k.Ptr(state.Field("Rows")), k.Ptr(tree.Field("Nodes"))}
	r.passUp(state)

	k.Comment("Draw the root's lane.")
	r.node.Advance(Const(-1))
	row, period, quantum := r.row(r.node), k.Int32(tree.Field("Period")), k.Splat(tree.Field("Quantum"))
	lane := noisyLeast(k, period, func(x Int) Vector { return Mul(ToFloat(Widen(row.At(x))), quantum) })
	r.passDown(lane, row, period)
}

func (r retimer) row(node Ptr) Ptr { return r.Address(r.rows.At(node.Field("row"))) }

func (r retimer) costs(node Ptr) Ptr {
	return r.Address(r.Ptr(r.tree.Field("Costs")).At(node.Field("Costs")))
}

// passUp fills each node's row, and leaves r.node past the root.
func (r retimer) passUp(state Ptr) {
	tables, term, child := r.Ptr(state.Field("Tables")).Spare(), r.Ptr(r.tree.Field("Terms")), r.node.Copy()
	r.Repeat("node", r.Spare(r.tree.Field("Nodes").Len()), func() {
		firstTerm, firstChild, lane := r.Spare(term), r.Spare(child), r.Int32(Const(0))
		block, done := r.Place(r.NewLabel("block")), r.NewLabel("rowDone")
		sum := r.Vec(annealBlock, Zero(Uint16))
		r.addTerms(sum, term, r.Address(tables.At(lane)))
		r.addChildren(sum, child, lane)
		row := r.row(r.node)
		r.Put(row.At(lane), annealBlock, sum)
		r.JumpIf(Not(Less(lane.Add(Const(annealBlock)), r.tree.Field("lanes"))), done)
		term.Set(firstTerm)
		child.Set(firstChild)
		r.Jump(block)

		r.Place(done)
		r.wrap(row)
		r.node.Advance(Const(1))
	})
}

func (r retimer) addTerms(sum Vec, term, tables Ptr) {
	r.Repeat("term", r.Int32(r.node.Field("Terms")), func() {
		offset := r.Int32(term.Field("Offset")).Sub(r.times.At(term.Field("Other")))
		sum.Set(AddSaturating(sum, MulHigh(r.Splat(term.Field("Factor")), tables.At(offset))))
		term.Advance(Const(1))
	})
}

// addChildren adds the min-plus convolution of each child's row with its branch's costs.
func (r retimer) addChildren(sum Vec, child Ptr, lane Int) {
	r.Repeat("child", r.Int32(r.node.Field("Children")), func() {
		from, cost := r.Address(r.row(child).At(lane)), r.costs(child)
		taps, stride := r.Int32(child.Field("Taps")), r.Int32(child.Field("Stride"))
		best := r.Vec(annealBlock, AddSaturating(r.Splat(cost.First()), from.First()))
		r.Repeat("tap", taps.Sub(Const(1)), func() {
			from.Advance(stride)
			cost.Advance(Const(1))
			best.Set(Min(best, AddSaturating(r.Splat(cost.First()), from.First())))
		})
		sum.Set(AddSaturating(sum, best))
		child.Advance(Const(1))
	})
}

// wrap continues the row periodically, so that a rotation is an unaligned load.
func (r retimer) wrap(row Ptr) {
	to, end := r.Address(row.At(r.tree.Field("wrap"))), r.Address(r.rows.At(r.node.Field("rowEnd")))
	r.Do("wrap", func() Condition {
		r.Put(to.First(), annealWrapStep, row.First())
		row.Advance(Const(annealWrapStep))
		to.Advance(Const(annealWrapStep))
		return Less(to, end)
	})
}

// passDown settles the root in lane, and then each other node in its best lane.
func (r retimer) passDown(lane Int, row Ptr, period Int) {
	leastOfEight := r.LeastOfEight()
	settle, done := r.Place(r.NewLabel("settle")), r.NewLabel("done")
	r.Store(row.First().As(Int32), lane)
	r.Store(r.times.At(r.node.Field("Slot")), lane.Add(r.node.Field("Frame")).Reduce(period))
	r.JumpIf(Equal(r.node, r.tree.Field("Nodes")), done)

	r.node.Advance(Const(-1))
	row.Point(r.rows.At(r.node.Field("row")))
	lane.Set(r.rows.At(r.node.Field("parentRow")).As(Int32))
	lane.Add(r.bestTap(r.Address(row.At(lane)), leastOfEight)).Reduce(period)
	r.Jump(settle)
	r.Place(done)
}

// bestTap returns the distance in lanes from from to the best tap of r.node. It
// takes the least of cost × 2^16 + tap. Starting from the first tap at the
// forbidden cost, it need not saturate.
func (r retimer) bestTap(from Ptr, leastOfEight func(Vector) Int) Int {
	cost, stride, taps := r.costs(r.node), r.Int32(r.node.Field("Stride")), r.node.Field("Taps")
	best := r.Int(Const(annealForbidden << 16))
	r.IfElse(Not(Equal(stride, Const(1))), func() {
		r.For("strided", taps, 1, func(tap Int) {
			best.Min(r.Int(from.First()).Add(cost.At(tap)).ShiftLeft(16).Add(tap))
			from.Advance(stride)
		})
		best.And(Const(0xFFFF)).Mul(stride)
	}, func() {
		r.For("adjacent", taps, 8, func(tap Int) {
			best.Min(leastOfEight(AddSaturating(cost.At(tap), from.At(tap))).Add(tap))
		})
		best.And(Const(0xFFFF))
	})
	return best
}
