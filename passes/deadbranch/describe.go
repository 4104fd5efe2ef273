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
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

func describe(ctx *lint.Context, v *view, c candidate) lint.Finding {
	found := lint.Finding{Pos: c.expr.Pos(), End: c.expr.End(), Level: levelOf(ctx, v, c)}
	b := v.branches[c.leaf]
	subject := lint.Text(c.expr)
	if ctx.SwitchTag(c.expr) != nil {
		subject = ctx.GuardText(b, true)
	}
	found.Message = fmt.Sprintf("%s is always %t", subject, c.holds)
	reason := operandReason(ctx, v, b)
	earlier, outcome, repeated := settledBy(v, b)
	switch {
	case settledByType(v, b):
	case repeated && c.expr.Pos() <= earlier.Expr.Pos() && earlier.Expr.Pos() < c.expr.End() && v.decides(earlier, outcome, b):
		reason = fmt.Sprintf("%s is tested only when %s", lint.Text(c.leaf), ctx.GuardText(earlier, outcome))
	case repeated && v.decides(earlier, outcome, b):
		found.Cause = lint.Because(earlier.Expr.Pos(), "%s since the test at line %d", ctx.GuardText(earlier, outcome), ctx.Line(earlier.Expr.Pos()))
		reason = found.Cause.Message
	default:
		if twin, ok := testedBefore(v, b); ok && twin.Expr.Pos() < c.expr.Pos() {
			found.Cause = lint.Because(twin.Expr.Pos(), "line %d has tested %s already", ctx.Line(twin.Expr.Pos()), ctx.GuardText(twin, true))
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

// decides reports whether an outcome of an earlier test is enough to settle b.
func (v *view) decides(earlier lower.Branch, outcome bool, b lower.Branch) bool {
	edge := earlier.False
	if outcome {
		edge = earlier.True
	}
	st := v.inv.After(edge)
	for _, op := range v.computationsBetween(edge.To, b.True.From) {
		st.Apply(op)
	}
	return st.Decide(guard(b.True)) != linear.Maybe
}

// computationsBetween returns the operations other than guards on the one way from a location to another, or nil.
func (v *view) computationsBetween(from, to cfa.Loc) (ops []cfa.Op) {
	for loc := to; loc != from; loc = v.Locs[loc].In[0].From {
		if len(v.Locs[loc].In) != 1 {
			return nil
		}
		if e := v.Locs[loc].In[0]; e.Guard() == nil {
			ops = slices.Concat(e.Ops, ops)
		}
	}
	return ops
}

// testedBefore returns the nearest test that every path to b passes, of the very same comparison while it was still open.
func testedBefore(v *view, b lower.Branch) (twin lower.Branch, ok bool) {
	cond := guard(b.True)
	for _, other := range v.Branches {
		same := guard(other.True) == cond || guard(other.False) == cond
		if same && other.Expr != nil && other.If != b.If && other.If.Block().Dominates(b.If.Block()) && v.inv.Feasible(other.True) && v.inv.Feasible(other.False) {
			twin, ok = other, true
		}
	}
	return twin, ok
}

// operandReason says what is known of the operands of a comparison, or "".
func operandReason(ctx *lint.Context, v *view, b lower.Branch) string {
	test := b.If.Cond.(*ssa.BinOp)
	sides := [2]ast.Expr{ctx.SwitchTag(b.Expr)}
	if comparison, ok := ast.Unparen(b.Expr).(*ast.BinaryExpr); ok && sides[0] == nil {
		sides = [2]ast.Expr{comparison.X, comparison.Y}
	}
	x, y := v.Operands(b)
	st := v.inv.At(b.True.From)
	if c := guard(b.True); !typeset.Is(test.X.Type().Underlying(), types.IsInteger) {
		// Strings are compared by their lengths.
		if terms := c.Expr.Terms(); len(terms) == 1 && v.Vars[terms[0].Var].Part == cfa.Len && v.Namer(terms[0].Var) != "" {
			return rangeReason(v.Namer(terms[0].Var), st.Range(terms[0].Var))
		}
		return ""
	}
	syntax, operand, value := sides[0], test.X, x
	switch {
	case syntax == nil:
		return ""
	case x.IsConst() && ctx.Info.Types[syntax].Value != nil:
		syntax, operand, value = sides[1], test.Y, y
	case y.IsConst() || st.Bounds(x).IsPoint():
	case st.Entails(linear.Eq(x, y)):
		return "the two sides are always equal"
	case sides[1] != nil:
		for _, order := range [...]struct {
			holds linear.Cond
			words string
		}{{linear.Lt(x, y), "less than"}, {linear.Lt(y, x), "more than"}, {linear.Le(x, y), "at most"}, {linear.Le(y, x), "at least"}} {
			if st.Entails(order.holds) {
				return fmt.Sprintf("%s is %s %s on every path here", lint.Text(syntax), order.words, lint.Text(sides[1]))
			}
		}
		return ""
	}
	name, values := lint.Text(syntax), st.Bounds(value)
	unsigned := typeset.Is(operand.Type().Underlying(), types.IsUnsigned)
	if whole := rangeOfType(ctx, operand.Type()); whole.Leq(values) {
		reason := fmt.Sprintf("%s has type %s", name, ctx.TypeName(operand.Type()))
		if e, ok := lint.Innermost[*ast.BinaryExpr](ctx, operand.Pos()); ok && unsigned && e.OpPos == operand.Pos() && e.Op == token.SUB {
			return fmt.Sprintf("%s, so %s wraps around instead", reason, lint.Text(e))
		}
		if unsigned && values.Hi().BitLen() > 16 && y.Const.Sign() == 0 {
			return reason + ", which is never negative"
		}
		return fmt.Sprintf("%s, from %v to %v", reason, whole.Lo(), whole.Hi())
	}
	return rangeReason(name, values)
}

func rangeOfType(ctx *lint.Context, t types.Type) interval.Interval {
	return interval.OfType(num.Type{Bits: uint8(8 * ctx.Sizes.Sizeof(t)), Signed: !typeset.Is(t.Underlying(), types.IsUnsigned)})
}

func rangeReason(name string, values interval.Interval) string {
	switch {
	case values.IsPoint():
		return fmt.Sprintf("%s is always %v here", name, values.Lo())
	case values.Hi().Sign() > 0 && values.Hi().BitLen() > 32:
		return fmt.Sprintf("%s is at least %v here", name, values.Lo())
	case values.Lo().Abs().BitLen() > 32:
		return fmt.Sprintf("%s is at most %v here", name, values.Hi())
	}
	return fmt.Sprintf("%s is between %v and %v here", name, values.Lo(), values.Hi())
}
