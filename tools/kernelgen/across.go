package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

// Lane is a number in the first lane of a register, whose other lanes are undefined.
type Lane struct {
	*Reg
	k   *Kernel
	typ Type
}

// FirstLane returns the first lane of v.
func (v Vec) FirstLane() Lane { return Lane{v.Regs[0], v.k, v.typ} }

// Splat puts the number into every lane.
func (l Lane) Splat() Splat {
	k, v := l.k, Splat{l.k.NewReg(), l.typ}
	if k.Set == NEON {
		lanes := arrangement(l.typ)
		k.Arm("VDUP V%d.%s[0], V%d.%s", l.Reg, lanes[:1], Out(v.Reg), lanes)
	} else {
		k.broadcast(l.Bytes(16), v)
	}
	return v
}

// Bits returns the number's bits in a new variable, of 32 bits if they fit.
func (l Lane) Bits() Int {
	k, x := l.k, l.k.newInt(l.typ.size() < 8)
	switch {
	case k.Set == NEON:
		k.Arm("VMOV V%d.%s[0], R%d", l.Reg, arrangement(l.typ)[:1], Out(x.Reg))
	case l.typ == Uint16:
		k.X86.VPEXTRW(operand.U8(0), l.Bytes(16), x.X86())
	case l.typ.size() == 8:
		k.X86.VMOVQ(l.Bytes(16), x.X86())
	default:
		k.X86.VMOVD(l.Bytes(16), x.X86())
	}
	return x
}

// Least returns the least lane of v.
func (v Vec) Least() Lane {
	return v.fold(Min, map[Type]Encoded{
		Uint16: {0x6e71a800, "uminv h%d, v%d.8h"}, Int32: {0x4eb1a800, "sminv s%d, v%d.4s"}, Float32: {0x6eb0f800, "fminv s%d, v%d.4s"},
	})
}

// Greatest returns the greatest lane of v.
func (v Vec) Greatest() Lane {
	return v.fold(Max, map[Type]Encoded{
		Uint16: {0x6e70a800, "umaxv h%d, v%d.8h"}, Int32: {0x4eb0a800, "smaxv s%d, v%d.4s"}, Float32: {0x6e30f800, "fmaxv s%d, v%d.4s"},
	})
}

// Total returns the sum of v's lanes. It adds the upper half of the lanes to the lower
// until one is left, so with a power of two of lanes, floats round alike in all sets.
func (v Vec) Total() Lane {
	return v.fold(Add, map[Type]Encoded{Uint16: {0x4e71b800, "addv h%d, v%d.8h"}, Int32: {0x4eb1b800, "addv s%d, v%d.4s"}})
}

// fold combines all lanes with op. A shortcut is a NEON instruction that does so for one register.
func (v Vec) fold(op func(a, b Vector) Vector, shortcuts map[Type]Encoded) Lane {
	k, width := v.k, v.Shape.Width
	combine := func(a, b *Reg) *Reg {
		return op(Splat{a, v.typ}, Splat{b, v.typ}).Open(k, Shape{width, 1})(0, k.NewReg())
	}
	regs := slices.Clone(v.Regs)
	for len(regs) > 1 {
		kept := (len(regs) + 1) / 2
		for i, upper := range regs[kept:] {
			regs[i] = combine(regs[i], upper)
		}
		regs = regs[:kept]
	}
	r := regs[0]
	shortcut, found := shortcuts[v.typ]
	if k.Set == NEON && found {
		result := k.NewReg()
		k.Word(shortcut.Word, shortcut.Format, Out(result), r)
		return Lane{result, k, v.typ}
	}
	for width > 16 {
		upper := k.upperHalf(r, width)
		width /= 2
		r = combine(r, upper)
	}
	for bytes := 8; bytes >= v.typ.size(); bytes /= 2 {
		upper := k.NewReg()
		if k.Set == NEON {
			k.Arm("VEXT $%d, V%d.B16, V%d.B16, V%d.B16", bytes, r, r, Out(upper))
		} else {
			k.X86.VPSRLDQ(operand.U8(bytes), r.Bytes(16), upper.Bytes(16))
		}
		r = combine(r, upper)
	}
	return Lane{r, k, v.typ}
}

// LeastOfEight prepares a function that takes eight lanes of uint16, and returns
// the least of value × 2^16 + lane. Call it outside the loop that uses the function.
func (k *Kernel) LeastOfEight() func(Vector) Int {
	if k.Set != NEON {
		return func(v Vector) Int {
			r, key := k.NewReg().Bytes(16), k.newInt(false)
			k.X86.VPHMINPOSUW(k.Vec(8, v).Regs[0].Bytes(16), r)
			k.X86.VMOVD(r, key.general.As32())
			k.X86.ROLL(operand.U8(16), key.general.As32())
			return key
		}
	}
	lanes := k.Iota(Uint16, 8).Regs[0]
	return func(v Vector) Int {
		values, low, high := k.Vec(8, v).Regs[0], k.NewReg(), k.NewReg()
		k.neon(0x4e403800, "zip1.8h", Out(low), lanes, values)
		k.neon(0x4e407800, "zip2.8h", Out(high), lanes, values)
		k.neon(0x6ea06c00, "umin.4s", Out(low), low, high)
		k.Word(0x6eb1a800, "uminv s%d, v%d.4s", Out(low), low)
		key := Lane{low, k, Int32}.Bits()
		key.narrow = false
		return key
	}
}
