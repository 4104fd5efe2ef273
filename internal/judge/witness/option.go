package witness

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/constraint"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// options returns the ways to carry l backward over the operation at a point,
// and whether it can also pass with its goal unchanged. It updates what l knows of flags.
func (s *search) options(at cfa.Point, l *Lead) (options []option, unchanged bool) {
	unchanged = true
	at.Op().Defs(func(v linear.Var) { unchanged = unchanged && l.Goal.Expr.Coef(v) == 0 })
	switch op := at.Op().(type) {
	case *cfa.Assume:
		if op.Guard.IsValid() {
			options = s.byGuard(at, *l, op.Cond)
			l.Passed = append(slices.Clip(l.Passed), at)
		} else {
			options = byFact(*l, op.Cond)
		}
		s.noteFlag(l, op.Cond)
	case *cfa.Move:
		return s.byMove(at, l, op, unchanged)
	case *cfa.Assign:
		if !unchanged {
			options = s.byAssign(at, *l, op)
		}
	case *cfa.Test:
		if set, known := l.takeFlag(op.Dst); known && set {
			options = s.byGuard(at, *l, op.Cond)
		} else if known {
			options = s.byGuard(at, *l, op.Cond.Not())
		}
	case *cfa.Match:
		if set, _ := l.takeFlag(op.Dst); set {
			options = s.byGuard(at, *l, op.Fits())
		}
	case *cfa.Call:
		options = s.byCall(at, l, op)
	}
	if !unchanged {
		options = slices.DeleteFunc(options, func(o option) bool { return !precedes(at.Op(), &o.lead.Goal.Expr) })
		options = append(options, s.byChoice(at, *l)...)
	}
	return options, unchanged
}

// byChoice ends a lead at a variable that the operation at a point may set to anything.
func (s *search) byChoice(at cfa.Point, l Lead) (options []option) {
	at.Op().Defs(func(v linear.Var) {
		k := l.Goal.Expr.Coef(v)
		if k == 0 || l.Goal.Rel == linear.NE || !s.policy.Chooses(l, at, v) {
			return
		}
		pins := []linear.Cond{l.Goal}
		if k < 0 && l.Goal.Rel == linear.LE {
			// A large value is to blame only if a small one would pass.
			small := linear.Const(constraint.Simplest(s.a.Vars[v].Range))
			pins = append(pins, linear.Cond{Expr: l.Goal.Expr.Replace(v, small)}.Not())
		}
		options = append(options, option{l.with(linear.Expr{}).because(Cause{Kind: Chosen, At: at, Cond: l.Goal, Var: v}), pins})
	})
	return options
}

// byNeedle ends a lead that already has a cause, and only needs a text not to be empty which the predicate at a point has found in another.
// found is what that says of their lengths.
func (s *search) byNeedle(at cfa.Point, l Lead, found linear.Cond) []option {
	v, shifted := l.Goal.Expr.Neg().Shifted()
	if len(l.Causes) != 1 || !shifted || l.Goal != linear.Le(linear.Int(1), linear.Of(v)) || found.Rel != linear.LE || found.Expr.Len() != 2 || found.Expr.Coef(v) <= 0 {
		return nil
	}
	return []option{{l.with(linear.Expr{}).because(Cause{Kind: Found, At: at, Cond: found}), []linear.Cond{l.Goal}}}
}

// precedes reports whether e makes sense before op.
func precedes(op cfa.Op, e *linear.Expr) bool {
	free := true
	op.Defs(func(v linear.Var) { free = free && e.Coef(v) == 0 })
	return free
}

func (s *search) noteFlag(l *Lead, c linear.Cond) {
	if c.Expr.Len() != 1 {
		return
	}
	if v := c.Expr.Terms()[0].Var; s.a.Vars[v].Range == interval.Of(0, 1) && s.a.Vars[v].Source != cfa.Opaque && s.a.Vars[v].Part == cfa.Value {
		copy(l.flags[1:], l.flags[:])
		l.flags[0] = flag{v, true, c.Holds(func(linear.Var) num.Int { return num.Of(1) })}
	}
}

