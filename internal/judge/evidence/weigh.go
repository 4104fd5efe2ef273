package evidence

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Pursues reports whether the causes of a lead whose goal holds are worth a search for a run.
func (j *judge) Pursues(l witness.Lead) bool {
	switch {
	case len(l.Causes) == 0:
		return false
	case l.Kind == cfa.Overflow && (l.Has(witness.Returned) || !l.Has(witness.Boundary, witness.Forced, witness.Extreme)):
		// A placeholder such as -1 is often converted and then never used.
		return false
	case slices.ContainsFunc(l.Causes, func(c witness.Cause) bool {
		return c.Kind == witness.Assigned && c.At.Edge.Guard() != nil && j.isUnlisted(c.At.Edge)
	}):
		return false
	case FixedInputs(j.fn) && l.Has(witness.Returned):
		return false
	case l.ByLen && !l.Has(witness.Boundary, witness.Returned):
		// Slicing past the length is the way to grow a slice, unless a guard tried to rule it out.
		return false
	}
	return j.public || j.isPlain(&l)
}

// isPlain reports whether a lead shows a mistake whatever rules tie the function's inputs together:
// a library's edge result, a guard that is off by one, or a cause with nothing else to decide whether the check is reached.
func (j *judge) isPlain(l *witness.Lead) bool {
	for _, c := range l.Causes {
		call, _ := c.At.Op().(*cfa.Call)
		switch {
		case c.Kind == witness.Returned && call.Library && (c.Outcome.Rare || c.Outcome.Absent && j.searchesForUnknown(call)):
			return false
		case c.Kind == witness.Returned && call.Library && len(l.Causes) == 1 && call.Name != cfa.RangeStep:
			return true
		case c.Kind == witness.Returned && !call.Library && c.Outcome.Gives != "-1":
			return false
		case c.Kind == witness.Forced && c.AfterJoin && len(l.Causes) == 1:
			return false
		case (c.Kind == witness.Boundary || c.Kind == witness.Extreme) && (c.Kind == witness.Boundary && (c.Empty || j.isWeak(c.At, c.Cond)) || !isNearMiss(l)):
			return false
		case c.Kind == witness.Boundary && len(l.Causes) == 1 && l.Goal.Expr == linear.Expr{} && (isInclusive(c.Cond) || isOnlyLimit(l, c)):
			return true
		}
	}
	loopGuards := 0
	for _, at := range l.Passed[:l.PassedAtCause] {
		switch {
		case slices.ContainsFunc(l.Causes, func(c witness.Cause) bool { return c.At.Edge == at.Edge && c.Kind != witness.Assigned }):
		case j.inv.LoopLeftAt(at.Edge.From) >= 0 && j.inv.Order.InLoop(int(at.Edge.To), j.inv.LoopLeftAt(at.Edge.From)):
			loopGuards++
		default:
			return false
		}
	}
	return loopGuards == 0 || len(l.Causes) == 1
}

// isOnlyLimit reports whether c compares one variable with a constant, and no later guard compares that variable with anything.
func isOnlyLimit(l *witness.Lead, c witness.Cause) bool {
	return c.Cond.Expr.Len() == 1 && !slices.ContainsFunc(l.Passed[:l.PassedAtCause], func(at cfa.Point) bool {
		return slices.ContainsFunc(at.Op().(*cfa.Assume).Cond.Expr.Terms(), func(t linear.Term) bool { return slices.Contains(l.Involved, t.Var) })
	})
}

// isNearMiss reports whether the value that fails is within a few of one that would not.
func isNearMiss(l *witness.Lead) bool { return l.Goal.Expr.Const.Abs().Less(num.Of(8)) }

// isInclusive reports whether a guard lets its limit itself through, as x <= y and x >= 0 do.
func isInclusive(c linear.Cond) bool { return c.Rel == linear.LE && c.Expr.Const.Sign() == 0 }

