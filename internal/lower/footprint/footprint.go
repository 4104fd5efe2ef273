// Package footprint finds the memory that an instruction or a function may write.
package footprint

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// Contracts says what may be assumed of a call.
type Contracts func(*ssa.CallCommon) *contract.Contract

// OfFunction returns the memory that a call of fn may write, as far as its caller can tell.
func OfFunction(fn *ssa.Function, contractOf Contracts) effect.Set {
	var all effect.Set
	reinterprets := false
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			switch instr := instr.(type) {
			case *ssa.Store:
				// The caller has no cell in what fn allocates.
				switch escape.ObjectOf(instr.Addr).(type) {
				case *ssa.Alloc, *ssa.MakeSlice:
					continue
				}
			case *ssa.MapUpdate:
				if _, made := instr.Map.(*ssa.MakeMap); made {
					continue
				}
			case *ssa.Convert:
				_, isPointer := instr.Type().Underlying().(*types.Pointer)
				reinterprets = reinterprets || isPointer
			case *ssa.Defer:
				all = all.Union(ofCall(instr.Common(), contractOf))
			}
			all = all.Union(OfInstruction(instr, contractOf))
		}
	}
	// Types say nothing of where the writes of such a function go.
	if reinterprets && all != (effect.Set{}) {
		return effect.Everything()
	}
	return all
}

// OfInstruction returns what may be written while instr runs.
// Synchronization counts as writing everything, since it shows other goroutines' writes.
func OfInstruction(instr ssa.Instruction, contractOf Contracts) effect.Set {
	switch instr := instr.(type) {
	case *ssa.Store:
		return storeThrough(instr.Addr, instr.Val.Type())
	case *ssa.MapUpdate:
		return effect.Entries(instr.Map.Type())
	case *ssa.Call:
		return ofCall(instr.Common(), contractOf)
	case *ssa.UnOp:
		if instr.Op == token.ARROW {
			return effect.Everything()
		}
	case *ssa.RunDefers, *ssa.Go, *ssa.Send, *ssa.Select:
		return effect.Everything()
	}
	return effect.Set{}
}

func storeThrough(addr ssa.Value, t types.Type) effect.Set {
	if escape.IsReinterpreted(addr) {
		return effect.Everything()
	}
	place := effect.Pointer()
	switch addr := addr.(type) {
	case *ssa.IndexAddr:
		place = effect.Element()
	case *ssa.Global:
		place = effect.Global(addr.Name())
	case *ssa.FieldAddr:
		if s, ok := typeset.Core(typeset.Elem(addr.X.Type())).(*types.Struct); ok {
			place = effect.Field(s, addr.Field)
		}
	}
	return effect.Store(place, t)
}

func ofCall(call *ssa.CallCommon, contractOf Contracts) effect.Set {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		switch builtin.Name() {
		case "append", "copy", "clear":
			if escape.IsReinterpreted(call.Args[0]) {
				return effect.Everything()
			}
			if _, isMap := typeset.Core(call.Args[0].Type()).(*types.Map); !isMap {
				return effect.Store(effect.Element(), typeset.Elem(call.Args[0].Type()))
			}
			fallthrough
		case "delete":
			return effect.Entries(call.Args[0].Type())
		case "close":
			return effect.Everything()
		}
		return effect.Set{}
	}
	c := contractOf(call)
	if c.Formats {
		return ofPrinting(call)
	}
	if sorted := ssaquery.Sorted(call); sorted != nil {
		of := func(method *ssa.Function) effect.Set { return contractOf(&ssa.CallCommon{Value: method}).Writes }
		return of(sorted.Len).Union(of(sorted.Less)).Union(of(sorted.Swap))
	}
	writes := c.Writes
	if !c.WritesElements && !c.CallsBack {
		return writes
	}
	for _, arg := range call.Args {
		if boxed, ok := arg.(*ssa.MakeInterface); ok {
			arg = boxed.X
		}
		switch core := typeset.Core(arg.Type()).(type) {
		case *types.Signature:
			if c.CallsBack {
				callback := contractOf(&ssa.CallCommon{Value: arg})
				if writes = writes.Union(callback.Writes); callback.WritesElements || callback.CallsBack {
					return effect.Everything()
				}
			}
		case *types.Slice:
			if c.WritesElements {
				writes = writes.Union(effect.Store(effect.Element(), core.Elem()))
			}
		case *types.Interface:
			// It may hold a slice.
			if c.Callback > 0 || c.WritesElements {
				return effect.Everything()
			}
		case nil:
			return effect.Everything()
		}
	}
	return writes
}
