package cdcl

// Var is a variable or its negative.
type Var int32

// Variable returns the variable with the given index.
func Variable(index int) Var { return Var(2 * index) }

// Neg returns −v.
func (v Var) Neg() Var { return v ^ 1 }

// Index returns the index of the variable behind v.
func (v Var) Index() int { return int(v >> 1) }

// Sign returns 1 for a variable and −1 for its negative.
func (v Var) Sign() int32 { return 1 - 2*int32(v&1) }

// Constraint requires that (To − From − Lower) mod Modulus is at most Span.
type Constraint struct {
	From, To             Var
	Lower, Span, Modulus int32
}

// Reversed returns the same constraint, stated from To to From.
func (c Constraint) Reversed() Constraint {
	return Constraint{c.To, c.From, -c.Lower - c.Span, c.Span, c.Modulus}
}

// Negated returns the same constraint, stated from −From to −To.
func (c Constraint) Negated() Constraint {
	return Constraint{c.From.Neg(), c.To.Neg(), -c.Lower - c.Span, c.Span, c.Modulus}
}

// Statements returns the four ways to state c.
func (c Constraint) Statements() [4]Constraint {
	return [4]Constraint{c, c.Reversed(), c.Negated(), c.Reversed().Negated()}
}

// Slack returns the remainder that Span bounds, for the given values of From and To.
func (c Constraint) Slack(from, to int32) int32 {
	r := (to - from - c.Lower) % c.Modulus
	return r + r>>31&c.Modulus
}

// literal says that v ≥ bound.
type literal struct {
	v     Var
	bound int32
}

func (l literal) not() literal { return literal{l.v.Neg(), 1 - l.bound} }
