// Package linear provides small linear expressions and conditions over integer variables.
package linear

import (
	"math"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
)

// A Var numbers a variable, from 0.
type Var int32

// MaxTerms is the most variables that an expression can hold.
const MaxTerms = 5

// A Term is Coef*Var.
type Term struct {
	Var  Var
	Coef int32
}

// An Expr is a sum of terms and a constant. It is a plain value in normal form,
// so == compares meanings. The zero value is 0.
//
// An operation whose result does not fit gives an invalid Expr, and so does any operation on one.
type Expr struct {
	Const   num.Int
	terms   [MaxTerms]Term // sorted by variable
	n       uint8
	invalid bool
}

// Invalid returns the expression that stands for an unrepresentable one.
func Invalid() Expr { return Expr{invalid: true} }

// Const returns the constant c.
func Const(c num.Int) Expr { return Expr{Const: c, invalid: c.IsInf()} }

// Int returns the constant n.
func Int(n int64) Expr { return Expr{Const: num.Of(n)} }

// Of returns the expression v.
func Of(v Var) Expr { return Expr{terms: [MaxTerms]Term{{v, 1}}, n: 1} }

// Valid reports whether e could be represented.
func (e Expr) Valid() bool { return !e.invalid }

// IsConst reports whether e is valid and has no variable.
func (e Expr) IsConst() bool { return e.n == 0 && !e.invalid }

// Len returns the number of terms.
func (e Expr) Len() int { return int(e.n) }

// Terms returns the terms in the order of their variables. They must not be changed.
func (e *Expr) Terms() []Term { return e.terms[:e.n] }

// Coef returns the coefficient of v.
func (e *Expr) Coef(v Var) int64 {
	for _, t := range e.Terms() {
		if t.Var == v {
			return int64(t.Coef)
		}
	}
	return 0
}

// Shifted returns v if e is v plus a constant.
func (e Expr) Shifted() (v Var, ok bool) { return e.terms[0].Var, e.n == 1 && e.terms[0].Coef == 1 }

// Difference returns x and y if e is x - y plus a constant.
func (e *Expr) Difference() (x, y Var, ok bool) {
	first, second := e.terms[0], e.terms[1]
	if first.Coef < 0 {
		first, second = second, first
	}
	return first.Var, second.Var, e.n == 2 && first.Coef == 1 && second.Coef == -1
}

// Mask returns a summary of e's variables: expressions with disjoint masks share none.
func (e *Expr) Mask() (mask uint64) {
	for _, t := range e.Terms() {
		mask |= t.Var.Mask()
	}
	return mask
}

// Mask returns the bit that stands for v in [Expr.Mask].
func (v Var) Mask() uint64 { return 1 << (v & 63) }

// Add returns e+f.
func (e Expr) Add(f Expr) Expr { return e.AddScaled(1, f) }

// Sub returns e-f.
func (e Expr) Sub(f Expr) Expr { return e.AddScaled(-1, f) }

// Neg returns -e.
func (e Expr) Neg() Expr { return e.Scale(-1) }

// Scale returns k*e.
func (e Expr) Scale(k int64) Expr { return Expr{}.AddScaled(k, e) }

// Plus returns e+n.
func (e Expr) Plus(n int64) Expr { return e.Offset(num.Of(n)) }

// Offset returns e+c.
func (e Expr) Offset(c num.Int) Expr {
	if e.Const = e.Const.Add(c); e.Const.IsInf() || e.invalid {
		return Invalid()
	}
	return e
}

// AddScaled returns e + k*f.
func (e Expr) AddScaled(k int64, f Expr) Expr {
	if e.invalid || f.invalid || f.n > 0 && (k > math.MaxInt32 || k < -math.MaxInt32) {
		return Invalid()
	}
	var sum Expr
	switch k {
	case 1:
		sum.Const = e.Const.Add(f.Const)
	case -1:
		sum.Const = e.Const.Sub(f.Const)
	default:
		sum.Const = e.Const.Add(f.Const.Mul(num.Of(k)))
	}
	for left, right := e.Terms(), f.Terms(); len(left)+len(right) > 0; {
		var v Var
		var coef int64
		switch {
		case len(right) == 0 || len(left) > 0 && left[0].Var < right[0].Var:
			v, coef, left = left[0].Var, int64(left[0].Coef), left[1:]
		case len(left) == 0 || right[0].Var < left[0].Var:
			v, coef, right = right[0].Var, k*int64(right[0].Coef), right[1:]
		default:
			v, coef, left, right = left[0].Var, int64(left[0].Coef)+k*int64(right[0].Coef), left[1:], right[1:]
		}
		if coef == 0 {
			continue
		}
		if sum.n == MaxTerms || coef > math.MaxInt32 || coef < -math.MaxInt32 {
			return Invalid()
		}
		sum.terms[sum.n] = Term{v, int32(coef)}
		sum.n++
	}
	if sum.Const.IsInf() {
		return Invalid()
	}
	return sum
}

// Drop returns e without its term in v.
func (e Expr) Drop(v Var) Expr { return e.AddScaled(-e.Coef(v), Of(v)) }

// Replace returns e with by in place of v.
func (e Expr) Replace(v Var, by Expr) Expr {
	if k := e.Coef(v); k != 0 {
		return e.Drop(v).AddScaled(k, by)
	}
	return e
}

// Map returns e with each variable v replaced by f(v), all at once.
func (e Expr) Map(f func(Var) Expr) Expr {
	mapped := Expr{Const: e.Const, invalid: e.invalid}
	for _, t := range e.Terms() {
		mapped = mapped.AddScaled(int64(t.Coef), f(t.Var))
	}
	return mapped
}

// Eval returns the value of a valid e.
func (e Expr) Eval(value func(Var) num.Int) num.Int {
	sum := e.Const
	for _, t := range e.Terms() {
		sum = sum.Add(value(t.Var).Mul(num.Of(int64(t.Coef))))
	}
	return sum
}

// Range returns the values that e can take when each variable lies in its range.
func (e Expr) Range(of func(Var) interval.Interval) interval.Interval {
	if e.invalid {
		return interval.Top()
	}
	sum := interval.Point(e.Const)
	for _, t := range e.Terms() {
		sum = sum.Add(t.Times(of(t.Var)))
	}
	return sum
}

// Times returns r multiplied by the coefficient of t.
func (t Term) Times(r interval.Interval) interval.Interval {
	switch t.Coef {
	case 1:
		return r
	case -1:
		return r.Neg()
	}
	return r.Mul(interval.Of(int64(t.Coef), int64(t.Coef)))
}

// Format writes e with the given names, positive terms first.
func (e Expr) Format(name func(Var) string) string {
	if e.invalid {
		return "?"
	}
	var b strings.Builder
	write := func(negative bool, text string) {
		if negative {
			b.WriteByte('-')
		} else if b.Len() > 0 {
			b.WriteByte('+')
		}
		b.WriteString(text)
	}
	for _, negative := range [...]bool{false, true} {
		for _, t := range e.Terms() {
			if size := max(t.Coef, -t.Coef); t.Coef < 0 == negative && size == 1 {
				write(negative, name(t.Var))
			} else if t.Coef < 0 == negative {
				write(negative, strconv.Itoa(int(size))+"*"+name(t.Var))
			}
		}
	}
	if e.Const.Sign() != 0 || e.n == 0 {
		write(e.Const.Sign() < 0, e.Const.Abs().String())
	}
	return b.String()
}

func (e Expr) String() string { return e.Format(Var.String) }

func (v Var) String() string { return "v" + strconv.Itoa(int(v)) }
