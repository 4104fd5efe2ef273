package census

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/record"
)

// Sheltered reports whether a struct with field f can be written only by calls that name their targets, from a function that has it in hand.
// Unknown code may come back into the package, but has no way to that very struct.
func (c *Census) Sheltered(f record.Field) bool {
	return f.Layout != record.Variables && c.Tracked(f) && !c.layout(f.Layout).reachable
}

// markReachable records that code which the package does not call by name may get at the values that one of type t leads to.
func (c *Census) markReachable(t types.Type) {
	c.reachable.add(t, true, func(t types.Type) {
		if s, ok := t.(*types.Struct); ok {
			c.layout(c.LayoutOf(s)).reachable = true
		}
	})
}

// noteHandover records what instr gives to such code.
func (c *Census) noteHandover(instr ssa.Instruction) {
	var given []ssa.Value
	switch instr := instr.(type) {
	case *ssa.MakeInterface:
		given = []ssa.Value{instr.X}
	case *ssa.MakeClosure:
		if slices.ContainsFunc(*instr.Referrers(), func(user ssa.Instruction) bool { return !callsOrNames(user, instr) }) || instr.Fn.(*ssa.Function).Parent() == nil {
			given = instr.Bindings
		}
	case ssa.CallInstruction:
		_, builtin := instr.Common().Value.(*ssa.Builtin)
		_, concurrent := instr.(*ssa.Go)
		if callee := ssaquery.Callee(instr.Common()); concurrent || !builtin && (callee == nil || callee.Pkg != c.Package) {
			given = instr.Common().Args
		}
	}
	for _, v := range given {
		c.markReachable(v.Type())
	}
}

// callsOrNames reports whether user does no more with a closure than call it, now or on the way out.
func callsOrNames(user ssa.Instruction, closure ssa.Value) bool {
	switch user := user.(type) {
	case *ssa.DebugRef:
		return true
	case *ssa.Call, *ssa.Defer:
		call := user.(ssa.CallInstruction).Common()
		return call.Value == closure && !slices.Contains(call.Args, closure)
	}
	return false
}
