package uninit

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// shadowed reports a := that comes before the read and was meant to set its variable.
func (c *checker) shadowed(h *history, a *access, at place) *lint.Finding {
	_, returned := a.parent(0).(*ast.ReturnStmt)
	if a.kind > taint || returned && len(h.writes) > 0 || h.accumulates() {
		return nil
	}
	return c.blameShadow(h, a.expr.Pos(), at)
}

func (c *checker) blameShadow(h *history, pos token.Pos, at place) *lint.Finding {
	for _, s := range h.shadows {
		comesBefore := s.closure != nil && s.closure.End() <= pos || s.closure == nil && c.flow().follows(at, h.declared, []place{c.flow().at(s.id)}, false)
		ownOperand := s.stmt.Pos() <= pos && pos < s.stmt.End()
		if comesBefore && !ownOperand && !c.isHandled(s) {
			found := &lint.Finding{Level: level.Likely, Fix: func() *lint.Fix { return c.assignInstead(h, s) }}
			found.Cause = c.declaresAnother(s.id.Pos(), h.Name())
			found.Message = found.Cause.Message
			return found
		}
	}
	return nil
}

// isHandled reports whether the function returns the inner variable, or leaves when it is set, so that the outer zero is right.
func (c *checker) isHandled(s shadow) bool {
	_, body := parts(c.f.SSA.Syntax())
	uses := func(n ast.Node) bool {
		for n := range ast.Preorder(n) {
			if id, ok := n.(*ast.Ident); ok && c.Info.Uses[id] == s.object {
				return true
			}
		}
		return false
	}
	_, inLiteral := s.closure.(*ast.FuncLit)
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.ReturnStmt:
			if (!inLiteral || ssaquery.IsError(s.object.Type())) && uses(n) {
				return true
			}
		case *ast.IfStmt:
			if n.Init == s.stmt && typeset.Is(s.object.Type().Underlying(), types.IsBoolean) {
				return true
			}
			test, ok := n.Cond.(*ast.BinaryExpr)
			if ok && (test.Op == token.NEQ || n.Init == s.stmt) && ssaquery.IsError(s.object.Type()) && uses(test.X) && !endsInBreak(n.Body) {
				return true
			}
		}
	}
	return false
}

func endsInBreak(body *ast.BlockStmt) bool {
	if len(body.List) == 0 {
		return false
	}
	branch, ok := body.List[len(body.List)-1].(*ast.BranchStmt)
	return ok && branch.Tok == token.BREAK
}

func (c *checker) declaresAnother(pos token.Pos, name string) *analysis.RelatedInformation {
	return lint.Because(pos, "the := at line %d declares another %s", c.Line(pos), name)
}
