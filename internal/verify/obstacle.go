package verify

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// mayNotReturn reports whether there is a reason to doubt that a call returns, in code that the automaton does not show.
func mayNotReturn(p *engine.Package, fn *lower.Function, op *cfa.Call, inlined bool) bool {
	call := fn.Calls[op]
	if call == nil {
		return op.Halts != 0
	}
	doubtful := func(v ssa.Value) bool { return mayBeStopper(p, fn.SSA, v) }
	callee := ssaquery.Callee(call.Common())
	_, isHanded := call.Call.Value.(*ssa.Parameter)
	switch {
	case isHanded && !call.Call.IsInvoke():
		// Halts covers what any caller hands over, and what this one does is judged at its own call.
		return slices.ContainsFunc(call.Call.Args, doubtful) || doubtful(call.Call.Value)
	case inlined:
		return slices.ContainsFunc(call.Call.Args, doubtful) || slices.ContainsFunc(ssaquery.Defers(callee), func(d *ssa.Defer) bool {
			return p.Halts(d.Common()) != 0 || doubtful(d.Call.Value)
		})
	case op.Halts&^cfa.Unseen != 0 || slices.ContainsFunc(call.Call.Args, doubtful):
		return true
	case op.Library:
		return false
	case p.Function(callee) != nil:
		return doubtful(call.Call.Value)
	}
	return callee == nil && doubtful(call.Call.Value) || evidence.SoundsFatal(fn, op) || evidence.Asserts(fn, op)
}

// mayBeStopper reports whether v, a value in fn, may be a function that is known to end some runs.
func mayBeStopper(p *engine.Package, fn *ssa.Function, v ssa.Value) bool {
	if _, isFunc := typeset.Core(v.Type()).(*types.Signature); !isFunc {
		return false
	}
	if (&ssa.CallCommon{Value: v}).StaticCallee() != nil {
		return isStopper(p, v)
	}
	// A variable may hold any function that fn uses as a value.
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			operands := instr.Operands(nil)
			switch instr.(type) {
			case *ssa.DebugRef:
				continue
			case ssa.CallInstruction, *ssa.MakeClosure:
				operands = operands[1:]
			}
			if slices.ContainsFunc(operands, func(operand *ssa.Value) bool { return isStopper(p, *operand) }) {
				return true
			}
		}
	}
	return false
}

func isStopper(p *engine.Package, v ssa.Value) bool {
	call := &ssa.CallCommon{Value: v}
	if call.StaticCallee() == nil {
		return false
	}
	f := p.Function(ssaquery.Callee(call))
	return p.Halts(call)&^cfa.Unseen != 0 || f != nil && reaches(f, mayStop) != nil
}

// mayStop reports whether f's own code may end a run, for some arguments.
func mayStop(f *engine.Function) bool {
	return f.Recursive() || hasOpenCheck(f, true) || slices.ContainsFunc(f.SSA.Blocks, func(b *ssa.BasicBlock) bool {
		return slices.ContainsFunc(b.Instrs, isObstacle)
	})
}

func isObstacle(instr ssa.Instruction) bool {
	needed, own := ssaquery.Obstacle(instr)
	return needed != nil || own
}

// mayBePreempted reports whether Go may first evaluate a later part of a check's statement, which may end the run.
func mayBePreempted(p *engine.Package, fn *lower.Function, pos token.Pos) bool {
	around := p.Order.At(pos)
	if around == nil {
		return false
	}
	for op, call := range fn.Calls {
		if call.Pos() > pos && around.Has(call.Pos()) && mayNotReturn(p, fn, op, false) {
			return true
		}
	}
	return slices.ContainsFunc(fn.Checks, func(c *cfa.Check) bool {
		// The input gives each parameter a value, unless it must be nil.
		needed, _ := ssaquery.Obstacle(fn.Sites[c.ID].Instr)
		_, isParameter := needed.(*ssa.Parameter)
		return c.Kind == cfa.Panic && c.Pos > pos && around.Has(c.Pos) && !isParameter
	})
}

// isPlain reports whether values of type t hold no pointer, function or interface that could be missing.
func isPlain(t types.Type) bool {
	if slice, ok := t.Underlying().(*types.Slice); ok {
		t = slice.Elem()
	}
	_, basic := t.Underlying().(*types.Basic)
	return basic
}
