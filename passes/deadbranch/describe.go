package deadbranch

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/level"
	"github.com/rangevet/rangevet/internal/linear"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/typeset"
	"github.com/rangevet/rangevet/passes/internal/finding"
)

func describe(ctx *finding.Context, v *view, c candidate) finding.Finding {
	found := finding.Finding{Pos: c.expr.Pos(), End: c.expr.End(), Level: levelOf(ctx, v, c)}
	b := v.branches[c.leaf]
	subject := finding.Text(c.expr)
	if ctx.SwitchTag(c.expr) != nil {
		subject = ctx.GuardText(b, true)
	}
	found.Message = fmt.Sprintf("%s is always %t", subject, c.holds)
	reason := operandReason(ctx, v, b)
	if earlier, outcome, ok := settledBy(v, b); ok && !settledByType(v, b) {
		pos := earlier.Expr.Pos()
		if c.expr.Pos() <= pos && pos < c.expr.End() {
			reason = fmt.Sprintf("%s is tested only when %s", finding.Text(c.leaf), ctx.GuardText(earlier, outcome))
		} else {
			found.Cause = finding.Because(pos, "%s since the test at line %d", ctx.GuardText(earlier, outcome), ctx.Line(pos))
			reason = found.Cause.Message
		}
	}
	if reason != "" {
		found.Message += ": " + reason
	}
	return found
}

// levelOf tells a condition that cannot be what its author meant from one that may be a harmless precaution.
func levelOf(ctx *finding.Context, v *view, c candidate) level.Level {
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
	case ctx.InTest(c.expr.Pos()):
		return level.Possible // Tests are meant to check what cannot happen.
	}
	return level.Likely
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

// settledBy returns the nearest test of the same variables that every path to b passes, and its outcome.
func settledBy(v *view, b lower.Branch) (earlier lower.Branch, outcome, ok bool) {
	cond := guard(b.True)
	tests := map[*ssa.BasicBlock]lower.Branch{}
	for _, other := range v.Branches {
		tests[other.If.Block()] = other
	}
	for block := b.If.Block(); block.Idom() != nil; block = block.Idom() {
		test, found := tests[block.Idom()]
		if !found || test.Expr == nil || len(block.Preds) != 1 {
			continue
		}
		edge := test.False
		if block == block.Idom().Succs[0] {
			edge = test.True
		}
		// The test is to blame if the condition was open before it, or could not be looked at yet.
		before := v.inv.At(edge.From)
		known := guard(edge)
		if slices.ContainsFunc(known.Expr.Terms(), func(t linear.Term) bool { return cond.Expr.Coef(t.Var) != 0 }) && before.Decide(cond) == linear.Maybe {
			return test, edge == test.True, true
		}
	}
	return earlier, false, false
}

// operandReason says what values the compared operand can have, if the other is a constant.
func operandReason(ctx *finding.Context, v *view, b lower.Branch) string {
	test := b.If.Cond.(*ssa.BinOp)
	sides := [2]ast.Expr{ctx.SwitchTag(b.Expr)}
	if comparison, ok := ast.Unparen(b.Expr).(*ast.BinaryExpr); ok && sides[0] == nil {
		sides = [2]ast.Expr{comparison.X, comparison.Y}
	}
	x, y := v.Operands(b)
	syntax, operand, value := sides[0], test.X, x
	if x.IsConst() && ctx.Info.Types[syntax].Value != nil {
		syntax, operand, value = sides[1], test.Y, y
	} else if !y.IsConst() {
		return ""
	}
	if syntax == nil || !typeset.Is(operand.Type().Underlying(), types.IsInteger) {
		return ""
	}
	st := v.inv.At(b.True.From)
	name, values := finding.Text(syntax), st.Bounds(value)
	unsigned := typeset.Is(operand.Type().Underlying(), types.IsUnsigned)
	switch whole := interval.OfType(num.Type{Bits: uint8(8 * ctx.Sizes.Sizeof(operand.Type())), Signed: !unsigned}); {
	case whole.Leq(values):
		reason := fmt.Sprintf("%s has type %s", name, ctx.TypeName(operand.Type()))
		if e, ok := finding.Innermost[*ast.BinaryExpr](ctx, operand.Pos()); ok && unsigned && e.OpPos == operand.Pos() && e.Op == token.SUB {
			return fmt.Sprintf("%s, so %s wraps around instead", reason, finding.Text(e))
		}
		if unsigned && values.Hi().BitLen() > 16 && y.Const.Sign() == 0 {
			return reason + ", which is never negative"
		}
		return fmt.Sprintf("%s, from %v to %v", reason, whole.Lo(), whole.Hi())
	case values.IsPoint():
		return fmt.Sprintf("%s is always %v here", name, values.Lo())
	case values.Hi().Sign() > 0 && values.Hi().BitLen() > 32:
		return fmt.Sprintf("%s is at least %v here", name, values.Lo())
	case values.Lo().Abs().BitLen() > 32:
		return fmt.Sprintf("%s is at most %v here", name, values.Hi())
	}
	return fmt.Sprintf("%s is between %v and %v here", name, values.Lo(), values.Hi())
}
