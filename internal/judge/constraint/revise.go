package constraint

import (
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Range returns the values that e can still have.
func (s *Solver) Range(e linear.Expr) interval.Interval { return e.Range(s.Domain) }

func (s *Solver) decide(c linear.Cond) linear.Truth { return c.Rel.Decide(s.Range(c.Expr)) }

// revise narrows the domains of c's variables.
func (s *Solver) revise(c *constraint) bool {
	switch {
	case c.op != nil:
		return s.reviseOperation(c.op, c.wrap)
	case !c.clause.Conditional() || s.decide(c.clause.When) == linear.Always:
		return s.enforce(c.clause.Then)
	case s.decide(c.clause.Then) == linear.Never:
		return s.enforce(c.clause.When.Not())
	}
	return true
}

func (s *Solver) enforce(c linear.Cond) bool {
	if truth := s.decide(c); truth != linear.Maybe {
		return truth == linear.Always
	}
	switch c.Rel {
	case linear.LE:
		return s.within(c.Expr, interval.AtMost(num.Int{}))
	case linear.EQ:
		return s.within(c.Expr, interval.Interval{})
	}
	return s.within(c.Expr, s.Range(c.Expr).Without(num.Int{}))
}

// within narrows the variables of e so that it can lie in r.
func (s *Solver) within(e linear.Expr, r interval.Interval) bool {
	for _, t := range e.Terms() {
		room, k := r.Sub(s.Range(e.Drop(t.Var))), num.Of(int64(t.Coef))
		if t.Coef < 0 {
			room, k = room.Neg(), k.Neg()
		}
		if room.IsBottom() || !s.narrow(t.Var, interval.New(room.Lo().CeilDiv(k), room.Hi().FloorDiv(k))) {
			return false
		}
	}
	return !s.Range(e).Meet(r).IsBottom()
}

func (s *Solver) reviseOperation(op *cfa.Assign, t num.Type) bool {
	x, y := s.Range(op.X), s.Range(op.Y)
	if x.IsPoint() && y.IsPoint() {
		value, ok := op.Op.Wrapped(x.Lo(), y.Lo(), t)
		return ok && s.narrow(op.Dst, interval.Point(value))
	}
	exact := op.Op.Range(x, y)
	if exact.IsBottom() || !s.narrow(op.Dst, exact.Wrap(t)) {
		return false
	}
	result := s.Domain(op.Dst)
	shift, uniform := exact.WrapShift(t)
	switch {
	case op.Op == cfa.Copy && uniform:
		return s.within(op.X, result.Sub(interval.Point(shift)))
	case op.Op == cfa.Min || op.Op == cfa.Max:
		return (!x.Meet(result).IsBottom() || s.within(op.Y, result)) && (!y.Meet(result).IsBottom() || s.within(op.X, result))
	case op.Op == cfa.And && x.Lo().Sign() >= 0:
		return s.within(op.X, interval.AtLeast(result.Lo()))
	}
	return true
}
