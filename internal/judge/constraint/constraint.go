// Package constraint finds integers that satisfy a growing set of constraints,
// by propagating bounds and trying small values.
//
// It is incomplete: it may give up on constraints that have a solution,
// and its callers replay any solution that it returns.
package constraint

import (
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Solver holds unknowns, numbered as linear variables, and constraints on them.
type Solver struct {
	unknowns    []unknown
	constraints []constraint
	trail       []change
	queue       []int32
	// round numbers the runs of propagate.
	round int32
	// Steps counts the constraints that were looked at.
	Steps int
}

type unknown struct {
	domain   interval.Interval
	watchers []int32
	// updates counts the changes in the latest round.
	round, updates int32
}

// A constraint is a clause, or else an operation that defines its Dst.
type constraint struct {
	clause linear.Clause
	op     *cfa.Assign
	wrap   num.Type
	queued bool
}

type change struct {
	v   linear.Var
	old interval.Interval
}

// A Mark is a moment to which a solver can return.
type Mark struct{ unknowns, constraints, trail int }

// Mark returns the present moment.
func (s *Solver) Mark() Mark { return Mark{len(s.unknowns), len(s.constraints), len(s.trail)} }

// Undo takes back everything since m.
func (s *Solver) Undo(m Mark) {
	for i := len(s.trail) - 1; i >= m.trail; i-- {
		s.unknowns[s.trail[i].v].domain = s.trail[i].old
	}
	for i := len(s.constraints) - 1; i >= m.constraints; i-- {
		s.constraints[i].variables(func(v linear.Var) {
			u := &s.unknowns[v]
			u.watchers = u.watchers[:len(u.watchers)-1]
		})
	}
	s.trail, s.constraints, s.unknowns = s.trail[:m.trail], s.constraints[:m.constraints], s.unknowns[:m.unknowns]
}

func (c *constraint) variables(visit func(linear.Var)) {
	each := func(e *linear.Expr) {
		for _, t := range e.Terms() {
			visit(t.Var)
		}
	}
	if c.op != nil {
		c.op.Uses(each)
		visit(c.op.Dst)
	}
	each(&c.clause.When.Expr)
	each(&c.clause.Then.Expr)
}

// New returns an unknown in the given domain.
func (s *Solver) New(domain interval.Interval) linear.Var {
	s.unknowns = append(s.unknowns, unknown{domain: domain})
	return linear.Var(len(s.unknowns) - 1)
}

// Domain returns the values that v can still have.
func (s *Solver) Domain(v linear.Var) interval.Interval { return s.unknowns[v].domain }

// Assume adds c. Like every method that adds something, it reports false
// if it finds no solution left, and the solver must then be undone.
func (s *Solver) Assume(c linear.Cond) bool { return s.AssumeClause(linear.Clause{Then: c}) }

// AssumeClause adds c.
func (s *Solver) AssumeClause(c linear.Clause) bool {
	if c.Then = c.Then.Normal(); !c.Valid() {
		return false
	}
	// A bound on one unknown needs no constraint of its own.
	if !c.Conditional() && c.Then.Expr.Len() <= 1 && c.Then.Rel != linear.NE {
		s.round++
		return s.propagate(s.enforce(c.Then))
	}
	return s.decide(c.Then) == linear.Always || !s.contradicts(c) && s.add(constraint{clause: c})
}

// contradicts finds what bounds cannot: a plain constraint on the same sum that excludes c.
func (s *Solver) contradicts(c linear.Clause) bool {
	if c.Conditional() || c.Then.Expr.Len() < 2 {
		return false
	}
	watchers := s.unknowns[c.Then.Expr.Terms()[0].Var].watchers
	for _, index := range watchers[max(0, len(watchers)-horizon/4):] {
		other := &s.constraints[index].clause
		switch sum := c.Then.Expr.Add(other.Then.Expr); {
		case other.Conditional():
		case other.Then == c.Then.Not():
			return true
		case sum.IsConst() && sum.Const.Sign() > 0 && c.Then.Rel != linear.NE && other.Then.Rel != linear.NE:
			return true
		}
	}
	return false
}

// Define adds that op.Dst is the result of op, wrapped to t.
func (s *Solver) Define(op cfa.Assign, t num.Type) bool {
	return op.X.Valid() && op.Y.Valid() && s.add(constraint{op: &op, wrap: t})
}

// Restrict keeps the values of v that lie in r.
func (s *Solver) Restrict(v linear.Var, r interval.Interval) bool {
	s.round++
	return s.propagate(s.narrow(v, r))
}

func (s *Solver) add(c constraint) bool {
	index := int32(len(s.constraints))
	s.constraints = append(s.constraints, c)
	c.variables(func(v linear.Var) { s.unknowns[v].watchers = append(s.unknowns[v].watchers, index) })
	s.round++
	s.enqueue(index)
	return s.propagate(true)
}

func (s *Solver) enqueue(index int32) {
	if c := &s.constraints[index]; !c.queued {
		c.queued, s.queue = true, append(s.queue, index)
	}
}

// maxUpdates is how often a domain may shrink in one round. A cycle such
// as x < y < x shrinks its domains one step at a time, and has no solution.
const maxUpdates = 24

func (s *Solver) narrow(v linear.Var, r interval.Interval) bool {
	u := &s.unknowns[v]
	if r = r.Meet(u.domain); r == u.domain {
		return true
	}
	if u.round != s.round {
		u.round, u.updates = s.round, 0
	}
	if u.updates++; r.IsBottom() || u.updates > maxUpdates {
		return false
	}
	s.trail, u.domain = append(s.trail, change{v, u.domain}), r
	for _, index := range u.watchers[max(0, len(u.watchers)-horizon):] {
		s.enqueue(index)
	}
	return true
}

// horizon limits the constraints that one change reaches, so that a long chain costs no more than its length.
const horizon = 96

func (s *Solver) propagate(ok bool) bool {
	for i := 0; i < len(s.queue); i++ {
		c := &s.constraints[s.queue[i]]
		if c.queued = false; ok && i < horizon {
			s.Steps++
			ok = s.revise(c)
		}
	}
	s.queue = s.queue[:0]
	return ok
}
