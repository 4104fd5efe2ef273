package uninit

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// sometimesSet reports a read that a replayed run reaches with the first zero, though other runs set it.
func (c *checker) sometimesSet(h *history, a *access, at place) *lint.Finding {
	inLoop := func(p place) bool { return c.flow().follows(p, h.declared, []place{p}, true) }
	if _, basic := h.typ.Underlying().(*types.Basic); !basic && !use(c.Info, a).failsOnNil() || typeset.Is(h.typ.Underlying(), types.IsBoolean) ||
		h.accumulates() || slices.ContainsFunc(h.places, inLoop) || !c.flow().reachesWithout(at, h.places, nil) {
		return nil
	}
	first := h.writes[0].expr.Pos()
	found := &lint.Finding{Pos: a.expr.Pos(), End: a.expr.End(), Level: level.Possible}
	found.Cause = lint.Because(first, "the assignment at line %d does not run on every path", c.Line(first))
	found.Message = fmt.Sprintf("%s can still be %s here: %s", lint.Text(a.expr), lint.ZeroOf(h.typ), found.Cause.Message)
	return found
}

// panicsOnOnePath reports a nil that fails on a replayed run, if the code itself lets that run skip the assignment.
//
//	var tags map[string]int
//	if strict { tags = map[string]int{} }
//	tags["seen"] = 1
func (c *checker) panicsOnOnePath(h *history, a *access, at place) *lint.Finding {
	r, callee := c.roleOf(a)
	if !r.failsOnNil() || c.ServesTests(c.f.SSA) || !c.flow().leads(h.declared, at, h.places) {
		return nil
	}
	first := h.writes[0].expr.Pos()
	cause := lint.Because(first, "the assignment at line %d does not run on every path", c.Line(first))
	unlikely := ways{}
	if i := slices.IndexFunc(h.shadows, func(s shadow) bool { return c.takesPlaceOfAssignment(h, s, at) }); i >= 0 {
		cause = c.declaresAnother(h.shadows[i].id.Pos(), h.Name())
	} else if unlikely = c.unlikelyWays(h, at); !c.flow().connects(h.declared, at, h.places, unlikely) {
		return nil
	}
	if !c.f.ShowsPanics() || !c.flow().reachesWithout(at, h.places, unlikely) {
		return nil
	}
	if callee != nil {
		r = role(inCallee(r, callee.Name()))
	}
	return &lint.Finding{
		Pos: a.expr.Pos(), End: a.expr.End(), Level: level.Likely, Panics: true, Cause: cause,
		Message: fmt.Sprintf("%s can still be nil when %s: %s", lint.Text(a.expr), r, cause.Message),
	}
}

// takesPlaceOfAssignment reports whether a way from the declaration to a read passes a shadow and none of the writes.
func (c *checker) takesPlaceOfAssignment(h *history, s shadow, read place) bool {
	at := c.flow().at(s.id)
	return s.closure == nil && at.block != nil && c.flow().leads(h.declared, at, h.places) && c.flow().leads(at, read, append(slices.Clip(h.places), h.declared)) && !c.isHandled(s)
}

// unlikelyWays marks, for the blocks that end in a branch, the successors that nothing shows a run without the assignment to take.
// They are those that pass the last assignment by, or that such a run then needs, on grounds that the function does not show to be free.
func (c *checker) unlikelyWays(h *history, read place) ways {
	beforeRead := c.flow().before([]place{read}, h.declared.block)
	beforeWrite := c.flow().before(h.places, h.declared.block, read.block)
	shut := ways{}
	for _, b := range c.f.Lowered.Branches {
		block := b.If.Block()
		if !beforeRead[block] {
			continue
		}
		var unlikely [2]bool
		for i, next := range block.Succs {
			other := block.Succs[1-i]
			skips := beforeWrite[other] && other != read.block && (!beforeWrite[next] || next == read.block)
			isOnlyWay := !beforeRead[other] || other == h.declared.block || len(next.Preds) == 1 && next.Dominates(read.block)
			isNeeded := isOnlyWay && !beforeWrite[block] && block != read.block
			unlikely[i] = skips && !c.isFreeChoice(b, i) || isNeeded && !isArgument(b.If.Cond, b.If, false) && !c.isRoutine(b)
		}
		shut[block] = unlikely
	}
	return shut
}

// isFreeChoice reports whether the arguments alone make a branch go to its successor i, or a call's error does.
// The cases of an enumeration are taken to be complete.
func (c *checker) isFreeChoice(b lower.Branch, i int) bool {
	if b.Expr == nil || c.isLoopTest(b) {
		return false
	}
	test, ok := b.If.Cond.(*ssa.BinOp)
	if ok && ssaquery.IsError(test.X.Type()) {
		limit, isConstant := test.Y.(*ssa.Const)
		_, isResult := test.X.(*ssa.Extract)
		return isResult && isConstant && limit.IsNil() && (test.Op == token.NEQ) == (i == 0)
	}
	return isArgument(b.If.Cond, b.If, true)
}

// isRoutine reports whether a branch tests an error, or is that of a loop over something that no call has chosen.
func (c *checker) isRoutine(b lower.Branch) bool {
	if b.Expr == nil || c.isLoopTest(b) {
		return !comesFromCall(b.If.Cond)
	}
	test, ok := b.If.Cond.(*ssa.BinOp)
	return ok && ssaquery.IsError(test.X.Type())
}

// comesFromCall reports whether the limit or the collection in the test of a loop is the result of a call.
func comesFromCall(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.BinOp:
		return comesFromCall(v.Y)
	case *ssa.Extract:
		return comesFromCall(v.Tuple)
	case *ssa.Next:
		return comesFromCall(v.Iter)
	case *ssa.Range:
		return comesFromCall(v.X)
	case *ssa.Call:
		return !ssaquery.IsBuiltin(v, "len") || comesFromCall(v.Call.Args[0])
	}
	return false
}

func (c *checker) isLoopTest(b lower.Branch) bool { return b.If.Block().Comment == "for.loop" }

// isArgument reports whether v is made of constants and of parameters that no call has vetted before a branch.
// Their exported fields count only if asked for: a second test of one may see another value in the model, and none in a real run.
func isArgument(v ssa.Value, branch *ssa.If, withFields bool) bool {
	if _, isNamed := types.Unalias(v.Type()).(*types.Named); isNamed && typeset.Is(v.Type().Underlying(), types.IsInteger|types.IsString) {
		return false
	}
	switch v := v.(type) {
	case *ssa.Const:
		return true
	case *ssa.Parameter:
		return !slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
			call, ok := user.(*ssa.Call)
			return ok && !ssaquery.IsBuiltin(call, "len") && call.Block().Dominates(branch.Block()) && len(ssaquery.Users(call)) > 0
		})
	case *ssa.BinOp:
		return isArgument(v.X, branch, withFields) && isArgument(v.Y, branch, withFields)
	case *ssa.UnOp:
		return v.Op != token.ARROW && isArgument(v.X, branch, withFields)
	case *ssa.Call:
		return ssaquery.IsBuiltin(v, "len") && isArgument(v.Call.Args[0], branch, withFields)
	case *ssa.FieldAddr:
		field := typeset.Field(typeset.Elem(v.X.Type()), v.Field)
		return withFields && field != nil && field.Exported() && isArgument(v.X, branch, withFields)
	case *ssa.Alloc:
		// A struct that is passed by value is copied into a variable.
		for _, user := range *v.Referrers() {
			if store, ok := user.(*ssa.Store); ok && store.Addr == v {
				_, isParameter := store.Val.(*ssa.Parameter)
				return isParameter
			}
		}
	}
	return false
}
