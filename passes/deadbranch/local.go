package deadbranch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A local is a variable of a function that starts with a constant or with its zero.
type local struct {
	*types.Var
	// first is that constant, or nil for the zero.
	first ast.Expr
	// writes lists where it may get another value.
	writes []*ast.Ident
	// returned says that a return statement sets it without naming it, which only a closure can see.
	returned bool
}

func (l *local) value() string {
	if l.first == nil {
		return lint.ZeroOf(l.Type())
	}
	return lint.Text(l.first)
}

// locals holds those of one declaration of a file, its closures included.
type locals struct {
	byObject map[types.Object]*local
	// declared lists by name the variables that a := declares.
	declared map[string][]types.Object
}

func findLocals(info *types.Info, decl ast.Node) locals {
	all := locals{map[types.Object]*local{}, map[string][]types.Object{}}
	declare := func(v *types.Var, first ast.Expr) {
		if tv := info.Types[first]; first == nil || tv.Value != nil || tv.IsNil() {
			all.byObject[v] = &local{Var: v, first: first}
		}
	}
	ast.PreorderStack(decl, nil, func(n ast.Node, stack []ast.Node) bool {
		if exit, ok := n.(*ast.ReturnStmt); ok && len(exit.Results) > 0 {
			for result := range innermostResults(info, stack).Variables() {
				if l := all.byObject[result]; l != nil {
					l.returned = true
				}
			}
		}
		id, ok := n.(*ast.Ident)
		if !ok {
			return true
		}
		if l := all.byObject[info.Uses[id]]; l != nil && mayWrite(info, id, stack) {
			l.writes = append(l.writes, id)
		}
		v, ok := info.Defs[id].(*types.Var)
		if !ok || v.Kind() != types.LocalVar && v.Kind() != types.ResultVar {
			return true
		}
		switch parent := stack[len(stack)-1].(type) {
		case *ast.Field:
			declare(v, nil)
		case *ast.ValueSpec:
			if len(parent.Values) == 0 {
				declare(v, nil)
			} else if len(parent.Values) == len(parent.Names) {
				declare(v, parent.Values[slices.Index(parent.Names, id)])
			}
		case *ast.AssignStmt:
			if all.declared[id.Name] = append(all.declared[id.Name], v); len(parent.Lhs) == len(parent.Rhs) {
				declare(v, parent.Rhs[slices.Index(parent.Lhs, ast.Expr(id))])
			}
		}
		return true
	})
	return all
}

// innermostResults returns the results of the last function among some nested nodes.
func innermostResults(info *types.Info, stack []ast.Node) *types.Tuple {
	for _, n := range slices.Backward(stack) {
		switch n := n.(type) {
		case *ast.FuncLit:
			return info.TypeOf(n).(*types.Signature).Results()
		case *ast.FuncDecl:
			return info.Defs[n.Name].(*types.Func).Signature().Results()
		}
	}
	return nil
}

// mayWrite reports whether the use of a variable below some nodes assigns to it or to a part of it, or takes its address.
func mayWrite(info *types.Info, e ast.Expr, stack []ast.Node) bool {
	switch parent := stack[len(stack)-1].(type) {
	case *ast.ParenExpr:
		return mayWrite(info, parent, stack[:len(stack)-1])
	case *ast.AssignStmt:
		return slices.Contains(parent.Lhs, e)
	case *ast.IncDecStmt:
		return true
	case *ast.RangeStmt:
		return parent.X != e
	case *ast.UnaryExpr:
		return parent.Op == token.AND
	}
	if slices.ContainsFunc(typeset.Of(info.TypeOf(e)), hasParts) {
		return true
	}
	selector, ok := stack[len(stack)-1].(*ast.SelectorExpr)
	if !ok || info.Selections[selector] == nil || info.Selections[selector].Kind() == types.FieldVal {
		return false
	}
	_, byPointer := info.Selections[selector].Obj().Type().(*types.Signature).Recv().Type().Underlying().(*types.Pointer)
	_, isPointer := info.TypeOf(e).Underlying().(*types.Pointer)
	return byPointer && !isPointer
}

func hasParts(t types.Type) bool {
	switch t.(type) {
	case *types.Struct, *types.Array:
		return true
	}
	return false
}

// isCaptured reports whether the condition is in a closure, and l belongs to a function around it.
func (d *verdict) isCaptured(l *local) bool { return l.Pos() < d.view.SSA.Pos() }

