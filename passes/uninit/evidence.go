package uninit

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// misused reports a zero that makes no sense in its role.
func (c *checker) misused(h *history, a *access) *lint.Finding {
	r, callee := c.roleOf(a)
	operand, _ := converted(c.Info, a)
	panics := r == divisor && typeset.Is(typeset.Core(c.Info.TypeOf(operand)), types.IsInteger) || r.failsOnNil()
	switch {
	case r == harmless || r == followed && isDeliberateCrash(a):
		return nil
	case callee != nil && c.InTest(a.expr.Pos()):
		return nil
	case panics:
	case r == term && (len(h.writes) > 0 || a.kind != read || c.InTest(a.expr.Pos())):
		return nil
	case h.isZeroOnPurpose() || h.accumulates() || c.InTest(a.expr.Pos()) && len(h.writes) > 0:
		return nil
	case r == divisor && c.InTest(a.expr.Pos()):
		return nil // A test divides floats by zero to make an infinity.
	case r == mask && !c.isCarried(h, a):
		return nil
	}
	found := &lint.Finding{Level: level.Likely, Panics: panics}
	// A deferred call is made only if the function ends.
	if _, deferred := a.parent(1).(*ast.DeferStmt); panics && callee == nil && !deferred {
		found.Level = level.Certain
	}
	found.Cause = lint.Because(h.decl.Pos(), "line %d declares %s without a value", c.Line(h.decl.Pos()), h.Name())
	if callee != nil {
		r = role(inCallee(r, callee.Name()))
	}
	found.Message = fmt.Sprintf("%s, and %s before anything sets it", found.Cause.Message, r)
	if r == term {
		found.Message = found.Cause.Message + ", and nothing ever sets it"
	}
	return found
}

// isCarried reports whether the read a is part of an assignment back to the same variable.
func (c *checker) isCarried(h *history, a *access) bool {
	return slices.ContainsFunc(h.accesses, func(other access) bool {
		return other.kind == carry && other.path == a.path && slices.Contains(a.parents, other.parent(0))
	})
}

func (h *history) isZeroOnPurpose() bool {
	name := strings.ToLower(h.Name())
	return slices.ContainsFunc([]string{"zero", "empty", "blank", "nil", "none", "null"}, func(word string) bool { return strings.Contains(name, word) })
}

// setTooLate reports a computation from a number or string whose assignments all come after it.
func (c *checker) setTooLate(h *history, a *access, at place) *lint.Finding {
	if !isOperand(a) || h.accumulates() || h.isZeroOnPurpose() || c.InTest(a.expr.Pos()) || !typeset.Is(h.typ.Underlying(), types.IsNumeric|types.IsString) {
		return nil
	}
	i := slices.IndexFunc(h.places, func(p place) bool { return c.flow().follows(p, h.declared, []place{at}, false) })
	if i < 0 || h.writes[i].path != h.path {
		return nil
	}
	pos := h.writes[i].expr.Pos()
	found := &lint.Finding{Level: level.Likely, Cause: lint.Because(pos, "it is set only later, at line %d", c.Line(pos))}
	found.Message = found.Cause.Message
	if c.isFirstValue(a) {
		found.Level = level.Possible
	}
	return found
}

// isFirstValue reports whether zero is a natural value to start with where a
// reads it: as a plain argument, or as the offset in an index or a slice bound.
//
//	page, next := list(cursor)
//	header := packet[at : at+4]
func (c *checker) isFirstValue(a *access) bool {
	_, depth := converted(c.Info, a)
	switch parent := a.parent(depth).(type) {
	case *ast.CallExpr:
		return !c.isTest(parent, a, depth)
	case *ast.BinaryExpr:
		switch a.parent(depth + 1).(type) {
		case *ast.IndexExpr, *ast.SliceExpr:
			return parent.Op == token.ADD
		}
		return false
	}
	return true // It is only converted.
}

// isTest reports whether a call, which is depth nodes above a, asks a question about its argument for a condition.
//
//	if strings.HasPrefix(name, ".") {
//	if isValid(name) {
func (c *checker) isTest(call *ast.CallExpr, a *access, depth int) bool {
	asks := len(call.Args) == 1 && typeset.Is(typeset.Core(c.Info.TypeOf(call)), types.IsBoolean)
	switch callee := typeutil.Callee(c.Info, call).(type) {
	case *types.Builtin:
		asks = callee.Name() == "len"
	case *types.Func:
		asks = asks || callee.Pkg() != nil && callee.Signature().Recv() == nil && slices.Contains([]string{"strings", "slices"}, callee.Pkg().Path())
	}
	for ; asks; depth++ {
		switch a.parent(depth + 1).(type) {
		case *ast.UnaryExpr, *ast.BinaryExpr:
		case *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.CaseClause:
			return true
		default:
			return false
		}
	}
	return false
}
