package linear

import (
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
)

// A Rel compares an expression with zero.
type Rel uint8

// The relations.
const (
	LE Rel = iota
	EQ
	NE
)

// A Cond is the condition Expr Rel 0. The zero value is true.
// One with an invalid expression has an unknown truth value.
type Cond struct {
	Expr Expr
	Rel  Rel
}

// Le returns a <= b.
func Le(a, b Expr) Cond { return Cond{a.Sub(b), LE} }

// Lt returns a < b.
func Lt(a, b Expr) Cond { return Cond{a.Sub(b).Plus(1), LE} }

// Eq returns a == b.
func Eq(a, b Expr) Cond { return Cond{a.Sub(b), EQ} }

// Ne returns a != b.
func Ne(a, b Expr) Cond { return Cond{a.Sub(b), NE} }

// False returns a condition that never holds.
func False() Cond { return Cond{Int(1), LE} }

// Not returns the negation of c.
func (c Cond) Not() Cond {
	switch c.Rel {
	case EQ:
		return Cond{c.Expr, NE}
	case NE:
		return Cond{c.Expr, EQ}
	}
	return Cond{c.Expr.Neg().Plus(1), LE}
}

// Map returns c with each variable v replaced by f(v).
func (c Cond) Map(f func(Var) Expr) Cond { return Cond{c.Expr.Map(f), c.Rel} }

// Holds evaluates a valid c.
func (c Cond) Holds(value func(Var) num.Int) bool {
	return c.Rel.Decide(interval.Point(c.Expr.Eval(value))) == Always
}

// A Truth is what is known of a condition.
type Truth uint8

// The truth values.
const (
	Maybe Truth = iota
	Always
	Never
)

// Decide compares the members of r with zero.
func (rel Rel) Decide(r interval.Interval) Truth {
	var zero num.Int
	switch {
	case rel == LE && r.Hi().Sign() <= 0, rel == EQ && r == interval.Point(zero), rel == NE && !r.Contains(zero):
		return Always
	case rel == LE && r.Lo().Sign() > 0, rel == NE && r == interval.Point(zero), rel == EQ && !r.Contains(zero):
		return Never
	}
	return Maybe
}

// Normal returns the equivalent of c with coprime coefficients and,
// unless it is an inequality, a positive first one.
func (c Cond) Normal() Cond {
	e := &c.Expr
	var g int32
	for _, t := range e.Terms() {
		for k := max(t.Coef, -t.Coef); k != 0; {
			g, k = k, g%k
		}
	}
	if c.Rel != LE && e.terms[0].Coef < 0 {
		g = -g
	}
	if g == 0 || g == 1 {
		return c
	}
	if _, rem := e.Const.QuoRem(num.Of(int64(g))); c.Rel != LE && rem.Sign() != 0 {
		return Cond{Int(1), c.Rel}
	}
	e.Const = e.Const.CeilDiv(num.Of(int64(g)))
	for i := range e.n {
		e.terms[i].Coef /= g
	}
	return c
}

// Format writes c with the given names and with no negative term.
func (c Cond) Format(name func(Var) string) string {
	if !c.Expr.Valid() {
		return "?"
	}
	var left Expr
	for _, t := range c.Expr.Terms() {
		if t.Coef > 0 {
			left = left.AddScaled(int64(t.Coef), Of(t.Var))
		}
	}
	right := left.Sub(c.Expr)
	op := [...]string{" <= ", " == ", " != "}[c.Rel]
	switch {
	case left.IsConst() && !right.IsConst():
		left, right = right.Offset(right.Const.Neg()), Const(right.Const.Neg())
		if c.Rel == LE {
			op = " >= "
		}
	case c.Rel == LE && !right.IsConst() && right.Const == num.Of(-1):
		right, op = right.Plus(1), " < "
	}
	return left.Format(name) + op + right.Format(name)
}

func (c Cond) String() string { return c.Format(Var.String) }

// A Clause says that Then holds whenever When does. With a zero When, it always holds.
type Clause struct{ When, Then Cond }

// Conditional reports whether c has a premise.
func (c *Clause) Conditional() bool { return c.When != Cond{} }

// Map returns c with each variable v replaced by f(v).
func (c Clause) Map(f func(Var) Expr) Clause { return Clause{c.When.Map(f), c.Then.Map(f)} }

// Valid reports whether both conditions could be represented.
func (c *Clause) Valid() bool { return c.When.Expr.Valid() && c.Then.Expr.Valid() }

// Holds evaluates a valid c.
func (c Clause) Holds(value func(Var) num.Int) bool {
	return !c.When.Holds(value) || c.Then.Holds(value)
}

// Format writes c with the given names.
func (c Clause) Format(name func(Var) string) string {
	if c.Conditional() {
		return c.When.Format(name) + " => " + c.Then.Format(name)
	}
	return c.Then.Format(name)
}
