package lower

import (
	"go/token"
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/typeset"
)

// objectOf returns the variable or allocation that an address or slice certainly lies in, or nil.
func objectOf(v ssa.Value) ssa.Value {
	for {
		switch x := v.(type) {
		case *ssa.FieldAddr:
			v = x.X
		case *ssa.IndexAddr:
			if isIndirect(x) {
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

// isIndirect reports whether a type argument decides if an element lies in the indexed variable or in what that points to.
func isIndirect(v *ssa.IndexAddr) bool {
	pointer, ok := v.X.Type().Underlying().(*types.Pointer)
	return ok && typeset.Core(pointer.Elem()) == nil
}

// An access is what an instruction does with an address.
type access uint8

const (
	reads access = iota
	stores
	leaks // to code that may store through it
)

// accesses visits the instructions that use addr, or the address of a part of it. A closure
// that captures it counts as a read if that is all it does, and otherwise as a leak.
func accesses(addr ssa.Value, visit func(ssa.Instruction, access)) {
	for _, ref := range *addr.Referrers() {
		switch ref := ref.(type) {
		case *ssa.DebugRef:
		case *ssa.FieldAddr:
			accesses(ref, visit)
		case *ssa.IndexAddr:
			if isIndirect(ref) {
				visit(ref, leaks)
			} else {
				accesses(ref, visit)
			}
		default:
			visit(ref, accessBy(ref, addr))
		}
	}
}

func accessBy(instr ssa.Instruction, addr ssa.Value) access {
	switch instr := instr.(type) {
	case *ssa.UnOp:
		if instr.Op == token.MUL {
			return reads
		}
	case *ssa.Store:
		if instr.Val != addr {
			return stores
		}
	case *ssa.MakeClosure:
		for i, binding := range instr.Bindings {
			if binding == addr && !onlyReadThrough(instr.Fn.(*ssa.Function).FreeVars[i]) {
				return leaks
			}
		}
		return reads
	}
	return leaks
}

func onlyReadThrough(addr ssa.Value) bool {
	only := true
	accesses(addr, func(_ ssa.Instruction, how access) { only = only && how == reads })
	return only
}

// escape returns the first point at which something other than a direct store may write alloc.
func (l *lowerer) escape(alloc *ssa.Alloc) point {
	first, known := l.escapes[alloc]
	if known {
		return first
	}
	first = math.MaxInt32
	accesses(alloc, func(instr ssa.Instruction, how access) {
		if how != leaks {
			return
		}
		if _, converted := instr.(*ssa.Convert); converted {
			if l.exposed == nil {
				l.exposed = map[*ssa.Alloc]bool{}
			}
			l.exposed[alloc] = true
		}
		at := l.place(instr)
		if _, phi := instr.(*ssa.Phi); phi {
			at = l.blockAt[at].head
		}
		// A loop that does not allocate afresh carries the leak back to its start.
		home := alloc.Block().Index
		for head := l.order.Innermost(instr.Block().Index); head >= 0 && !l.order.InLoop(home, head); head = l.order.Enclosing(head) {
			at = l.blocks[head].head
		}
		if first = min(first, at); l.irreducible {
			first = prologue
		}
	})
	l.escapes[alloc] = first
	return first
}

// isExposed reports whether the address of alloc becomes an unsafe.Pointer, through which a store of any type may reach it.
func (l *lowerer) isExposed(alloc *ssa.Alloc) bool {
	l.escape(alloc)
	return l.exposed[alloc]
}

// isFinal reports whether a captured variable keeps one value for as long as its closure exists.
func (p *Package) isFinal(v *ssa.FreeVar) bool {
	fn := v.Parent()
	closures := p.closures[fn]
	if len(closures) != 1 {
		return false
	}
	closure := closures[0]
	switch binding := closure.Bindings[slices.Index(fn.FreeVars, v)].(type) {
	case *ssa.FreeVar:
		return p.isFinal(binding)
	case *ssa.Alloc:
		final := true
		accesses(binding, func(instr ssa.Instruction, how access) {
			// A store in the block of the allocation runs once for it, and before any other block does.
			early := instr.Block() == binding.Block() && (closure.Block() != instr.Block() || precedes(instr, closure))
			final = final && (how == reads || how == stores && early)
		})
		return final
	}
	return false
}

func precedes(a, b ssa.Instruction) bool {
	instrs := a.Block().Instrs
	return slices.Index(instrs, a) < slices.Index(instrs, b)
}

// OnlyCalled reports whether every instruction that uses fn is an immediate call of it.
// It does not see the uses of a method through a wrapper or an interface.
func (p *Package) OnlyCalled(fn *ssa.Function) bool {
	if closures := p.closures[fn]; len(closures) != 1 {
		return !p.valued[fn]
	}
	var literal ssa.Value = p.closures[fn][0]
	return !slices.ContainsFunc(*literal.Referrers(), func(ref ssa.Instruction) bool {
		switch ref := ref.(type) {
		case *ssa.DebugRef:
			return false
		case *ssa.Call:
			return slices.Contains(ref.Call.Args, literal) || within(p.premature, ref.Pos())
		}
		return true
	})
}
