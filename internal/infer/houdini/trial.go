package houdini

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/passed"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A trial is a function, lowered once with all the candidates that were alive then.
type trial struct {
	*Function
	lowered *lower.Function
	// solved is nil if it is past the budget. It rests on as many candidates as assumed says.
	solved  *invariant.Result
	assumed int
	// asksCallers says that what the function is given matters to its verdict.
	asksCallers bool
	// judged is the number of assumptions on which the last verdict rested, or -1.
	judged int
}

// maxCallers limits the functions that are solved again for the sake of one writer.
const maxCallers = 32

func (f *Function) hasFewCallers() bool { return 0 < len(f.Callers) && len(f.Callers) <= maxCallers }

func (in *inference) trialOf(fn *ssa.Function) *trial {
	if t := in.trials[fn]; t != nil {
		return t
	}
	t := &trial{Function: in.Analyzed[fn], assumed: -1, judged: -1}
	in.trials[fn] = t
	inputs := map[*ssa.Function][]contract.Slot{}
	for _, callee := range t.Lowered.Entered() {
		if slices.ContainsFunc(in.duties[callee], (*candidate).isAlive) && in.Analyzed[callee].hasFewCallers() {
			// In a recursion, one of them is not lowered yet.
			if lowered := in.trialOf(callee).lowered; lowered != nil {
				inputs[callee] = lowered.Inputs()
			}
		}
	}
	t.lowered = t.Lower(lower.Options{Oblige: true, Invariants: in.assumed, Wanted: func(callee *ssa.Function) []contract.Slot { return inputs[callee] }})
	return t
}

// retract takes the dropped candidates out of what t assumes, and returns the number of assumptions that are left.
func (in *inference) retract(t *trial) (left int) {
	for i := range t.lowered.Assumptions {
		a := &t.lowered.Assumptions[i]
		for j, inv := range slices.Backward(a.Invariants) {
			if c := in.byCond[inv]; c != nil && c.dropped {
				a.Invariants, a.Op.Ensures = slices.Delete(a.Invariants, j, j+1), slices.Delete(a.Op.Ensures, j, j+1)
			}
		}
		left += len(a.Invariants)
	}
	return left
}

// solve returns the invariants of t under the candidates that are alive, or nil.
func (in *inference) solve(t *trial) *invariant.Result {
	if left := in.retract(t); left != t.assumed {
		t.assumed, t.solved = left, t.solveWith(nil)
	}
	return t.solved
}

func (t *trial) solveWith(given []linear.Cond) *invariant.Result {
	options := t.Options(t.lowered)
	options.Given = append(options.Given, given...)
	solved, _ := invariant.Solve(t.lowered.Automaton, options) // Past the budget, nothing is shown.
	return solved
}

// basis returns the number of assumptions on which a verdict on t would rest. It only ever falls.
func (in *inference) basis(t *trial) int {
	n := in.retract(t)
	if t.asksCallers {
		for _, caller := range t.Callers {
			n += in.retract(in.trialOf(caller))
		}
	}
	return n
}

// try drops the candidates that t does not keep, and reports whether anything had changed since the last time.
func (in *inference) try(t *trial) bool {
	if in.basis(t) == t.judged {
		return false
	}
	solved := in.solve(t)
	v := in.judge(t, solved)
	if t.asksCallers = len(v.broken) > 0 && solved != nil && t.hasFewCallers() && len(t.lowered.Inputs()) > 0; t.asksCallers {
		if given := in.givenTo(t); len(given) > 0 {
			v = v.or(in.judge(t, t.solveWith(given)))
		}
	}
	t.judged = in.basis(t)
	for _, c := range in.duties[t.lowered.SSA] {
		if values, seen := v.stored[c]; seen {
			c.stored = c.stored.Join(values)
		}
		c.dropped = c.dropped || v.broken[c] || c.gathers() && !c.stored.IsBottom() && len(c.boundsOf(c.stored)) == 0
	}
	return true
}

// givenTo returns what the callers of t pass it while the candidates hold.
func (in *inference) givenTo(t *trial) []linear.Cond {
	bounds := passed.NewBounds(t.lowered, t.solved)
	for _, fn := range t.Callers {
		caller := in.trialOf(fn)
		solved := in.solve(caller)
		if solved == nil {
			return nil
		}
		for e, st := range passed.Entries(caller.lowered, solved) {
			if e.Callee == t.lowered.SSA && !e.Creation {
				bounds.Add(e, st)
			}
		}
		if bounds.Entered() && len(bounds.Conds()) == 0 {
			return nil
		}
	}
	return bounds.Conds()
}

// A verdict says what one function does to the candidates.
type verdict struct {
	broken map[*candidate]bool
	stored map[*candidate]interval.Interval
}

// or returns what follows if both verdicts are right.
func (v verdict) or(w verdict) verdict {
	for c := range v.broken {
		if !w.broken[c] {
			delete(v.broken, c)
			if values, seen := w.stored[c]; seen {
				v.stored[c] = values
			} else {
				delete(v.stored, c)
			}
		}
	}
	return v
}

func (in *inference) judge(t *trial, solved *invariant.Result) verdict {
	v := verdict{map[*candidate]bool{}, map[*candidate]interval.Interval{}}
	if solved == nil {
		for _, c := range in.duties[t.lowered.SSA] {
			v.broken[c] = true
		}
		return v
	}
	mayFail := map[ssa.Instruction]bool{}
	for id, site := range t.lowered.Sites {
		if t.lowered.Checks[id].Kind != cfa.Overflow && solved.Checks[id].Verdict > invariant.Safe {
			mayFail[site.Instr] = true
		}
	}
	for op, st := range solved.Calls(func(op *cfa.Call) bool { return t.lowered.Obligations[op] != nil }) {
		for _, o := range t.lowered.Obligations[op] {
			c := in.byCond[o.Invariant]
			if c == nil || c.dropped || o.Unless != nil && !mayFail[o.Unless] {
				continue
			}
			if !c.survives(o.Members, &st) {
				v.broken[c] = true
			} else if c.gathers() {
				values, seen := v.stored[c]
				if !seen {
					values = interval.Bottom()
				}
				v.stored[c] = values.Join(st.Bounds(o.Members[0]))
			}
		}
	}
	return v
}
