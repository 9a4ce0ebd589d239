package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const blockBytes = 128

// emitter writes kernels for one instruction set.
type emitter struct {
	*build.Context
	isa   string
	width int // of a register, in bytes
}

// Vector registers are assigned by hand, so that all stay within reach of AVX2's encoding.
var (
	xmm = []reg.VecPhysical{reg.X0, reg.X1, reg.X2, reg.X3, reg.X4, reg.X5, reg.X6, reg.X7, reg.X8, reg.X9, reg.X10}
	ymm = []reg.VecPhysical{reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7, reg.Y8, reg.Y9, reg.Y10}
	zmm = []reg.VecPhysical{reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7, reg.Z8, reg.Z9, reg.Z10}
)

// The roles of the vector registers in the row loops. The first two are blocks.
const (
	sumRegisters  = 0
	bestRegisters = 4
	scalar        = 8
	temporary     = 9
	quantum       = 10
)

func (e *emitter) vector(i int) reg.VecPhysical {
	if e.width == 64 {
		return zmm[i]
	}
	return ymm[i]
}

// block returns the registers, from first on, that hold a block.
func (e *emitter) block(first int) []reg.VecPhysical {
	var registers []reg.VecPhysical
	for i := range blockBytes / e.width {
		registers = append(registers, e.vector(first+i))
	}
	return registers
}

// clearSum zeroes the sum block. An instruction on the low part of a register clears the rest.
func (e *emitter) clearSum() {
	for i := range e.block(sumRegisters) {
		e.VPXOR(xmm[sumRegisters+i], xmm[sumRegisters+i], xmm[sumRegisters+i])
	}
}

// addScaled adds the block at table, times the scalar register / 2^16, to the sum block.
func (e *emitter) addScaled(table operand.Mem) {
	for i, sum := range e.block(sumRegisters) {
		e.VPMULHUW(table.Offset(i*e.width), e.vector(scalar), e.vector(temporary))
		e.VPADDUSW(e.vector(temporary), sum, sum)
	}
}

// function starts a kernel and returns its arguments, all of one word.
func (e *emitter) function(name, signature string, arguments ...string) []reg.GPVirtual {
	e.Function(name + e.isa)
	e.Attributes(attr.NOSPLIT)
	e.SignatureExpr(signature)
	var registers []reg.GPVirtual
	for _, argument := range arguments {
		r := e.GP64()
		e.Load(e.Param(argument), r)
		registers = append(registers, r)
	}
	return registers
}

// word loads a pointer, a length or a slice's base.
func (e *emitter) word(from operand.Op) reg.GPVirtual {
	r := e.GP64()
	e.MOVQ(from, r)
	return r
}

// int32 loads a 32-bit field that is not negative.
func (e *emitter) int32(from operand.Mem) reg.GPVirtual {
	r := e.GP64()
	e.MOVL(from, r.As32())
	return r
}

// address returns a register that points at m.
func (e *emitter) address(m operand.Mem) reg.GPVirtual {
	r := e.GP64()
	e.LEAQ(m, r)
	return r
}

// repeat runs body count times, and uses up count.
func (e *emitter) repeat(label string, count reg.GPVirtual, body func()) {
	e.TESTQ(count, count)
	e.JZ(operand.LabelRef(label + "Done"))
	e.Label(label)
	body()
	e.DECQ(count)
	e.JNZ(operand.LabelRef(label))
	e.Label(label + "Done")
}

// field addresses a field by its name in go_asm.h.
func field(base reg.Register, name string) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: name}, Base: base}
}

// length addresses the length of a slice.
func length(slice operand.Mem) operand.Mem { return slice.Offset(8) }

func element(base, index reg.Register, size uint8) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: size}
}

func at(base reg.Register) operand.Mem { return operand.Mem{Base: base} }
