package deadbranch

import (
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/model/typeset"
)

// sides returns the statements that always follow the condition of an if or a case, and those that never do.
func sides(c candidate) (live, dead []ast.Stmt) {
	var then, otherwise []ast.Stmt
	switch stmt := c.parents[0].(type) {
	case *ast.IfStmt:
		then = stmt.Body.List
		if block, ok := stmt.Else.(*ast.BlockStmt); ok {
			otherwise = block.List
		} else if stmt.Else != nil {
			otherwise = []ast.Stmt{stmt.Else}
		} else if leaves(stmt.Body) {
			_, otherwise = around(stmt, c.parents[1])
		}
	case *ast.CaseClause:
		then = stmt.Body
		_, otherwise = around(stmt, c.parents[1])
	}
	if c.holds {
		return then, otherwise
	}
	return otherwise, then
}

// around returns the statements of parent before and after stmt.
func around(stmt ast.Stmt, parent ast.Node) (before, after []ast.Stmt) {
	var list []ast.Stmt
	switch parent := parent.(type) {
	case *ast.BlockStmt:
		list = parent.List
	case *ast.CaseClause:
		list = parent.Body
	case *ast.CommClause:
		list = parent.Body
	}
	if i := slices.Index(list, stmt); i >= 0 {
		return list[:i], list[i+1:]
	}
	return nil, nil
}

// An arm is an if without its else, or a case.
type arm struct {
	conditions []ast.Expr
	body       []ast.Stmt
}

func armOf(n ast.Node) (arm, bool) {
	switch n := n.(type) {
	case *ast.IfStmt:
		return arm{[]ast.Expr{n.Cond}, n.Body.List}, true
	case *ast.CaseClause:
		return arm{n.List, n.Body}, true
	}
	return arm{}, false
}

func (a arm) tests(e ast.Expr) bool {
	return slices.ContainsFunc(a.conditions, func(cond ast.Expr) bool { return contains(cond, e) })
}

// earlierArms returns the arms that come before path[0] in its chain of else-ifs or its switch.
func earlierArms(path []ast.Node) (arms []arm) {
	if clause, ok := path[0].(*ast.CaseClause); ok {
		before, _ := around(clause, path[1])
		for _, stmt := range before {
			a, _ := armOf(stmt)
			arms = append(arms, a)
		}
		return arms
	}
	for ; ; path = path[1:] {
		outer, ok := path[1].(*ast.IfStmt)
		if !ok {
			return arms
		}
		a, _ := armOf(outer)
		arms = append(arms, a)
	}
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

// computes reports whether stmt is more than a call or the setting of an error.
func (d *verdict) computes(stmt ast.Stmt) bool {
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

// ignores reports whether stmt sets a variable that is not in the condition, but has the type of one that is.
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

func contains(outer ast.Node, e ast.Expr) bool {
	return e != nil && outer.Pos() <= e.Pos() && e.End() <= outer.End()
}

func mentions(n ast.Node, part ast.Expr) bool {
	text := types.ExprString(part)
	for n := range ast.Preorder(n) {
		if e, ok := n.(ast.Expr); ok && types.ExprString(e) == text {
			return true
		}
	}
	return false
}

// sameCode reports whether a and b differ only in comments and layout.
func sameCode[N ast.Node](a, b N) bool {
	text := func(n ast.Node) string {
		var out strings.Builder
		printer.Fprint(&out, token.NewFileSet(), n) // A Builder never fails.
		return out.String()
	}
	return text(a) == text(b)
}

// refuses reports whether some code ends by returning an error.
func (d *verdict) refuses(code []ast.Stmt) bool {
	if len(code) == 0 {
		return false
	}
	ret, ok := code[len(code)-1].(*ast.ReturnStmt)
	return ok && len(ret.Results) > 0 && types.Identical(d.Info.TypeOf(ret.Results[len(ret.Results)-1]), types.Universe.Lookup("error").Type())
}
