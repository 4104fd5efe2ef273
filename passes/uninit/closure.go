package uninit

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// checkInClosures returns the first wrong read by a closure of a variable that nothing ever sets.
func (c *checker) checkInClosures(v *variable) []lint.Finding {
	isSet := slices.ContainsFunc(v.accesses, func(a access) bool { return a.kind != read })
	if isSet || v.Kind() == types.ResultVar {
		return nil
	}
	for i := range v.captured {
		a := &v.captured[i]
		if a.path != "" || c.Order.Unevaluated(a.expr.Pos()) {
			continue
		}
		h := &history{variable: v, typ: v.Type()}
		found := c.misused(h, a)
		if found == nil || !c.runsInClosure(a) {
			continue
		}
		if len(v.shadows) > 0 {
			found.Cause = c.declaresAnother(v.shadows[0].id.Pos(), v.Name())
			found.Message = found.Cause.Message
		}
		found.Pos, found.End = a.expr.Pos(), a.expr.End()
		found.Message = fmt.Sprintf("%s is always %s here: %s", v.Name(), lint.ZeroOf(v.Type()), found.Message)
		return []lint.Finding{*found}
	}
	return nil
}

// runsInClosure reports whether the invariants of the innermost closure around a read allow a run to get to it.
func (c *checker) runsInClosure(a *access) bool {
	holds := func(fn *ssa.Function) bool {
		return slices.Contains(a.parents, fn.Syntax()) && bodyHolds(fn.Syntax(), a.expr.Pos())
	}
	fn := c.f.SSA
	for i := slices.IndexFunc(fn.AnonFuncs, holds); i >= 0; i = slices.IndexFunc(fn.AnonFuncs, holds) {
		fn = fn.AnonFuncs[i]
	}
	closure := c.Function(fn)
	if closure == nil || closure.Err != nil {
		return false
	}
	if c.closures[fn] == nil {
		c.closures[fn] = newFlow(c.Context, closure)
	}
	// The function itself may make the closure only after a test of the variable.
	for ; fn.Parent() != nil && fn != c.f.SSA; fn = fn.Parent() {
		if made := ssaquery.ClosureOf(fn); made == nil || fn.Parent() == c.f.SSA && !c.flow().isReachable(place{made.Block(), 0}) {
			return false
		}
	}
	at := c.closures[closure.SSA].at(a.expr)
	return at.block != nil && c.closures[closure.SSA].isReachable(at)
}

func bodyHolds(syntax ast.Node, pos token.Pos) bool {
	_, body := parts(syntax)
	return body.Pos() <= pos && pos < body.End()
}
