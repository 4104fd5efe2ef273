// Package escape follows addresses and function values to the instructions that use them.
package escape

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// ObjectOf returns the variable or allocation that an address or slice certainly lies in, or nil.
func ObjectOf(v ssa.Value) ssa.Value {
	for {
		switch x := v.(type) {
		case *ssa.FieldAddr:
			v = x.X
		case *ssa.IndexAddr:
			if IsIndirect(x) {
				return nil
			}
			v = x.X
		case *ssa.Slice:
			v = x.X
		case *ssa.Alloc, *ssa.Global, *ssa.MakeSlice:
			return v
		default:
			return nil
		}
	}
}

// IsIndirect reports whether a type argument decides if an element lies in the indexed variable or in what that points to.
func IsIndirect(v *ssa.IndexAddr) bool {
	pointer, ok := v.X.Type().Underlying().(*types.Pointer)
	return ok && typeset.Core(pointer.Elem()) == nil
}

// An Access is what an instruction does with an address.
type Access uint8

// The accesses.
const (
	Reads Access = iota
	Stores
	Leaks // to code that may store through it
)

// Visit visits the instructions that use addr, or the address of a part of it. A closure
// that captures it counts as a read if that is all it does, and otherwise as a leak.
func Visit(addr ssa.Value, visit func(ssa.Instruction, Access)) {
	for _, ref := range *addr.Referrers() {
		switch ref := ref.(type) {
		case *ssa.DebugRef:
		case *ssa.FieldAddr:
			Visit(ref, visit)
		case *ssa.IndexAddr:
			if IsIndirect(ref) {
				visit(ref, Leaks)
			} else {
				Visit(ref, visit)
			}
		default:
			visit(ref, By(ref, addr))
		}
	}
}

// By returns what instr, which uses addr itself, does with it.
func By(instr ssa.Instruction, addr ssa.Value) Access {
	switch instr := instr.(type) {
	case *ssa.UnOp:
		if instr.Op == token.MUL {
			return Reads
		}
	case *ssa.Store:
		if instr.Val != addr {
			return Stores
		}
	case *ssa.MakeClosure:
		for i, binding := range instr.Bindings {
			if binding == addr && !OnlyRead(instr.Fn.(*ssa.Function).FreeVars[i]) {
				return Leaks
			}
		}
		return Reads
	}
	return Leaks
}

// OnlyRead reports whether nothing can write through addr.
func OnlyRead(addr ssa.Value) bool {
	only := true
	Visit(addr, func(_ ssa.Instruction, how Access) { only = only && how == Reads })
	return only
}

// IsReinterpreted reports whether addr plainly comes from an unsafe.Pointer, so that its type says nothing.
func IsReinterpreted(addr ssa.Value) bool {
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

// PrivateMap returns m if it is a map that only the instructions which name it can get at, and otherwise nil.
func PrivateMap(m ssa.Value) ssa.Value {
	if _, made := m.(*ssa.MakeMap); !made {
		return nil
	}
	for _, user := range *m.Referrers() {
		switch user := user.(type) {
		case *ssa.DebugRef, *ssa.Lookup, *ssa.Range, *ssa.Return:
		case *ssa.MapUpdate:
			if user.Value == m {
				return nil
			}
		case *ssa.Call:
			if !ssaquery.IsBuiltin(user, "len") && !ssaquery.IsBuiltin(user, "delete") && !ssaquery.IsBuiltin(user, "clear") {
				return nil
			}
		default:
			return nil
		}
	}
	return m
}

// ElementsOnlyRead reports whether nothing can write the elements of s by way of s, nor theirs down to the given depth.
func ElementsOnlyRead(s ssa.Value, depth int) bool {
	mayWrite := func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.DebugRef, *ssa.BinOp:
			return false
		case *ssa.Slice:
			return !ElementsOnlyRead(user, depth)
		case *ssa.IndexAddr:
			return !OnlyRead(user) || depth > 1 && slices.ContainsFunc(*user.Referrers(), func(load ssa.Instruction) bool {
				row, loads := load.(ssa.Value)
				return loads && !ElementsOnlyRead(row, depth-1)
			})
		case *ssa.Call:
			return !ssaquery.IsBuiltin(user, "len")
		}
		return true
	}
	return !slices.ContainsFunc(*s.Referrers(), mayWrite)
}
