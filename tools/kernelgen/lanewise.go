package main

import (
	"strings"

	"github.com/mmcloughlin/avo/build"
)

// Instruction is a lanewise operation on two vectors of one type, in each architecture.
type Instruction struct {
	X86      x86Op
	Mnemonic string // with the arrangement after a dot
	Encoding uint32
}

// Lanewise is an operation with one instruction for each type that has it.
type Lanewise map[Type]Instruction

type avo = build.Context

// The operations. amd64 reads the second operand straight from memory. Min and
// Max of floats differ between the sets on NaN and on zeros of both signs.
var (
	Add = Lanewise{
		Uint16:  {(*avo).VPADDW, "add.8h", 0x4e608400},
		Int32:   {(*avo).VPADDD, "add.4s", 0x4ea08400},
		Int64:   {(*avo).VPADDQ, "add.2d", 0x4ee08400},
		Float32: {(*avo).VADDPS, "fadd.4s", 0x4e20d400},
		Float64: {(*avo).VADDPD, "fadd.2d", 0x4e60d400},
	}.Of
	Sub = Lanewise{
		Uint16:  {(*avo).VPSUBW, "sub.8h", 0x6e608400},
		Int32:   {(*avo).VPSUBD, "sub.4s", 0x6ea08400},
		Int64:   {(*avo).VPSUBQ, "sub.2d", 0x6ee08400},
		Float32: {(*avo).VSUBPS, "fsub.4s", 0x4ea0d400},
		Float64: {(*avo).VSUBPD, "fsub.2d", 0x4ee0d400},
	}.Of
	Mul = Lanewise{
		Uint16:  {(*avo).VPMULLW, "mul.8h", 0x4e609c00},
		Int32:   {(*avo).VPMULLD, "mul.4s", 0x4ea09c00},
		Float32: {(*avo).VMULPS, "fmul.4s", 0x6e20dc00},
		Float64: {(*avo).VMULPD, "fmul.2d", 0x6e60dc00},
	}.Of
	Min = Lanewise{
		Uint16:  {(*avo).VPMINUW, "umin.8h", 0x6e606c00},
		Int32:   {(*avo).VPMINSD, "smin.4s", 0x4ea06c00},
		Float32: {(*avo).VMINPS, "fmin.4s", 0x4ea0f400},
		Float64: {(*avo).VMINPD, "fmin.2d", 0x4ee0f400},
	}.Of
	Max = Lanewise{
		Uint16:  {(*avo).VPMAXUW, "umax.8h", 0x6e606400},
		Int32:   {(*avo).VPMAXSD, "smax.4s", 0x4ea06400},
		Float32: {(*avo).VMAXPS, "fmax.4s", 0x4e20f400},
		Float64: {(*avo).VMAXPD, "fmax.2d", 0x4e60f400},
	}.Of
	Div = Lanewise{
		Float32: {(*avo).VDIVPS, "fdiv.4s", 0x6e20fc00},
		Float64: {(*avo).VDIVPD, "fdiv.2d", 0x6e60fc00},
	}.Of
	AddSaturating = Lanewise{Uint16: {(*avo).VPADDUSW, "uqadd.8h", 0x6e600c00}}.Of
	SubSaturating = Lanewise{Uint16: {(*avo).VPSUBUSW, "uqsub.8h", 0x6e602c00}}.Of

	And = bitwise(Instruction{(*avo).VANDPS, "and.16b", 0x4e201c00}).Of
	Or  = bitwise(Instruction{(*avo).VORPS, "orr.16b", 0x4ea01c00}).Of
	Xor = bitwise(Instruction{(*avo).VXORPS, "eor.16b", 0x6e201c00}).Of
)

func bitwise(in Instruction) Lanewise {
	return Lanewise{Uint16: in, Int32: in, Int64: in, Float32: in, Float64: in}
}

// Of applies the operation.
func (l Lanewise) Of(a, b Vector) Vector {
	in, found := l[a.Type()]
	if !found || a.Type() != b.Type() {
		panic("the operation does not take " + a.Type() + " and " + b.Type())
	}
	return Operation{a.Type(), func(k *Kernel, s Shape) Parts {
		left := a.Open(k, s)
		if k.Set == NEON {
			right := b.Open(k, s)
			return func(i int, into *Reg) *Reg {
				k.neon(in.Encoding, in.Mnemonic, Out(into), left(i, k.NewReg()), right(i, k.NewReg()))
				return into
			}
		}
		right := k.X86Operand(b, s)
		return func(i int, into *Reg) *Reg {
			first := left(i, k.NewReg())
			in.X86(k.X86, right(i), first.Bytes(s.Width), into.Bytes(s.Width))
			return into
		}
	}}
}

// neon emits an instruction, such as "add.4s", whose registers all have one arrangement.
func (k *Kernel) neon(encoding uint32, mnemonic string, d Written, sources ...*Reg) {
	name, lanes, _ := strings.Cut(mnemonic, ".")
	k.Word(encoding, name+" v%d."+lanes+strings.Repeat(", v%d."+lanes, len(sources)), d, sources...)
}

// MulHigh is a × b / 2^16, of uint16.
func MulHigh(a, b Vector) Vector {
	x86 := Lanewise{Uint16: {X86: (*avo).VPMULHUW}}.Of(a, b)
	return Operation{Uint16, func(k *Kernel, s Shape) Parts {
		if k.Set != NEON {
			return x86.Open(k, s)
		}
		left, right := a.Open(k, s), b.Open(k, s)
		return func(i int, into *Reg) *Reg {
			x, y, low, high := left(i, k.NewReg()), right(i, k.NewReg()), k.NewReg(), k.NewReg()
			k.Word(0x2e60c000, "umull v%d.4s, v%d.4h, v%d.4h", Out(low), x, y)
			k.Word(0x6e60c000, "umull2 v%d.4s, v%d.8h, v%d.8h", Out(high), x, y)
			k.neon(0x4e405800, "uzp2.8h", Out(into), low, high)
			return into
		}
	}}
}

// MulAdd is sum + a × b, of floats, rounded once, as by math.FMA.
func MulAdd(sum, a, b Vector) Vector {
	typ := sum.Type()
	in, found := Lanewise{
		Float32: {(*avo).VFMADD231PS, "fmla.4s", 0x4e20cc00},
		Float64: {(*avo).VFMADD231PD, "fmla.2d", 0x4e60cc00},
	}[typ]
	return Operation{typ, func(k *Kernel, s Shape) Parts {
		k.require(found && a.Type() == typ && b.Type() == typ, "MulAdd takes floats of one type")
		sums, left := sum.Open(k, s), a.Open(k, s)
		var accumulate func(i int, total *Reg)
		if k.Set == NEON {
			right := b.Open(k, s)
			accumulate = func(i int, total *Reg) {
				k.neon(in.Encoding, in.Mnemonic, InOut(total), left(i, k.NewReg()), right(i, k.NewReg()))
			}
		} else {
			right := k.X86Operand(b, s)
			accumulate = func(i int, total *Reg) {
				in.X86(k.X86, right(i), left(i, k.NewReg()).Bytes(s.Width), total.Bytes(s.Width))
			}
		}
		return func(i int, into *Reg) *Reg {
			total := k.NewReg()
			start := sums(i, total)
			if start == into {
				total = into
			}
			k.Move(start, total, s.Width)
			accumulate(i, total)
			return total
		}
	}}
}
