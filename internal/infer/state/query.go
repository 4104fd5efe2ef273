package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/domains/zone"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An effort is the number of facts that a query may combine.
type effort int

const (
	quick    effort = 0
	moderate effort = 1
	thorough effort = 2
)

// Bounds returns an interval that holds the values of e.
func (s *State) Bounds(e linear.Expr) interval.Interval { return s.bounds(e, moderate) }

func (s *State) bounds(e linear.Expr, depth effort) interval.Interval {
	if s.IsBottom() {
		return interval.Bottom()
	}
	if !s.relational() || e.Len() <= 1 {
		return e.Range(s.Range)
	}
	return interval.New(s.upper(e.Neg(), depth, num.NegInf()).Neg(), s.upper(e, depth, num.NegInf()))
}

// boundsWithin is like Bounds, but asks the facts about a single variable too, on each side where e seems to leave t.
func (s *State) boundsWithin(e linear.Expr, t num.Type) interval.Interval {
	r := s.Bounds(e)
	if len(s.facts) == 0 || e.Len() != 1 || r.IsBottom() {
		return r
	}
	if t.Max().Less(r.Hi()) {
		r = r.Meet(interval.AtMost(s.upper(e, thorough, t.Max())))
	}
	if r.Lo().Less(t.Min()) {
		r = r.Meet(interval.AtLeast(s.upper(e.Neg(), thorough, t.Min().Neg()).Neg()))
	}
	return r
}

// upper returns an upper bound of e. It stops looking for a better one once it has enough.
func (s *State) upper(e linear.Expr, depth effort, enough num.Int) num.Int {
	if !e.Valid() {
		return num.Inf()
	}
	var terms [linear.MaxTerms]linear.Term
	copy(terms[:], e.Terms())
	best := e.Const.Add(s.upperOfTerms(terms))
	if depth == quick || e.Len() == 0 {
		return best
	}
	mask := e.Mask()
	for _, f := range s.facts {
		if !enough.Less(best) {
			break
		}
		if f.mask&mask == 0 || !f.isLinear() {
			continue
		}
		for _, t := range f.Then.Expr.Terms() {
			// With f <= 0, scale*e <= scale*e - times*f, in which t is gone.
			scale, times := int64(t.Coef), e.Coef(t.Var)
			if scale < 0 {
				scale, times = -scale, -times
			}
			if times == 0 || times < 0 && f.Then.Rel == linear.LE {
				continue
			}
			rest := e.Scale(scale).AddScaled(-times, f.Then.Expr)
			if !rest.Valid() || rest.Len() > e.Len()+1 {
				continue
			}
			k := num.Of(scale)
			best = num.Min(best, s.upper(rest, depth-1, enough.Plus(1).Mul(k).Plus(-1)).FloorDiv(k))
			if rest.Len() < e.Len() {
				break // The other shared variables cancelled as well.
			}
		}
	}
	return best
}

// upperOfTerms bounds a sum by intervals, and by the zone for each pair of opposite signs.
func (s *State) upperOfTerms(terms [linear.MaxTerms]linear.Term) num.Int {
	var best num.Int
	for _, t := range terms {
		if t.Coef != 0 {
			best = best.Add(t.Times(s.value(t.Var).bounds).Hi())
		}
	}
	for i, plus := range terms {
		if plus.Coef <= 0 {
			continue
		}
		for j, minus := range terms {
			if minus.Coef >= 0 {
				continue
			}
			c := s.zone.Bound(plus.Var, minus.Var)
			if c == zone.None {
				continue
			}
			rest := terms
			k := min(plus.Coef, -minus.Coef)
			rest[i].Coef -= k
			rest[j].Coef += k
			best = num.Min(best, num.Of(c).Mul(num.Of(int64(k))).Add(s.upperOfTerms(rest)))
		}
	}
	return best
}

// Difference returns the bounds on x - y that the zone records.
func (s *State) Difference(x, y linear.Var) interval.Interval {
	return interval.New(widenBound(s.zone.Bound(y, x)).Neg(), widenBound(s.zone.Bound(x, y)))
}

// FollowsByChain reports whether c is a difference bound that follows from a chain of relations
// too long for the zone to have closed. It takes the links that it looks at from fuel.
func (s *State) FollowsByChain(c linear.Cond, fuel *int) bool {
	x, y, ok := c.Expr.Difference()
	return ok && c.Rel == linear.LE && s.zone.Implies(x, y, zoneBound(c.Expr.Const.Neg()), fuel) && c.Expr.Const.Abs().BitLen() < 32
}

// nonPositive reports whether e <= 0 is proved.
func (s *State) nonPositive(e linear.Expr, depth effort) bool {
	hi := s.upper(e, quick, num.Int{})
	if hi.Sign() <= 0 || depth == quick || !s.relational() {
		return hi.Sign() <= 0
	}
	// With a stride, a bound just short of it is enough.
	enough := s.Class(e).Tighten(interval.AtLeast(num.Of(1))).Lo().Plus(-1)
	enough = num.Min(enough, num.Pow2(32))
	return !enough.Less(s.upper(e, depth, enough))
}

// Entails reports whether c holds throughout s.
func (s *State) Entails(c linear.Cond) bool { return s.entails(c, thorough) }

func (s *State) entails(c linear.Cond, depth effort) bool {
	switch {
	case s.IsBottom():
		return true
	case !c.Expr.Valid():
		return false
	case c.Rel == linear.LE:
		return s.nonPositive(c.Expr, depth)
	case c.Rel == linear.EQ:
		return s.nonPositive(c.Expr, depth) && s.nonPositive(c.Expr.Neg(), depth)
	}
	if s.nonPositive(c.Expr.Plus(1), depth) || s.nonPositive(c.Expr.Neg().Plus(1), depth) || !s.Class(c.Expr).Contains(num.Int{}) {
		return true
	}
	clause := linear.Clause{Then: c.Normal()}
	return slices.ContainsFunc(s.facts, func(f *fact) bool { return f.Clause == clause })
}

// Decide says whether c holds throughout a state that is not empty, or nowhere in it.
func (s *State) Decide(c linear.Cond) linear.Truth { return s.decide(c, thorough) }

func (s *State) decide(c linear.Cond, depth effort) linear.Truth {
	switch {
	case s.entails(c, depth):
		return linear.Always
	case s.entails(c.Not(), depth):
		return linear.Never
	}
	return linear.Maybe
}

// Clauses returns the constraints of s other than the residue classes and the declared ranges.
func (s *State) Clauses() []linear.Clause {
	if s.IsBottom() {
		return []linear.Clause{{Then: linear.False()}}
	}
	var clauses []linear.Clause
	top := Top(s.env)
	for _, c := range s.tighter(&top, 1<<16) {
		clauses = append(clauses, linear.Clause{Then: c})
	}
	for _, f := range s.facts {
		if f.modulus == 0 {
			clauses = append(clauses, f.Clause)
		}
	}
	return clauses
}
