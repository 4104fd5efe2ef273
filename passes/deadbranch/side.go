package deadbranch

import (
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"slices"
	"strings"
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
