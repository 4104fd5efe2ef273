package deadbranch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// isSlip reports whether the reason why the condition is settled shows a mistake, whatever the dead side does.
func (d *verdict) isSlip() bool {
	return d.isNeverChanged() || d.waitsForItself() || d.ignoresType() || d.isOverruled() || d.handlesAnotherError() || d.isStuck() || d.isCopied() || d.missesLastPass() || d.misreadsLibrary()
}

// contradictsItself reports whether one part of the condition settles another.
//
//	if month < 1 && month > 12 {
func (d *verdict) contradictsItself() bool { return contains(d.expr, d.earlier) }

// isSwallowed reports whether an earlier arm of the same chain or switch takes all the cases of this one.
//
//	case units >= 10:
//	case units >= 100:
func (d *verdict) isSwallowed() bool {
	return !d.holds && slices.ContainsFunc(earlierArms(d.parents), func(a arm) bool { return a.tests(d.earlier) })
}

// ignoresType reports whether no value of the operand's type could give the missing outcome.
//
//	if free-party < 0 {        // unsigned
//	if n != Offset(uint32(n)) { // Offset is a uint32
func (d *verdict) ignoresType() bool {
	c := guard(d.branch.True)
	if c.Expr.IsConst() {
		comparison, ok := d.leaf.(*ast.BinaryExpr)
		return ssaquery.Unconverted(d.test.X) == ssaquery.Unconverted(d.test.Y) || ok && sameCode(comparison.X, comparison.Y)
	}
	if x, y := d.view.Operands(d.branch); !isPlain(x) || !isPlain(y) || !d.view.IsInteger(d.test.X) {
		return false
	}
	// A variable's own range may be narrower than its type's, as after a mask.
	ofType := func(v linear.Var) interval.Interval {
		if origin := d.view.Origin(v); origin != nil && d.view.Vars[v].Part == cfa.Value && typeset.Is(origin.Type().Underlying(), types.IsInteger) {
			return rangeOfType(d.Context, origin.Type())
		}
		return d.view.RangeOf(v)
	}
	return c.Rel.Decide(c.Expr.Range(ofType)) != linear.Maybe
}

// isStuck reports whether an operand has no values to guard against: it is computed and yet has only one, it is a flag that is
// still unset, or the function picks it from a few constants. Some work must be lost by that, or the value be computed in vain.
//
//	streak := 0
//	if dry { streak++ }
//	if streak > 2 { return errDrought }
func (d *verdict) isStuck() bool {
	if d.earlier != nil || d.unchanged != nil {
		return false
	}
	st := d.view.inv.At(d.branch.True.From)
	x, y := d.view.Operands(d.branch)
	hasOneValue := d.view.IsInteger(d.test.X) && (isVariable(d.test.X) && st.Bounds(x).IsPoint() || isVariable(d.test.Y) && st.Bounds(y).IsPoint())
	if len(d.dead) == 0 {
		// A branch that leaves is itself why its counter goes no further.
		return hasOneValue && d.holds && !leaves(&ast.BlockStmt{List: d.live})
	}
	if hasOneValue {
		return true
	}
	if d.testsFlag() {
		return isMapEntry(d.test.X) && !d.leafHolds() || d.missesAssignments() && !d.comesFirst()
	}
	operand, limit := d.againstConstant()
	if s := measured(operand); s != nil {
		// A sequence of a fixed size is usual, but not one that is never filled.
		operand = s
	}
	return limit != nil && isChosen(operand) && !d.clamps(d.dead)
}

// isOverruled reports whether an earlier test refuses with an error the very cases that the dead side would go on with.
//
//	if err != nil || skip { return err }
//	if skip { continue }
func (d *verdict) isOverruled() bool {
	a, ok := d.earlierArm()
	if !ok || d.holds || len(d.dead) == 0 || !sameCode(ast.Unparen(d.earlier), d.leaf) || !d.refuses(a.body) {
		return false
	}
	jump, ok := d.dead[len(d.dead)-1].(*ast.BranchStmt)
	return ok && jump.Tok == token.CONTINUE
}

