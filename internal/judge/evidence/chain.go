package evidence

import (
	"iter"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A site is a call through which a run goes on.
type site struct {
	caller *judge
	instr  ssa.CallInstruction
	// inputs holds what it passes for variables of the callee.
	inputs map[linear.Var]linear.Expr
}

// maxCallers limits the calls that a run is replayed through. From there on it only has to be reached.
const maxCallers = 4

// Callers returns the calls of the function in which w starts, if its failure depends on what they pass.
// They are vital if its rule asks where its values come from.
func (j *judge) Callers(w *witness.Witness) (calls iter.Seq[witness.Call], vital bool) {
	r := j.retrace(w)
	top := r.top()
	if len(w.Callers) == maxCallers || j.origins().IsEntry(top.fn.SSA) || !r.dependsOnCaller() {
		return nil, false
	}
	if len(w.Causes) > 0 {
		_, least := r.rule()
		vital = least != anyone
	}
	return func(yield func(witness.Call) bool) {
		for _, instr := range r.promisingCalls() {
			call, found := witness.Call{}, true
			if caller := j.model(instr.Parent()); caller != nil {
				call, found = caller.judge.callOf(top.fn, instr)
			}
			if found && !yield(call) {
				return
			}
		}
	}, vital
}

// callOf finds the operation at which an instruction starts callee.
func (j *judge) callOf(callee *lower.Function, instr ssa.CallInstruction) (call witness.Call, found bool) {
	for _, e := range j.fn.Edges {
		for i, op := range e.Ops {
			op, isCall := op.(*cfa.Call)
			if !isCall || op.Pos != instr.Common().Pos() || !j.inv.Entered(e) {
				continue
			}
			for _, entry := range j.fn.Entries[op] {
				if entry.Callee == callee.SSA && !entry.Creation {
					return j.through(cfa.Point{Edge: e, Index: i}, instr, callee, entry), true
				}
			}
		}
	}
	return call, false
}

func (j *judge) through(at cfa.Point, instr ssa.CallInstruction, callee *lower.Function, entry lower.Entry) witness.Call {
	call := witness.Call{At: at, Invariants: j.inv, Stops: j.Stops, Premises: entry.Premises, Inputs: map[linear.Var]linear.Expr{}}
	for i, slot := range callee.Slots {
		if passed, known := entry.Inputs[slot]; known {
			call.Inputs[callee.Interface[i]] = passed
		}
	}
	for _, op := range at.Edge.Ops[:at.Index] {
		if check, ok := op.(*cfa.Check); ok && j.fn.Sites[check.ID].Instr == ssa.Instruction(instr) {
			call.Waived = append(call.Waived, check)
		}
	}
	j.sites[at.Op()] = site{j, instr, call.Inputs}
	return call
}
