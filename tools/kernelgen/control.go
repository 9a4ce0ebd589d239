package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
)

// Condition is a signed comparison, in the width of its first operand. It is evaluated where it is used.
type Condition struct {
	a, b     Scalar
	relation string // as both assemblers spell it
}

// Less is a < b.
func Less(a, b Scalar) Condition { return Condition{a, b, "LT"} }

// Greater is a > b.
func Greater(a, b Scalar) Condition { return Condition{a, b, "GT"} }

// Equal is a = b.
func Equal(a, b Scalar) Condition { return Condition{a, b, "EQ"} }

// Not is the opposite of c.
func Not(c Condition) Condition {
	c.relation = map[string]string{"LT": "GE", "GE": "LT", "GT": "LE", "LE": "GT", "EQ": "NE", "NE": "EQ"}[c.relation]
	return c
}

func (k *Kernel) compare(c Condition) {
	a := k.inRegister(c.a)
	n, isConst := c.b.(Const)
	switch {
	case k.Set != NEON:
		both := []operand.Op{a.X86(), a.x86Operand(c.b)}
		k.X86.Instruction(&ir.Instruction{Opcode: a.sized("CMP"), Operands: both, Inputs: both})
	case isConst:
		k.Arm(a.sized("CMP")+" $%d, R%d", n, a.Reg)
	default:
		k.Arm(a.sized("CMP")+" R%d, R%d", k.inRegister(c.b).Reg, a.Reg)
	}
}

// Label is a place in the code.
type Label string

// NewLabel returns a label that is yet to be placed.
func (k *Kernel) NewLabel(name string) Label {
	k.labels++
	return Label(fmt.Sprint(name, k.labels))
}

// Place puts the label here.
func (k *Kernel) Place(l Label) Label {
	if k.Set == NEON {
		k.armCode = append(k.armCode, armInstruction{label: l})
	} else {
		k.X86.Label(string(l))
	}
	return l
}

// Jump goes to a label.
func (k *Kernel) Jump(to Label) {
	if k.Set == NEON {
		k.Arm("JMP %s", to)
	} else {
		k.X86.JMP(operand.LabelRef(to))
	}
}

// JumpIf goes to a label if the condition holds.
func (k *Kernel) JumpIf(c Condition, to Label) {
	zeroTest := map[string]string{"EQ": "CBZ", "NE": "CBNZ"}[c.relation]
	if k.Set == NEON && zeroTest != "" && c.b == Const(0) {
		a := k.inRegister(c.a)
		k.Arm(a.sized(zeroTest)+" R%d, %s", a.Reg, to)
		return
	}
	k.compare(c)
	k.branch(c.relation, to)
}

// branch goes to a label if the flags show the relation.
func (k *Kernel) branch(relation string, to Label) {
	if k.Set == NEON {
		k.Arm("B"+relation+" %s", to)
		return
	}
	target := []operand.Op{operand.LabelRef(to)}
	k.X86.Instruction(&ir.Instruction{Opcode: "J" + relation, Operands: target, IsBranch: true, IsConditional: true})
}

// If runs body if the condition holds.
func (k *Kernel) If(c Condition, body func()) {
	end := k.NewLabel("endIf")
	k.JumpIf(Not(c), end)
	body()
	k.Place(end)
}

// IfElse runs one of two bodies.
func (k *Kernel) IfElse(c Condition, then, otherwise func()) {
	end := k.NewLabel("endElse")
	k.If(c, func() {
		then()
		k.Jump(end)
	})
	otherwise()
	k.Place(end)
}

// Do runs body once, and again while the condition that it returns holds.
func (k *Kernel) Do(name string, body func() Condition) {
	start := k.Place(k.NewLabel(name))
	k.JumpIf(body(), start)
}

// For runs body for i = 0, step, 2 × step and so on below limit, and at least once.
func (k *Kernel) For(name string, limit Scalar, step int, body func(i Int)) {
	i := k.Int32(Const(0))
	k.Do(name, func() Condition {
		body(i)
		return Less(i.Add(Const(step)), limit)
	})
}

// Repeat runs body count times, which may be none, and uses up count.
func (k *Kernel) Repeat(name string, count Int, body func()) {
	done := k.NewLabel(name + "Done")
	k.JumpIf(Equal(count, Const(0)), done)
	start := k.Place(k.NewLabel(name))
	body()
	count.apply("SUB", "SUBS", Const(1))
	k.branch("NE", start)
	k.Place(done)
}
