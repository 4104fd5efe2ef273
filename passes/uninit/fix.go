package uninit

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// assignInstead returns the change of a shadowing := to =, if that does nothing but give h its value.
func (c *checker) assignInstead(h *history, s shadow) *lint.Fix {
	_, startsLoop := c.Enclosing(s.stmt.Pos(), s.stmt.End())[1].(*ast.ForStmt)
	if len(h.shadows) > 1 || h.path != "" || s.closure != nil || startsLoop {
		return nil
	}
	set := map[types.Object]bool{}
	for _, target := range s.stmt.Lhs {
		id := target.(*ast.Ident)
		inner := c.Info.Defs[id]
		if inner == nil || id.Name == "_" {
			continue
		}
		// Each name that = would hand to an outer variable must find one that is waiting for a value.
		_, outer := inner.Parent().Parent().LookupParent(id.Name, id.Pos())
		waits := func(v *variable) bool { return v.Var == outer && len(c.history(v, "", v.Type(), true).writes) == 0 }
		if !slices.ContainsFunc(c.variables, waits) || !types.Identical(inner.Type(), outer.Type()) || c.outlives(inner) {
			return nil
		}
		set[outer] = true
	}
	if !set[h.Var] || c.opensCheck(set) {
		return nil
	}
	return &lint.Fix{Pos: s.stmt.TokPos, Old: token.DEFINE, New: token.ASSIGN}
}

// outlives reports whether a pointer or a closure may hold on to v, so that it matters that v is a variable of its own.
func (c *checker) outlives(v types.Object) bool {
	return slices.ContainsFunc(c.f.SSA.Blocks, func(b *ssa.BasicBlock) bool {
		return slices.ContainsFunc(b.Instrs, func(instr ssa.Instruction) bool {
			alloc, ok := instr.(*ssa.Alloc)
			return ok && alloc.Heap && alloc.Pos() == v.Pos()
		})
	})
}

// opensCheck reports whether a check is proved only because some variables are zero.
func (c *checker) opensCheck(variables map[types.Object]bool) bool {
	reads := map[ssa.Value]bool{}
	for _, b := range c.f.SSA.Blocks {
		for _, instr := range b.Instrs {
			if ref, ok := instr.(*ssa.DebugRef); ok && !ref.IsAddr && variables[ref.Object()] {
				reads[ref.X] = true
			}
		}
	}
	opened := c.f.Lower(lower.Options{Open: func(v ssa.Value) bool { return reads[v] }})
	after, err := invariant.Solve(opened.Automaton, c.f.Options(opened))
	return err != nil || lint.Worsens(c.f.Invariants, after, invariant.Safe, invariant.Unreachable)
}
