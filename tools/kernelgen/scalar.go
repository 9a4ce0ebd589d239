package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

// Scalar is an integer: an [Int], a [Ptr], a [Const] or a [Mem].
type Scalar interface{ isScalar() }

// Const is a constant.
type Const int

// Int is an integer variable. Its methods change it, and return it for chaining.
type Int struct {
	*Reg
	k      *Kernel
	narrow bool
	slot   operand.Op // where it is on the stack, if it is
}

func (Const) isScalar() {}
func (Int) isScalar()   {}
func (Mem) isScalar()   {}

// Int returns a new variable of 64 bits.
func (k *Kernel) Int(value Scalar) Int { return k.newInt(false).Set(value) }

// Int32 returns a new variable of 32 bits, which on amd64 takes operands of
// int32 straight from memory. It may serve as one of 64 bits while it is not negative.
func (k *Kernel) Int32(value Scalar) Int { return k.newInt(true).Set(value) }

// Spare returns a new variable of 64 bits for rare use. It is on the stack on
// amd64, which has 15 registers to arm64's 26. It cannot be multiplied or chosen into.
func (k *Kernel) Spare(value Scalar) Int {
	if k.Set == NEON {
		return k.Int(value)
	}
	return Int{k: k, slot: k.X86.AllocLocal(8)}.Set(value)
}

func (k *Kernel) newInt(narrow bool) Int {
	x := Int{Reg: &Reg{}, k: k, narrow: narrow}
	if k.Set != NEON {
		x.general = k.X86.GP64()
	}
	return x
}

func asInt(s Scalar) (Int, bool) {
	p, isPtr := s.(Ptr)
	if isPtr {
		return p.Int, true
	}
	x, isInt := s.(Int)
	return x, isInt
}

// inRegister returns s, loaded if need be.
func (k *Kernel) inRegister(s Scalar) Int {
	x, isInt := asInt(s)
	if isInt && x.slot == nil {
		return x
	}
	return k.Int(s)
}

// X86 returns the variable in its width, for avo.
func (x Int) X86() operand.Op {
	switch {
	case x.slot != nil:
		return x.slot
	case x.narrow:
		return x.general.As32()
	default:
		return x.general
	}
}

// sized completes an opcode with x's width.
func (x Int) sized(opcode string) string {
	wide, narrow := "Q", "L"
	if x.k.Set == NEON {
		wide, narrow = "", "W"
	}
	if x.narrow {
		return opcode + narrow
	}
	return opcode + wide
}

// x86Operand returns s as the other operand of an instruction on x.
func (x Int) x86Operand(s Scalar) operand.Op {
	switch s := s.(type) {
	case Const:
		if s >= math.MinInt32 && s <= math.MaxInt32 {
			return operand.I32(s)
		}
	case Mem:
		if x.slot == nil && (s.typ.size() == 8 && !x.narrow || s.typ.size() == 4 && x.narrow) {
			return s.X86()
		}
	}
	y, isInt := asInt(s)
	if isInt && y.slot != nil && x.slot == nil {
		return y.slot
	}
	return Int{Reg: x.k.inRegister(s).Reg, narrow: x.narrow}.X86()
}

// Set assigns to x.
func (x Int) Set(value Scalar) Int {
	k := x.k
	m, isMem := value.(Mem)
	n, isConst := value.(Const)
	switch {
	case isMem && x.slot == nil:
		x.load(m)
	case k.Set == NEON && isConst:
		k.Arm("MOVD $%d, R%d", n, Out(x.Reg))
	case k.Set == NEON:
		k.armMove(k.inRegister(value).Reg, x.Reg)
	case isConst && x.slot == nil && (n < math.MinInt32 || n > math.MaxInt32):
		k.X86.MOVQ(operand.U64(n), x.general)
	case x.narrow:
		k.X86.MOVL(x.x86Operand(value), x.X86())
	default:
		k.X86.MOVQ(x.x86Operand(value), x.X86())
	}
	return x
}

