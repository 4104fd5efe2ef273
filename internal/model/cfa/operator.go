package cfa

import (
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
)

// An Operator combines the two operands of an Assign.
// Sums and constant multiples need none, since operands are linear expressions.
type Operator uint8

// The operators. Copy ignores its second operand.
const (
	Copy Operator = iota
	Mul
	Quo
	Rem
	And
	Or
	Xor
	AndNot
	Shl
	Shr
	Min
	Max
)

func (op Operator) String() string {
	return [...]string{"", "*", "/", "%", "&", "|", "^", "&^", "<<", ">>", "min", "max"}[op]
}

// Exact returns x op y over the mathematical integers, which is infinite if it is huge.
// It reports false for a zero divisor or a negative shift count.
func (op Operator) Exact(x, y num.Int) (num.Int, bool) {
	switch op {
	case Mul:
		return x.Mul(y), true
	case Quo, Rem:
		if y.Sign() == 0 {
			return num.Int{}, false
		}
		quo, rem := x.QuoRem(y)
		if op == Rem {
			return rem, true
		}
		return quo, true
	case And:
		return x.And(y), true
	case Or:
		return x.Or(y), true
	case Xor:
		return x.Xor(y), true
	case AndNot:
		return x.And(y.Not()), true
	case Shl, Shr:
		power := num.Pow2(uint(num.Min(y, num.Of(127)).Low()))
		if op == Shr {
			return x.FloorDiv(power), y.Sign() >= 0
		}
		return x.Mul(power), y.Sign() >= 0
	case Min:
		return num.Min(x, y), true
	case Max:
		return num.Max(x, y), true
	}
	return x, true
}

// Wrapped is like Exact, but returns the result wrapped to t.
func (op Operator) Wrapped(x, y num.Int, t num.Type) (num.Int, bool) {
	exact, ok := op.Exact(x, y)
	if exact.IsInf() && t.Bits != 0 {
		// Only the low words matter to the wrapped result.
		if op == Shl {
			exact = num.OfUint(x.Low() << y.Low())
		} else {
			exact = num.OfUint(x.Low() * y.Low())
		}
	}
	return t.Wrap(exact), ok
}

// Range returns the exact results of x op y.
func (op Operator) Range(x, y interval.Interval) interval.Interval {
	switch op {
	case Mul:
		return x.Mul(y)
	case Quo:
		return x.Quo(y)
	case Rem:
		return x.Rem(y)
	case And:
		return x.And(y)
	case Or:
		return x.Or(y)
	case Xor:
		return x.Xor(y)
	case AndNot:
		return x.AndNot(y)
	case Shl:
		return x.Shl(y)
	case Shr:
		return x.Shr(y)
	case Min:
		return x.Min(y)
	case Max:
		return x.Max(y)
	}
	return x
}
