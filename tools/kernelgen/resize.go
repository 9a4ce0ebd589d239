package main

import (
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
)

// widenings have NEON's instructions for the lower and the upper half of a register.
var widenings = map[Type]struct {
	to     Type
	x86    x86Op
	halves [2]Encoded
}{
	Uint16:  {Int32, (*avo).VPMOVZXWD, [2]Encoded{{0x2f10a400, "uxtl v%d.4s, v%d.4h"}, {0x6f10a400, "uxtl2 v%d.4s, v%d.8h"}}},
	Float32: {Float64, (*avo).VCVTPS2PD, [2]Encoded{{0x0e617800, "fcvtl v%d.2d, v%d.2s"}, {0x4e617800, "fcvtl2 v%d.2d, v%d.4s"}}},
}

// Widen converts uint16 to int32, or float32 to float64.
func Widen(v Vector) Vector {
	w, found := widenings[v.Type()]
	if !found {
		panic("Widen does not take " + v.Type())
	}
	return Operation{w.to, func(k *Kernel, s Shape) Parts {
		from := k.shape(v.Type(), s.lanes(w.to))
		_, isMem := v.(Mem)
		if k.Set != NEON && (isMem || from.Width < s.Width) {
			halves := k.X86Operand(v, Shape{s.Width / 2, s.Count})
			return func(i int, into *Reg) *Reg {
				w.x86(k.X86, halves(i), into.Bytes(s.Width))
				return into
			}
		}
		parts := v.Open(k, from)
		var both *Reg
		return func(i int, into *Reg) *Reg {
			if i%2 == 0 {
				both = parts(i/2, k.NewReg())
			}
			switch {
			case k.Set == NEON:
				k.Word(w.halves[i%2].Word, w.halves[i%2].Format, Out(into), both)
			case i%2 == 0:
				w.x86(k.X86, both.Bytes(s.Width/2), into.Bytes(s.Width))
			default:
				w.x86(k.X86, k.upperHalf(both, s.Width).Bytes(s.Width/2), into.Bytes(s.Width))
			}
			return into
		}
	}}
}

// Narrow rounds float64 to float32.
func Narrow(v Vector) Vector {
	return Operation{Float32, func(k *Kernel, s Shape) Parts {
		k.require(v.Type() == Float64, "Narrow takes float64")
		from := k.shape(Float64, s.lanes(Float32))
		parts := v.Open(k, from)
		x86 := func(i int) *Reg {
			r, convert := k.NewReg(), map[int]x86Op{32: (*avo).VCVTPD2PSY, 64: (*avo).VCVTPD2PS}[from.Width]
			convert(k.X86, parts(i, k.NewReg()).Bytes(from.Width), r.Bytes(from.Width/2))
			return r
		}
		return func(i int, into *Reg) *Reg {
			switch {
			case k.Set == NEON:
				r := k.NewReg()
				k.Word(0x0e616800, "fcvtn v%d.2s, v%d.2d", Out(r), parts(2*i, k.NewReg()))
				k.Word(0x4e616800, "fcvtn2 v%d.4s, v%d.2d", InOut(r), parts(2*i+1, k.NewReg()))
				return r
			case from.Width > s.Width:
				return x86(i)
			default:
				k.join(x86(2*i), x86(2*i+1), into, s.Width)
				return into
			}
		}
	}}
}

// join makes 32 or 64 bytes of two halves, on amd64.
func (k *Kernel) join(lower, upper, into *Reg, width int) {
	half := lower.Bytes(width / 2)
	both := []operand.Op{operand.U8(1), upper.Bytes(width / 2), lower.Bytes(width), into.Bytes(width)}
	k.X86.Instruction(&ir.Instruction{ // avo must not take the rest of lower for an input
		Opcode: map[int]string{32: "VINSERTF128", 64: "VINSERTF64X4"}[width], Operands: both,
		Inputs: []operand.Op{half, both[1]}, Outputs: both[3:],
	})
}

// upperHalf returns the upper half of 32 or 64 bytes, on amd64.
func (k *Kernel) upperHalf(r *Reg, width int) *Reg {
	half := k.NewReg()
	switch {
	case width == 64:
		k.X86.VEXTRACTI64X4(operand.U8(1), r.Bytes(64), half.Bytes(32))
	case k.Set == AVX512:
		k.X86.VEXTRACTI32X4(operand.U8(1), r.Bytes(32), half.Bytes(16))
	default:
		k.X86.VEXTRACTI128(operand.U8(1), r.Bytes(32), half.Bytes(16))
	}
	return half
}
