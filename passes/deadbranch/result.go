package deadbranch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// missesResult reports whether the condition tests an old error or flag in place of the one that a call has just given.
//
//	if err != nil { return err }
//	send()
//	if err != nil { return errRetry }
func (d *verdict) missesResult() bool { return d.missedCall() != nil }

// missedCall returns the call before such a condition whose result it was meant for, or nil.
func (d *verdict) missedCall() *ast.CallExpr {
	tested := d.testedResult()
	stmt, isIf := d.parents[0].(*ast.IfStmt)
	if tested == nil || !isIf {
		return nil
	}
	before, _ := around(stmt, d.parents[1])
	if stmt.Init != nil {
		before = append(slices.Clip(before), stmt.Init)
	}
	for i, previous := range slices.Backward(before) {
		// A result that is dropped further up may have been dropped on purpose.
		if call := d.lastMissed(previous, tested); call != nil && (i == len(before)-1 || keepsLastResult(previous)) {
			return call
		}
		if _, onlyCalls := previous.(*ast.ExprStmt); !onlyCalls {
			break
		}
	}
	return nil
}

func keepsLastResult(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	return ok && types.ExprString(assign.Lhs[len(assign.Lhs)-1]) != "_"
}

// testedResult returns the error that the condition finds to be nil, or the flag that an earlier test has found true. Otherwise it returns nil.
func (d *verdict) testedResult() types.Object {
	id, isFlag := d.leaf.(*ast.Ident)
	if test, ok := d.leaf.(*ast.BinaryExpr); ok && d.Info.Types[test.Y].IsNil() && d.leafHolds() == (test.Op == token.EQL) {
		id, _ = test.X.(*ast.Ident)
	}
	_, isResult := d.test.X.(*ssa.Extract)
	if tested := d.Info.Uses[id]; tested != nil && (ssaquery.IsError(tested.Type()) || isFlag && isResult && d.leafHolds()) {
		return tested
	}
	return nil
}

// lastMissed returns a call that stmt may end with, if its last result is of the type of tested and goes elsewhere.
func (d *verdict) lastMissed(stmt ast.Stmt, tested types.Object) *ast.CallExpr {
	switch stmt := stmt.(type) {
	case *ast.ExprStmt:
		if ssaquery.IsError(tested.Type()) {
			return d.callFor(stmt.X, tested)
		}
	case *ast.AssignStmt:
		target, _ := stmt.Lhs[len(stmt.Lhs)-1].(*ast.Ident)
		if len(stmt.Rhs) == 1 && d.Info.ObjectOf(target) != tested && (ssaquery.IsError(tested.Type()) || len(stmt.Lhs) > 1) {
			return d.callFor(stmt.Rhs[0], tested)
		}
	case *ast.BlockStmt:
		if len(stmt.List) > 0 {
			return d.lastMissed(stmt.List[len(stmt.List)-1], tested)
		}
	case *ast.IfStmt:
		if call := d.lastMissed(stmt.Body, tested); call != nil {
			return call
		}
		if test, ok := stmt.Cond.(*ast.BinaryExpr); ok && stmt.Else == nil && test.Op == token.EQL && d.Info.Types[test.Y].IsNil() {
			return d.lastMissed(stmt.Init, tested) // It deals with success alone.
		}
		return d.lastMissed(stmt.Else, tested)
	}
	return nil
}

// callFor returns e if it is a call whose last result is of the type of tested. Printing is not expected to fail.
func (d *verdict) callFor(e ast.Expr, tested types.Object) *ast.CallExpr {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return nil
	}
	result := d.Info.TypeOf(call)
	if results, ok := result.(*types.Tuple); ok && results.Len() > 0 {
		result = results.At(results.Len() - 1).Type()
	}
	if fn, ok := typeutil.Callee(d.Info, call).(*types.Func); ok && fn.Pkg() != nil {
		prints := fn.Pkg().Path() == "fmt" && !strings.Contains(strings.ToLower(fn.Name()), "scan")
		if buffers := fn.Pkg().Path() == "bytes" || fn.Pkg().Path() == "strings"; prints || buffers && strings.HasPrefix(fn.Name(), "Write") {
			return nil
		}
	}
	if !types.Identical(result, tested.Type()) {
		return nil
	}
	return call
}

// handlesAnotherError reports whether the dead side of a test for an error is about another local error, and not about that one.
//
//	if err != nil { return closeErr }
func (d *verdict) handlesAnotherError() bool {
	tested := d.testedResult()
	if tested == nil || d.holds || !ssaquery.IsError(tested.Type()) {
		return false
	}
	another := false
	for n := range ast.Preorder(&ast.BlockStmt{List: d.dead}) {
		id, _ := n.(*ast.Ident)
		if v, ok := d.Info.Uses[id].(*types.Var); ok && ssaquery.IsError(v.Type()) && v.Kind() == types.LocalVar && v.Pos() < d.expr.Pos() {
			if another = v != tested; !another {
				return false
			}
		}
	}
	return another
}