// testedLocals returns the variables of the settled comparison, or nil unless it has only locals and constants.
func (d *verdict) testedLocals() (tested []*local) {
	for _, side := range [...]ast.Expr{d.leaf, d.SwitchTag(d.leaf)} {
		if side == nil {
			continue
		}
		for n := range ast.Preorder(side) {
			id, _ := n.(*ast.Ident)
			switch obj := d.Info.Uses[id].(type) {
			case *types.Var:
				l := d.view.locals().byObject[obj]
				if l == nil || l.returned && d.isCaptured(l) {
					return nil
				}
				tested = append(tested, l)
			case *types.Func:
				if obj.Signature().Recv() != nil {
					return nil
				}
			}
		}
	}
	return tested
}

// findUnchanged returns the first variable of a comparison in which nothing ever changes, or nil.
func (d *verdict) findUnchanged() *local {
	tested := d.testedLocals()
	if len(tested) == 0 || slices.ContainsFunc(tested, func(l *local) bool { return len(l.writes) > 0 }) {
		return nil
	}
	return tested[0]
}

// isNeverChanged reports whether the condition tests a variable that some assignment was forgotten for.
// With no occasion for one in between, a flag that is switched on is a setting, and the test of an error is a leftover.
//
//	faults := 0
//	for _, name := range names { if name == "" { log("empty") } }
//	if faults > 0 {
func (d *verdict) isNeverChanged() bool {
	if d.unchanged == nil {
		return false
	}
	needsOccasion := d.isConstant(d.unchanged.first, "true") || ssaquery.IsError(d.unchanged.Type())
	return !needsOccasion || d.branchesSince(d.unchanged.Pos()) || d.isCaptured(d.unchanged)
}

// branchesSince reports whether a statement that branches, or a closure, starts between pos and the condition.
func (d *verdict) branchesSince(pos token.Pos) bool {
	for n := range ast.Preorder(outermost(d.view.SSA)) {
		switch n.(type) {
		case *ast.IfStmt, *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt, *ast.FuncLit:
			if pos < n.Pos() && n.Pos() < d.parents[0].Pos() {
				return true
			}
		}
	}
	return false
}

// waitsForItself reports whether a variable stays at its zero because only the dead side would set it.
//
//	if closeErr != nil && err != nil { err = closeErr }
func (d *verdict) waitsForItself() bool {
	tested := d.testedLocals()
	if len(tested) != 1 || len(tested[0].writes) == 0 || len(d.dead) == 0 || tested[0].value() != lint.ZeroOf(tested[0].Type()) {
		return false
	}
	return !slices.ContainsFunc(tested[0].writes, func(write *ast.Ident) bool {
		return write.Pos() < d.dead[0].Pos() || d.dead[len(d.dead)-1].End() < write.End()
	})
}

// keepsFirstValue reports whether a flag that the function does set has its first value whenever the condition tests it.
//
//	for _, row := range rows {
//		seen := false
//		if seen { return errTwice }
//		seen = true
func (d *verdict) keepsFirstValue() bool {
	tested := d.testedLocals()
	_, isBare := d.leaf.(*ast.Ident)
	return isBare && len(tested) == 1 && len(tested[0].writes) > 0 && d.isConstant(tested[0].first, "true") == d.leafHolds()
}

// missesAssignments reports whether a flag keeps its first value because no assignment leads to the condition at all.
func (d *verdict) missesAssignments() bool {
	_, merges := d.test.X.(*ssa.Phi)
	return d.keepsFirstValue() && !merges
}

// comesFirst reports whether the condition tests a flag once, ahead of all that sets it, where its first value is the natural one.
//
//	started := false
//	if started { separate() }
//	started = true
func (d *verdict) comesFirst() bool {
	return d.keepsFirstValue() && !slices.ContainsFunc(d.parents, isLoop) && d.leaf.Pos() < d.testedLocals()[0].writes[0].Pos()
}

// shadowOf returns a variable that hides l and that a := declares before the condition, or nil.
// In a closure, the condition may run after all of them.
func (d *verdict) shadowOf(l *local) types.Object {
	for _, inner := range d.view.locals().declared[l.Name()] {
		comesBefore := inner.Pos() < d.leaf.Pos() || d.isCaptured(l) || slices.ContainsFunc(d.parents, func(n ast.Node) bool {
			return isLoop(n) && l.Pos() < n.Pos() && inner.Pos() < n.End()
		})
		if l.Pos() < inner.Pos() && l.Parent().Contains(inner.Pos()) && types.Identical(inner.Type(), l.Type()) && comesBefore {
			return inner
		}
	}
	return nil
}

func isLoop(n ast.Node) bool {
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	}
	return false
}
