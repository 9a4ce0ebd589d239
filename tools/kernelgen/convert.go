package main

import (
	"strconv"

	"github.com/mmcloughlin/avo/operand"
)

// Widen converts uint16 to int32. It takes a multiple of 8 lanes from memory, and otherwise of 32.
func Widen(v Vector) Vector {
	return Operation{Int32, func(k *Kernel, s Shape) Parts {
		k.require(v.Type() == Uint16, "Widen takes uint16")
		m, isMem := v.(Mem)
		if isMem && k.Set != NEON {
			return func(i int, into *Reg) *Reg {
				k.X86.VPMOVZXWD(m.plusBytes(i*s.Width/2).X86(), into.Bytes(s.Width))
				return into
			}
		}
		k.require(s.Count%2 == 0, "too few lanes to widen")
		parts := v.Open(k, Shape{s.Width, s.Count / 2})
		var both *Reg
		return func(i int, into *Reg) *Reg {
			if i%2 == 0 {
				both = parts(i/2, k.NewReg())
			}
			switch {
			case k.Set == NEON && i%2 == 0:
				k.Word(0x2f10a400, "uxtl v%d.4s, v%d.4h", Out(into), both)
			case k.Set == NEON:
				k.Word(0x6f10a400, "uxtl2 v%d.4s, v%d.8h", Out(into), both)
			case i%2 == 0:
				k.X86.VPMOVZXWD(both.Bytes(s.Width/2), into.Bytes(s.Width))
			default:
				k.X86.VPMOVZXWD(k.upperHalf(both, s.Width).Bytes(s.Width/2), into.Bytes(s.Width))
			}
			return into
		}
	}}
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

// Unary is an operation on each lane of v, which has the type from. It is given by its code for one register.
func Unary(v Vector, from, to Type, x86 func(c *avo, x, into operand.Op), neon func(k *Kernel, x *Reg, into Written)) Vector {
	return Operation{to, func(k *Kernel, s Shape) Parts {
		k.require(v.Type() == from, "the operation takes %s, not %s", from, v.Type())
		parts := v.Open(k, s)
		return func(i int, into *Reg) *Reg {
			x := parts(i, k.NewReg())
			if k.Set == NEON {
				neon(k, x, Out(into))
			} else {
				x86(k.X86, x.Bytes(s.Width), into.Bytes(s.Width))
			}
			return into
		}
	}}
}

// ToFloat converts int32 to float32.
func ToFloat(v Vector) Vector {
	return Unary(v, Int32, Float32,
		func(c *avo, x, into operand.Op) { c.VCVTDQ2PS(x, into) },
		func(k *Kernel, x *Reg, into Written) { k.neon(0x4e21d800, "scvtf.4s", into, x) })
}

// Round converts float32 to the nearest int32, and a half to the even one. The sets differ out of range.
func Round(v Vector) Vector {
	return Unary(v, Float32, Int32,
		func(c *avo, x, into operand.Op) { c.VCVTPS2DQ(x, into) },
		func(k *Kernel, x *Reg, into Written) { k.neon(0x4e21a800, "fcvtns.4s", into, x) })
}

// ShiftLeft multiplies int32 by 2^n, for n from 1 to 31.
func ShiftLeft(v Vector, n uint8) Vector {
	return Unary(v, Int32, Int32,
		func(c *avo, x, into operand.Op) { c.VPSLLD(operand.U8(n), x, into) },
		func(k *Kernel, x *Reg, into Written) { k.Arm("VSHL $%d, V%d.S4, V%d.S4", n, x, into) })
}

// ShiftRight divides int32 by 2^n, rounding down, for n from 1 to 31.
func ShiftRight(v Vector, n uint8) Vector {
	return Unary(v, Int32, Int32,
		func(c *avo, x, into operand.Op) { c.VPSRAD(operand.U8(n), x, into) },
		func(k *Kernel, x *Reg, into Written) {
			k.Word(0x4f000400|uint32(64-n)<<16, "sshr v%d.4s, v%d.4s, #"+strconv.Itoa(int(n)), into, x)
		})
}

// Reinterpret takes the bits of v as lanes of another type.
func Reinterpret(typ Type, v Vector) Vector { return Operation{typ, v.Open} }
