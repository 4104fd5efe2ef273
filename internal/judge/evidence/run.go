package evidence

import (
	"cmp"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// A run is a witness, with what its values depend on.
type run struct {
	*witness.Witness
	clue
	// parts holds the history in each function, from the one with the check outward.
	parts []*history
}

func (j *judge) retrace(w *witness.Witness) *run {
	inner := j.history(w.Trace, func(op cfa.Op) bool { return w.Check != nil && cfa.CheckOf(op) == w.Check })
	for _, v := range w.Involved {
		inner.supplies = append(inner.supplies, inner.sources[v]...)
	}
	if len(w.Causes) == 0 && w.Check != nil && w.Check.Kind != cfa.Overflow {
		inner.supplies = inner.sourcesOf(w.Check.Conds[w.Cond].Expr)
	}
	r := &run{Witness: w, clue: clue{judge: j, lead: &w.Lead}, parts: []*history{inner}}
	for _, frame := range w.Callers {
		at := j.sites[frame.At.Op()]
		h := at.caller.history(frame.Trace, func(op cfa.Op) bool { return op == frame.At.Op() })
		for _, from := range r.top().supplies {
			h.supplies = append(h.supplies, h.sourcesOf(at.inputs[from.v])...)
		}
		r.parts, r.clue.calls = append(r.parts, h), append(r.clue.calls, at.instr)
	}
	return r
}

// top returns the part in which the run starts.
func (r *run) top() *history { return r.parts[len(r.parts)-1] }

// dependsOnCaller reports whether the value that goes wrong, or a test on the way from its cause, is taken from the inputs with which the run starts.
func (r *run) dependsOnCaller() bool {
	top := r.top()
	isInput := func(from source) bool { return slices.Contains(top.fn.Interface, from.v) }
	if slices.ContainsFunc(top.supplies, isInput) || len(r.parts) == 1 && r.testsInput(isInput) {
		return true
	}
	return slices.ContainsFunc(r.needed(), func(o origin.Origin) bool { return r.carry(o).IsOpen() })
}

func (r *run) testsInput(isInput func(source) bool) bool {
	guards := r.parts[0].guards
	if len(r.Causes) > 0 {
		guards = guards[max(0, len(guards)-r.PassedAtCause):]
	}
	return slices.ContainsFunc(guards, func(g guard) bool { return slices.ContainsFunc(g.sources, isInput) })
}

// promisingCalls returns the calls of the function in which the run starts through which it may still count, those that pass the freest values first.
func (r *run) promisingCalls() (calls []ssa.CallInstruction) {
	kinds := map[ssa.CallInstruction]origin.Kind{}
	for _, call := range r.origins().Callers(r.top().fn.SSA) {
		longer := clue{r.judge, r.lead, append(slices.Clip(r.clue.calls), call)}
		if len(r.Causes) == 0 || longer.counts() && !longer.isRecovered() {
			calls, kinds[call] = append(calls, call), longer.value().Kind
		}
	}
	slices.SortStableFunc(calls, func(a, b ssa.CallInstruction) int { return cmp.Compare(kinds[b], kinds[a]) })
	return calls
}

// chain returns the calls from an entry point to the function with the check, the innermost first.
func (r *run) chain() []ssa.CallInstruction {
	return r.approach(slices.Clip(r.clue.calls), r.top().fn.SSA)
}

// freest returns the freest origin of the values that the failing condition compares.
func (r *run) freest() (found origin.Origin) {
	for _, from := range r.parts[0].supplies {
		if o := r.resolve(r.originOf(from.v)); o.Kind > found.Kind {
			found = o
		}
	}
	return found
}

func (r *run) isCause(op cfa.Op) bool {
	return slices.ContainsFunc(r.Causes, func(c witness.Cause) bool { return c.At.Op() == op })
}

// unchecked returns the values from outside the automaton that the failure depends on. Of an outside number, that is the number alone.
func (r *run) unchecked() (values []ssa.Value) {
	h := r.parts[0]
	supplies := h.supplies
	if len(r.Causes) > 0 && r.isNumber() && r.Laps > 0 {
		// A position that has moved on runs off the end as any other would.
		supplies = slices.DeleteFunc(slices.Clone(supplies), func(from source) bool { return r.fn.Vars[from.v].Part == cfa.Value })
	} else if len(r.Causes) > 0 && r.isNumber() {
		supplies = h.sources[r.cause().Var]
	}
	for _, from := range supplies {
		if v := r.fn.Origin(from.v); v != nil && !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	return values
}

// lastGuard returns the position of the last test of a length that the run fails for, or none.
func (r *run) lastGuard() token.Pos {
	h := r.parts[0]
	isSameLength := func(from source) bool {
		return r.fn.Vars[from.v].Part == cfa.Len && slices.ContainsFunc(h.supplies, func(supply source) bool { return h.isSameValue(from, supply) })
	}
	for _, g := range slices.Backward(h.guards) {
		if len(r.Causes) > 0 && (r.isLength() || r.isNumber() && r.Laps > 0) && slices.ContainsFunc(g.sources, isSameLength) {
			return g.pos
		}
	}
	return token.NoPos
}