// isCopied reports whether the condition repeats an earlier one word for word where another
// variable was due: it is in the same run of guards, or follows a new variable that it ignores.
//
//	if open < 0 { return }
//	end := strings.Index(s, ">")
//	if open < 0 { return }
func (d *verdict) isCopied() bool {
	stmt, ok := d.parents[0].(*ast.IfStmt)
	if !ok || d.earlier == nil || !sameCode(ast.Unparen(d.earlier), d.leaf) {
		return false
	}
	before, _ := around(stmt, d.parents[1])
	if stmt.Init != nil {
		before = append(slices.Clip(before), stmt.Init)
	}
	for _, previous := range slices.Backward(before) {
		other, ok := previous.(*ast.IfStmt)
		if !ok {
			return previous == before[len(before)-1] && d.ignores(previous)
		}
		if sameCode(other.Cond, stmt.Cond) {
			return !d.repeatsOutcome() && !ssaquery.IsError(d.test.X.Type())
		}
	}
	return false
}

// missesLastPass reports whether the condition compares a loop's counter with the
// loop's own bound, and protects no index by that. It was meant for the last pass.
//
//	for i := range rows {
//		if i < len(rows) { print(",") }
func (d *verdict) missesLastPass() bool {
	comparison, ok := d.leaf.(*ast.BinaryExpr)
	if !ok {
		return false
	}
	return slices.ContainsFunc(d.parents, func(loop ast.Node) bool {
		counter, bound := d.countsTo(loop)
		return counter != nil && sameCode(comparison.X, counter) && sameCode(comparison.Y, bound) && !indexesWith(d.live, counter)
	})
}

// ignores reports whether stmt sets a variable that is not in the condition, but has the type of one that is.
// An error will do as well, if the dead side would fail.
func (d *verdict) ignores(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || slices.ContainsFunc(assign.Lhs, func(e ast.Expr) bool { return mentions(d.expr, e) }) {
		return false
	}
	// Only what comes from elsewhere needs a guard of its own.
	switch assign.Rhs[0].(type) {
	case *ast.CallExpr, *ast.IndexExpr, *ast.SelectorExpr:
	default:
		return false
	}
	if d.setsError(stmt) && d.refuses(d.dead) && !d.holds {
		return true
	}
	for n := range ast.Preorder(d.leaf) {
		id, _ := n.(*ast.Ident)
		tested, ok := d.Info.Uses[id].(*types.Var)
		if ok && slices.ContainsFunc(assign.Lhs, func(e ast.Expr) bool { return types.Identical(d.Info.TypeOf(e), tested.Type()) }) {
			return true
		}
	}
	return false
}

// countsTo returns the counter of a loop and the bound that it stays below, or nils.
func (d *verdict) countsTo(loop ast.Node) (counter, bound ast.Expr) {
	switch loop := loop.(type) {
	case *ast.ForStmt:
		if test, ok := loop.Cond.(*ast.BinaryExpr); ok && test.Op == token.LSS && loop.Post != nil {
			return test.X, test.Y
		}
	case *ast.RangeStmt:
		if typeset.Is(typeset.Core(d.Info.TypeOf(loop.X)), types.IsInteger) {
			return loop.Key, loop.X
		}
		return loop.Key, &ast.CallExpr{Fun: ast.NewIdent("len"), Args: []ast.Expr{loop.X}}
	}
	return nil, nil
}

// indexesWith reports whether i is in an index or a slice expression of stmts.
func indexesWith(stmts []ast.Stmt, i ast.Expr) bool {
	for n := range ast.Preorder(&ast.BlockStmt{List: stmts}) {
		switch n.(type) {
		case *ast.IndexExpr, *ast.SliceExpr:
			if mentions(n, i) {
				return true
			}
		}
	}
	return false
}
