package ssaquery

import (
	"go/ast"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// frame yields the instructions of fn, and of the bodies of its ranges over functions, which defer on its behalf.
func frame(fn *ssa.Function) iter.Seq[ssa.Instruction] {
	return func(yield func(ssa.Instruction) bool) {
		for queue := []*ssa.Function{fn}; len(queue) > 0; queue = queue[1:] {
			for _, inner := range queue[0].AnonFuncs {
				if _, isBody := inner.Syntax().(*ast.RangeStmt); isBody {
					queue = append(queue, inner)
				}
			}
			for _, b := range queue[0].Blocks {
				if slices.ContainsFunc(b.Instrs, func(instr ssa.Instruction) bool { return !yield(instr) }) {
					return
				}
			}
		}
	}
}

// Defers returns the defer statements whose calls run as fn ends.
func Defers(fn *ssa.Function) (defers []*ssa.Defer) {
	if fn.Recover == nil {
		return nil
	}
	for instr := range frame(fn) {
		if deferred, ok := instr.(*ssa.Defer); ok {
			defers = append(defers, deferred)
		}
	}
	return defers
}

// CallsRecover reports whether fn itself calls recover, or defers it.
func CallsRecover(fn *ssa.Function) bool {
	for instr := range frame(fn) {
		if call, ok := instr.(ssa.CallInstruction); ok {
			if builtin, ok := call.Common().Value.(*ssa.Builtin); ok && builtin.Name() == "recover" {
				return true
			}
		}
	}
	return false
}

// LacksRunDefers reports whether fn defers only in ranges over functions. SSA then shows no place where those calls run.
func LacksRunDefers(fn *ssa.Function) bool {
	defers := Defers(fn)
	return len(defers) > 0 && !slices.ContainsFunc(defers, func(d *ssa.Defer) bool { return d.Parent() == fn })
}

// ReturnOf returns the return for which load fetches a result, after the deferred calls, or nil.
func ReturnOf(load *ssa.UnOp) *ssa.Return {
	// A load that the user wrote has a reference to its syntax too.
	if users := *load.Referrers(); len(users) == 1 {
		ret, _ := users[0].(*ssa.Return)
		return ret
	}
	return nil
}