// takeFlag returns and drops what the path has tested of v.
func (l *Lead) takeFlag(v linear.Var) (set, known bool) {
	i := slices.IndexFunc(l.flags[:], func(f flag) bool { return f.known && f.v == v })
	if i < 0 {
		return false, false
	}
	set = l.flags[i].set
	copy(l.flags[i:], l.flags[i+1:])
	l.flags[maxFlags-1] = flag{}
	return set, true
}

// substitute returns the goal with e == 0 used to remove v from it.
func substitute(goal linear.Expr, v linear.Var, e linear.Expr) linear.Expr {
	scale, times := e.Coef(v), goal.Coef(v)
	if scale < 0 {
		scale, times = -scale, -times
	}
	return goal.Scale(scale).AddScaled(-times, e)
}

// byFact uses a condition that holds without being the user's guard.
func byFact(l Lead, c linear.Cond) (options []option) {
	for _, t := range c.Expr.Terms() {
		k := l.Goal.Expr.Coef(t.Var)
		if k != 0 && (c.Rel == linear.EQ || c.Rel == linear.LE && l.Goal.Rel == linear.LE && k*int64(t.Coef) > 0) {
			next := l.with(substitute(l.Goal.Expr, t.Var, c.Expr))
			next.Limited = next.Limited || c.Rel != linear.EQ
			options = appendNew(options, option{lead: next})
		}
	}
	return options
}

func appendNew(options []option, o option) []option {
	if slices.ContainsFunc(options, func(other option) bool { return other.lead.Goal == o.lead.Goal && other.lead.chosen <= o.lead.chosen }) {
		return options
	}
	return append(options, o)
}

func (s *search) byGuard(at cfa.Point, l Lead, guard linear.Cond) (options []option) {
	if guard.Expr.Mask()&l.Goal.Expr.Mask() == 0 || s.onlyCounts(at, &l) {
		return nil
	}
	side, ok := s.asBound(at, guard)
	if !ok {
		return nil
	}
	for _, t := range side.Expr.Terms() {
		k := l.Goal.Expr.Coef(t.Var)
		next := l.with(substitute(l.Goal.Expr, t.Var, side.Expr))
		switch {
		case k == 0 || next.Goal.Expr.Len() > max(l.Goal.Expr.Len(), 2)+1:
		case side.Rel == linear.EQ || l.Goal.Rel == linear.LE && k*int64(t.Coef) > 0 || side.Expr.Range(s.a.RangeOf).Lo().Sign() == 0:
			options = appendNew(options, option{lead: next.because(Cause{Kind: Forced, At: at, Cond: side})})
		case s.policy.FollowsBoundary(l, at, side, t.Var, next.Goal):
			cause := Cause{Kind: Boundary, At: at, Cond: side}
			options = appendNew(options, option{next.because(cause), []linear.Cond{{Expr: side.Expr, Rel: linear.EQ}}})
		}
	}
	// A guard that picks out the shortest lengths lets the empty one through to the rest of its condition.
	if v, ok := side.Expr.Shifted(); ok && side.Rel == linear.LE && l.edges == 1 && s.inCondition && s.a.Vars[v].Part == cfa.Len && num.Of(-4).Less(side.Expr.Const) {
		empty := l.with(l.Goal.Expr.Replace(v, linear.Expr{})).because(Cause{Kind: Boundary, At: at, Cond: side, Empty: true})
		options = appendNew(options, option{empty, []linear.Cond{linear.Eq(linear.Of(v), linear.Expr{})}})
	}
	return options
}

func isAssume(op cfa.Op) bool {
	_, ok := op.(*cfa.Assume)
	return ok
}

// asBound returns a guard as an equation or as the tightest inequality. A disequality bounds
// only what cannot be less; that it admits values on both its sides is no evidence for either.
func (s *search) asBound(at cfa.Point, guard linear.Cond) (linear.Cond, bool) {
	if guard.Rel == linear.NE {
		guard = guard.Normal()
		return linear.Cond{Expr: guard.Expr.Neg().Plus(1)}, s.check.Kind != cfa.Overflow && guard.Expr.Len() == 1 && s.least(at, guard.Expr).Sign() == 0
	}
	if guard.Rel == linear.LE && isAssume(at.Op()) {
		st := s.inv.At(at.Edge.From)
		if last := st.Class(guard.Expr).Tighten(interval.AtMost(num.Int{})).Hi(); !last.IsInf() {
			guard.Expr = guard.Expr.Offset(last.Neg())
		}
	}
	return guard, true
}

