package deadbranch

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/level"
	"github.com/rangevet/rangevet/internal/linear"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/typeset"
	"github.com/rangevet/rangevet/passes/internal/finding"
)

func describe(ctx *finding.Context, v *view, c candidate) finding.Finding {
	found := finding.Finding{Pos: c.expr.Pos(), End: c.expr.End(), Level: level.Certain}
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

// operandReason says what values the compared variable can have.
func operandReason(ctx *finding.Context, v *view, b lower.Branch) string {
	cond, st := guard(b.True), v.inv.At(b.True.From)
	if cond.Expr.Len() != 1 {
		return ""
	}
	variable := cond.Expr.Terms()[0].Var
	name, values := v.Namer(variable), st.Range(variable)
	test := b.If.Cond.(*ssa.BinOp)
	operand := test.X
	if _, fixed := operand.(*ssa.Const); fixed {
		operand = test.Y
	}
	if comparison, ok := b.Expr.(*ast.BinaryExpr); ok && operand == v.Origin(variable) && ctx.SwitchTag(b.Expr) == nil {
		if name = finding.Text(comparison.X); operand != test.X {
			name = finding.Text(comparison.Y)
		}
	}
	declared := v.Vars[variable]
	switch {
	case name == "":
		return ""
	case declared.Part == cfa.Value && values == interval.OfType(declared.Type) && operand == v.Origin(variable):
		reason := fmt.Sprintf("%s is a %s", name, ctx.TypeName(operand.Type()))
		if difference, ok := operand.(*ssa.BinOp); ok && difference.Op == token.SUB && typeset.Is(operand.Type().Underlying(), types.IsUnsigned) {
			if e, ok := finding.Innermost[*ast.BinaryExpr](ctx, difference.Pos()); ok && e.OpPos == difference.Pos() {
				return fmt.Sprintf("%s, so %s wraps around instead", reason, finding.Text(e))
			}
		}
		return fmt.Sprintf("%s, from %v to %v", reason, values.Lo(), values.Hi())
	case values.IsPoint():
		return fmt.Sprintf("%s is always %v here", name, values.Lo())
	case values.Hi().BitLen() > 32 && values.Hi().Sign() > 0:
		return fmt.Sprintf("%s is at least %v here", name, values.Lo())
	case values.Lo().Abs().BitLen() > 32:
		return fmt.Sprintf("%s is at most %v here", name, values.Hi())
	}
	return fmt.Sprintf("%s is between %v and %v here", name, values.Lo(), values.Hi())
}
