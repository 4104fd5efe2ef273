package deadbranch

import (
	"go/ast"
	"slices"

	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// isSwitch reports whether a branch tests a constant expression, which is meant to be one-sided.
func isSwitch(ctx *lint.Context, b lower.Branch) bool {
	if tag := ctx.SwitchTag(b.Expr); tag != nil {
		return ctx.Info.Types[tag].Value != nil && ctx.Info.Types[b.Expr].Value != nil
	}
	return ctx.Info.Types[b.Expr].Value != nil
}

// isIdiom reports whether a settled condition is one that careful people write on purpose.
func (d *verdict) isIdiom() bool {
	v, c, b := d.view, d.candidate, d.branch
	dead := b.True
	if v.outcomes(c.leaf).canHold {
		dead = b.False
	}
	if c.partial || d.missesResult() {
		return false
	}
	if evidence.OnlyFails(v.Function, deadStart(v, c, dead)) {
		return true
	}
	if !c.holds || d.contradictsItself() || d.unchanged != nil && !isLoop(c.parents[0]) {
		return false
	}
	switch parent := c.parents[0].(type) {
	case *ast.ForStmt:
		// An exit on the last pass may pre-empt the bound, but only a type's limit or a variable that never changes makes it meaningless.
		byType := settledByType(v, b) && !guard(b.True).Expr.IsConst()
		return !byType && d.unchanged == nil && hasOtherExit(v, b)
	case *ast.CaseClause:
		return isLastCase(c)
	case *ast.IfStmt:
		return isLastArm(parent, c.parents[1])
	}
	return false
}

// deadStart returns where the code starts that runs when the whole condition has the outcome that it never has.
func deadStart(v *view, c candidate, dead *cfa.Edge) cfa.Loc {
	loc := dead.To
	// The rest of the condition may come first; its last part leads to either outcome.
	last, negated := ast.Unparen(c.expr), false
	for isConnective(last) {
		switch e := last.(type) {
		case *ast.UnaryExpr:
			last, negated = ast.Unparen(e.X), !negated
		case *ast.BinaryExpr:
			last = ast.Unparen(e.Y)
		}
	}
	if b, ok := v.branches[last]; ok {
		if loc = b.True.To; c.holds != negated {
			loc = b.False.To
		}
	}
	return loc
}

// settledByType reports whether the operands' types alone decide a branch.
func settledByType(v *view, b lower.Branch) bool {
	c := guard(b.True)
	return c.Rel.Decide(c.Expr.Range(v.RangeOf)) != linear.Maybe
}

func guard(e *cfa.Edge) linear.Cond { return e.Ops[0].(*cfa.Assume).Cond }

func hasOtherExit(v *view, b lower.Branch) bool {
	order := v.inv.Order
	head := order.Innermost(int(b.True.From))
	// With no loop left, the body itself always leaves.
	return head < 0 || slices.ContainsFunc(order.Loop(head), func(loc int) bool {
		return slices.ContainsFunc(v.Locs[loc].Out, func(e *cfa.Edge) bool { return !order.InLoop(int(e.To), head) && v.inv.Feasible(e) })
	})
}

func isLastCase(c candidate) bool {
	var last ast.Expr
	for _, clause := range c.parents[1].(*ast.BlockStmt).List {
		if list := clause.(*ast.CaseClause).List; len(list) > 0 {
			last = list[len(list)-1]
		}
	}
	return last == c.expr
}

// isLastArm reports whether stmt ends a chain of else-ifs, or of ifs that each leave.
func isLastArm(stmt *ast.IfStmt, parent ast.Node) bool {
	if _, more := stmt.Else.(*ast.IfStmt); more {
		return false
	}
	if _, isElse := parent.(*ast.IfStmt); isElse {
		return true
	}
	siblings, _ := around(stmt, parent)
	if len(siblings) == 0 {
		return false
	}
	before, ok := siblings[len(siblings)-1].(*ast.IfStmt)
	return ok && leaves(before.Body) && leaves(stmt.Body)
}

func leaves(body *ast.BlockStmt) bool {
	if len(body.List) == 0 {
		return false
	}
	switch body.List[len(body.List)-1].(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	}
	return false
}
