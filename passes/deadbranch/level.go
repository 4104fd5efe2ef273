package deadbranch

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/rangevet/rangevet/internal/judge/level"
)

// level tells work that cannot happen from a spare precaution.
func (d *verdict) level() level.Level {
	ofLoop := isLoop(d.parents[0])
	switch {
	case d.missesResult():
		return level.Likely
	case d.partial && (d.InTest(d.expr.Pos()) || !d.isPartMistaken()):
		return level.Possible
	case d.partial:
		return level.Likely
	case d.followsAssertion(), ofLoop && d.holds && d.testsFlag() && hasOtherExit(d.view, d.branch):
		return level.Possible
	case ofLoop, d.contradictsItself(), d.isSwallowed() && !d.repeatsOutcome():
		return level.Certain
	case d.InTest(d.expr.Pos()):
		return level.Possible // Tests are meant to check what cannot happen.
	case d.isSlip() || !d.isPrecaution():
		return level.Likely
	}
	return level.Possible
}

// isPartMistaken reports whether a settled part of an open condition was there to catch something that the rest does not.
//
//	if width <= 0 || width <= 0 {
//	if faults > 0 || strict { // nothing counts faults
func (d *verdict) isPartMistaken() bool {
	if contains(d.whole, d.earlier) && sameCode(ast.Unparen(d.earlier), d.leaf) && d.isBeside(d.earlier) {
		return true
	}
	return d.isIdleAlternative() && (d.isNeverChanged() || d.misreadsLibrary())
}

// isBeside reports whether another part of the condition and the settled one are operands of one run of && or of ||.
func (d *verdict) isBeside(other ast.Expr) bool {
	return slices.ContainsFunc([]token.Token{token.LAND, token.LOR}, func(op token.Token) bool {
		parts := operandsOf(d.whole, op)
		return slices.Contains(parts, d.leaf) && slices.Contains(parts, ast.Unparen(other))
	})
}

// isIdleAlternative reports whether the settled part is an operand of the condition's || that never holds.
func (d *verdict) isIdleAlternative() bool {
	return slices.ContainsFunc(operandsOf(d.whole, token.LOR), func(part ast.Expr) bool {
		return contains(part, d.leaf) && !d.view.outcomes(part).canHold
	})
}

// operandsOf splits e at each outermost op.
func operandsOf(e ast.Expr, op token.Token) []ast.Expr {
	if joined, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && joined.Op == op {
		return append(operandsOf(joined.X, op), operandsOf(joined.Y, op)...)
	}
	return []ast.Expr{ast.Unparen(e)}
}
