package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/zone"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// maxBridges limits the relations of a forgotten variable that are combined with its facts.
const maxBridges = 4

// Forget lets v take any value of its range, and keeps what v's constraints say of the other variables.
func (s *State) Forget(v linear.Var) {
	if s.IsBottom() {
		return
	}
	s.forgetInDecays(v)
	facts := s.extract(func(f *fact) bool { return f.mentions(v) })
	var rescued []fact
	if len(facts) > 0 {
		rescued = s.project(v, facts)
	}
	s.values, s.zone = s.values.Delete(v), s.zone.Forget(v)
	for i := range rescued {
		if f := &rescued[i]; f.modulus == 0 && !f.Conditional() {
			s.assume(f.Then, false)
		} else {
			s.reassume(f.Clause, f.modulus)
		}
	}
	s.settle()
}

// project returns consequences of the facts that do not mention v.
func (s *State) project(v linear.Var, facts []*fact) (rescued []fact) {
	if same, ok := s.synonym(v); ok {
		for _, f := range facts {
			g := *f
			g.When.Expr, g.Then.Expr = f.When.Expr.Replace(v, same), f.Then.Expr.Replace(v, same)
			rescued = append(rescued, g)
		}
		return rescued
	}
	facts = slices.DeleteFunc(facts, func(f *fact) bool { return f.modulus != 0 || f.When.Expr.Coef(v) != 0 })
	combine := func(f *fact, by linear.Cond) {
		if then, ok := eliminate(v, f.Then, by); ok && then.Expr.Len() > 0 {
			rescued = append(rescued, fact{Clause: linear.Clause{When: f.When, Then: then}})
		}
	}
	if i := slices.IndexFunc(facts, (*fact).isEquation); i >= 0 {
		for j, f := range facts {
			if j != i {
				combine(f, facts[i].Then)
			}
		}
		facts = facts[i : i+1]
	}
	for i, f := range facts {
		for j, g := range facts {
			if g.isLinear() && (j > i || !f.isLinear()) && len(rescued) < maxFacts/2 {
				combine(f, g.Then)
			}
		}
		for _, bound := range s.boundsOn(v, &f.Then.Expr) {
			combine(f, bound)
		}
	}
	return rescued
}

// synonym returns an expression in another variable, or a constant, that equals v.
func (s *State) synonym(v linear.Var) (linear.Expr, bool) {
	for r := range s.zone.Relations(v) {
		if r.Lo == r.Hi {
			return linear.Of(r.Other).Plus(r.Lo), true
		}
	}
	r := s.Range(v)
	return linear.Const(r.Lo()), r.IsPoint()
}

// boundsOn returns v's modest constant bounds, and a few of its bounds by variables that are not in e.
func (s *State) boundsOn(v linear.Var, e *linear.Expr) []linear.Cond {
	var bounds []linear.Cond
	x := linear.Of(v)
	for r := range s.zone.Relations(v) {
		if e.Coef(r.Other) != 0 || len(bounds) >= maxBridges {
			continue
		}
		if r.Hi != zone.None {
			bounds = append(bounds, linear.Le(x, linear.Of(r.Other).Plus(r.Hi)))
		}
		if r.Lo != -zone.None {
			bounds = append(bounds, linear.Le(linear.Of(r.Other).Plus(r.Lo), x))
		}
	}
	r := s.Range(v)
	if zoneBound(r.Hi()) != zone.None {
		bounds = append(bounds, linear.Le(x, linear.Const(r.Hi())))
	}
	if zoneBound(r.Lo().Neg()) != zone.None {
		bounds = append(bounds, linear.Le(linear.Const(r.Lo()), x))
	}
	return bounds
}
