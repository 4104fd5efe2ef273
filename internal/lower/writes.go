package lower

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/effect"
	"github.com/rangevet/rangevet/internal/typeset"
)

// Writes returns the memory that a call of fn may write, as far as its caller can tell.
func (p *Package) Writes(fn *ssa.Function) effect.Set {
	var all effect.Set
	reinterprets := false
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			switch instr := instr.(type) {
			case *ssa.Store:
				// The caller has no cell in what fn allocates.
				switch objectOf(instr.Addr).(type) {
				case *ssa.Alloc, *ssa.MakeSlice:
					continue
				}
			case *ssa.Convert:
				_, isPointer := instr.Type().Underlying().(*types.Pointer)
				reinterprets = reinterprets || isPointer
			case *ssa.Defer:
				all = all.Union(p.writesOfCall(instr.Common(), false))
			}
			all = all.Union(p.writesOf(instr, false))
		}
	}
	// Types say nothing of where the writes of such a function go.
	if reinterprets && all != (effect.Set{}) {
		return effect.Everything()
	}
	return all
}

// writesOf returns what may be written while instr runs.
// Synchronization counts as writing everything, since it shows other goroutines' writes.
func (p *Package) writesOf(instr ssa.Instruction, portable bool) effect.Set {
	switch instr := instr.(type) {
	case *ssa.Store:
		return storeThrough(instr.Addr, instr.Val.Type())
	case *ssa.Call:
		return p.writesOfCall(instr.Common(), portable)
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
	if isReinterpreted(addr) {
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

// isReinterpreted reports whether addr plainly comes from an unsafe.Pointer, so that its type says nothing.
func isReinterpreted(addr ssa.Value) bool {
	for {
		switch v := addr.(type) {
		case *ssa.FieldAddr:
			addr = v.X
		case *ssa.IndexAddr:
			addr = v.X
		case *ssa.Slice:
			addr = v.X
		case *ssa.Call:
			if builtin, ok := v.Call.Value.(*ssa.Builtin); !ok || builtin.Name() != "Slice" {
				return false
			}
			addr = v.Call.Args[0]
		case *ssa.Convert:
			return types.Identical(v.X.Type().Underlying(), types.Typ[types.UnsafePointer])
		default:
			return false
		}
	}
}

func (p *Package) writesOfCall(call *ssa.CallCommon, portable bool) effect.Set {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		switch builtin.Name() {
		case "append", "copy", "clear":
			if isReinterpreted(call.Args[0]) {
				return effect.Everything()
			}
			if _, isMap := typeset.Core(call.Args[0].Type()).(*types.Map); !isMap {
				return effect.Store(effect.Element(), typeset.Elem(call.Args[0].Type()))
			}
		case "close":
			return effect.Everything()
		}
		return effect.Set{}
	}
	c := p.contractOf(call, portable)
	writes := c.Writes
	if !c.WritesElements && !c.CallsBack {
		return writes
	}
	for _, arg := range call.Args {
		switch core := typeset.Core(arg.Type()).(type) {
		case *types.Signature:
			if c.CallsBack {
				callback := p.contractOf(&ssa.CallCommon{Value: arg}, portable)
				if writes = writes.Union(callback.Writes); callback.WritesElements || callback.CallsBack {
					return effect.Everything()
				}
			}
		case *types.Slice:
			if c.WritesElements {
				writes = writes.Union(effect.Store(effect.Element(), core.Elem()))
			}
		case nil:
			return effect.Everything()
		}
	}
	return writes
}
