package main

import (
	"math"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
)

// Vector is an expression over lanes: a [Vec], a [Mem], or an operation on
// others. It emits nothing until [Vec.Set] or [Kernel.Put] gives it a number of
// lanes. It is then computed a register at a time, so it needs few temporaries.
type Vector interface {
	Type() Type
	Open(k *Kernel, s Shape) Parts
}

// Shape is how lanes are spread over registers.
type Shape struct{ Width, Count int }

func (s Shape) lanes(typ Type) int { return s.Width * s.Count / typ.size() }

// Parts emits the code for register i of a vector, and is called for each i in
// turn. It returns the register with the result: into, which it may write only
// once it has read its operands, or another, which the caller must not change.
type Parts func(i int, into *Reg) *Reg

// Operation is a [Vector] that is given by its type and its Open.
type Operation struct {
	Result Type
	Emit   func(k *Kernel, s Shape) Parts
}

// Type implements [Vector].
func (o Operation) Type() Type { return o.Result }

// Open implements [Vector].
func (o Operation) Open(k *Kernel, s Shape) Parts { return o.Emit(k, s) }

func (k *Kernel) shape(typ Type, lanes int) Shape {
	bytes := lanes * typ.size()
	k.require(bytes > 0 && bytes%16 == 0, "%d lanes of %s are no multiple of 16 bytes", lanes, typ)
	width := min(k.Width(), bytes&-bytes)
	return Shape{width, bytes / width}
}

// Vec is a vector variable, in as many registers as its lanes need.
type Vec struct {
	k     *Kernel
	typ   Type
	Shape Shape
	Regs  []*Reg
}

// Vec returns a new variable. Its lanes must fill a multiple of 16 bytes.
func (k *Kernel) Vec(lanes int, value Vector) Vec {
	v := Vec{k: k, typ: value.Type(), Shape: k.shape(value.Type(), lanes)}
	for range v.Shape.Count {
		v.Regs = append(v.Regs, k.NewReg())
	}
	v.Set(value)
	return v
}

// Set assigns to v.
func (v Vec) Set(value Vector) {
	v.k.require(value.Type() == v.typ, "assigning %s to %s", value.Type(), v.typ)
	parts := value.Open(v.k, v.Shape)
	for i, r := range v.Regs {
		v.k.Move(parts(i, r), r, v.Shape.Width)
	}
}

// Type implements [Vector].
func (v Vec) Type() Type { return v.typ }

// Open implements [Vector].
func (v Vec) Open(k *Kernel, s Shape) Parts {
	k.require(s == v.Shape, "a vector of shape %v is used as one of %v", v.Shape, s)
	return func(i int, _ *Reg) *Reg { return v.Regs[i] }
}

// Move copies a vector register, unless it is the same.
func (k *Kernel) Move(from, to *Reg, width int) {
	switch {
	case from == to:
	case k.Set == NEON:
		k.armMove(from, to)
	default:
		k.X86.VMOVUPS(from.Bytes(width), to.Bytes(width))
	}
}

// Type implements [Vector].
func (m Mem) Type() Type { return m.typ }

// Open implements [Vector]. NEON loads two registers at a time.
func (m Mem) Open(k *Kernel, s Shape) Parts {
	if k.Set != NEON {
		return func(i int, into *Reg) *Reg {
			k.X86.VMOVUPS(m.plusBytes(i*s.Width).X86(), into.Bytes(s.Width))
			return into
		}
	}
	m = m.forPairs(s)
	var second *Reg
	return func(i int, into *Reg) *Reg {
		at := m.plusBytes(i * s.Width)
		switch {
		case i%2 == 1:
			return second
		case i == s.Count-1:
			at.armLoad("FMOVQ", "F", into)
		default:
			second = k.NewReg()
			k.Arm("FLDPQ (%s)(R%d), (F%d, F%d)", at.displacement(), at.base, Out(into), Out(second))
		}
		return into
	}
}

// forPairs returns the same place in a form from which arm64 can reach each pair of registers.
func (m Mem) forPairs(s Shape) Mem {
	if s.Count > 1 && (m.offset%16 != 0 || m.offset < -1024 || m.offset+s.Count*s.Width > 1024) {
		return m.k.Address(m).First()
	}
	return m.unindexed()
}

