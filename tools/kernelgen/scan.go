package main

import "github.com/mmcloughlin/avo/operand"

// RunningSum is the inclusive prefix sums of int32 lanes, plus carry. Computing it
// leaves the last sum in carry, for the next lanes of the same shape.
func RunningSum(v Vector, carry Splat) Vector {
	return Operation{Int32, func(k *Kernel, s Shape) Parts {
		k.require(v.Type() == Int32 && carry.typ == Int32, "RunningSum takes int32")
		parts, one := v.Open(k, s), Shape{s.Width, 1}
		zero := Zero(Int32).Open(k, one)(0, k.NewReg())
		add := func(a, b, into *Reg) *Reg { return Add(Splat{a, Int32}, Splat{b, Int32}).Open(k, one)(0, into) }
		spreadLast := k.lastLaneSpreader(s.Width)
		return func(i int, into *Reg) *Reg {
			sums := parts(i, k.NewReg())
			for lanes := 1; 4*lanes < s.Width; lanes *= 2 {
				sums = add(sums, k.moveUp(sums, zero, lanes, s.Width), k.NewReg())
			}
			add(sums, carry.Reg, into)
			add(carry.Reg, spreadLast(sums), carry.Reg) // from sums, so that one addition is all that the next lanes wait for
			return into
		}
	}}
}

// moveUp returns the lanes of 32 bits moved up, with zeros below them.
func (k *Kernel) moveUp(r, zero *Reg, lanes, width int) *Reg {
	moved := k.NewReg()
	switch {
	case k.Set == NEON:
		k.Arm("VEXT $%d, V%d.B16, V%d.B16, V%d.B16", 16-4*lanes, r, zero, Out(moved))
	case k.Set == AVX512:
		k.X86.VALIGND(operand.U8(width/4-lanes), zero.Bytes(width), r.Bytes(width), moved.Bytes(width))
	case width == 16:
		k.X86.VPSLLDQ(operand.U8(4*lanes), r.Bytes(16), moved.Bytes(16))
	default:
		const zeroThenLowerHalf = 0x08
		k.X86.VPERM2I128(operand.U8(zeroThenLowerHalf), r.Bytes(32), r.Bytes(32), moved.Bytes(32))
		if lanes < 4 {
			k.X86.VPALIGNR(operand.U8(16-4*lanes), moved.Bytes(32), r.Bytes(32), moved.Bytes(32))
		}
	}
	return moved
}

// lastLaneSpreader prepares a function that puts a register's last 32 bits into every lane.
func (k *Kernel) lastLaneSpreader(width int) func(*Reg) *Reg {
	var last Splat
	if width > 16 {
		last = k.SplatBits(Int32, Const(width/4-1))
	}
	return func(r *Reg) *Reg {
		spread := k.NewReg()
		switch {
		case k.Set == NEON:
			k.Arm("VDUP V%d.S[3], V%d.S4", r, Out(spread))
		case width == 16:
			k.X86.VPSHUFD(operand.U8(0xFF), r.Bytes(16), spread.Bytes(16))
		default:
			k.X86.VPERMD(r.Bytes(width), last.Bytes(width), spread.Bytes(width))
		}
		return spread
	}
}
