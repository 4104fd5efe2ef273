package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/pmap"
)

// Apply performs op. Passing a check is assumed.
func (s *State) Apply(op cfa.Op) {
	if s.IsBottom() {
		return
	}
	switch op := op.(type) {
	case *cfa.Assign:
		s.assign(op)
	case *cfa.Test:
		s.test(op)
	case *cfa.Move:
		s.Move(op.Pairs)
	case *cfa.Match:
		s.Forget(op.Dst)
		s.assumeClause(linear.Clause{When: isSet(op.Dst), Then: op.Fits()})
	case *cfa.Call:
		op.Defs(s.Forget)
		for _, c := range op.Ensures {
			s.assumeClause(c)
		}
	case *cfa.Assume:
		s.assume(op.Cond, true)
	case *cfa.Check:
		for _, c := range op.Conds {
			s.assume(c, true)
		}
	default:
		op.Defs(s.Forget)
	}
	s.settle()
}

func isSet(flag linear.Var) linear.Cond { return linear.Le(linear.Int(1), linear.Of(flag)) }

func (s *State) test(op *cfa.Test) {
	s.viaTemporary(op.Dst, op.Cond.Expr.Coef(op.Dst) != 0, func(dst linear.Var) {
		s.refine(dst, interval.Of(0, 1), congruence.Top())
		s.assumeClause(linear.Clause{When: isSet(dst), Then: op.Cond})
		s.assumeClause(linear.Clause{When: isSet(dst).Not(), Then: op.Cond.Not()})
	})
}

// viaTemporary calls define on a variable with no constraint, and makes dst that variable.
func (s *State) viaTemporary(dst linear.Var, dstIsOperand bool, define func(linear.Var)) {
	if !dstIsOperand {
		if s.Forget(dst); !s.IsBottom() {
			define(dst)
		}
		return
	}
	temp := linear.Var(len(s.env.Vars))
	define(temp)
	s.Forget(dst)
	s.define(dst, linear.Of(temp))
	s.Forget(temp)
}

// Move performs the assignments all at once.
func (s *State) Move(pairs []cfa.Pair) {
	if s.IsBottom() {
		return
	}
	var written pmap.Set[linear.Var]
	for i := range pairs {
		written = written.With(pairs[i].Dst)
	}
	overlap := slices.ContainsFunc(pairs, func(p cfa.Pair) bool {
		return slices.ContainsFunc(p.Src.Terms(), func(t linear.Term) bool { return written.Has(t.Var) })
	})
	if !overlap {
		for _, p := range pairs {
			s.Forget(p.Dst)
			s.define(p.Dst, p.Src)
		}
		return
	}
	first := linear.Var(len(s.env.Vars))
	for i, p := range pairs {
		s.define(first+linear.Var(i), p.Src)
	}
	for i, p := range pairs {
		s.Forget(p.Dst)
		s.define(p.Dst, linear.Of(first+linear.Var(i)))
		s.Forget(first + linear.Var(i))
	}
}

// define sets dst, which has no constraint, to e.
func (s *State) define(dst linear.Var, e linear.Expr) {
	if s.IsBottom() || !e.Valid() {
		return
	}
	e = s.simplify(e)
	bounds := s.Bounds(e)
	s.refine(dst, bounds, s.classByFacts(e))
	if !s.relational() || e.IsConst() {
		return
	}
	c, small := e.Const.Int64()
	if src, ok := e.Shifted(); ok && small {
		if !bounds.IsPoint() {
			s.zone = s.zone.Define(dst, src, c)
		}
		// The declared range of dst may say something new of src.
		s.restrict(src, s.Range(dst).Sub(interval.Of(c, c)), congruence.Top())
		return
	}
	s.assumeZero(linear.Cond{Expr: linear.Of(dst).Sub(e), Rel: linear.EQ}.Normal().Expr)
	s.relateThroughFacts(dst, e.Mask())
}

// simplify returns an equal expression with fewer variables, if an equation among the facts gives one.
func (s *State) simplify(e linear.Expr) linear.Expr {
	if e.Len() < 2 || !s.relational() {
		return e
	}
	for _, f := range s.facts {
		if f.isEquation() && f.mask&e.Mask() != 0 {
			for _, sign := range [...]int64{1, -1} {
				if shorter := e.AddScaled(sign, f.Then.Expr); shorter.Valid() && shorter.Len() < e.Len() {
					e = shorter
				}
			}
		}
	}
	return e
}

// relateThroughFacts gives the zone the bounds on dst - y that follow from the facts about the operands.
func (s *State) relateThroughFacts(dst linear.Var, operands uint64) {
	var seen uint64
	for _, f := range s.facts {
		if f.mask&operands == 0 || !f.isLinear() || f.mentions(dst) {
			continue
		}
		for _, t := range f.Then.Expr.Terms() {
			if seen&t.Var.Mask() != 0 || s.IsBottom() {
				continue
			}
			seen |= t.Var.Mask()
			r := s.bounds(linear.Of(dst).Sub(linear.Of(t.Var)), thorough)
			s.relate(dst, t.Var, r.Hi())
			s.relate(t.Var, dst, r.Lo().Neg())
		}
	}
}

// Exact returns the values of op's right side before any wrap.
func (s *State) Exact(op *cfa.Assign) interval.Interval {
	if op.Op == cfa.Copy {
		return s.boundsWithin(op.X, s.env.Vars[op.Dst].Type)
	}
	return op.Op.Range(s.Bounds(op.X), s.Bounds(op.Y))
}

func (s *State) assign(op *cfa.Assign) {
	var t num.Type
	if op.Wrap {
		t = s.env.Vars[op.Dst].Type
	}
	s.viaTemporary(op.Dst, op.X.Coef(op.Dst) != 0 || op.Y.Coef(op.Dst) != 0, func(dst linear.Var) {
		if op.Op == cfa.Copy {
			s.assignLinear(dst, op.X, t)
		} else {
			s.assignNonlinear(dst, op, t)
		}
	})
}

func (s *State) assignLinear(dst linear.Var, e linear.Expr, t num.Type) {
	exact := s.boundsWithin(e, t)
	if exact.IsBottom() {
		*s = State{}
		return
	}
	if shift, ok := exact.WrapShift(t); ok {
		s.define(dst, e.Offset(shift))
		s.restrict(dst, exact.Add(interval.Point(shift)), congruence.Top())
		return
	}
	s.refine(dst, interval.OfType(t), s.Class(e).Wrap(t))
	if !s.relational() || e.Len() > 2 {
		return
	}
	// With a wrap at one end only, a later guard on either side can still exclude it.
	x, window := linear.Of(dst), num.Pow2(uint(t.Bits))
	var inRange, unwrapped linear.Cond
	switch {
	case !t.Max().Less(exact.Hi()):
		inRange, unwrapped = linear.Le(linear.Const(t.Min()), e), linear.Lt(x, linear.Const(exact.Lo().Add(window)))
		s.assume(linear.Le(e, x), false)
	case !exact.Lo().Less(t.Min()):
		inRange, unwrapped = linear.Le(e, linear.Const(t.Max())), linear.Lt(linear.Const(exact.Hi().Sub(window)), x)
		s.assume(linear.Le(x, e), false)
	default:
		return
	}
	if e.Len() == 1 {
		s.assumeClause(linear.Clause{When: inRange, Then: linear.Eq(x, e)})
	}
	s.assumeClause(linear.Clause{When: unwrapped, Then: linear.Eq(x, e)})
}
