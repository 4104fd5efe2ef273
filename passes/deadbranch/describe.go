package deadbranch

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

func (d *verdict) describe() lint.Finding {
	found := lint.Finding{Pos: d.expr.Pos(), End: d.expr.End(), Level: d.level(), Dead: d.deadCode()}
	subject := lint.Text(d.expr)
	if d.SwitchTag(d.expr) != nil {
		subject = d.GuardText(d.branch, true)
	}
	found.Message = fmt.Sprintf("%s is always %t", subject, d.holds)
	var reason string
	if reason, found.Cause = d.reason(subject); found.Cause != nil {
		reason = found.Cause.Message
	}
	if l := d.unchanged; l != nil && subject != l.Name() && !d.missesResult() {
		found.Message += fmt.Sprintf(", as %s is always %s", l.Name(), l.value())
	}
	if reason != "" {
		found.Message += ": " + reason
	}
	return found
}

// reason says why the condition is settled, in words or by a line that is to blame.
func (d *verdict) reason(subject string) (string, *analysis.RelatedInformation) {
	if d.waitsForItself() && d.deadCode() != nil {
		return fmt.Sprintf("only the code that this test guards would change %s", d.testedLocals()[0].Name()), nil
	}
	if call := d.missedCall(); call != nil {
		return "", lint.Because(call.Pos(), "the result of %s at line %d does not go to %s", lint.Text(call.Fun), d.Line(call.Pos()), d.testedResult().Name())
	}
	if d.unchanged != nil {
		return "", d.whyUnchanged()
	}
	v, b := d.view, d.branch
	if settledByType(v, b) {
		return d.operandReason(), nil
	}
	earlier, outcome, decides := v.decidedBy(b)
	if !decides {
		earlier, outcome, decides = settledBy(v, b)
		decides = decides && v.decides(earlier, outcome, b)
	}
	if decides {
		known := d.GuardText(earlier, outcome)
		if contains(d.whole, earlier.Expr) {
			return fmt.Sprintf("%s is tested only when %s", lint.Text(d.leaf), known), nil
		}
		if known != subject {
			return "", lint.Because(earlier.Expr.Pos(), "%s since the test at line %d", known, d.Line(earlier.Expr.Pos()))
		}
		return "", lint.Because(earlier.Expr.Pos(), "line %d has tested that already", d.Line(earlier.Expr.Pos()))
	}
	if twin, ok := testedBefore(v, b); ok && twin.Expr.Pos() < d.expr.Pos() {
		return "", lint.Because(twin.Expr.Pos(), "line %d has tested %s already", d.Line(twin.Expr.Pos()), d.GuardText(twin, true))
	}
	return d.operandReason(), nil
}

// whyUnchanged points to where a variable gets its only value, or to the := that was meant to give it another.
func (d *verdict) whyUnchanged() *analysis.RelatedInformation {
	l := d.unchanged
	if inner := d.shadowOf(l); inner != nil {
		return lint.Because(inner.Pos(), "the := at line %d declares another %s", d.Line(inner.Pos()), l.Name())
	}
	return lint.Because(l.Pos(), "nothing changes it after line %d", d.Line(l.Pos()))
}

// valueReason says where a flag, or something that may be nil, has its value from, or "".
func (d *verdict) valueReason() string {
	operand := d.leaf
	if test, ok := operand.(*ast.BinaryExpr); ok {
		operand = test.X
	}
	if tag := d.SwitchTag(d.leaf); tag != nil {
		operand = tag
	}
	if isMapEntry(d.test.X) && d.testsFlag() && !d.leafHolds() {
		return "nothing that is stored in the map gets here"
	}
	if d.keepsFirstValue() {
		return fmt.Sprintf("%s still has its value from line %d", lint.Text(operand), d.Line(d.testedLocals()[0].Pos()))
	}
	_, isVariable := operand.(*ast.Ident)
	if _, merges := d.test.X.(*ssa.Phi); isVariable && merges {
		return fmt.Sprintf("no value of %s that gets here gives another outcome", lint.Text(operand))
	}
	if source := d.view.Syntax(d.test.X); isVariable && source != nil && d.Line(source.Pos()) < d.Line(operand.Pos()) {
		return fmt.Sprintf("%s has its value from line %d", lint.Text(operand), d.Line(source.Pos()))
	}
	return ""
}

// operandReason says what is known of the operands of a comparison, or "".
func (d *verdict) operandReason() string {
	ctx, v, b, test := d.Context, d.view, d.branch, d.test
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
		return d.valueReason()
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
