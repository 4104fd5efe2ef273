package deadbranch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/rangevet/rangevet/internal/judge/evidence"
)

// isPrecaution reports whether nothing is lost with the dead side. A variable that never changes, and is no slip, is a setting or a leftover.
func (d *verdict) isPrecaution() bool {
	return d.unchanged != nil || d.comesFirst() || d.followsFromOtherFlags() || d.repeatsOutcome() || d.repeatsTest() || d.rechecksLibrary() || d.onlyProtects() && !d.singlesOut()
}

// repeatsOutcome reports whether the earlier test does with its cases just what the dead side would.
//
//	if len(b) < 8 { return nil }
//	if len(b) == 0 { return nil }
func (d *verdict) repeatsOutcome() bool {
	a, ok := d.earlierArm()
	return ok && !d.holds && slices.EqualFunc(a.body, d.dead, sameCode)
}

// repeatsTest reports whether the condition only says again what has led here, or asks again what has ended a loop.
// The earlier test has dealt with the cases of the dead side.
//
//	if len(args) < 2 { return errUsage }
//	if len(args) >= 2 { shell = args[1] } else { shell = "bash" }
func (d *verdict) repeatsTest() bool {
	if d.earlier == nil {
		return false
	}
	earlier, own := d.view.branches[ast.Unparen(d.earlier)], d.GuardText(d.branch, true)
	_, inArm := d.earlierArm()
	return (d.GuardText(earlier, true) == own || d.GuardText(earlier, false) == own) && (d.holds || !inArm)
}

// followsFromOtherFlags reports whether a flag is settled only by how it was combined with others. Code that lists the combinations is spare.
//
//	staged := !split && hasStaged
//	if staged { ... }
//	if split { if staged { ... } }
func (d *verdict) followsFromOtherFlags() bool {
	if !d.testsFlag() || d.earlier == nil || d.branch.Decided != nil {
		return false
	}
	earlier, outcome, repeated := settledBy(d.view, d.branch)
	return !repeated || !d.view.decides(earlier, outcome, d.branch)
}

// followsAssertion reports whether the cases of the dead side have been made to panic or exit earlier.
//
//	if sub != 0 { panic("not supported yet") }
//	for ; sub != 0; sub = next(sub) {
func (d *verdict) followsAssertion() bool {
	if d.earlier == nil || d.contradictsItself() || d.isSwallowed() || d.isCopied() || !sameCode(ast.Unparen(d.earlier), d.leaf) {
		return false
	}
	earlier := d.view.branches[ast.Unparen(d.earlier)]
	return evidence.OnlyFails(d.view.Function, earlier.True.To) != evidence.OnlyFails(d.view.Function, earlier.False.To)
}

// rechecksLibrary reports whether the condition makes sure that a call has succeeded, by a result that
// comes with an error, or by one that is empty or negative. Only a library's contract can settle that.
//
//	n, err := io.ReadFull(r, buf)
//	if err != nil { return err }
//	if n < len(buf) { ... }
func (d *verdict) rechecksLibrary() bool {
	if d.earlier != nil {
		return false
	}
	if comesWithError(d.test.X) || comesWithError(d.test.Y) {
		return true
	}
	operand, limit := d.againstConstant()
	if s := measured(operand); s != nil {
		operand = s
	}
	return limit != nil && meansNone(limit) && callee(operand) != nil
}

// onlyProtects reports whether the dead side does no work of its own: apart from
// complaining, it does nothing, pulls the tested value back into range, or gives up.
//
//	if left > 0 { left-- }
//	if width < 0 { width = 0 }
//	if n > len(buf) { return nil, errShort }
func (d *verdict) onlyProtects() bool {
	work := slices.DeleteFunc(slices.Clone(d.dead), d.complains)
	return len(work) == 0 || d.clamps(work) || d.mendsNone() || d.givesUp(work)
}

// singlesOut reports whether the dead side is for one particular value. That is a
// case to handle, whereas a precaution looks for a limit or for the lack of a value.
//
//	if c == '\t' { return false }
func (d *verdict) singlesOut() bool {
	_, limit := d.againstConstant()
	holds := d.leafHolds()
	if _, isCall := d.test.X.(*ssa.Call); isCall && d.testsFlag() && d.branch.Decided != nil {
		return len(d.dead) > 0 // It is errors.Is.
	}
	isParticular := limit != nil && !meansNone(limit) && !d.testsFlag() || d.branch.Decided != nil && limit == nil && !d.testsForNil()
	return len(d.dead) > 0 && isParticular && (d.test.Op == token.EQL && !holds || d.test.Op == token.NEQ && holds)
}

