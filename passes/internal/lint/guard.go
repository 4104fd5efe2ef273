package lint

import (
	"go/ast"
	"go/token"

	"github.com/rangevet/rangevet/internal/lower"
)

var opposites = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL,
	token.LSS: token.GEQ, token.GEQ: token.LSS,
	token.GTR: token.LEQ, token.LEQ: token.GTR,
}

// GuardText returns what holds when the user's condition of a branch has the given outcome.
func (c *Context) GuardText(b lower.Branch, outcome bool) string {
	e := b.Expr
	if tag := c.SwitchTag(e); tag != nil {
		e = &ast.BinaryExpr{X: tag, Op: token.EQL, Y: e}
	}
	comparison, ok := e.(*ast.BinaryExpr)
	switch {
	case outcome:
		return Text(e)
	case ok && opposites[comparison.Op] != token.ILLEGAL:
		return Text(&ast.BinaryExpr{X: comparison.X, Op: opposites[comparison.Op], Y: comparison.Y})
	}
	return "!" + Text(e)
}

// SwitchTag returns the tag of the switch that has e as a case, or nil.
func (c *Context) SwitchTag(e ast.Expr) ast.Expr {
	path := c.Enclosing(e.Pos(), e.End())
	if len(path) < 4 {
		return nil
	}
	_, isCase := path[1].(*ast.CaseClause)
	if stmt, ok := path[3].(*ast.SwitchStmt); ok && isCase {
		return stmt.Tag
	}
	return nil
}
