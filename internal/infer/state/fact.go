package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// maxFacts bounds the cost of every query. The oldest fact gives way.
const maxFacts = 24

// A fact is a constraint that no domain can hold: a linear one of three or more
// variables, a disequality, a conditional one, or, with a modulus, the claim
// that Then.Expr is a multiple of it.
type fact struct {
	linear.Clause
	modulus uint64
	mask    uint64
	plain   bool // neither conditional nor modular
}

func newFact(c linear.Clause, modulus uint64) *fact {
	return &fact{c, modulus, c.When.Expr.Mask() | c.Then.Expr.Mask(), modulus == 0 && !c.Conditional()}
}

func (f *fact) isEquation() bool { return f.plain && f.Then.Rel == linear.EQ }

// halves returns the two inequalities that make up an equation.
func (f *fact) halves() [2]*fact {
	e := f.Then.Expr
	return [...]*fact{newFact(linear.Clause{Then: linear.Cond{Expr: e}}, 0), newFact(linear.Clause{Then: linear.Cond{Expr: e.Neg()}}, 0)}
}

func (f *fact) isLinear() bool { return f.plain && f.Then.Rel != linear.NE }

func (f *fact) mentions(v linear.Var) bool {
	return f.mask&v.Mask() != 0 && (f.When.Expr.Coef(v) != 0 || f.Then.Expr.Coef(v) != 0)
}

func (s *State) holds(f *fact) bool {
	return slices.ContainsFunc(s.facts, func(g *fact) bool { return f == g || f.mask == g.mask && *f == *g })
}

func (s *State) remember(c linear.Clause, modulus uint64) {
	if s.relational() && c.Valid() {
		s.keep(newFact(c, modulus))
	}
}

func (s *State) keep(f *fact) {
	if !s.holds(f) {
		kept := s.facts[max(0, len(s.facts)+1-maxFacts):]
		s.facts = append(append(make([]*fact, 0, len(kept)+1), kept...), f)
	}
}

// extract removes the facts that match, and returns them.
func (s *State) extract(match func(*fact) bool) (removed []*fact) {
	s.facts, removed = partition(s.facts, match)
	return removed
}

// partition leaves list as it is, since other states share it.
func partition[T any](list []T, match func(T) bool) (kept, removed []T) {
	first := slices.IndexFunc(list, match)
	if first < 0 {
		return list, nil
	}
	kept, removed = slices.Clip(list[:first]), []T{list[first]}
	for _, x := range list[first+1:] {
		if match(x) {
			removed = append(removed, x)
		} else {
			kept = append(kept, x)
		}
	}
	return kept, removed
}

// AssumeClause keeps the valuations in which c holds.
func (s *State) AssumeClause(c linear.Clause) {
	s.assumeClause(c)
	s.settle()
}

func (s *State) assumeClause(c linear.Clause) {
	if !c.Conditional() {
		s.assume(c.Then, true)
		return
	}
	if s.IsBottom() || !c.Valid() {
		return
	}
	switch premise := s.decide(c.When, quick); {
	case premise == linear.Always:
		s.assume(c.Then, true)
	case premise == linear.Never || s.entails(c.Then, quick):
	case s.entails(c.Then.Not(), quick):
		s.assume(c.When.Not(), true)
	default:
		s.remember(linear.Clause{When: c.When.Normal(), Then: c.Then.Normal()}, 0)
	}
}

// settle applies the facts that the latest refinements have decided.
func (s *State) settle() {
	for range maxFacts {
		touched := s.touched
		if s.touched = 0; touched == 0 {
			return
		}
		for _, f := range s.extract(func(f *fact) bool { return f.mask&touched != 0 && s.ripe(f) }) {
			s.reassume(f.Clause, f.modulus)
		}
		s.limitLaps(touched)
	}
	s.touched = 0
}

// ripe reports whether the domains can now absorb f.
func (s *State) ripe(f *fact) bool {
	switch {
	case f.modulus != 0:
		return slices.ContainsFunc(f.Then.Expr.Terms(), func(t linear.Term) bool { return s.Range(t.Var).IsPoint() })
	case !f.plain:
		return s.decide(f.When, quick) != linear.Maybe || s.entails(f.Then.Not(), quick)
	case f.Then.Rel == linear.NE:
		r := s.bounds(f.Then.Expr, quick)
		return r.Lo().Sign() >= 0 || r.Hi().Sign() <= 0
	}
	return false
}

func (s *State) reassume(c linear.Clause, modulus uint64) {
	if modulus == 0 {
		s.assumeClause(c)
	} else {
		s.assumeMultiple(c.Then.Expr, modulus)
	}
}

// assumeMultiple adds that e, which has unit coefficients, is a multiple of modulus.
func (s *State) assumeMultiple(e linear.Expr, modulus uint64) {
	open := 0
	for _, t := range e.Terms() {
		if t.Coef != 1 && t.Coef != -1 {
			return
		}
		if !s.Range(t.Var).IsPoint() {
			open++
		}
		s.restrict(t.Var, interval.Top(), s.Class(e.Drop(t.Var).Scale(-int64(t.Coef))).Modulo(modulus))
	}
	if open == e.Len() && open > 1 {
		s.remember(linear.Clause{Then: linear.Cond{Expr: e, Rel: linear.EQ}}, modulus)
	}
}

// classByFacts is like Class, but also knows an e that differs by a constant from a known multiple.
func (s *State) classByFacts(e linear.Expr) congruence.Congruence {
	class := s.Class(e)
	for _, f := range s.facts {
		if f.modulus == 0 || f.mask != e.Mask() {
			continue
		}
		for _, rest := range [...]linear.Expr{e.Sub(f.Then.Expr), e.Add(f.Then.Expr)} {
			if rest.IsConst() {
				class = class.Meet(congruence.New(f.modulus, rest.Const))
			}
		}
	}
	return class
}

// implies reports whether f holds throughout s.
func (s *State) implies(f *fact) bool {
	switch {
	case s.holds(f):
		return true
	case f.modulus != 0:
		return false
	case f.plain:
		return s.entails(f.Then, moderate)
	}
	if s.entails(f.When.Not(), quick) || s.entails(f.Then, moderate) {
		return true
	}
	if !slices.ContainsFunc(s.facts, func(g *fact) bool { return !g.plain && g.When == f.When }) {
		return false
	}
	given := *s
	given.Assume(f.When)
	return given.entails(f.Then, moderate)
}
