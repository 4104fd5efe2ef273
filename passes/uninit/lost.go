package uninit

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// lostAssignments reports a read of a variable that misses a value which went to its shadow, where nothing looks at it.
//
//	if spare == nil {
//		oven, err := light()
//		...
//		loaf, err = oven.Bake(dough)
//	}
//	if err != nil {
func (c *checker) lostAssignments() (findings []lint.Finding) {
	targets := c.assignedNames()
	if !slices.ContainsFunc(slices.Collect(maps.Keys(targets)), func(id *ast.Ident) bool { return c.hiddenBy(c.Info.Uses[id]) != nil }) {
		return nil
	}
	reads, writes := map[types.Object][]*ssa.DebugRef{}, map[types.Object][]place{}
	var unused []*ssa.DebugRef
	for _, b := range c.f.SSA.Blocks {
		for i, instr := range b.Instrs {
			ref, ok := instr.(*ssa.DebugRef)
			if !ok || ref.Object() == nil {
				continue
			}
			if id, _ := ref.Expr.(*ast.Ident); !targets[id] && c.Info.Defs[id] == nil && !ref.IsAddr {
				reads[ref.Object()] = append(reads[ref.Object()], ref)
				continue
			}
			writes[ref.Object()] = append(writes[ref.Object()], place{b, i})
			if ref.Pos() != ref.Object().Pos() && isUnusedResult(ref) {
				unused = append(unused, ref)
			}
		}
	}
	for _, lost := range unused {
		inner, from := lost.Object(), c.flow().at(lost.Expr)
		outer := c.hiddenBy(inner)
		if outer == nil || !c.flow().isReachable(from) {
			continue
		}
		i := slices.IndexFunc(reads[outer], func(read *ssa.DebugRef) bool {
			return read.Pos() > lost.Pos() && c.flow().leads(from, c.flow().at(read.Expr), writes[outer])
		})
		if i < 0 {
			continue
		}
		read := reads[outer][i].Expr
		cause := c.declaresAnother(inner.Pos(), inner.Name())
		findings = append(findings, lint.Finding{
			Pos: read.Pos(), End: read.End(), Level: level.Likely, Cause: cause,
			Message: fmt.Sprintf("%s misses the value that line %d assigns: %s", inner.Name(), c.Line(lost.Pos()), cause.Message),
		})
	}
	return findings
}

// assignedNames returns the variables on the left of the function's assignments.
func (c *checker) assignedNames() map[*ast.Ident]bool {
	targets := map[*ast.Ident]bool{}
	_, body := parts(c.f.SSA.Syntax())
	ast.Inspect(body, func(n ast.Node) bool {
		if stmt, ok := n.(*ast.AssignStmt); ok {
			for _, target := range stmt.Lhs {
				if id, ok := target.(*ast.Ident); ok {
					targets[id] = true
				}
			}
		}
		_, isClosure := n.(*ast.FuncLit)
		return !isClosure
	})
	return targets
}

// hiddenBy returns the local variable of the same name and type that inner, which may be nil, hides. Otherwise it returns nil.
func (c *checker) hiddenBy(inner types.Object) types.Object {
	if v, ok := inner.(*types.Var); !ok || v.Kind() != types.LocalVar || v.Parent() == nil {
		return nil
	}
	_, found := inner.Parent().Parent().LookupParent(inner.Name(), inner.Pos())
	if outer, ok := found.(*types.Var); ok && outer.Kind() != types.PackageVar && types.Identical(outer.Type(), inner.Type()) {
		return outer
	}
	return nil
}

// isUnusedResult reports whether an assignment gives a variable something computed, which nothing then uses.
// Of several results, only an error counts: the others may be there to fill the list.
func isUnusedResult(assignment *ssa.DebugRef) bool {
	switch assignment.X.(type) {
	case *ssa.Call, *ssa.Slice, *ssa.BinOp:
	case *ssa.Extract:
		if !ssaquery.IsError(assignment.X.Type()) {
			return false
		}
	default:
		return false
	}
	return !assignment.IsAddr && len(ssaquery.Users(assignment.X)) == 0
}
