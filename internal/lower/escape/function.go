package escape

import (
	"cmp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/evalorder"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// Functions records how the functions of a package are used as values.
type Functions struct {
	order    *evalorder.Index
	closures map[*ssa.Function][]*ssa.MakeClosure
	// valued holds the functions that have a use other than an immediate call.
	valued map[*ssa.Function]bool
}

// FindFunctions looks through the bodies of a package.
func FindFunctions(bodies []*ssa.Function, order *evalorder.Index) *Functions {
	f := &Functions{order, map[*ssa.Function][]*ssa.MakeClosure{}, map[*ssa.Function]bool{}}
	for instr, operand := range ssaquery.Operands(bodies) {
		fn, ok := (*operand).(*ssa.Function)
		if !ok {
			continue
		}
		if closure, ok := instr.(*ssa.MakeClosure); ok && operand == &closure.Fn {
			f.closures[fn] = append(f.closures[fn], closure)
		}
		if call, ok := instr.(*ssa.Call); !ok || operand != &call.Call.Value || order.Premature(call.Pos()) {
			f.valued[cmp.Or(fn.Origin(), fn)] = true
		}
	}
	return f
}

// IsFinal reports whether a captured variable keeps one value for as long as its closure exists.
func (f *Functions) IsFinal(v *ssa.FreeVar) bool {
	fn := v.Parent()
	closures := f.closures[fn]
	if len(closures) != 1 {
		return false
	}
	closure := closures[0]
	//rangevet:ignore bounds v is a free variable of its own parent
	switch binding := closure.Bindings[slices.Index(fn.FreeVars, v)].(type) {
	case *ssa.FreeVar:
		return f.IsFinal(binding)
	case *ssa.Alloc:
		final := true
		Visit(binding, func(instr ssa.Instruction, how Access) {
			// A store in the block of the allocation runs once for it, and before any other block does.
			early := instr.Block() == binding.Block() && (closure.Block() != instr.Block() || precedes(instr, closure))
			final = final && (how == Reads || how == Stores && early)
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
func (f *Functions) OnlyCalled(fn *ssa.Function) bool {
	if closures := f.closures[fn]; len(closures) != 1 {
		return !f.valued[fn]
	}
	var literal ssa.Value = f.closures[fn][0]
	return !slices.ContainsFunc(*literal.Referrers(), func(ref ssa.Instruction) bool {
		switch ref := ref.(type) {
		case *ssa.DebugRef:
			return false
		case *ssa.Call:
			return slices.Contains(ref.Call.Args, literal) || f.order.Premature(ref.Pos())
		}
		return true
	})
}
