package uninit

import (
	_ "embed"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

//go:embed doc.go
var doc string

// Analyzer reports variables that still hold their first zero where that was not meant.
var Analyzer = lint.NewAnalyzer("uninit", doc, find)

// A checker looks at the variables of one function.
type checker struct {
	*lint.Context
	f         *engine.Function
	flow      func() *flow
	variables []*variable
	// closures holds the flows of the function's closures, as they are needed.
	closures map[*ssa.Function]*flow
}

func find(ctx *lint.Context, f *engine.Function) (findings []lint.Finding) {
	if f.SSA.Syntax() == nil {
		return nil
	}
	isBody := func(loop *ast.RangeStmt) bool {
		return slices.ContainsFunc(f.SSA.AnonFuncs, func(fn *ssa.Function) bool { return fn.Syntax() == loop })
	}
	var made *flow
	c := &checker{Context: ctx, f: f, closures: map[*ssa.Function]*flow{}, flow: sync.OnceValue(func() *flow {
		made = newFlow(ctx, f)
		return made
	})}
	c.variables = variables(ctx, f.SSA.Syntax(), isBody)
	for _, v := range c.variables {
		findings = append(findings, c.check(v)...)
		findings = append(findings, c.checkInClosures(v)...)
	}
	findings = slices.Concat(findings, c.lostAssignments(), c.fromElsewhere())
	switch {
	case made == nil:
	case made.fuel < 0:
		findings = append(findings, ctx.Incomplete(f, fixpoint.ErrBudget))
	case made.budget.Overruns > 0:
		findings = append(findings, lint.Finding{
			Pos: f.SSA.Pos(), End: f.SSA.Pos() + 1, Level: level.Possible,
			Message: "the search for a run that skips an assignment gave up in " + f.SSA.RelString(ctx.Types),
		})
	}
	return findings
}

// A history is what the function does to one variable or field.
type history struct {
	*variable
	path   string
	typ    types.Type
	writes []access
	// declared is the zero place for a named result.
	declared place
	places   []place // of the writes
}

// history leaves out the assignments that can only give NaN, if asked to.
func (c *checker) history(v *variable, path string, typ types.Type, withTaints bool) *history {
	h := &history{variable: v, path: path, typ: typ}
	if v.Kind() != types.ResultVar {
		h.declared = c.flow().at(v.decl)
	}
	for _, a := range v.accesses {
		if a.sets(path) && (withTaints || a.kind != taint) {
			h.writes, h.places = append(h.writes, a), append(h.places, c.flow().at(a.expr))
		}
	}
	return h
}

// check returns the first wrong read of v, and of each of its fields.
func (c *checker) check(v *variable) (findings []lint.Finding) {
	type subject struct {
		path       string
		withTaints bool
	}
	histories, done := map[subject]*history{}, map[string]bool{}
	for i := range v.accesses {
		a := &v.accesses[i]
		if r, _ := c.roleOf(a); c.Level < level.Possible && len(v.shadows) == 0 && r == harmless && !isOperand(a) {
			continue // Nothing could show that a zero is wrong here.
		}
		at := c.flow().at(a.expr)
		if a.kind == write || done[a.path] || at.block == nil || !c.flow().isReachable(at) || c.isDiscarded(a) || c.Order.Unevaluated(a.expr.Pos()) {
			continue
		}
		// A product that starts at zero is a mistake, though it may turn into NaN.
		key := subject{a.path, a.kind != taint}
		if histories[key] == nil {
			histories[key] = c.history(v, a.path, c.Info.TypeOf(a.expr), key.withTaints)
		}
		h := histories[key]
		if slices.Contains(h.places, place{}) {
			continue // Some write is in code that has no place, so nothing can be said.
		}
		var found *lint.Finding
		if !c.flow().follows(at, h.declared, h.places, true) {
			found = c.neverSet(h, a, at)
		} else if found = c.panicsOnOnePath(h, a, at); found == nil && c.Level == level.Possible {
			found = c.sometimesSet(h, a, at)
		}
		if found != nil {
			findings, done[a.path] = append(findings, *found), true
		}
	}
	if len(findings) == 0 && v.Kind() == types.ResultVar && !slices.ContainsFunc(v.accesses, func(a access) bool { return a.sets("") }) {
		if found := c.forgottenResult(c.history(v, "", v.Type(), true)); found != nil {
			findings = append(findings, *found)
		}
	}
	return findings
}

// isDiscarded reports whether a is only there to use the variable, as in _ = x.
func (c *checker) isDiscarded(a *access) bool {
	stmt, ok := a.parent(0).(*ast.AssignStmt)
	return ok && len(stmt.Lhs) == 1 && types.ExprString(stmt.Lhs[0]) == "_"
}

func (c *checker) neverSet(h *history, a *access, at place) *lint.Finding {
	found := c.shadowed(h, a, at)
	if found == nil {
		found = c.misused(h, a)
	}
	if found == nil {
		found = c.setTooLate(h, a, at)
	}
	if found != nil {
		found.Pos, found.End = a.expr.Pos(), a.expr.End()
		value := lint.ZeroOf(h.typ)
		if a.kind == taint && c.flow().follows(at, h.declared, c.history(h.variable, h.path, h.typ, true).places, true) {
			value += " or NaN"
		}
		found.Message = fmt.Sprintf("%s is always %s here: %s", lint.Text(a.expr), value, found.Message)
	}
	return found
}

func (h *history) accumulates() bool {
	return slices.ContainsFunc(h.writes, func(w access) bool { return w.kind == accumulate })
}
