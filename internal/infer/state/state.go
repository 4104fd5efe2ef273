// Package state is the abstract state of an automaton: the reduced product of
// intervals, congruences and zones, with a few linear and conditional facts.
package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/domains/zone"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/pmap"
)

// A Domain chooses how much a state can express.
type Domain uint8

// The domains.
const (
	Full Domain = iota
	Intervals
	Signs
	Constants
)

// An Env holds what all the states of one analysis share.
type Env struct {
	Vars   []cfa.Variable
	Domain Domain
	// Selectors marks the variables that are tested again later. A join remembers
	// what held for each of their values. It may be nil.
	Selectors []bool
}

// A State describes a set of valuations of an automaton's variables. The zero value is empty.
//
// Its parts are persistent, so a copy is cheap and is not affected by changes to the original.
type State struct {
	env    *Env
	values pmap.Map[linear.Var, value] // a missing variable has its declared range
	zone   zone.Zone[linear.Var]
	facts  []*fact
	decays []decay
	// touched masks the variables that were refined since the facts were last looked at.
	touched uint64
	// dying lists the variables that are forgotten right after the present guard.
	dying []linear.Var
}

type value struct {
	bounds interval.Interval
	class  congruence.Congruence
}

// Top returns the state in which each variable has its declared range.
func Top(env *Env) State { return State{env: env} }

// IsBottom reports whether s is known to be empty.
func (s *State) IsBottom() bool { return s.env == nil }

func (s *State) relational() bool { return s.env != nil && s.env.Domain == Full }

func (e *Env) declared(v linear.Var) value {
	if int(v) >= len(e.Vars) {
		return value{interval.Top(), congruence.Top()}
	}
	return value{e.Vars[v].Range, congruence.Top()}
}

func (e *Env) orDeclared(v linear.Var, stored *value) value {
	if stored == nil {
		return e.declared(v)
	}
	return *stored
}

func (s *State) value(v linear.Var) value { return s.env.orDeclared(v, s.values.Get(v)) }

// Range returns the interval of v.
func (s *State) Range(v linear.Var) interval.Interval {
	if s.IsBottom() {
		return interval.Bottom()
	}
	return s.value(v).bounds
}

// exactClass uses the interval for constants, which are stored with no class.
func (x value) exactClass() congruence.Congruence {
	if x.bounds.IsPoint() {
		return congruence.Point(x.bounds.Lo())
	}
	return x.class
}

// Class returns a residue class that holds the values of e.
func (s *State) Class(e linear.Expr) congruence.Congruence {
	if !s.relational() || !e.Valid() {
		return congruence.Top()
	}
	sum := congruence.Point(e.Const)
	for _, t := range e.Terms() {
		class := s.value(t.Var).exactClass()
		if t.Coef != 1 {
			class = class.Mul(congruence.Point(num.Of(int64(t.Coef))))
		}
		if sum = sum.Add(class); sum == congruence.Top() {
			break
		}
	}
	return sum
}

func (s *State) store(v linear.Var, x value) {
	if x.bounds.IsPoint() {
		x.class = congruence.Top()
	}
	if x == s.env.declared(v) {
		s.values = s.values.Delete(v)
	} else {
		s.values = s.values.Set(v, x)
	}
}

// refine meets the value of v with bounds and class, and reports whether that changed it.
func (s *State) refine(v linear.Var, bounds interval.Interval, class congruence.Congruence) bool {
	if s.IsBottom() {
		return false
	}
	old := s.value(v)
	next := value{old.bounds.Meet(bounds), old.class}
	if class != congruence.Top() && s.relational() {
		next.class = old.class.Meet(class)
	}
	next.bounds = next.class.Tighten(next.bounds)
	switch {
	case next.bounds.IsBottom():
		*s = State{}
		return false
	case next.bounds == old.bounds && (next.class == old.class || old.bounds.IsPoint()):
		return false
	}
	s.store(v, next)
	s.touched |= v.Mask()
	return true
}

// restrict is like refine, and passes the news on to the variables related to v.
func (s *State) restrict(v linear.Var, bounds interval.Interval, class congruence.Congruence) {
	if !s.refine(v, bounds, class) {
		return
	}
	x := s.value(v)
	for r := range s.zone.Relations(v) {
		class := congruence.Top()
		if r.Lo == r.Hi {
			class = x.class.Add(congruence.Point(num.Of(-r.Lo)))
		}
		s.refine(r.Other, x.bounds.Sub(interval.New(widenBound(r.Lo), widenBound(r.Hi))), class)
	}
}

func widenBound(c int64) num.Int {
	switch c {
	case zone.None:
		return num.Inf()
	case -zone.None:
		return num.NegInf()
	}
	return num.Of(c)
}

// zoneBound returns an upper bound as a zone keeps it. Huge ones say nothing of use.
func zoneBound(c num.Int) int64 {
	const limit = 1 << 40
	if num.Of(limit).Less(c) {
		return zone.None
	}
	n, _ := num.Max(c, num.Of(-limit)).Int64()
	return n
}

// implied returns the bound on x - y that the intervals give.
func (s *State) implied(x, y linear.Var) int64 {
	if s.IsBottom() {
		return zone.None
	}
	return zoneBound(s.value(x).bounds.Hi().Sub(s.value(y).bounds.Lo()))
}

// needless is like implied, but also spares the zone the consequences about dying variables that no fact will ask for.
func (s *State) needless(x, y linear.Var) int64 {
	if len(s.facts) == 0 && (slices.Contains(s.dying, x) || slices.Contains(s.dying, y)) {
		return -zone.None
	}
	return s.implied(x, y)
}

// AssumeLast is Assume for the last use of some variables, which the caller then forgets.
func (s *State) AssumeLast(c linear.Cond, dying []linear.Var) {
	if c.Rel == linear.LE && c.Expr.Len() == 2 {
		s.dying = dying
	}
	s.Assume(c)
	s.dying = nil
}

// relate adds x - y <= bound to the zone.
func (s *State) relate(x, y linear.Var, bound num.Int) {
	c := zoneBound(bound)
	if !s.relational() || c >= s.zone.Bound(x, y) || c >= s.implied(x, y) {
		return
	}
	var ok bool
	if s.zone, ok = s.zone.Add(x, y, c, s.needless); !ok {
		*s = State{}
		return
	}
	s.touched |= x.Mask() | y.Mask()
}
