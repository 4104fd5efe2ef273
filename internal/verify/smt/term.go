package smt

import (
	"slices"
	"strings"

	"github.com/rangevet/rangevet/domains/num"
)

// A Term is an integer or boolean expression in the syntax of SMT-LIB.
type Term string

// The boolean constants.
const (
	True  Term = "true"
	False Term = "false"
)

// Apply returns the application of an operator or a declared function.
func Apply(operator string, args ...Term) Term {
	var b strings.Builder
	b.WriteString("(" + operator)
	for _, arg := range args {
		b.WriteByte(' ')
		b.WriteString(string(arg))
	}
	b.WriteByte(')')
	return Term(b.String())
}

// Num returns the constant n, which is finite.
func Num(n num.Int) Term {
	if n.Sign() < 0 {
		return Apply("-", Term(n.Neg().String()))
	}
	return Term(n.String())
}

// Constant returns n if t is the result of Num(n).
func (t Term) Constant() (n num.Int, ok bool) {
	digits, negative := strings.CutPrefix(string(t), "(- ")
	if n, ok = parseNumeral(strings.TrimSuffix(digits, ")")); negative {
		n = n.Neg()
	}
	return n, ok
}

// Int returns the constant n.
func Int(n int64) Term { return Num(num.Of(n)) }

// And returns the conjunction of any number of terms.
func And(terms ...Term) Term {
	if slices.Contains(terms, False) {
		return False
	}
	return variadic("and", True, terms)
}

// Or returns the disjunction of any number of terms.
func Or(terms ...Term) Term { return variadic("or", False, terms) }

// Sum returns the sum of any number of terms.
func Sum(terms ...Term) Term { return variadic("+", "0", terms) }

// variadic avoids applications to fewer than two terms, which the standard forbids.
func variadic(operator string, unit Term, terms []Term) Term {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t Term) bool { return t == unit })
	switch len(terms) {
	case 0:
		return unit
	case 1:
		return terms[0]
	}
	return Apply(operator, terms...)
}

// Not returns the negation of t.
func Not(t Term) Term {
	switch t {
	case True:
		return False
	case False:
		return True
	}
	return Apply("not", t)
}

// Implies returns premise => conclusion.
func Implies(premise, conclusion Term) Term { return Apply("=>", premise, conclusion) }

// If returns then if cond holds, and otherwise the last term.
func If(cond, then, otherwise Term) Term {
	switch cond {
	case True:
		return then
	case False:
		return otherwise
	}
	return Apply("ite", cond, then, otherwise)
}

// Eq returns a == b.
func Eq(a, b Term) Term { return Apply("=", a, b) }

// Le says that the terms rise or stay level from left to right.
func Le(terms ...Term) Term { return Apply("<=", terms...) }

// Neg returns -a.
func Neg(a Term) Term { return Apply("-", a) }

// Sub returns a-b.
func Sub(a, b Term) Term { return Apply("-", a, b) }

// Mul returns a*b.
func Mul(a, b Term) Term { return Apply("*", a, b) }

// Div returns the Euclidean quotient, which rounds down for a positive b.
func Div(a, b Term) Term { return Apply("div", a, b) }

// Mod returns the Euclidean remainder, which is never negative.
func Mod(a, b Term) Term { return Apply("mod", a, b) }
