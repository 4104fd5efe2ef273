package witness

import (
	"slices"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/linear"
)

func (l *lead) has(kinds ...CauseKind) bool {
	return slices.ContainsFunc(l.causes, func(c Cause) bool { return slices.Contains(kinds, c.Kind) })
}

// isEvidence reports whether the causes of a lead whose goal holds are worth a search for a run.
func (s *search) isEvidence(l *lead) bool {
	switch {
	case len(l.causes) == 0:
		return false
	case s.check.Kind == cfa.Overflow && (l.has(Returned) || !l.has(Boundary, Forced, Extreme)):
		// A placeholder such as -1 is often converted and then never used.
		return false
	case slices.ContainsFunc(l.causes, func(c Cause) bool {
		return c.Kind == Assigned && guardOn(c.At.Edge) != nil && guardOn(c.At.Edge).Unlisted
	}):
		return false
	case s.a.FixedInputs && l.has(Returned):
		return false
	case l.byLen && !l.has(Boundary, Returned):
		// Slicing past the length is the way to grow a slice, unless a guard tried to rule it out.
		return false
	}
	return s.a.Public || s.isPlain(l)
}

// isPlain reports whether a lead shows a mistake whatever rules tie the function's inputs together:
// a library's edge result, a guard that is off by one, or a cause with nothing else to decide whether the check is reached.
func (s *search) isPlain(l *lead) bool {
	for _, c := range l.causes {
		call, _ := c.At.Op().(*cfa.Call)
		switch {
		case c.Kind == Returned && call.Library && (c.Outcome.Rare || c.Outcome.Absent && call.Needle == "" && call.Searches):
			return false
		case c.Kind == Returned && call.Library && len(l.causes) == 1 && call.Name != cfa.RangeStep:
			return true
		case c.Kind == Returned && !call.Library && c.Outcome.Gives != "-1":
			return false
		case c.Kind == Forced && c.afterJoin && len(l.causes) == 1:
			return false
		case (c.Kind == Boundary || c.Kind == Extreme) && (c.Weak || !l.isNearMiss()):
			return false
		case c.Kind == Boundary && len(l.causes) == 1 && l.goal.Expr == linear.Expr{} && (isInclusive(c.Cond) || l.isOnlyLimit(c)):
			return true
		}
	}
	loopGuards := 0
	for _, at := range l.passed[:l.passedAtCause] {
		switch {
		case slices.ContainsFunc(l.causes, func(c Cause) bool { return c.At.Edge == at.Edge && c.Kind != Assigned }):
		case s.endsLoop(at.Edge.From) >= 0 && s.inv.Order.InLoop(int(at.Edge.To), s.endsLoop(at.Edge.From)):
			loopGuards++
		default:
			return false
		}
	}
	return loopGuards == 0 || len(l.causes) == 1
}

// isOnlyLimit reports whether c compares one variable with a constant, and no later guard compares that variable with anything.
func (l *lead) isOnlyLimit(c Cause) bool {
	return c.Cond.Expr.Len() == 1 && !slices.ContainsFunc(l.passed[:l.passedAtCause], func(at cfa.Point) bool {
		return slices.ContainsFunc(guardOf(at.Op()).Terms(), func(t linear.Term) bool { return slices.Contains(l.involved, t.Var) })
	})
}

// isNearMiss reports whether the value that fails is within a few of one that would not.
func (l *lead) isNearMiss() bool { return l.goal.Expr.Const.Abs().Less(num.Of(8)) }

// isInclusive reports whether a guard lets its limit itself through, as x <= y and x >= 0 do.
func isInclusive(c linear.Cond) bool { return c.Rel == linear.LE && c.Expr.Const.Sign() == 0 }

// endsLoop returns the head of the loop that an edge from loc may leave, or -1.
func (s *search) endsLoop(loc cfa.Loc) int {
	head := s.inv.Order.Innermost(int(loc))
	if head >= 0 && slices.ContainsFunc(s.a.Locs[loc].Out, func(e *cfa.Edge) bool { return !s.inv.Order.InLoop(int(e.To), head) }) {
		return head
	}
	return -1
}

// isWeak reports whether the boundary of a guard is one that its author had no need to think about: the
// guard asks only whether a sequence is empty, nil or of some form, or it ends a walk through one in steps of several elements.
func (s *search) isWeak(at cfa.Point, side linear.Cond) bool {
	terms := side.Expr.Terms()
	switch at.Op().(type) {
	case *cfa.Call, *cfa.Match:
		return true
	}
	if len(terms) == 1 && s.a.Vars[terms[0].Var].Part == cfa.Len {
		return terms[0].Coef < 0 && !num.Of(1).Less(side.Expr.Const) && (side.Expr.Const.Sign() > 0 || at.Index > 0)
	}
	st := s.inv.At(at.Edge.From)
	return !isInclusive(side) && slices.ContainsFunc(terms, func(t linear.Term) bool {
		strides := !st.Range(t.Var).IsPoint() && st.Class(linear.Of(t.Var)) != congruence.Top()
		return t.Coef > 1 || t.Coef > 0 && strides && len(terms) > 1
	})
}
