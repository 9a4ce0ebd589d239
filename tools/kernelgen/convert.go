package main

import (
	"strconv"

	"github.com/mmcloughlin/avo/operand"
)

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

// ShiftLeft multiplies int32 or int64 by 2^n, for n from 1 to below their bits.
func ShiftLeft(v Vector, n uint8) Vector {
	return shift(v, n, "VSHL", map[Type]x86Op{Int32: (*avo).VPSLLD, Int64: (*avo).VPSLLQ})
}

// ShiftRightUnsigned moves the bits of int32 or int64 down by n, and fills up with zeros.
func ShiftRightUnsigned(v Vector, n uint8) Vector {
	return shift(v, n, "VUSHR", map[Type]x86Op{Int32: (*avo).VPSRLD, Int64: (*avo).VPSRLQ})
}

func shift(v Vector, n uint8, neon string, x86 map[Type]x86Op) Vector {
	typ, lanes := v.Type(), arrangement(v.Type())
	return Unary(v, typ, typ,
		func(c *avo, x, into operand.Op) { x86[typ](c, operand.U8(n), x, into) },
		func(k *Kernel, x *Reg, into Written) { k.Arm(neon+" $%d, V%d.%s, V%d.%s", n, x, lanes, into, lanes) })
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
