package state

import (
	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Assume keeps the valuations in which c holds.
func (s *State) Assume(c linear.Cond) {
	s.assume(c, true)
	s.settle()
}

// assume adds c. With expand set it also adds what the equations among the facts turn c into.
func (s *State) assume(c linear.Cond, expand bool) {
	if s.IsBottom() || !c.Expr.Valid() {
		return
	}
	c = c.Normal()
	switch {
	case c.Expr.IsConst():
		if c.Rel.Decide(interval.Point(c.Expr.Const)) == linear.Never {
			*s = State{}
		}
		return
	case c.Rel == linear.NE:
		s.assumeNonZero(c.Expr)
	case c.Rel == linear.EQ:
		s.assumeZero(c.Expr)
	default:
		if !s.assumeNonPositive(c.Expr) {
			return
		}
		if !inZone(&c.Expr) {
			s.remember(linear.Clause{Then: c}, 0)
		}
	}
	if expand {
		s.expand(c)
	}
}

// inZone reports whether the intervals or the zone can express a bound on e.
func inZone(e *linear.Expr) bool {
	_, _, ok := e.Difference()
	return ok || e.Len() <= 1
}

// assumeNonPositive refines the intervals and the zone by e <= 0, and reports whether that may be news.
func (s *State) assumeNonPositive(e linear.Expr) bool {
	if s.IsBottom() {
		return false
	}
	if e.Len() > 1 {
		if s.nonPositive(e, quick) {
			return false
		}
		if s.nonPositive(e.Neg().Plus(1), moderate) {
			*s = State{}
			return false
		}
		if hi := s.Class(e).Tighten(interval.AtMost(num.Int{})).Hi(); !hi.IsInf() {
			e = e.Offset(hi.Neg())
		}
	}
	for _, plus := range e.Terms() {
		for _, minus := range e.Terms() {
			if plus.Coef > 0 && minus.Coef < 0 && s.relational() {
				k := min(plus.Coef, -minus.Coef)
				rest := linear.Of(plus.Var).Sub(linear.Of(minus.Var)).Scale(int64(k)).Sub(e)
				s.relate(plus.Var, minus.Var, s.upper(rest, quick, num.Int{}).FloorDiv(num.Of(int64(k))))
			}
		}
	}
	for _, t := range e.Terms() {
		if s.IsBottom() {
			return false
		}
		room, k := s.upper(e.Drop(t.Var).Neg(), quick, num.Int{}), num.Of(int64(t.Coef))
		if t.Coef > 0 {
			s.restrict(t.Var, interval.AtMost(room.FloorDiv(k)), congruence.Top())
		} else {
			s.restrict(t.Var, interval.AtLeast(room.CeilDiv(k)), congruence.Top())
		}
	}
	return !s.IsBottom()
}

func (s *State) assumeZero(e linear.Expr) {
	if s.entails(linear.Cond{Expr: e, Rel: linear.NE}, quick) {
		*s = State{}
		return
	}
	s.assumeNonPositive(e)
	s.assumeNonPositive(e.Neg())
	if x, y, ok := e.Difference(); ok {
		s.restrict(x, interval.Top(), s.Class(linear.Of(x).Sub(e)))
		s.restrict(y, interval.Top(), s.Class(linear.Of(y).Add(e)))
	} else if e.Len() > 1 {
		s.remember(linear.Clause{Then: linear.Cond{Expr: e, Rel: linear.EQ}}, 0)
	}
}

func (s *State) assumeNonZero(e linear.Expr) {
	switch r := s.Bounds(e); {
	case r.Hi().Sign() == 0:
		s.assume(linear.Cond{Expr: e.Plus(1)}, false)
	case r.Lo().Sign() == 0:
		s.assume(linear.Cond{Expr: e.Neg().Plus(1)}, false)
	case r.Contains(num.Int{}):
		s.remember(linear.Clause{Then: linear.Cond{Expr: e, Rel: linear.NE}}, 0)
	}
}

// expand adds the consequences of c and one linear fact that the intervals or the zone can hold.
func (s *State) expand(c linear.Cond) {
	mask := c.Expr.Mask()
	for _, f := range s.facts {
		if f.mask&mask == 0 || !f.isLinear() || f.Then == c {
			continue
		}
		for _, t := range f.Then.Expr.Terms() {
			if sum, ok := eliminate(t.Var, c, f.Then); ok {
				if sum = sum.Normal(); inZone(&sum.Expr) {
					s.assume(sum, false)
					break
				}
			}
		}
	}
}

// eliminate combines c with the equation or inequality by into a consequence without v.
func eliminate(v linear.Var, c, by linear.Cond) (linear.Cond, bool) {
	if c.Rel == linear.EQ && by.Rel == linear.LE {
		c, by = by, c
	}
	scale, times := by.Expr.Coef(v), -c.Expr.Coef(v)
	if scale < 0 {
		scale, times = -scale, -times
	}
	if scale == 0 || times == 0 || by.Rel == linear.LE && (times < 0 || c.Rel != linear.LE) {
		return c, false
	}
	c.Expr = c.Expr.Scale(scale).AddScaled(times, by.Expr)
	return c, c.Expr.Valid()
}