// clamps reports whether all that stmts do is to replace a value that the condition tests, or return its limit.
func (d *verdict) clamps(stmts []ast.Stmt) bool {
	return !slices.ContainsFunc(stmts, func(stmt ast.Stmt) bool {
		switch stmt := stmt.(type) {
		case *ast.AssignStmt:
			return !slices.ContainsFunc(stmt.Lhs, func(e ast.Expr) bool { return mentions(d.expr, e) })
		case *ast.ReturnStmt:
			return len(stmt.Results) == 0 || !mentions(d.expr, stmt.Results[0])
		case *ast.BranchStmt:
			return stmt.Tok != token.FALLTHROUGH
		}
		return true
	})
}

// givesUp reports whether stmts leave without an answer of their own, after at most logging or cleaning up.
func (d *verdict) givesUp(stmts []ast.Stmt) bool {
	last := len(stmts) - 1
	if slices.ContainsFunc(stmts[:last], d.computes) {
		return false
	}
	switch stmt := stmts[last].(type) {
	case *ast.BranchStmt:
		return stmt.Tok != token.FALLTHROUGH
	case *ast.ReturnStmt:
		n := len(stmt.Results)
		return n > 0 && d.signalsFailure(stmt.Results[n-1]) || !slices.ContainsFunc(stmt.Results, d.isAnswer)
	}
	return d.setsError(stmts[last])
}

// computes reports whether stmt is more than a call, the setting of an error, or another way to give up.
func (d *verdict) computes(stmt ast.Stmt) bool {
	if choice, ok := stmt.(*ast.IfStmt); ok && choice.Else == nil && len(choice.Body.List) > 0 {
		return !d.givesUp(choice.Body.List)
	}
	_, isCall := stmt.(*ast.ExprStmt)
	return !isCall && !d.setsError(stmt)
}

func (d *verdict) setsError(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	return ok && isError(d.Info.TypeOf(assign.Lhs[len(assign.Lhs)-1]))
}

// signalsFailure reports whether the last result of a return is an error or false.
func (d *verdict) signalsFailure(e ast.Expr) bool {
	tv := d.Info.Types[e]
	if results, ok := tv.Type.(*types.Tuple); ok {
		return isError(results.At(results.Len() - 1).Type())
	}
	return !tv.IsNil() && isError(tv.Type) || tv.Value != nil && tv.Value.ExactString() == "false"
}

// isAnswer reports whether a result is made for the occasion, rather than empty or already at hand.
func (d *verdict) isAnswer(e ast.Expr) bool {
	if value := d.Info.Types[e].Value; value != nil {
		return !meansNone(value)
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident, *ast.SelectorExpr:
		return false
	case *ast.CompositeLit:
		return len(e.Elts) > 0
	}
	return true
}

// mendsNone reports whether the dead side would make up for a missing value, and then assign to what is tested.
//
//	if taken == 0 { batch, taken = append(batch, queue[0]), 1 }
func (d *verdict) mendsNone() bool {
	_, limit := d.againstConstant()
	return (limit != nil && meansNone(limit) && !d.testsFlag() || d.testsForNil()) && slices.ContainsFunc(d.dead, func(stmt ast.Stmt) bool {
		assign, ok := stmt.(*ast.AssignStmt)
		return ok && assign.Tok == token.ASSIGN && !d.holds && d.clamps([]ast.Stmt{stmt})
	})
}

func (d *verdict) testsForNil() bool {
	return slices.ContainsFunc([]ssa.Value{d.test.X, d.test.Y}, func(v ssa.Value) bool {
		c, ok := v.(*ssa.Const)
		return ok && c.Value == nil
	})
}

// refuses reports whether some code ends by returning a failure, or by a jump to where that is done.
func (d *verdict) refuses(code []ast.Stmt) bool {
	if len(code) == 0 {
		return false
	}
	switch last := code[len(code)-1].(type) {
	case *ast.BranchStmt:
		return last.Tok == token.GOTO
	case *ast.ReturnStmt:
		return len(last.Results) > 0 && d.signalsFailure(last.Results[len(last.Results)-1])
	}
	return false
}

// complains reports whether stmt is a call of the package log, or of a function for errors or warnings.
func (d *verdict) complains(stmt ast.Stmt) bool {
	alone, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return false
	}
	call, ok := alone.X.(*ast.CallExpr)
	if !ok {
		return false
	}
	fn, ok := typeutil.Callee(d.Info, call).(*types.Func)
	return ok && fn.Pkg() != nil && (fn.Pkg().Path() == "log" || strings.HasPrefix(fn.Name(), "Error") || strings.HasPrefix(fn.Name(), "Warn"))
}
