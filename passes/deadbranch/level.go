package deadbranch

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// levelOf tells a condition that cannot be what its author meant from one that may be a harmless precaution.
func levelOf(ctx *lint.Context, v *view, c candidate) level.Level {
	// A test that is repeated far from the first is rarely a slip in copying it.
	const nearby = 12
	b := v.branches[c.leaf]
	earlier, _, repeated := settledBy(v, b)
	repeated = repeated && !settledByType(v, b)
	stmt, isIf := c.parents[0].(*ast.IfStmt)
	_, isLoop := c.parents[0].(*ast.ForStmt)
	outer, _ := c.parents[1].(*ast.IfStmt)
	isArm := !isIf && !isLoop || outer != nil && outer.Else == stmt
	switch {
	case c.partial, ctx.SwitchTag(c.expr) != nil && isPrecaution(v, b, false):
		return level.Possible
	case isLoop, repeated && isArm && !c.holds, repeated && c.expr.Pos() <= earlier.Expr.Pos() && earlier.Expr.Pos() < c.expr.End():
		return level.Certain
	case repeated && ctx.Line(c.expr.Pos())-ctx.Line(earlier.Expr.Pos()) > nearby:
		return level.Possible
	case c.holds && isIf && stmt.Else == nil && isPrecaution(v, b, repeated):
		return level.Possible
	case !c.holds && isIf && !repeated && leaves(stmt.Body) && limitsCounter(v, b):
		return level.Possible
	case !c.holds && isIf && !repeated && rechecksLibrary(v, b):
		return level.Possible
	case ctx.InTest(c.expr.Pos()):
		return level.Possible // Tests are meant to check what cannot happen.
	}
	return level.Likely
}

// rechecksLibrary reports whether b makes sure of a count that a library function has promised, as with n != len(buf) after ReadAt.
func rechecksLibrary(v *view, b lower.Branch) bool {
	c := guard(b.True)
	isCount := func(t linear.Term) bool { return v.Vars[t.Var].Source == cfa.Result && v.Vars[t.Var].Part == cfa.Value }
	return c.Rel == linear.NE && slices.ContainsFunc(c.Expr.Terms(), isCount)
}

// limitsCounter reports whether b stops a loop's counter at a limit that it only just fails to reach.
func limitsCounter(v *view, b lower.Branch) bool {
	c, st := guard(b.True), v.inv.At(b.True.From)
	if c.Rel != linear.LE || c.Expr.Len() != 1 || c.Expr.Terms()[0].Coef > 0 || settledByType(v, b) {
		return false
	}
	value := v.Origin(c.Expr.Terms()[0].Var)
	if step, ok := value.(*ssa.BinOp); ok && step.Op == token.ADD {
		value = step.X
	}
	phi, ok := value.(*ssa.Phi)
	return ok && st.Bounds(c.Expr).Lo() == num.Of(1) && v.inv.Order.IsHead(int(v.Heads[phi.Block().Index]))
}

// isPrecaution reports whether b only makes sure that something is not empty or not negative.
func isPrecaution(v *view, b lower.Branch, repeated bool) bool {
	c := guard(b.True)
	if _, bound := v.Operands(b); c.Expr.Len() != 1 || settledByType(v, b) || bound != (linear.Expr{}) {
		return false
	}
	return repeated || v.Vars[c.Expr.Terms()[0].Var].Part == cfa.Len
}