func (x Int) load(m Mem) {
	k, c, size := x.k, x.k.X86, m.typ.size()
	k.require(size > 0, "%s is no number", m.typ)
	extend := m.typ.signed() && (size < 4 || !x.narrow)
	switch {
	case k.Set == NEON && (extend || size == 8):
		m.armLoad(armMoves[size], "R", x.Reg)
	case k.Set == NEON:
		m.armLoad(armMoves[size]+"U", "R", x.Reg)
	case size == 8:
		c.MOVQ(m.X86(), x.general)
	case extend:
		map[int]func(from, to operand.Op){1: c.MOVBQSX, 2: c.MOVWQSX, 4: c.MOVLQSX}[size](m.X86(), x.general)
	default:
		map[int]func(from, to operand.Op){1: c.MOVBLZX, 2: c.MOVWLZX, 4: c.MOVL}[size](m.X86(), x.general.As32())
	}
}

var armMoves = map[int]string{1: "MOVB", 2: "MOVH", 4: "MOVW", 8: "MOVD"}

// Store writes as many of the value's low bits as m holds.
func (k *Kernel) Store(m Mem, value Scalar) {
	x, size := k.inRegister(value), m.typ.size()
	switch {
	case k.Set == NEON:
		m.armStore(armMoves[size], "R", x.Reg)
	case size == 1:
		k.X86.MOVB(x.general.As8(), m.X86())
	case size == 2:
		k.X86.MOVW(x.general.As16(), m.X86())
	case size == 4:
		k.X86.MOVL(x.general.As32(), m.X86())
	default:
		k.X86.MOVQ(x.general, m.X86())
	}
}

func (x Int) apply(x86, arm string, y Scalar) Int {
	k := x.k
	n, isConst := y.(Const)
	switch {
	case k.Set != NEON:
		k.x86(x.sized(x86), x.x86Operand(y), x)
	case isConst && arm != "MUL":
		k.Arm(x.sized(arm)+" $%d, R%d", n, InOut(x.Reg))
	default:
		k.Arm(x.sized(arm)+" R%d, R%d", k.inRegister(y).Reg, InOut(x.Reg))
	}
	return x
}

// Add adds y to x.
func (x Int) Add(y Scalar) Int { return x.apply("ADD", "ADD", y) }

// Sub subtracts y from x.
func (x Int) Sub(y Scalar) Int { return x.apply("SUB", "SUB", y) }

// Mul multiplies x by y.
func (x Int) Mul(y Scalar) Int { return x.apply("IMUL", "MUL", y) }

// And keeps the bits of x that y has.
func (x Int) And(y Scalar) Int { return x.apply("AND", "AND", y) }

// Or sets the bits of x that y has.
func (x Int) Or(y Scalar) Int { return x.apply("OR", "ORR", y) }

// ShiftLeft multiplies x by 2^n.
func (x Int) ShiftLeft(n Const) Int { return x.apply("SHL", "LSL", n) }

// ShiftRight divides x by 2^n, rounding down.
func (x Int) ShiftRight(n Const) Int { return x.apply("SAR", "ASR", n) }

// SetIf assigns to x if the condition holds, without a branch.
func (x Int) SetIf(c Condition, value Scalar) Int {
	k, y := x.k, x.k.inRegister(value)
	k.compare(c)
	if k.Set == NEON {
		k.Arm(x.sized("CSEL")+" %s, R%d, R%d, R%d", c.relation, y.Reg, x.Reg, Out(x.Reg))
	} else {
		k.x86(x.sized("CMOV")+c.relation, x.x86Operand(y), x)
	}
	return x
}

// Min lowers x to y.
func (x Int) Min(y Scalar) Int { //nolint:unparam // it chains like the others
	y = x.k.inRegister(y)
	return x.SetIf(Greater(x, y), y)
}

// Reduce takes x from [0, 2 × period) to [0, period).
func (x Int) Reduce(period Int) Int {
	k, less := x.k, x.k.newInt(x.narrow)
	if k.Set == NEON {
		k.Arm(x.sized("SUBS")+" R%d, R%d, R%d", period.Reg, x.Reg, Out(less.Reg))
		k.Arm(x.sized("CSEL")+" HS, R%d, R%d, R%d", less.Reg, x.Reg, Out(x.Reg))
	} else {
		k.x86(x.sized("CMOV")+"CC", less.Set(x).Sub(period).X86(), x)
	}
	return x
}
