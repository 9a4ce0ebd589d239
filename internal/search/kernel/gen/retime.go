package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// retime has the registers that the passes of Retime share.
type retime struct {
	*emitter
	tree, times, rows, node reg.GPVirtual
}

func (e *emitter) retimeKernel() {
	arguments := e.function("retime", "func(s, t uintptr, noise int)", "s", "t")
	state := arguments[0]
	r := retime{emitter: e, tree: arguments[1]}
	r.times, r.rows = e.word(field(state, "State_Times")), e.word(field(state, "State_Rows"))
	r.node = e.word(field(r.tree, "Tree_Nodes"))
	r.passUp(state)

	e.Comment("Draw the root's lane.")
	state, noise := e.GP64(), e.GP64()
	e.Load(e.Param("s"), state)
	e.Load(e.Param("noise"), noise)
	e.LEAQ(field(r.node, "-Node__size"), r.node)
	row, period := r.row(r.node), e.int32(field(r.tree, "Tree_Period"))
	e.VBROADCASTSS(field(r.tree, "Tree_Quantum"), ymm[quantum])
	lane := e.draw(state, period, noise, func(x reg.GPVirtual, into reg.VecPhysical) {
		e.VPMOVZXWD(element(row, x, 2), into)
		e.VCVTDQ2PS(into, into)
		e.VMULPS(ymm[quantum], into, into)
	})
	r.passDown(lane, row, period)
	e.VZEROUPPER()
	e.RET()
}

func (r retime) row(node reg.GPVirtual) reg.GPVirtual {
	return r.address(element(r.rows, r.int32(field(node, "Node_row")), 2))
}

func (r retime) costs(node reg.GPVirtual) reg.GPVirtual {
	return r.address(element(r.word(field(r.tree, "Tree_Costs")), r.int32(field(node, "Node_Costs")), 2))
}

// passUp fills each node's row, and leaves r.node past the root.
func (r retime) passUp(state reg.GPVirtual) {
	tables, firstTerm, firstChild, left := r.AllocLocal(8), r.AllocLocal(8), r.AllocLocal(8), r.AllocLocal(8)
	r.MOVQ(r.word(field(state, "State_Tables")), tables)
	r.MOVQ(r.word(length(field(r.tree, "Tree_Nodes"))), left)
	term, child, lane := r.word(field(r.tree, "Tree_Terms")), r.word(r.node), r.GP64()

	r.Label("node")
	r.MOVQ(term, firstTerm)
	r.MOVQ(child, firstChild)
	r.XORL(lane.As32(), lane.As32())
	r.Label("block")
	r.clearSum()
	r.addTerms(term, r.address(element(r.word(tables), lane, 2)))
	r.addChildren(child, lane)
	row := r.row(r.node)
	for i, sum := range r.block(sumRegisters) {
		r.VMOVUPS(sum, element(row, lane, 2).Offset(i*r.width))
	}
	r.ADDQ(operand.U8(blockBytes/2), lane)
	r.CMPL(lane.As32(), field(r.tree, "Tree_lanes"))
	r.JGE(operand.LabelRef("rowDone"))
	r.MOVQ(firstTerm, term)
	r.MOVQ(firstChild, child)
	r.JMP(operand.LabelRef("block"))

	r.Label("rowDone")
	r.wrap(row)
	r.LEAQ(field(r.node, "Node__size"), r.node)
	r.DECQ(left)
	r.JNZ(operand.LabelRef("node"))
}

func (r retime) addTerms(term, tables reg.GPVirtual) {
	r.repeat("term", r.int32(field(r.node, "Node_Terms")), func() {
		offset := r.int32(field(term, "Term_Offset"))
		r.SUBL(element(r.times, r.int32(field(term, "Term_Other")), 4), offset.As32())
		r.VPBROADCASTW(field(term, "Term_Factor"), r.vector(scalar))
		r.addScaled(element(tables, offset, 2))
		r.LEAQ(field(term, "Term__size"), term)
	})
}

// addChildren adds the min-plus convolution of each child's row with its branch's costs.
func (r retime) addChildren(child, lane reg.GPVirtual) {
	r.repeat("child", r.int32(field(r.node, "Node_Children")), func() {
		from, cost := r.address(element(r.row(child), lane, 2)), r.costs(child)
		taps, stride := r.int32(field(child, "Node_Taps")), r.int32(field(child, "Node_Stride"))
		r.VPBROADCASTW(at(cost), r.vector(scalar))
		for i, best := range r.block(bestRegisters) {
			r.VPADDUSW(at(from).Offset(i*r.width), r.vector(scalar), best)
		}
		r.DECQ(taps)
		r.repeat("tap", taps, func() {
			r.LEAQ(element(from, stride, 2), from)
			r.ADDQ(operand.U8(2), cost)
			r.VPBROADCASTW(at(cost), r.vector(scalar))
			for i, best := range r.block(bestRegisters) {
				r.VPADDUSW(at(from).Offset(i*r.width), r.vector(scalar), r.vector(temporary))
				r.VPMINUW(r.vector(temporary), best, best)
			}
		})
		for i, sum := range r.block(sumRegisters) {
			r.VPADDUSW(r.vector(bestRegisters+i), sum, sum)
		}
		r.LEAQ(field(child, "Node__size"), child)
	})
}

