package state

import (
	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

func (s *State) assignNonlinear(dst linear.Var, op *cfa.Assign, t num.Type) {
	if s.relational() && (op.Op == cfa.Min || op.Op == cfa.Max) {
		s.assignExtreme(dst, op, t)
		return
	}
	xs, ys := s.Bounds(op.X), s.Bounds(op.Y)
	if scaled := s.asMultiple(op, xs, ys); scaled.Valid() {
		s.assignLinear(dst, scaled, t)
		return
	}
	exact := op.Op.Range(xs, ys)
	bothNatural := xs.Lo().Sign() >= 0 && ys.Lo().Sign() >= 0
	if bothNatural && (op.Op == cfa.Or || op.Op == cfa.Xor) {
		exact = exact.Meet(interval.AtMost(xs.Hi().Add(ys.Hi())))
	}
	class := s.resultClass(op, ys)
	if !exact.Leq(interval.OfType(t)) {
		s.refine(dst, exact.Wrap(t), class.Wrap(t))
		return
	}
	s.refine(dst, exact, class)
	if s.relational() && !exact.IsPoint() {
		s.relateResult(dst, op, xs, ys)
	}
}

// asMultiple returns a product or left shift as a linear expression, which is valid if a factor turns out to be constant.
func (s *State) asMultiple(op *cfa.Assign, xs, ys interval.Interval) linear.Expr {
	x, xConstant := smallConstant(xs)
	y, yConstant := smallConstant(ys)
	switch {
	case !s.relational():
	case op.Op == cfa.Mul && yConstant:
		return op.X.Scale(y)
	case op.Op == cfa.Mul && xConstant:
		return op.Y.Scale(x)
	case op.Op == cfa.Shl && yConstant && 0 <= y && y <= 30:
		return op.X.Scale(1 << y)
	}
	return linear.Invalid()
}

// assignExtreme treats min and max as the branches that they stand for.
func (s *State) assignExtreme(dst linear.Var, op *cfa.Assign, t num.Type) {
	takeX := linear.Le(op.X, op.Y)
	if op.Op == cfa.Max {
		takeX = linear.Le(op.Y, op.X)
	}
	withX, withY := *s, *s
	if withX.Assume(takeX); !withX.IsBottom() {
		withX.assignLinear(dst, op.X, t)
	}
	if withY.Assume(takeX.Not()); !withY.IsBottom() {
		withY.assignLinear(dst, op.Y, t)
	}
	*s = Join(withX, withY)
	for _, operand := range [...]linear.Expr{op.X, op.Y} {
		if op.Op == cfa.Min && !op.Wrap {
			s.assume(linear.Le(linear.Of(dst), operand), false)
		} else if !op.Wrap {
			s.assume(linear.Le(operand, linear.Of(dst)), false)
		}
	}
}

func (s *State) resultClass(op *cfa.Assign, ys interval.Interval) congruence.Congruence {
	x, y := s.Class(op.X), s.Class(op.Y)
	switch op.Op {
	case cfa.Mul:
		return x.Mul(y)
	case cfa.And:
		return x.And(y)
	case cfa.Or:
		return x.Or(y)
	case cfa.AndNot:
		return x.AndNot(y)
	case cfa.Shl:
		if least := ys.Lo(); least.Sign() > 0 {
			return congruence.New(1<<num.Min(least, num.Of(31)).Low(), num.Int{})
		}
	case cfa.Rem:
		if k, ok := smallConstant(ys); ok && k > 0 {
			return x.Modulo(uint64(k))
		}
	}
	return congruence.Top()
}

func smallConstant(r interval.Interval) (int64, bool) {
	k, fits := r.Lo().Int64()
	return k, fits && r.IsPoint() && -1<<30 <= k && k <= 1<<30
}

// isSlight reports whether r lies within the range of a byte, where intervals say nearly all there is to know.
func isSlight(r interval.Interval) bool { return r.Leq(interval.Of(0, 255)) }

// LeastDivisor returns a number that a Quo or Shr divides by at least, or 0.
func LeastDivisor(op cfa.Operator, ys interval.Interval) int64 {
	if ys.Lo().Sign() < 0 {
		return 0
	}
	least, _ := num.Min(ys.Lo(), num.Pow2(30)).Int64()
	if op == cfa.Shr {
		return 1 << min(least, 30)
	}
	return least
}

// relateResult adds the linear constraints between an unwrapped result and its operands.
func (s *State) relateResult(dst linear.Var, op *cfa.Assign, xs, ys interval.Interval) {
	r, x, y := linear.Of(dst), op.X, op.Y
	xNatural, yNatural := xs.Lo().Sign() >= 0, ys.Lo().Sign() >= 0
	k, constant := smallConstant(ys)
	given := func(premise bool, c linear.Cond) {
		if premise {
			s.assume(c, false)
		}
	}
	switch op.Op {
	case cfa.Quo, cfa.Shr:
		if op.Op == cfa.Shr {
			constant = constant && 0 <= k && k <= 30
			k = 1 << max(k, 0)
		}
		given(xNatural && yNatural, linear.Le(r, x))
		s.countLap(dst, x, LeastDivisor(op.Op, ys))
		if constant && k > 0 {
			slack := int64(0)
			if op.Op == cfa.Quo && !xNatural {
				slack = k - 1 // A negative quotient is rounded up.
			}
			given(true, linear.Le(r.Scale(k), x.Plus(slack)))
			given(true, linear.Lt(x, r.Scale(k).Plus(k)))
			given(k > 1 && xs.Lo().Sign() > 0, linear.Lt(r, x))
			s.relateThroughFacts(dst, x.Mask())
		} else if least := LeastDivisor(op.Op, ys); xNatural && least > 1 {
			given(true, linear.Le(r.Scale(least), x))
		}
	case cfa.Rem:
		given(xNatural, linear.Le(r, x))
		given(yNatural && !constant, linear.Lt(r, y))
		if constant && k > 1 {
			s.assumeMultiple(x.Sub(r), uint64(k))
		}
	case cfa.And:
		given(xNatural, linear.Le(r, x))
		given(yNatural, linear.Le(r, y))
		if constant && k > 0 && k < 64 && k&(k+1) == 0 {
			s.assumeMultiple(x.Sub(r), uint64(k+1))
		}
		// x is the sum of x&y and x&^y.
		if cleared := xs.AndNot(ys); ys.IsPoint() && isSlight(cleared) && !isSlight(xs) {
			given(true, linear.Le(r, x))
			given(true, linear.Le(x, r.Offset(cleared.Hi())))
		}
	case cfa.Or, cfa.Xor:
		if constant && k > 0 && !isSlight(xs) {
			given(true, linear.Le(r, x.Plus(k)))
			given(op.Op == cfa.Or, linear.Le(x, r))
		}
	case cfa.Shl:
		given(xNatural, linear.Le(x, r))
	case cfa.AndNot:
		given(xNatural || yNatural, linear.Le(r, x))
		given(constant && yNatural, linear.Le(x, r.Plus(k)))
	case cfa.Mul:
		given(xNatural && ys.Lo().Sign() > 0, linear.Le(x, r))
		given(yNatural && xs.Lo().Sign() > 0, linear.Le(y, r))
	}
}