// isWeak reports whether the boundary of a guard is one that its author had no need to think about: the
// guard asks only whether a sequence is empty, nil or of some form, or it ends a walk through one in steps of several elements.
func (j *judge) isWeak(at cfa.Point, side linear.Cond) bool {
	terms := side.Expr.Terms()
	switch at.Op().(type) {
	case *cfa.Call, *cfa.Match:
		return true
	}
	if len(terms) == 1 && j.fn.Vars[terms[0].Var].Part == cfa.Len {
		return terms[0].Coef < 0 && !num.Of(1).Less(side.Expr.Const) && (side.Expr.Const.Sign() > 0 || at.Index > 0)
	}
	st := j.inv.At(at.Edge.From)
	return !isInclusive(side) && slices.ContainsFunc(terms, func(t linear.Term) bool {
		strides := !st.Range(t.Var).IsPoint() && st.Class(linear.Of(t.Var)) != congruence.Top()
		return t.Coef > 1 || t.Coef > 0 && strides && len(terms) > 1
	})
}

// FollowsBoundary leaves out the guards whose limit says nothing of the values that really come.
func (j *judge) FollowsBoundary(l witness.Lead, at cfa.Point, guard linear.Cond, v linear.Var, next linear.Cond) bool {
	_, assumed := at.Op().(*cfa.Assume)
	switch {
	case j.fn.Vars[v].Source == cfa.Result && guard.Expr.Len() == 1 && j.fn.Vars[v].Part == cfa.Value:
		// A test of a call's result is mostly for success, and says little of the results that it really has.
		return false
	case l.Laps > 0 && j.inv.Order.Innermost(int(at.Edge.From)) < 0:
		// A loop that goes round once more than this guard allows is often ruled out by what it counts.
		return false
	case at.Index > 0 && at.Edge.Guard() != nil && assumed:
		// A test for nil stands in for one of the length only where a single element is needed.
		return next.Expr == linear.Expr{}
	}
	return true
}

// FollowsOutcome leaves out the edge results that are no evidence here.
func (j *judge) FollowsOutcome(l witness.Lead, call *cfa.Call, o *cfa.Outcome) bool {
	switch {
	case o.Gives == "0" && !call.Library && l.Kind != cfa.Divide:
		return false // A count of zero comes with an empty range, which is no evidence.
	case call.Name == cfa.RangeStep && (l.Laps > 0 || l.Has(witness.Assigned) || l.LeftLoop):
		return false // The steps of a range are unrelated in the automaton, so only the present one can be chosen.
	}
	return j.occurs(call, o)
}

// FollowsPredicate takes the user's own predicates, and the library's searches for a constant text.
func (j *judge) FollowsPredicate(call *cfa.Call) bool { return call.Library == (j.needle(call) != "") }

// isUnlisted reports whether e leads past every case of a switch on an enumeration, which its values are meant never to do.
func (j *judge) isUnlisted(e *cfa.Edge) bool {
	pos, pkg := e.Guard().Guard, j.fn.Package()
	stmt := pkg.SwitchOf(pos)
	if stmt == nil || j.fn.Locs[e.From].Out[1] != e {
		return false
	}
	var cases []ast.Expr
	for _, clause := range stmt.Body.List {
		if cases = clause.(*ast.CaseClause).List; cases == nil {
			return false
		}
	}
	_, defined := types.Unalias(pkg.Info.TypeOf(stmt.Tag)).(*types.Named)
	return defined && cases[len(cases)-1].Pos() == pos
}

// A strength says how good a lead is.
type strength uint8

const (
	noLead   strength = iota
	weakLead          // it counts only if the values turn out to come from outside the package
	plainLead
)

func (j *judge) strength(leads []witness.Lead) strength {
	switch {
	case len(leads) == 0:
		return noLead
	case slices.ContainsFunc(leads, func(l witness.Lead) bool { return j.isPlain(&l) }):
		return plainLead
	}
	return weakLead
}
