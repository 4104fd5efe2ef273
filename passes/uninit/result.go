package uninit

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// forgottenResult reports a named result that a function returns without ever setting it, though it computes such a value.
func (c *checker) forgottenResult(h *history) *lint.Finding {
	_, body := parts(c.f.SSA.Syntax())
	if len(body.List) == 0 {
		return nil
	}
	last, ok := body.List[len(body.List)-1].(*ast.ReturnStmt)
	if !ok || !c.returns(last, h) || c.flow().places[last.Pos()].block == nil || !c.flow().isReachable(c.flow().places[last.Pos()]) {
		return nil
	}
	found := c.blameShadow(h, last.Pos(), c.flow().places[last.Pos()])
	if found == nil {
		computed := c.computedInstead(h, body)
		if computed == nil || ssaquery.IsError(h.typ) || typeset.Is(h.typ.Underlying(), types.IsBoolean) {
			return nil
		}
		found = &lint.Finding{Level: level.Likely}
		found.Cause = lint.Because(computed.Pos(), "nothing sets it, though line %d computes %s", c.Line(computed.Pos()), computed.Name)
		found.Message = found.Cause.Message
	}
	found.Pos, found.End = last.Pos(), last.End()
	found.Message = fmt.Sprintf("the result %s is always %s here: %s", h.Name(), lint.ZeroOf(h.typ), found.Message)
	return found
}

// returns reports whether stmt returns the named result itself.
func (c *checker) returns(stmt *ast.ReturnStmt, h *history) bool {
	return len(stmt.Results) == 0 || slices.ContainsFunc(stmt.Results, func(e ast.Expr) bool {
		id, ok := e.(*ast.Ident)
		return ok && c.Info.Uses[id] == h.Var
	})
}

// computedInstead returns an assignment that updates a local variable of the result's
// type, provided that no return statement gives the result a value of its own.
func (c *checker) computedInstead(h *history, body *ast.BlockStmt) (computed *ast.Ident) {
	index := slices.Index(slices.Collect(c.f.SSA.Signature.Results().Variables()), h.Var)
	given := false
	ast.PreorderStack(body, nil, func(n ast.Node, stack []ast.Node) bool {
		var targets []ast.Expr
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt:
			given = given || !c.returns(n, h) && (len(n.Results) <= index || !c.isZero(n.Results[index]))
		case *ast.AssignStmt:
			targets = n.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{n.X}
		}
		if len(targets) != 1 || computed != nil {
			return true
		}
		_, counter := stack[len(stack)-1].(*ast.ForStmt)
		id, _ := targets[0].(*ast.Ident)
		if id == nil {
			return true
		}
		if v, ok := c.Info.ObjectOf(id).(*types.Var); ok && !counter && c.computes(n, id) && v.Kind() == types.LocalVar && types.Identical(v.Type(), h.typ) {
			computed = id
		}
		return true
	})
	if given {
		return nil
	}
	return computed
}

// computes reports whether stmt updates target, or declares it from a computation.
func (c *checker) computes(stmt ast.Node, target *ast.Ident) bool {
	if c.Info.Defs[target] == nil {
		return true
	}
	_, basic := c.Info.TypeOf(target).Underlying().(*types.Basic)
	switch value := stmt.(*ast.AssignStmt).Rhs[0].(type) {
	case *ast.BinaryExpr, *ast.CallExpr:
		return basic && c.Info.Types[value].Value == nil
	}
	return false
}

func (c *checker) isZero(e ast.Expr) bool {
	tv := c.Info.Types[e]
	return tv.IsNil() || tv.Value != nil && slices.Contains([]string{"0", `""`, "false"}, tv.Value.String())
}
