package evidence

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/referent"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// FixedInputs reports whether fn is part of a test, which runs only on the data that its author chose.
func FixedInputs(fn *lower.Function) bool { return fn.Package().InTestFile(fn.SSA) }

// isPublicFunction reports whether fn can be called from outside its package.
func isPublicFunction(fn *lower.Function) bool {
	return fn.SSA.Parent() == nil && token.IsExported(fn.SSA.Name()) && !FixedInputs(fn)
}

// isPublicVar reports whether the callers of a public function choose v freely.
func (j *judge) isPublicVar(v linear.Var) bool {
	text := j.matched(v)
	if text == nil {
		return j.fn.Vars[v].Source != cfa.Computed && isPublicReferent(j.fn.Referent(v))
	}
	call, isResult := rootOf(text).(*ssa.Call)
	return isPublicReferent(j.fn.ReferentOf(text)) || isResult && j.fn.Package().IsLibrary(call.Common())
}

// isPublicReferent reports whether r is a parameter, or is reached from one through elements and exported fields.
func isPublicReferent(r *referent.Referent) bool {
	for ; r.From != nil; r = r.From {
		if r.Step == referent.Field && !isExported(r.Field) {
			return false
		}
	}
	return isPublicValue(r.Value, 3)
}

func isPublicValue(v ssa.Value, depth int) bool {
	for next := v; next != nil; next = owner(v) {
		switch field := next.(type) {
		case *ssa.FieldAddr:
			if !isExported(typeset.Field(typeset.Elem(field.X.Type()), field.Field)) {
				return false
			}
		case *ssa.Field:
			if !isExported(typeset.Field(field.X.Type(), field.Field)) {
				return false
			}
		}
		v = next
	}
	if phi, ok := v.(*ssa.Phi); ok && depth > 0 {
		return slices.ContainsFunc(phi.Edges[:min(len(phi.Edges), 3)], func(edge ssa.Value) bool { return isPublicValue(edge, depth-1) })
	}
	_, ok := v.(*ssa.Parameter)
	return ok
}

func isExported(field *types.Var) bool { return field != nil && field.Exported() }