// least returns the least value of e. For a length that is what the guards before a point have left, as when len(s) == 0 and len(s) == 1 are turned away in turn.
func (s *search) least(at cfa.Point, e linear.Expr) num.Int {
	if st := s.inv.At(at.Edge.From); isAssume(at.Op()) && s.a.Vars[e.Terms()[0].Var].Part == cfa.Len && !st.IsBottom() {
		return st.Bounds(e).Lo()
	}
	return e.Range(s.a.RangeOf).Lo()
}

// onlyCounts reports whether a guard ends a loop in which the goal does not change. Such
// a guard admits an empty range as every loop does, and says nothing about the check.
func (s *search) onlyCounts(at cfa.Point, l *Lead) bool {
	head := s.inv.LoopLeftAt(at.Edge.From)
	if head < 0 {
		assume, ok := at.Op().(*cfa.Assume)
		return ok && assume.Implicit && l.Goal.Expr.Len() == 1 && len(l.Causes) == 0
	}
	changes := func(t linear.Term) bool { return s.inv.Changes(cfa.Loc(head), t.Var) }
	return !slices.ContainsFunc(l.Goal.Expr.Terms(), changes) && slices.ContainsFunc(guardOf(at.Op()).Terms(), changes)
}

func guardOf(op cfa.Op) *linear.Expr {
	if assume, ok := op.(*cfa.Assume); ok {
		return &assume.Cond.Expr
	}
	return new(linear.Expr)
}

func (s *search) byMove(at cfa.Point, l *Lead, op *cfa.Move, unchanged bool) ([]option, bool) {
	source := func(v linear.Var) linear.Expr {
		if i := slices.IndexFunc(op.Pairs, func(p cfa.Pair) bool { return p.Dst == v }); i >= 0 {
			return op.Pairs[i].Src
		}
		return linear.Of(v)
	}
	for i := range l.flags {
		f := &l.flags[i]
		if !f.known {
			continue
		}
		switch src := source(f.v); {
		case src.IsConst() && src.Const.Sign() > 0 != f.set:
			return nil, false
		case src.Len() == 1:
			t := src.Terms()[0]
			f.v, f.set = t.Var, f.set == (t.Coef > 0)
		default:
			*f = flag{}
		}
	}
	if unchanged {
		return nil, true
	}
	next := l.with(l.Goal.Expr.Map(source))
	for _, t := range l.Goal.Expr.Terms() {
		// What matters is an assignment of a constant or a last index, or one that settles the goal.
		if src := source(t.Var); src != linear.Of(t.Var) && (src.IsConst() || s.isLastIndex(at, src) || next.Goal.Expr.Len() < l.Goal.Expr.Len()) {
			next = next.because(Cause{Kind: Assigned, At: at, Cond: linear.Eq(linear.Of(t.Var), src)})
			break
		}
	}
	return []option{{lead: next}}, false
}

// isLastIndex reports whether a branch that ends at a point assigns e, and that is one less than a length.
func (s *search) isLastIndex(at cfa.Point, e linear.Expr) bool {
	v, ok := e.Shifted()
	return ok && s.a.Vars[v].Part == cfa.Len && e.Const == num.Of(-1) && !s.inv.Order.IsHead(int(at.Edge.To))
}

