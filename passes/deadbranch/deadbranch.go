package deadbranch

import (
	_ "embed"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

//go:embed doc.go
var doc string

// Analyzer reports conditions that are always true or always false.
var Analyzer = lint.NewAnalyzer("deadbranch", doc, find)

// A view is one solution of a function, by the user's conditions.
type view struct {
	*lower.Function
	inv      *invariant.Result
	branches map[ast.Expr]lower.Branch
	locals   func() locals
}

func newView(fn *lower.Function, inv *invariant.Result, locals func() locals) *view {
	v := &view{fn, inv, map[ast.Expr]lower.Branch{}, locals}
	for _, b := range fn.Branches {
		if b.Expr != nil {
			v.branches[ast.Unparen(b.Expr)] = b
		}
	}
	return v
}

// outcomes says which values a condition can have. It has neither if it is never evaluated.
type outcomes struct{ canHold, canFail bool }

func (o outcomes) settled() bool { return o.canHold != o.canFail }

func (v *view) outcomes(e ast.Expr) outcomes {
	e = ast.Unparen(e)
	if b, ok := v.branches[e]; ok {
		o := outcomes{v.inv.Feasible(b.True), v.inv.Feasible(b.False)}
		if b.Decided != nil && o.canHold && o.canFail {
			return outcomes{b.Decided.Holds, !b.Decided.Holds}
		}
		return o
	}
	switch e := e.(type) {
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			inner := v.outcomes(e.X)
			return outcomes{inner.canFail, inner.canHold}
		}
	case *ast.BinaryExpr:
		// The right side's outcomes already assume what the left must be for it to run.
		if e.Op == token.LAND {
			left, right := v.outcomes(e.X), v.outcomes(e.Y)
			return outcomes{left.canHold && right.canHold, left.canFail || left.canHold && right.canFail}
		} else if e.Op == token.LOR {
			left, right := v.outcomes(e.X), v.outcomes(e.Y)
			return outcomes{left.canHold || left.canFail && right.canHold, left.canFail && right.canFail}
		}
	}
	return outcomes{true, true}
}

// A candidate is a condition that this build settles.
type candidate struct {
	// expr is the whole condition, or if that is open, the part of it that is not.
	expr, whole ast.Expr
	// parents lists the nodes around the whole condition, innermost first.
	parents []ast.Node
	holds   bool
	// leaf is the last comparison in it that is settled.
	leaf    ast.Expr
	partial bool
}

func find(ctx *lint.Context, f *engine.Function) (findings []lint.Finding) {
	if !f.OneSided || f.SSA.Syntax() == nil {
		return nil
	}
	here := newView(f.Lowered, f.Invariants, sync.OnceValue(func() locals { return findLocals(ctx.Info, outermost(f.SSA)) }))
	candidates := slices.DeleteFunc(candidates(ctx, here), func(c candidate) bool { return newVerdict(ctx, here, c).isIdiom() })
	// Most settled parts of conditions are spare, and not worth two more solutions.
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.partial && newVerdict(ctx, here, c).level() > ctx.Level })
	if len(candidates) == 0 || dependsOnPlatform(ctx, f.SSA.Syntax()) {
		return nil
	}
	var portable *view
	for _, arch := range [...]string{"386", "amd64"} {
		lowered := ctx.Lower(f.SSA, lower.Options{Portable: types.SizesFor("gc", arch)})
		options := invariant.Defaults(lowered.Automaton)
		options.DistrustChecks = true
		inv, err := invariant.Solve(lowered.Automaton, options)
		if err != nil {
			return []lint.Finding{ctx.Incomplete(f, err)}
		}
		portable = newView(lowered, inv, here.locals)
		candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return portable.outcomes(c.expr) != outcomes{c.holds, !c.holds} })
		if len(candidates) == 0 {
			return nil
		}
	}
	for _, c := range candidates {
		findings = append(findings, newVerdict(ctx, portable, c).describe())
	}
	return findings
}

func candidates(ctx *lint.Context, v *view) (found []candidate) {
	for _, b := range v.Branches {
		if b.Expr == nil || !v.outcomes(b.Expr).settled() || isSwitch(ctx, b) {
			continue
		}
		path := ctx.Enclosing(b.Expr.Pos(), b.Expr.End())
		for len(path) > 1 && isConnective(path[1]) {
			path = path[1:]
		}
		whole, ok := path[0].(ast.Expr)
		if !ok || len(path) < 2 || !isCondition(whole, path[1]) {
			continue
		}
		c := candidate{expr: whole, whole: whole, parents: path[1:], leaf: ast.Unparen(b.Expr)}
		if c.partial = !v.outcomes(whole).settled(); c.partial {
			c.expr = b.Expr
		}
		c.holds = v.outcomes(c.expr).canHold
		if i := slices.IndexFunc(found, func(other candidate) bool { return other.expr == c.expr }); i >= 0 {
			found[i] = c
		} else {
			found = append(found, c)
		}
	}
	return found
}

func isConnective(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.ParenExpr:
		return true
	case *ast.UnaryExpr:
		return n.Op == token.NOT
	case *ast.BinaryExpr:
		return n.Op == token.LAND || n.Op == token.LOR
	}
	return false
}

func isCondition(e ast.Expr, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.IfStmt:
		return parent.Cond == e
	case *ast.ForStmt:
		return parent.Cond == e
	case *ast.CaseClause:
		return true
	}
	return false
}

// outermost returns the syntax of fn, or of the outermost function around it that has some.
func outermost(fn *ssa.Function) ast.Node {
	for fn.Parent() != nil && fn.Parent().Syntax() != nil {
		fn = fn.Parent()
	}
	return fn.Syntax()
}
