package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/domains/zone"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/pmap"
)

// maxMovers limits the variables among which a join looks for new relations.
const maxMovers = 8

// A change is a variable with different values in two states.
type change struct {
	v        linear.Var
	inA, inB value
}

// changes visits the variables whose values differ, until visit returns false.
func changes(a, b *State, visit func(change) bool) bool {
	return pmap.Diff(a.values, b.values, func(v linear.Var, inA, inB *value) bool {
		c := change{v, a.env.orDeclared(v, inA), a.env.orDeclared(v, inB)}
		return c.inA == c.inB || visit(c)
	})
}

// Leq reports whether a is known to be a subset of b.
func Leq(a, b State) bool {
	if a.IsBottom() || b.IsBottom() {
		return a.IsBottom()
	}
	return changes(&a, &b, func(c change) bool {
		return c.inA.bounds.Leq(c.inB.bounds) && c.inA.exactClass().Leq(c.inB.class)
	}) && a.zone.Leq(b.zone, a.difference) && !slices.ContainsFunc(b.decays, a.mayBreak) &&
		!slices.ContainsFunc(b.facts, func(f *fact) bool { return !a.implies(f) })
}

func (s *State) joinValues(c change) value {
	joined := value{c.inA.bounds.Join(c.inB.bounds), c.inA.class}
	if s.relational() {
		joined.class = c.inA.exactClass().Join(c.inB.exactClass())
	}
	return joined
}

// Join returns a state that holds a and b.
func Join(a, b State) State { return JoinAtHead(a, b, nil) }

// JoinAtHead is like Join, but looks for new relations only with the variables that loop changes.
func JoinAtHead(a, b State, loop Loop) State {
	if a.IsBottom() {
		return b
	}
	if b.IsBottom() {
		return a
	}
	joined := a
	var buffer [maxMovers]change
	movers := buffer[:0]
	changes(&a, &b, func(c change) bool {
		if x := a.joinValues(c); x != c.inA {
			joined.store(c.v, x)
		}
		if len(movers) < maxMovers {
			movers = append(movers, c)
		}
		return true
	})
	if !a.relational() {
		joined.Coarsen()
		return joined
	}
	joined.zone = a.zone.Join(b.zone, a.difference, b.difference, joined.implied)
	// Variables that move together are related, though neither zone had to say so.
	for _, x := range movers {
		for _, y := range movers {
			if x.v == y.v || loop != nil && !loop.Changes(x.v) && !loop.Changes(y.v) {
				continue
			}
			c := max(zoneBound(x.inA.bounds.Hi().Sub(y.inA.bounds.Lo())), zoneBound(x.inB.bounds.Hi().Sub(y.inB.bounds.Lo())))
			joined.relate(x.v, y.v, widenBound(c))
		}
	}
	if joined.IsBottom() {
		return joined
	}
	joined.extract(func(f *fact) bool { return !b.implies(f) })
	for _, f := range b.facts {
		if !a.holds(f) && a.implies(f) {
			joined.keep(f)
		}
	}
	joined.extractDecays(b.mayBreak)
	for _, d := range b.decays {
		if !a.mayBreak(d) {
			joined.keepDecay(d)
		}
	}
	joined.keepHalves(&a, &b)
	joined.keepHalves(&b, &a)
	if loop != nil {
		joined.relateCounters(&a, &b, loop.Counters())
	}
	joined.touched = 0
	return joined
}

// keepHalves adds to s the half that other implies of each equation of own that s has lost.
func (s *State) keepHalves(own, other *State) {
	for _, f := range own.facts {
		if !f.isEquation() || s.holds(f) {
			continue
		}
		for _, half := range f.halves() {
			if other.implies(half) {
				s.keep(half)
			}
		}
	}
}

// difference returns a bound on x - y from outside the zone.
func (s *State) difference(x, y linear.Var) int64 {
	mask := x.Mask() | y.Mask()
	if !slices.ContainsFunc(s.facts, func(f *fact) bool { return f.mask&mask == mask && f.isLinear() }) {
		return s.implied(x, y)
	}
	return zoneBound(s.upper(linear.Of(x).Sub(linear.Of(y)), moderate, num.NegInf()))
}

// A Loop guides widening at one loop head.
type Loop interface {
	// Thresholds returns, in order, the values at which a bound of v may come to rest.
	Thresholds(v linear.Var) []num.Int
	// Changes reports whether the loop assigns v.
	Changes(v linear.Var) bool
	// Counters returns the counters that are worth relating to one another.
	Counters() []Counter
	// Limits returns expressions that may stay at or below zero, though the first laps keep well clear of it.
	Limits() []linear.Expr
}

