package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (e *emitter) priceKernel() {
	arguments := e.function("price", "func(s, r uintptr, lanes int)", "s", "r", "lanes")
	state, rim, blocks := arguments[0], arguments[1], arguments[2]
	times, tables := e.word(field(state, "State_Times")), e.word(field(state, "State_Tables"))
	outside, sums := e.word(field(state, "State_Outside")), e.word(field(state, "State_Sums"))
	e.VBROADCASTSS(field(rim, "Rim_Quantum"), ymm[quantum])
	e.SHRQ(operand.U8(6), blocks)
	e.repeat("block", blocks, func() {
		e.clearSum()
		term := e.word(field(rim, "Rim_Terms"))
		e.repeat("term", e.word(length(field(rim, "Rim_Terms"))), func() {
			offset := e.int32(field(term, "RimTerm_Offset"))
			e.SUBL(element(times, e.int32(field(term, "RimTerm_Other")), 4), offset.As32())
			e.ADDL(element(times, e.int32(field(term, "RimTerm_Own")), 4), offset.As32())
			factor := e.GP32()
			e.MOVWLZX(element(outside, e.int32(field(term, "RimTerm_Line")), 2), factor)
			e.ANDW(field(term, "RimTerm_Factor"), factor.As16())
			e.VMOVD(factor, xmm[scalar])
			e.VPBROADCASTW(xmm[scalar], e.vector(scalar))
			e.addScaled(element(tables, offset, 2))
			e.LEAQ(field(term, "RimTerm__size"), term)
		})
		e.addToSums(sums)
		e.SUBQ(operand.I8(-blockBytes), tables)
		e.ADDQ(operand.U32(2*blockBytes), sums)
	})
	e.VZEROUPPER()
	e.RET()
}

// addToSums widens the sum block, eight lanes at a time, scales it and adds it to memory.
func (e *emitter) addToSums(sums reg.GPVirtual) {
	spill := e.AllocLocal(blockBytes)
	for i, sum := range e.block(sumRegisters) {
		e.VMOVUPS(sum, spill.Offset(i*e.width))
	}
	for i := range blockBytes / 16 {
		y := ymm[temporary]
		e.VPMOVZXWD(spill.Offset(16*i), y)
		e.VCVTDQ2PS(y, y)
		e.VMULPS(ymm[quantum], y, y)
		e.VADDPS(at(sums).Offset(32*i), y, y)
		e.VMOVUPS(y, at(sums).Offset(32*i))
	}
}

func (e *emitter) drawKernel() {
	arguments := e.function("draw", "func(s uintptr, period, noise int) int", "s", "period", "noise")
	state, period := arguments[0], arguments[1]
	sums := e.word(field(state, "State_Sums"))
	lane := e.draw(state, period, arguments[2], func(x reg.GPVirtual, into reg.VecPhysical) {
		e.VMOVUPS(element(sums, x, 4), into)
	})
	e.Store(lane, e.ReturnIndex(0))
	e.VPXOR(xmm[0], xmm[0], xmm[0])
	e.Label("clear")
	for i := range 8 {
		e.VMOVUPS(ymm[0], at(sums).Offset(32*i))
	}
	e.ADDQ(operand.U32(2*blockBytes), sums)
	e.SUBQ(operand.U8(blockBytes/2), period)
	e.JGT(operand.LabelRef("clear"))
	e.VZEROUPPER()
	e.RET()
}

// constants declares the numbers 0 to 7, then 8, then infinity.
func (e *emitter) constants() {
	e.StaticGlobal("constants")
	e.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := range 9 {
		e.AppendDatum(operand.U32(i))
	}
	e.AppendDatum(operand.U32(math.Float32bits(float32(math.Inf(1)))))
}

// draw returns the first lane below period with the least of cost plus noise.
// load puts the eight costs from lane x on into a register.
func (e *emitter) draw(state, period, noise reg.GPVirtual, load func(x reg.GPVirtual, into reg.VecPhysical)) reg.GPVirtual {
	constants := operand.NewDataAddr(operand.NewStaticSymbol("constants"), 0)
	best, choice, lanes, eight, limit, temperature := ymm[0], ymm[1], ymm[2], ymm[3], ymm[4], ymm[5]
	key, work, infinity := ymm[6], ymm[7], ymm[8]
	e.VMOVUPS(constants, lanes)
	e.VPBROADCASTD(constants.Offset(32), eight)
	e.VPBROADCASTD(constants.Offset(36), infinity)
	e.VMOVUPS(infinity, best)
	e.VPXOR(choice, choice, choice)
	e.VMOVD(period.As32(), limit.AsX())
	e.VPBROADCASTD(limit.AsX(), limit)
	e.VBROADCASTSS(field(state, "State_Temperature"), temperature)
	noise = e.address(element(e.word(field(state, "State_Noise")), noise, 4))

	x := e.GP64()
	e.XORL(x.As32(), x.As32())
	e.Label("draw")
	load(x, key)
	e.VMULPS(element(noise, x, 4), temperature, work)
	e.VADDPS(work, key, key)
	e.VPCMPGTD(lanes, limit, work)
	e.VBLENDVPS(work, key, infinity, key)
	const lessThan = 1
	e.VCMPPS(operand.U8(lessThan), best, key, work)
	e.VMINPS(best, key, best)
	e.VBLENDVPS(work, lanes, choice, choice)
	e.VPADDD(eight, lanes, lanes)
	e.ADDQ(operand.U8(8), x)
	e.CMPQ(x, period)
	e.JLT(operand.LabelRef("draw"))

	e.VMOVUPS(best, key)
	e.spreadLeast(key, work, func(a, b operand.Op) { e.VMINPS(a, b, b) })
	const notEqual = 4
	e.VCMPPS(operand.U8(notEqual), best, key, work)
	e.VPOR(work, choice, choice)
	e.spreadLeast(choice, work, func(a, b operand.Op) { e.VPMINUD(a, b, b) })
	e.VMOVD(choice.AsX(), x.As32())
	return x
}

// spreadLeast puts the least of y's eight numbers in all of them.
func (e *emitter) spreadLeast(y, work reg.VecPhysical, keepLesser func(a, b operand.Op)) {
	e.VPERM2I128(operand.U8(1), y, y, work)
	keepLesser(work, y)
	for _, swap := range []uint8{0b01001110, 0b10110001} {
		e.VPSHUFD(operand.U8(swap), y, work)
		keepLesser(work, y)
	}
}
