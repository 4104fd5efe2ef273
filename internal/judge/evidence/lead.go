package evidence

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Pursues reports whether the causes of a lead whose goal holds are worth a search for a run.
func (j *judge) Pursues(l witness.Lead) bool {
	switch {
	case len(l.Causes) == 0:
		return false
	case l.Has(witness.Found) && !(clue{judge: j, lead: &l}).shortensAfterGuard():
		return false
	case l.Has(witness.Chosen) && j.isLeftToCallee(l.Target):
		return false
	case l.Kind == cfa.Overflow && (l.Has(witness.Returned) || !l.Has(witness.Boundary, witness.Forced, witness.Extreme)):
		// A placeholder such as -1 is often converted and then never used.
		return false
	case slices.ContainsFunc(l.Causes, func(c witness.Cause) bool {
		return c.Kind == witness.Assigned && c.At.Edge.Guard() != nil && j.isUnlisted(c.At.Edge)
	}):
		return false
	case j.fixed && l.Has(witness.Returned):
		return false
	case l.ByLen && !l.Has(witness.Boundary, witness.Returned):
		// Slicing past the length is the way to grow a slice, unless a guard tried to rule it out.
		return false
	}
	return clue{judge: j, lead: &l}.counts()
}

// isLeftToCallee reports whether a check is the precondition of a function that can tell for itself what outside input reaches it:
// one whose callers are in view, or one that reads the value from a field.
func (j *judge) isLeftToCallee(check *cfa.Check) bool {
	site := j.fn.Sites[check.ID]
	if site.Requirement == nil || site.Callee.Library {
		return false
	}
	inField := slices.ContainsFunc(site.Requirement.Cond.Expr.Terms(), func(t linear.Term) bool { return site.Callee.Slots[t.Var].Path != "" })
	return inField && site.Requirement.Kind == cfa.Divide || site.Requirement.Private && j.pkg.Targets.CallersInView(ssaquery.Callee(site.Instr.(*ssa.Call).Common()))
}

// FollowsBoundary leaves out the guards whose limit says nothing of the values that really come.
func (j *judge) FollowsBoundary(l witness.Lead, at cfa.Point, guard linear.Cond, v linear.Var, next linear.Cond) bool {
	_, assumed := at.Op().(*cfa.Assume)
	switch {
	case j.fn.Vars[v].Source == cfa.Result && guard.Expr.Len() == 1 && j.fn.Vars[v].Part == cfa.Value && guard.Expr.Const.Abs().Less(num.Of(2)):
		// A test of the sign of a call's result is mostly for success, and says little of the results that it really has.
		return j.origins().Resolve(j.originOf(v), j.fn.SSA).Kind >= origin.Caller || l.Kind == cfa.Index && j.isPlaceOrNone(at, v)
	case assumed && (j.fillsIfEmpty(at.Edge, guard) || j.shrinksUnderRange(l, at, guard)):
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

// isPlaceOrNone reports whether v is the result of a search in view, which is known to be a place or -1. The first place is 0, and has no element before it.
// A cut up to that place is another matter: it mostly starts after a prefix that is known to be there.
func (j *judge) isPlaceOrNone(at cfa.Point, v linear.Var) bool {
	call, ok := rootOf(j.fn.Origin(v)).(*ssa.Call)
	st := j.inv.At(at.Edge.From)
	return ok && !j.pkg.IsLibrary(call.Common()) && st.Range(v).Lo() == num.Of(-1)
}

// shrinksUnderRange reports whether a guard puts a constant limit on a length that a range loop changes, where the goal has the index too.
// The range is then what lets the index through.
func (j *judge) shrinksUnderRange(l witness.Lead, at cfa.Point, guard linear.Cond) bool {
	head := j.inv.Order.Innermost(int(at.Edge.From))
	if head < 0 || guard.Expr.Len() != 1 || l.Goal.Expr.Len() < 2 {
		return false
	}
	block, length := slices.Index(j.fn.Heads, cfa.Loc(head)), guard.Expr.Terms()[0].Var
	isFollowed := j.fn.Vars[length].Part == cfa.Len && j.fn.Vars[length].Source != cfa.Forgotten
	return block >= 0 && j.fn.SSA.Blocks[block].Comment == "rangeindex.loop" && isFollowed && j.inv.Changes(cfa.Loc(head), length)
}

// fillsIfEmpty reports whether e merely goes round some code for an empty sequence, and so turns nothing away.
//
//	if len(out) == 0 { out = append(out, header...) }
func (j *judge) fillsIfEmpty(e *cfa.Edge, guard linear.Cond) bool {
	v, isLowerLimit := guard.Expr.Neg().Shifted()
	move, merges := e.Ops[len(e.Ops)-1].(*cfa.Move)
	return isLowerLimit && guard.Expr.Const == num.Of(1) && j.fn.Vars[v].Part == cfa.Len && merges && !j.inv.Order.IsHead(int(e.To)) &&
		slices.ContainsFunc(move.Pairs, func(p cfa.Pair) bool { return p.Src == linear.Of(v) })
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