// patience is the number of widenings at a head that may try finite bounds. Later ones only give up, so the sequence ends.
const patience = 6

// Widen returns a∇b, where round counts the earlier widenings at the same head.
func Widen(a, b State, loop Loop, round int) State {
	if a.IsBottom() || b.IsBottom() {
		return Join(a, b)
	}
	patient := round < patience
	widened := a
	widened.zone = a.zone.Widen(b.zone, func(x, y linear.Var) int64 {
		if round < 2 {
			return a.implied(x, y)
		}
		return zone.None
	}, b.difference)
	if patient && a.relational() {
		for _, e := range loop.Limits() {
			if !widened.records(e) && b.nonPositive(e, moderate) && a.nonPositive(e, moderate) {
				widened.record(e)
			}
		}
	}
	changes(&a, &b, func(c change) bool {
		x := a.joinValues(c)
		switch {
		case !patient || loop.Changes(c.v) && loop.Thresholds(c.v) == nil:
			x.bounds = c.inA.bounds.Widen(x.bounds, nil)
		case loop.Changes(c.v):
			x.bounds = c.inA.bounds.Widen(x.bounds, loop.Thresholds(c.v)).Meet(widened.limits(c.v, &a, &b).Join(x.bounds))
		}
		if x.bounds = x.bounds.Meet(a.env.declared(c.v).bounds); x != c.inA {
			widened.store(c.v, x)
		}
		return true
	})
	widened.extract(func(f *fact) bool { return !b.implies(f) })
	widened.keepHalves(&a, &b)
	widened.extractDecays(b.mayBreak)
	return widened
}

// records reports whether the zone itself holds e <= 0.
func (s *State) records(e linear.Expr) bool {
	x, y, ok := e.Difference()
	return ok && s.zone.Bound(x, y) <= zoneBound(e.Const.Neg())
}

// limits returns the bounds on v that follow from its relations with bounds that did not move from a to b.
func (s *State) limits(v linear.Var, a, b *State) interval.Interval {
	lo, hi := num.NegInf(), num.Inf()
	for r := range s.zone.Relations(v) {
		before, after := a.Range(r.Other), b.Range(r.Other)
		if r.Hi != zone.None && !before.Hi().Less(after.Hi()) {
			hi = num.Min(hi, before.Hi().Plus(r.Hi))
		}
		if r.Lo != -zone.None && !after.Lo().Less(before.Lo()) {
			lo = num.Max(lo, before.Lo().Plus(r.Lo))
		}
	}
	return interval.New(lo, hi)
}

// Narrow returns aΔb. It refines every bound, since thresholds, relations and types let
// widening put one anywhere; the solver limits the number of passes.
func Narrow(a, b State) State {
	if a.IsBottom() || b.IsBottom() {
		return State{}
	}
	narrowed := a
	narrowed.zone = a.zone.Narrow(b.zone)
	changes(&a, &b, func(c change) bool {
		narrowed.refine(c.v, c.inB.bounds, c.inB.class)
		return true
	})
	for _, f := range b.facts {
		if !narrowed.IsBottom() && len(narrowed.facts) < maxFacts {
			narrowed.keep(f)
		}
	}
	narrowed.touched = 0
	return narrowed
}

// Rebase returns entry with what s says of the given variables in place of what entry does.
func Rebase(entry, s State, variables []linear.Var) State {
	if entry.IsBottom() || s.IsBottom() {
		return s
	}
	var changed pmap.Set[linear.Var]
	for _, v := range variables {
		changed = changed.With(v)
		entry.store(v, s.value(v))
		entry.zone = entry.zone.Adopt(v, s.zone)
	}
	concerned := func(f *fact) bool {
		return slices.ContainsFunc(slices.Concat(f.When.Expr.Terms(), f.Then.Expr.Terms()), func(t linear.Term) bool { return changed.Has(t.Var) })
	}
	entry.extract(concerned)
	for _, f := range s.facts {
		if concerned(f) {
			entry.keep(f)
		}
	}
	affected := func(d decay) bool { return slices.ContainsFunc(variables, d.mentions) }
	entry.extractDecays(affected)
	for _, d := range s.decays {
		if affected(d) {
			entry.keepDecay(d)
		}
	}
	return entry
}
