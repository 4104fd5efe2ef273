// Package unset follows first zeros beyond one function: through fields, package variables and the results of helpers,
// to the operations that panic or block on them.
package unset

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// A Kind is a reason why a value is still zero.
type Kind uint8

// The kinds.
const (
	NeverSet  Kind = iota + 1 // no code sets the field or package variable
	NeverMade                 // nor does any code of the package make the struct, which may be unfinished
	Hidden                    // no code sets the package variable, but some declares another of its name
	LeftOut                   // the code that makes the struct does not set the field
	Decoded                   // a decoder sets the field only if its input has it
	Returned                  // a helper returns a variable that it never sets
)

// A Zero says why a value is still zero. Its Kind is 0 if nothing shows that.
type Zero struct {
	Kind Kind
	// Pos is the declaration or its shadow, the place that makes the struct, the call of the decoder, or the helper's return.
	Pos token.Pos
	// In is the function that Pos is in, or nil.
	In *ssa.Function
}

// Of returns why the operand of a use is still zero.
func (x *Index) Of(use Use) Zero {
	v := ssaquery.Unconverted(use.Value)
	if use.Role == Reads {
		return x.hidden(v)
	}
	variable := variableRead(v)
	if variable == nil {
		if zero := x.returned(v); zero.Kind != 0 && !isKnownSet(v, use.Instr) {
			return zero
		}
		return Zero{}
	}
	if zero := x.ofVariable(variable, v, use); zero.Kind != 0 && !isGuardedByContents(use.Instr, variable) {
		return zero
	}
	return Zero{}
}

// ofVariable is Of for a field or package variable, which v reads.
func (x *Index) ofVariable(variable *types.Var, v ssa.Value, use Use) Zero {
	u := x.usageOf(variable)
	isUntouched := len(u.testers) == 0 && !u.isSet()
	switch {
	case u.testers[use.Instr.Parent()], isUntouched && u.shadow.IsValid():
		return Zero{} // With a shadow, the read itself is reported.
	case isUntouched && x.seesAllStores(v):
		if variable.IsField() && !u.made {
			return Zero{Kind: NeverMade, Pos: variable.Pos()}
		}
		return Zero{Kind: NeverSet, Pos: variable.Pos()}
	}
	if zero := x.leftOut(v, use.Instr); zero.Kind == LeftOut || zero.Kind == Decoded && use.Role == Stores {
		return zero
	}
	if use.Role == Stores && isUntouched && x.origins.IsDecoded(variable) && !x.decodesItself(v) {
		return Zero{Kind: Decoded, Pos: variable.Pos()}
	}
	return Zero{}
}

// hidden returns the shadow that has taken the assignment from the package variable that v reads.
func (x *Index) hidden(v ssa.Value) Zero {
	if u := x.usageOf(variableRead(v)); u.shadow.IsValid() && !u.isSet() && x.seesAllStores(v) {
		return Zero{Kind: Hidden, Pos: u.shadow}
	}
	return Zero{}
}

// decodesItself reports whether the struct whose field v reads has a method that takes over from the decoder.
func (x *Index) decodesItself(v ssa.Value) bool {
	holder, _ := holderOf(v)
	if holder == nil || nameOf(holder.Type()) == nil {
		return false
	}
	for method := range nameOf(holder.Type()).Type().(*types.Named).Methods() {
		if strings.HasPrefix(method.Name(), "Unmarshal") {
			return true
		}
	}
	return false
}

// returned follows v into a helper of the package. Each of its returns but those of an error must give a variable that was never set.
func (x *Index) returned(v ssa.Value) (zero Zero) {
	helper, index := resultOf(v)
	isWrittenByC := helper != nil && strings.HasPrefix(helper.Name(), "_C")
	if helper == nil || isWrittenByC || ssaquery.IsError(v.Type()) || x.pkg.VariesByBuild(helper.Object(), x.pkg.Fset.File(v.Parent().Pos())) {
		return zero
	}
	for _, ret := range successes(helper, index) {
		if c, ok := ret.Results[index].(*ssa.Const); !ok || c.Value != nil || !x.returnsUnset(ret, index) {
			return Zero{}
		}
		zero = Zero{Returned, ret.Pos(), helper}
	}
	return zero
}

// returnsUnset reports whether a return gives a named result or a variable, and does not spell out a nil.
func (x *Index) returnsUnset(ret *ssa.Return, index int) (unset bool) {
	for n := range ast.Preorder(ret.Parent().Syntax()) {
		if stmt, ok := n.(*ast.ReturnStmt); ok && stmt.Pos() == ret.Pos() {
			if len(stmt.Results) != len(ret.Results) {
				return len(stmt.Results) == 0
			}
			id, _ := ast.Unparen(stmt.Results[index]).(*ast.Ident)
			_, unset = x.pkg.Info.Uses[id].(*types.Var)
		}
	}
	return unset
}
