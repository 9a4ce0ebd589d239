package main

import "github.com/mmcloughlin/avo/operand"

// comparisons take the relation as an operand on amd64, and are "greater" in NEON.
var comparisons = Lanewise{
	Uint16:  {(*avo).VPCMPUW, "cmhi.8h", 0x6e603400},
	Int32:   {(*avo).VPCMPD, "cmgt.4s", 0x4ea03400},
	Float32: {(*avo).VCMPPS, "fcmgt.4s", 0x6ea0e400},
	Float64: {(*avo).VCMPPD, "fcmgt.2d", 0x6ee0e400},
}

// IfLess is then in the lanes where a < b, and otherwise in the rest. All four have lanes of one size; a and b are not int64.
func IfLess(a, b, then, otherwise Vector) Vector {
	return Operation{then.Type(), func(k *Kernel, s Shape) Parts {
		typ := a.Type()
		k.require(typ == b.Type() && then.Type() == otherwise.Type() && typ.size() == then.Type().size(), "IfLess has mixed types")
		as, bs, thens, otherwises := a.Open(k, s), b.Open(k, s), then.Open(k, s), otherwise.Open(k, s)
		return func(i int, into *Reg) *Reg {
			x, y, yes, no := as(i, k.NewReg()), bs(i, k.NewReg()), thens(i, k.NewReg()), otherwises(i, k.NewReg())
			if k.Set == NEON {
				return k.neonIfLess(typ, x, y, yes, no, into)
			}
			w := s.Width
			k.x86IfLess(typ, x.Bytes(w), y.Bytes(w), yes.Bytes(w), no.Bytes(w), into.Bytes(w), k.NewReg().Bytes(w))
			return into
		}
	}}
}

func (k *Kernel) neonIfLess(typ Type, a, b, then, otherwise, into *Reg) *Reg {
	greater := comparisons[typ]
	mask := k.NewReg()
	k.neon(greater.Encoding, greater.Mnemonic, Out(mask), b, a)
	switch into {
	case otherwise:
		k.neon(0x6ea01c00, "bit.16b", InOut(into), then, mask)
	case then:
		k.neon(0x6ee01c00, "bif.16b", InOut(into), otherwise, mask)
	default:
		k.neon(0x6e601c00, "bsl.16b", InOut(mask), then, otherwise)
		return mask
	}
	return into
}

func (k *Kernel) x86IfLess(typ Type, a, b, then, otherwise, into, mask operand.Op) {
	const less = operand.U8(1)
	c := k.X86
	switch {
	case k.Set == AVX512:
		mask := c.K()
		comparisons[typ].X86(c, less, b, a, mask)
		blend := map[int]x86Op{2: (*avo).VPBLENDMW, 4: (*avo).VPBLENDMD, 8: (*avo).VPBLENDMQ}[typ.size()]
		blend(c, then, otherwise, mask, into)
	case typ == Uint16:
		c.VPMINUW(a, b, mask)
		c.VPCMPEQW(b, mask, mask)
		c.VPBLENDVB(mask, otherwise, then, into)
	case typ == Int32:
		c.VPCMPGTD(a, b, mask)
		c.VBLENDVPS(mask, then, otherwise, into)
	default:
		comparisons[typ].X86(c, less, b, a, mask)
		c.VBLENDVPS(mask, then, otherwise, into)
	}
}
