package unset

import (
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// variableAt returns the field or package variable at an address, or nil.
func variableAt(addr ssa.Value) *types.Var {
	switch addr := addr.(type) {
	case *ssa.Global:
		variable, _ := addr.Object().(*types.Var)
		return variable
	case *ssa.FieldAddr:
		if field := typeset.Field(typeset.Elem(addr.X.Type()), addr.Field); field != nil {
			return field.Origin()
		}
	}
	return nil
}

func fieldOf(v *ssa.Field) *types.Var {
	if field := typeset.Field(v.X.Type(), v.Field); field != nil {
		return field.Origin()
	}
	return nil
}

// variableRead returns the field or package variable that v is read from, or nil.
func variableRead(v ssa.Value) *types.Var {
	switch v := v.(type) {
	case *ssa.Field:
		return fieldOf(v)
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return variableAt(v.X)
		}
	}
	return nil
}

// holderOf returns the struct, or the pointer to one, that v reads a field of, and the fields that lead there. It returns nil for any other v.
func holderOf(v ssa.Value) (holder ssa.Value, path []int) {
	if load, ok := v.(*ssa.UnOp); ok {
		v = load.X
	}
	switch v := v.(type) {
	case *ssa.FieldAddr:
		return v.X, []int{v.Field}
	case *ssa.Field:
		return v.X, []int{v.Field}
	}
	return nil, nil
}

// nameOf returns the declared type that t is or points to, or nil.
func nameOf(t types.Type) *types.TypeName {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.Origin().Obj()
	}
	return nil
}

// isTested reports whether v, or its length, is compared with something.
func isTested(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.BinOp:
			return user.Op.Precedence() == token.EQL.Precedence()
		case *ssa.Call:
			return ssaquery.IsBuiltin(user, "len") && isComparedWithZero(user)
		case *ssa.Convert, *ssa.ChangeType:
			return isTested(user.(ssa.Value))
		}
		return false
	})
}

func isComparedWithZero(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		test, ok := user.(*ssa.BinOp)
		if !ok || test.Op.Precedence() != token.EQL.Precedence() {
			return false
		}
		limit, ok := test.Y.(*ssa.Const)
		return ok && limit.Int64() <= 1
	})
}

// resultOf returns the declared function with a body of which v is a result, or nil, and the index of that result.
func resultOf(v ssa.Value) (callee *ssa.Function, index int) {
	if result, ok := v.(*ssa.Extract); ok {
		v, index = result.Tuple, result.Index
	}
	if call, ok := v.(*ssa.Call); ok {
		if callee = ssaquery.Callee(call.Common()); callee != nil && callee.Blocks != nil && callee.Object() != nil {
			return callee, index
		}
	}
	return nil, 0
}

// successes returns the returns of fn, but for those that give up with a zero for one result, and an error or a false.
func successes(fn *ssa.Function, index int) (returns []*ssa.Return) {
	for _, b := range fn.Blocks {
		ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
		if !ok || b == fn.Recover {
			continue
		}
		if n := len(ret.Results); n > 1 {
			_, isEmpty := ret.Results[index].(*ssa.Const)
			last, isFixed := ret.Results[n-1].(*ssa.Const)
			fails := !isFixed && ssaquery.IsError(ret.Results[n-1].Type()) || isFixed && last.Value != nil && last.Value.ExactString() == "false"
			if isEmpty && fails {
				continue
			}
		}
		returns = append(returns, ret)
	}
	return returns
}

// guardsOf yields the conditions that every way to instr has tested, the nearest first, each with its outcome.
func guardsOf(instr ssa.Instruction) iter.Seq2[ssa.Value, bool] {
	return func(yield func(ssa.Value, bool) bool) {
		for b := instr.Block(); b.Idom() != nil; b = b.Idom() {
			above := b.Idom()
			if test, ok := above.Instrs[len(above.Instrs)-1].(*ssa.If); ok && len(b.Preds) == 1 && !yield(test.Cond, above.Succs[0] == b) {
				return
			}
		}
	}
}

// isGuardedByContents reports whether instr runs only once an entry has been found in the map that a variable holds.
func isGuardedByContents(instr ssa.Instruction, variable *types.Var) bool {
	return foundEntry(instr, func(m ssa.Value) bool { return variableRead(m) == variable })
}

// foundEntry reports whether instr runs only once an entry has been found in a map that is picks out.
func foundEntry(instr ssa.Instruction, is func(ssa.Value) bool) bool {
	for cond, outcome := range guardsOf(instr) {
		if test, ok := cond.(*ssa.BinOp); ok {
			cond, outcome = test.X, outcome != (test.Op == token.EQL)
		}
		if result, ok := cond.(*ssa.Extract); ok {
			cond = result.Tuple
		}
		switch source := cond.(type) {
		case *ssa.Lookup:
			if outcome && is(source.X) {
				return true
			}
		case *ssa.Next:
			if outcome && is(source.Iter.(*ssa.Range).X) {
				return true
			}
		}
	}
	return false
}

// isKnownSet reports whether instr runs only after a test that v is not nil, or that there is something in it.
func isKnownSet(v ssa.Value, instr ssa.Instruction) bool {
	for cond, outcome := range guardsOf(instr) {
		if test, ok := cond.(*ssa.BinOp); ok && test.X == v && outcome == (test.Op == token.NEQ) {
			return true
		}
	}
	return foundEntry(instr, func(m ssa.Value) bool { return m == v })
}