func (s *search) byAssign(at cfa.Point, l Lead, op *cfa.Assign) (options []option) {
	dst, v := linear.Of(op.Dst), &s.a.Vars[op.Dst]
	wantsLarge := l.Goal.Rel == linear.LE && l.Goal.Expr.Coef(op.Dst) < 0
	becomes := func(e linear.Expr) Lead { return l.with(l.Goal.Expr.Replace(op.Dst, e)) }
	extreme := func(e linear.Expr) option {
		pin := linear.Eq(dst, e)
		return option{becomes(e).because(Cause{Kind: Extreme, At: at, Cond: pin}), []linear.Cond{pin}}
	}
	k, quotient, divides := divisor(op)
	switch {
	case op.Op == cfa.Copy:
		options = append(options, option{lead: becomes(op.X), pins: []linear.Cond{linear.Eq(dst, op.X)}})
		if !op.Wrap || v.Type.Signed {
			break
		}
		// Zero comes back round from the top, and just below zero is the largest value.
		l.Wraps = true
		if window := num.Pow2(uint(v.Type.Bits)); l.Goal.Rel == linear.EQ && v.Type.Bits < 64 {
			options = append(options, option{lead: becomes(op.X.Offset(window.Neg()))})
		} else if wantsLarge && !isReinterpretation(op) {
			below := l.with(op.X.Plus(1))
			options = append(options, option{lead: below})
		}
	case op.Op == cfa.Min || op.Op == cfa.Max:
		for _, operand := range [...]linear.Expr{op.X, op.Y} {
			if l.Goal.Rel == linear.LE && wantsLarge == (op.Op == cfa.Max) {
				options = append(options, option{lead: becomes(operand)})
			} else if o := extreme(operand); l.chosen == 0 && (operand.IsConst() || o.lead.Goal.Expr.Len() < l.Goal.Expr.Len()) {
				options = append(options, o)
			} else {
				options = append(options, option{becomes(operand), o.pins})
			}
		}
	case divides && quotient:
		exact := dst.Scale(k).Sub(op.X)
		options = append(options, option{l.with(substitute(l.Goal.Expr, op.Dst, exact)), []linear.Cond{{Expr: exact, Rel: linear.EQ}}})
	case wantsLarge && op.Op == cfa.Rem && s.check.Kind != cfa.Overflow:
		options = append(options, extreme(op.Y.Plus(-1)))
	case wantsLarge && op.Op == cfa.And && s.check.Kind != cfa.Overflow:
		options = append(options, extreme(op.Y))
	}
	return options
}

func (s *search) byCall(at cfa.Point, l *Lead, op *cfa.Call) (options []option) {
	isResult := func(t linear.Term) bool { return slices.Contains(op.Results, t.Var) }
	var facts []linear.Cond
	for _, c := range op.Ensures {
		if !c.Conditional() {
			facts = append(facts, c.Then)
			continue
		}
		for _, f := range l.flags {
			if !f.known || c.When.Expr.Len() != 1 || c.When.Expr.Coef(f.v) == 0 || !c.When.Holds(func(linear.Var) num.Int { return truth(f.set) }) {
				continue
			}
			// A predicate that the path tests is a guard on its arguments.
			if facts = append(facts, c.Then); !slices.ContainsFunc(c.Then.Expr.Terms(), isResult) && s.policy.FollowsPredicate(op) {
				options = append(options, s.byGuard(at, *l, c.Then)...)
			} else if f.set {
				options = append(options, s.byNeedle(at, *l, c.Then)...)
			}
		}
	}
	for _, v := range op.Results {
		l.takeFlag(v)
	}
	if !slices.ContainsFunc(l.Goal.Expr.Terms(), isResult) {
		return options
	}
	for i := range op.Outcomes {
		o := &op.Outcomes[i]
		if !s.policy.FollowsOutcome(*l, op, o) {
			continue
		}
		next := *l
		for _, c := range o.Conds {
			for _, t := range c.Expr.Terms() {
				if c.Rel == linear.EQ && isResult(t) && next.Goal.Expr.Coef(t.Var) != 0 {
					next = next.with(substitute(next.Goal.Expr, t.Var, c.Expr))
					break
				}
			}
		}
		options = append(options, option{next.because(Cause{Kind: Returned, At: at, Outcome: o}), o.Conds})
	}
	for _, fact := range facts {
		options = append(options, byFact(*l, fact)...)
	}
	return options
}

func truth(b bool) num.Int {
	if b {
		return num.Of(1)
	}
	return num.Int{}
}
