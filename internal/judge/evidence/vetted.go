package evidence

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// isVetted reports whether a guard or an assertion hands the same values to a function that may have checked them.
func (r *run) isVetted() bool {
	var subjects []part
	for _, v := range r.Involved {
		subjects = append(subjects, r.partOf(v))
	}
	for _, c := range r.Causes {
		if call, ok := c.At.Op().(*cfa.Call); ok && c.Kind != witness.Chosen && len(r.shown(call)) > 0 {
			subjects = append(subjects, r.shown(call)[0])
		}
	}
	for i, h := range r.parts {
		if i > 0 {
			subjects = passedFor(subjects, r.parts[i-1].fn.SSA, r.clue.calls[i-1])
		}
		if r.isVettedIn(h, subjects) {
			return true
		}
	}
	return false
}

// passedFor returns what a call passes for those among some subjects that are taken from parameters of callee.
func passedFor(subjects []part, callee *ssa.Function, call ssa.CallInstruction) (passed []part) {
	args := origin.Arguments(call.Common())
	for _, s := range subjects {
		param, _ := s.object.(*ssa.Parameter)
		if i := slices.Index(callee.Params, param); i >= 0 && len(args) == len(callee.Params) {
			arg := partOf(args[i])
			passed = append(passed, part{arg.object, arg.depth + s.depth})
		}
	}
	return passed
}

func (r *run) isVettedIn(h *history, subjects []part) bool {
	concerns := func(call *cfa.Call) bool {
		if instr := h.fn.Calls[call]; instr != nil && h.origins().Converts(instr.Common()) {
			return false
		}
		return (!call.Library || h.matchesPattern(call) || r.isLength() && h.searchesForUnknown(call)) && !r.isCause(call) && reveal(h.shown(call), subjects) && !r.isAccountedFor(h, call)
	}
	return slices.ContainsFunc(h.calls, func(call *cfa.Call) bool { return Asserts(h.fn, call) && concerns(call) }) ||
		h.tests(func(from source) bool {
			call, ok := from.op.(*cfa.Call)
			// A guard on the very value that goes wrong is the evidence.
			return ok && concerns(call) && !slices.Contains(h.supplies, from)
		})
}

// isAccountedFor reports whether the run fails for a length alone, and the contract of a call says what that asks of the length.
func (r *run) isAccountedFor(h *history, call *cfa.Call) bool {
	return r.trustsLength() && !r.startsLoop() && slices.ContainsFunc(call.Ensures, func(c linear.Clause) bool {
		return c.Conditional() && c.Then.Expr.Len() == 1 && slices.ContainsFunc(h.sourcesOf(c.Then.Expr), func(from source) bool {
			return slices.ContainsFunc(h.supplies, func(supply source) bool { return h.isSameValue(from, supply) })
		})
	})
}

// matchesPattern reports whether a call asks whether a regular expression matches, of which the automaton has little.
func (h *history) matchesPattern(call *cfa.Call) bool {
	instr := h.fn.Calls[call]
	return instr != nil && strings.HasPrefix(ssaquery.StaticName(instr.Common()), "regexp.Regexp.Match")
}

// missesKnownText reports whether a search on the run fails to find a constant text that a guard may have seen.
func (r *run) missesKnownText() bool {
	h, j, w := r.parts[0], r.judge, r.Witness
	return slices.ContainsFunc(h.calls, func(call *cfa.Call) bool {
		return j.needle(call) != "" && slices.ContainsFunc(call.Outcomes, func(o cfa.Outcome) bool {
			return o.Absent && j.occurs(call, &o) && !slices.ContainsFunc(o.Conds, func(c linear.Cond) bool { return !c.Holds(w.Value) }) && h.contentsKnown(call, &o)
		})
	})
}

func (r *run) isExcludedResult(c witness.Cause) bool {
	h := r.parts[0]
	call, ok := c.At.Op().(*cfa.Call)
	return ok && c.Kind == witness.Returned && (h.contentsKnown(call, c.Outcome) || h.fn.Calls[call] != nil && h.testsCallback(call))
}

// testsCallback reports whether a guard looks at a variable that the function handed to a call may have set. It then tells what the call has found.
func (h *history) testsCallback(call *cfa.Call) bool {
	return slices.ContainsFunc(h.fn.Calls[call].Call.Args, func(arg ssa.Value) bool {
		closure, ok := arg.(*ssa.MakeClosure)
		return ok && h.tests(func(from source) bool {
			return h.fn.Vars[from.v].Source == cfa.Forgotten && slices.Contains(closure.Bindings, h.partOf(from.v).object)
		})
	})
}

// contentsKnown reports whether a guard has found something in the text of a search that may exclude one of its outcomes.
func (h *history) contentsKnown(call *cfa.Call, outcome *cfa.Outcome) bool {
	j := h.judge
	// That a needle is missing needs no more than that it was not seen. Where it stands depends on everything that was.
	related := func(text string) bool {
		return text == "" || j.needle(call) == "" || !outcome.Absent || strings.ContainsAny(text, j.needle(call))
	}
	return h.tests(func(from source) bool {
		v, value := &j.fn.Vars[from.v], h.Value(from.v)
		switch op := from.op.(type) {
		case *cfa.Havoc:
			// A helper's contract may not say for which lengths it comes up empty.
			return !call.Library && outcome.Gives != "-1" && v.Part == cfa.Len && j.searches(call, from.v) && !j.origins().Opens(j.fn.Calls[call].Common())
		case *cfa.Match:
			return j.searches(call, from.v) && (value.Sign() > 0 && related(op.Text) || !call.Library)
		case *cfa.Read:
			return j.searches(call, from.v) && op.Column == cfa.Value && value.Sign() > 0 && related(string(rune(value.Low())))
		case *cfa.Call:
			found := value.Sign() > 0 || value.Sign() == 0 && v.Part != cfa.Len && (v.Type.Bits != 0 || v.Part == cfa.NonNil)
			// Finding one needle does not say on which side of it another stands.
			independent := j.needle(op) != "" && j.needle(call) != "" && !strings.ContainsAny(j.needle(op), j.needle(call)) && v.Type.Bits != 0
			return op != call && op.Library && j.looksAtSameText(op, call) && found && related(j.needle(op)) && !independent
		}
		return false
	})
}