// wrap continues the row periodically, so that a rotation is an unaligned load.
func (r retime) wrap(row reg.GPVirtual) {
	wrap := r.int32(field(r.tree, "Tree_wrap"))
	end := r.address(element(r.rows, r.int32(field(r.node, "Node_rowEnd")), 2))
	to := r.address(element(row, wrap, 2))
	r.Label("wrap")
	r.VMOVUPS(at(row), ymm[temporary])
	r.VMOVUPS(ymm[temporary], at(to))
	r.ADDQ(operand.U8(32), row)
	r.ADDQ(operand.U8(32), to)
	r.CMPQ(to, end)
	r.JB(operand.LabelRef("wrap"))
}

// passDown settles the root in lane, and then each other node in its best lane.
func (r retime) passDown(lane, row, period reg.GPVirtual) {
	r.Label("settle")
	r.MOVL(lane.As32(), at(row))
	r.ADDL(field(r.node, "Node_Frame"), lane.As32())
	r.reduce(lane, period)
	r.MOVL(lane.As32(), element(r.times, r.int32(field(r.node, "Node_Slot")), 4))
	r.CMPQ(r.node, field(r.tree, "Tree_Nodes"))
	r.JEQ(operand.LabelRef("done"))

	r.LEAQ(field(r.node, "-Node__size"), r.node)
	r.MOVQ(r.row(r.node), row)
	r.MOVL(element(r.rows, r.int32(field(r.node, "Node_parentRow")), 2), lane.As32())
	r.ADDL(r.bestTap(r.address(element(row, lane, 2))).As32(), lane.As32())
	r.reduce(lane, period)
	r.JMP(operand.LabelRef("settle"))
	r.Label("done")
}

// bestTap returns the distance in lanes from from to the best tap of r.node.
// It takes the least of cost × 2^16 + tap.
func (r retime) bestTap(from reg.GPVirtual) reg.GPVirtual {
	cost, stride := r.costs(r.node), r.int32(field(r.node, "Node_Stride"))
	best, tap, key := r.GP64(), r.GP64(), r.GP32()
	next := func(label string, step uint8) {
		r.ADDL(tap.As32(), key)
		r.CMPL(key, best.As32())
		r.CMOVLCS(key, best.As32())
		r.ADDL(operand.U8(step), tap.As32())
		r.CMPL(tap.As32(), field(r.node, "Node_Taps"))
		r.JLT(operand.LabelRef(label))
	}
	r.MOVL(operand.I32(-1), best.As32())
	r.XORL(tap.As32(), tap.As32())
	r.CMPL(stride.As32(), operand.U8(1))
	r.JEQ(operand.LabelRef("adjacent"))

	r.Label("strided")
	r.MOVWLZX(at(from), key)
	r.ADDW(element(cost, tap, 2), key.As16())
	overflow := r.GP32()
	r.SBBL(overflow, overflow)
	r.ORL(overflow, key)
	r.SHLL(operand.U8(16), key)
	r.LEAQ(element(from, stride, 2), from)
	next("strided", 1)
	r.IMULL(stride.As32(), r.lowHalf(best).As32())
	r.JMP(operand.LabelRef("chosen"))

	r.Label("adjacent")
	r.VMOVDQU(element(cost, tap, 2), xmm[temporary])
	r.VPADDUSW(element(from, tap, 2), xmm[temporary], xmm[temporary])
	r.VPHMINPOSUW(xmm[temporary], xmm[temporary])
	r.VMOVD(xmm[temporary], key)
	r.ROLL(operand.U8(16), key)
	next("adjacent", 8)
	r.lowHalf(best)
	r.Label("chosen")
	return best
}

func (r retime) lowHalf(x reg.GPVirtual) reg.GPVirtual {
	r.MOVWLZX(x.As16(), x.As32())
	return x
}

// reduce takes x from [0, 2 × period) to [0, period).
func (r retime) reduce(x, period reg.GPVirtual) {
	less := r.word(x)
	r.SUBL(period.As32(), less.As32())
	r.CMOVLCC(less.As32(), x.As32())
}
