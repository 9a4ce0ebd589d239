package main

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Ptr is a register that points at a number or a struct, or at the first of many.
type Ptr struct {
	Int
	target Type
}

// Ptr loads a pointer, or the base of a slice.
func (k *Kernel) Ptr(m Mem) Ptr {
	target, points := m.typ.target()
	k.require(points, "%s is no pointer or slice", m.typ)
	if m.base == nil && m.typ.isSlice() {
		m.symbol += "_base"
	}
	return Ptr{k.Int(m), target}
}

// Address returns a new pointer to m.
func (k *Kernel) Address(m Mem) Ptr {
	p := Ptr{k.newInt(false), m.typ}
	p.Point(m)
	return p
}

// Copy returns a new pointer to the same place.
func (p Ptr) Copy() Ptr { return Ptr{p.k.Int(p), p.target} }

// Spare returns a new pointer to the same place, for rare use: see [Kernel.Spare]. It cannot be moved.
func (p Ptr) Spare() Ptr { return Ptr{p.k.Spare(p), p.target} }

// Point makes p point at m.
func (p Ptr) Point(m Mem) {
	k, base := p.k, m.base
	if k.Set != NEON {
		k.X86.LEAQ(m.X86(), p.X86())
		return
	}
	if m.index != nil {
		k.Arm("ADD R%d<<%d, R%d, R%d", m.index, m.shift(), base, Out(p.Reg))
		base = p.Reg
	}
	switch {
	case m.displacement() != "0":
		k.Arm("ADD $(%s), R%d, R%d", m.displacement(), base, Out(p.Reg))
	case base != p.Reg:
		k.armMove(base, p.Reg)
	}
}

// Advance moves p by n elements.
func (p Ptr) Advance(n Scalar) { p.Point(p.At(n)) }

// At returns element i. It reads the registers p and i where it is used, not here.
// An i from [Kernel.Int32] must not be negative.
func (p Ptr) At(i Scalar) Mem {
	k, size := p.k, p.target.size()
	m := Mem{k: k, typ: p.target, base: k.inRegister(p).Reg}
	n, constant := i.(Const)
	switch {
	case constant && (size > 0 || n == 0):
		m.offset = int(n) * size
	case constant:
		m.symbol = fmt.Sprintf("(%d*%s__size)", n, p.target)
	case size > 0:
		m.index, m.scale = k.inRegister(i).Reg, size
	case k.Set == NEON:
		m.index, m.scale = k.newInt(false).Reg, 1
		k.Arm("MOVD $%s__size, R%d", p.target, Out(m.index))
		k.Arm("MUL R%d, R%d", k.inRegister(i).Reg, InOut(m.index))
	default:
		bytes := k.Int(i)
		k.x86("IMULQ", macro{name: p.target + "__size"}, bytes)
		m.index, m.scale = bytes.Reg, 1
	}
	return m
}

// First returns what p points at.
func (p Ptr) First() Mem { return p.At(Const(0)) }

// Field returns a field of the struct that p points at.
func (p Ptr) Field(name string) Mem { return p.First().Field(name) }

// Mem is a place in memory. As a [Scalar] it is the number there; as a [Vector], the lanes from there on.
type Mem struct {
	k           *Kernel
	typ         Type
	base, index *Reg // an argument has no base
	scale       int
	symbol      string
	offset      int
}

// Field returns a field of a struct.
func (m Mem) Field(name string) Mem {
	symbol := string(m.typ) + "_" + name
	typ, found := m.k.source.fields[symbol]
	m.k.require(found, "%s has no field %s", m.typ, name)
	if m.symbol != "" {
		symbol = m.symbol + "+" + symbol
	}
	m.typ, m.symbol = typ, symbol
	return m
}

// Index returns an element of an array of numbers.
func (m Mem) Index(i int) Mem {
	_, element, isArray := strings.Cut(string(m.typ), "]")
	m.k.require(isArray && !m.typ.isSlice(), "%s is no array", m.typ)
	return m.As(Type(element)).Plus(i)
}

// Len returns the length of a slice.
func (m Mem) Len() Mem {
	m.k.require(m.typ.isSlice(), "%s is no slice", m.typ)
	if m.base == nil {
		m.symbol += "_len"
	}
	m.typ = "int"
	return m.Plus(1)
}

// As returns the same place as another type.
func (m Mem) As(typ Type) Mem {
	m.typ = typ
	return m
}

// Plus returns the place n numbers further on.
func (m Mem) Plus(n int) Mem { return m.plusBytes(n * m.typ.size()) }

func (m Mem) plusBytes(n int) Mem {
	m.offset += n
	return m
}

// X86 returns the place, for avo.
func (m Mem) X86() operand.Mem {
	op := operand.Mem{Symbol: operand.Symbol{Name: m.symbol}, Disp: m.offset, Base: reg.FramePointer}
	if m.base != nil {
		op.Base = m.base.general
	}
	if m.index != nil {
		op.Index, op.Scale = m.index.general, uint8(m.scale)
	}
	return op
}

func (m Mem) shift() int { return bits.TrailingZeros(uint(m.scale)) }

func (m Mem) displacement() string {
	switch {
	case m.symbol == "":
		return fmt.Sprint(m.offset)
	case m.offset == 0 && m.base != nil:
		return m.symbol
	default:
		return fmt.Sprintf("%s%+d", m.symbol, m.offset)
	}
}

// unindexed returns the same place without an index, which arm64 cannot add to a displacement.
func (m Mem) unindexed() Mem {
	if m.index != nil {
		m.base = m.k.Address(Mem{base: m.base, index: m.index, scale: m.scale}).Reg
		m.index = nil
	}
	return m
}

// arm returns the format and the arguments of the place, for a load or a store of one number.
func (m Mem) arm() (string, []any) {
	switch {
	case m.base == nil:
		return m.displacement() + "(FP)", nil
	case m.index != nil && m.displacement() == "0" && m.scale == 1:
		return "(R%d)(R%d)", []any{m.base, m.index}
	case m.index != nil && m.displacement() == "0" && m.scale == m.typ.size():
		return "(R%d)(R%d<<%d)", []any{m.base, m.index, m.shift()}
	default:
		return "(" + m.displacement() + ")(R%d)", []any{m.unindexed().base}
	}
}

// armLoad and armStore take an opcode, and R or F for the kind of register.
func (m Mem) armLoad(opcode, kind string, to *Reg) {
	place, arguments := m.arm()
	m.k.Arm(opcode+" "+place+", "+kind+"%d", append(arguments, Out(to))...)
}

func (m Mem) armStore(opcode, kind string, from *Reg) {
	place, arguments := m.arm()
	m.k.Arm(opcode+" "+kind+"%d, "+place, append([]any{from}, arguments...)...)
}