// X86Operand opens v as the operand that amd64 can take straight from memory.
func (k *Kernel) X86Operand(v Vector, s Shape) func(i int) operand.Op {
	m, isMem := v.(Mem)
	if isMem {
		return func(i int) operand.Op { return m.plusBytes(i * s.Width).X86() }
	}
	parts := v.Open(k, s)
	return func(i int) operand.Op { return parts(i, k.NewReg()).Bytes(s.Width) }
}

// Put writes lanes to memory. The value may read the same lanes, but no others that are written.
func (k *Kernel) Put(m Mem, lanes int, value Vector) {
	k.require(value.Type() == m.typ, "putting %s into %s", value.Type(), m.typ)
	s := k.shape(m.typ, lanes)
	if k.Set == NEON {
		m = m.forPairs(s)
	}
	parts := value.Open(k, s)
	for i := 0; i < s.Count; i++ {
		at, r := m.plusBytes(i*s.Width), parts(i, k.NewReg())
		switch {
		case k.Set != NEON:
			k.X86.VMOVUPS(r.Bytes(s.Width), at.X86())
		case i == s.Count-1:
			at.armStore("FMOVQ", "F", r)
		default:
			i++
			k.Arm("FSTPQ (F%d, F%d), (%s)(R%d)", r, parts(i, k.NewReg()), at.displacement(), at.base)
		}
	}
}

// Splat is one register with the same number in every lane. It fits any number of lanes.
type Splat struct {
	*Reg
	typ Type
}

// Type implements [Vector].
func (v Splat) Type() Type { return v.typ }

// Open implements [Vector].
func (v Splat) Open(*Kernel, Shape) Parts { return func(int, *Reg) *Reg { return v.Reg } }

// Splat loads a number into every lane.
func (k *Kernel) Splat(m Mem) Splat {
	v := Splat{k.NewReg(), m.typ}
	switch {
	case m.base == nil: // an argument, which go vet lets only a move read
		return k.SplatBits(m.typ, m)
	case k.Set == NEON:
		k.Arm("VLD1R (R%d), [V%d.%s]", k.Address(m).Reg, Out(v.Reg), arrangement(m.typ))
	default:
		k.broadcast(m.X86(), v)
	}
	return v
}

// SplatBits puts the low bits of an integer into every lane.
func (k *Kernel) SplatBits(typ Type, bits Scalar) Splat {
	v, x := Splat{k.NewReg(), typ}, k.inRegister(bits)
	if k.Set == NEON {
		k.Arm("VDUP R%d, V%d.%s", x.Reg, Out(v.Reg), arrangement(typ))
		return v
	}
	first := k.NewReg().Bytes(16)
	k.X86.VMOVQ(x.general, first)
	k.broadcast(first, v)
	return v
}

// SplatFloat puts a constant into every lane.
func (k *Kernel) SplatFloat(value float32) Splat {
	return k.SplatBits(Float32, Const(math.Float32bits(value)))
}

// SplatFloat64 puts a constant into every lane.
func (k *Kernel) SplatFloat64(value float64) Splat {
	return k.SplatBits(Float64, Const(math.Float64bits(value)))
}

func (k *Kernel) broadcast(from operand.Op, to Splat) {
	op := map[int]x86Op{2: (*avo).VPBROADCASTW, 4: (*avo).VPBROADCASTD, 8: (*avo).VPBROADCASTQ}[to.typ.size()]
	op(k.X86, from, to.Bytes(k.Width()))
}

// arrangement is a whole register of a type, to Go's assembler for arm64.
func arrangement(typ Type) string { return map[int]string{2: "H8", 4: "S4", 8: "D2"}[typ.size()] }

// Zero is 0 in every lane.
func Zero(typ Type) Vector {
	return Operation{typ, func(k *Kernel, s Shape) Parts {
		return func(_ int, into *Reg) *Reg {
			if k.Set == NEON {
				k.Arm("VMOVI $0, V%d.B16", Out(into))
				return into
			}
			r := into.Bytes(s.Width) // avo must not take it for an input
			k.X86.Instruction(&ir.Instruction{Opcode: "VXORPS", Operands: []operand.Op{r, r, r}, Outputs: []operand.Op{r}})
			return into
		}
	}}
}

// Iota returns a new variable with the numbers from 0 on, as integers.
func (k *Kernel) Iota(typ Type, lanes int) Vec {
	return k.Vec(lanes, k.Table(typ, upTo(lanes)...).First())
}
