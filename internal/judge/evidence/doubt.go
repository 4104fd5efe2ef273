package evidence

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Believes accepts a run with causes if a rule counts it and nothing casts doubt on it, and one without unless a guard has seen the text that it misses.
func (j *judge) Believes(w *witness.Witness) bool {
	if w.Check == nil {
		return true
	}
	r := j.retrace(w)
	if len(w.Causes) == 0 {
		return !r.missesKnownText()
	}
	return r.counts() && !r.isRecovered() && !r.isPromised() && !r.isTestedElsewhere() && !r.changesItsMind() && !r.isBlameless()
}

// isTestedElsewhere reports whether the code may rule out the run by a test of the same values that its automaton does not show.
// A guard that is off by one says what its author thinks the values can be, whoever else has seen them.
func (r *run) isTestedElsewhere() bool {
	return !r.isOffByOne() && r.isVetted() || r.isRetested() || r.isLimitedByState() || r.testsStatedLength() ||
		!r.shortensAfterGuard() && slices.ContainsFunc(r.Causes, r.isExcludedResult)
}

// isBlameless reports whether the causes are merely on the way: a loop that does not run, or a guard or a helper whose repair does not cure the run.
// A guard that alone only just misses is at fault even so.
func (r *run) isBlameless() bool {
	if slices.ContainsFunc(r.Causes, func(c witness.Cause) bool { return r.skipsLoop(r.Witness, c) }) {
		return true
	}
	isOneOfSeveral := r.is(witness.Boundary) && len(r.Causes) > 1 && (r.Has(witness.Forced) || !isInclusive(r.cause().Cond))
	return len(r.Callers) == 0 && (isOneOfSeveral || r.guardsTooLittle() || r.ignoresHelperEdge()) && !r.blames(r.Witness, r.cause())
}

// isRecovered reports whether a deferred recover stops the panic on every way to it.
func (c clue) isRecovered() bool {
	if c.lead.Kind == cfa.Overflow {
		return false
	}
	fn := c.fn.SSA
	for _, call := range c.calls {
		if _, isOwnGoroutine := call.(*ssa.Go); isOwnGoroutine || c.recovers(fn) {
			return c.recovers(fn)
		}
		fn = call.Parent()
	}
	return !c.isExposed(fn)
}

// isPromised reports whether the documentation of the function, or of the entry point that hands it a caller's value, says that it panics.
func (r *run) isPromised() bool {
	kind := r.value().Kind
	isCallers := origin.Program <= kind && kind <= origin.Promised
	return r.Kind != cfa.Overflow && isCallers && (promisesPanic(r.fn.SSA) || promisesPanic(r.top().fn.SSA))
}

// changesItsMind reports whether the run needs a function to give two answers to the same question.
//
//	if kind.IsLong() { need++ }
//	if len(b) >= need && kind.IsLong() { use(b[2]) }
func (r *run) changesItsMind() bool {
	return slices.ContainsFunc(r.parts, func(h *history) bool {
		answers := map[string]num.Int{}
		return slices.ContainsFunc(h.calls, func(call *cfa.Call) bool {
			question := h.question(call)
			if question == "" {
				return false
			}
			earlier, asked := answers[question]
			answers[question] = h.Value(call.Results[0])
			return asked && earlier != answers[question]
		})
	})
}

// question returns a key for a call that writes nothing and has one result, which a guard tests. It is "" for any other.
func (h *history) question(call *cfa.Call) string {
	instr := h.fn.Calls[call]
	if instr == nil || len(call.Results) != 1 || ssaquery.Callee(instr.Common()) == nil {
		return ""
	}
	callee := ssaquery.Callee(instr.Common())
	if summary := h.pkg.Summary(callee); summary == nil || summary.Writes != (effect.Set{}) || !h.tests(func(from source) bool { return from.op == call }) {
		return ""
	}
	key := callee.String()
	for _, arg := range instr.Call.Args {
		key += " " + arg.Name()
	}
	return key
}

// isRetested reports whether a guard has looked at what the source calls the same value, which may have changed since but hardly has.
func (r *run) isRetested() bool {
	return slices.ContainsFunc(r.parts, func(h *history) bool {
		nameOf := func(from source) string { return h.fn.PartName(h.fn.Referent(from.v), cfa.Value) }
		return slices.ContainsFunc(h.supplies, func(supply source) bool {
			kind, name := h.fn.Vars[supply.v].Source, nameOf(supply)
			return r.is(witness.Chosen) && kind >= cfa.Element && name != "" && h.tests(func(tested source) bool {
				return h.fn.Vars[tested.v].Part != cfa.NonNil && !h.isSameValue(tested, supply) && !slices.Contains(h.supplies, tested) && nameOf(tested) == name
			})
		})
	})
}

// testsStatedLength reports whether a guard has fixed a field that is named like a length at one that would do.
// Whoever has set the field has mostly cut the data to it.
//
//	if record.Length != 4 { return errLength }
//	record.Value = binary.BigEndian.Uint32(data[:4])
func (r *run) testsStatedLength() bool {
	return r.trustsLength() && slices.ContainsFunc(r.Passed, func(at cfa.Point) bool {
		test := at.Op().(*cfa.Assume).Cond
		if test.Rel != linear.EQ || test.Expr.Len() != 1 {
			return false
		}
		v := test.Expr.Terms()[0].Var
		name := strings.ToLower(r.fn.Namer(v))
		isStated := r.fn.Vars[v].Source == cfa.Memory && r.fn.Vars[v].Part == cfa.Value && (strings.Contains(name, ".len") || strings.HasSuffix(name, "size"))
		return isStated && !r.cause().Cond.Holds(func(linear.Var) num.Int { return r.Value(v) })
	})
}

// isLimitedByState reports whether another guard compares a free value with one of the package's own, which may be a fit limit.
// No upper limit keeps a number from being negative.
func (r *run) isLimitedByState() bool {
	c, kind := r.cause(), min(r.value().Kind, outside)
	isNegative := r.isNumber() && c.Cond.Expr.Len() == 1 && c.Cond.Expr.Coef(c.Var) > 0
	if isNegative || !r.is(witness.Chosen) && !r.guardsTooLittle() {
		return false
	}
	return slices.ContainsFunc(r.parts, func(h *history) bool {
		isSupply := func(from source) bool {
			return slices.ContainsFunc(h.supplies, func(supply source) bool { return h.isSameValue(from, supply) })
		}
		isState := func(from source) bool {
			return !isSupply(from) && h.origins().Resolve(h.originOf(from.v), h.fn.SSA).Kind < kind
		}
		return slices.ContainsFunc(h.guards, func(g guard) bool {
			return slices.ContainsFunc(g.sources, isSupply) && slices.ContainsFunc(g.sources, isState)
		})
	})
}

// skipsLoop reports whether c is the start of a loop whose work is not to blame. Either the run leaves it
// at once, which is no more evidence than an unguarded s[0] has; or other tests come between the loop
// and the check, and they may well tell what the loop has found.
func (j *judge) skipsLoop(w *witness.Witness, c witness.Cause) bool {
	order, head := j.inv.Order, int(c.At.Edge.To)
	if c.Kind != witness.Assigned {
		return false
	}
	if !order.IsHead(head) {
		// A range over an integer tests for an empty one before it enters the loop.
		guard := c.At.Edge.Guard()
		return guard != nil && guard.Implicit
	}
	if order.InLoop(int(c.At.Edge.From), head) || order.InLoop(int(w.Edges[len(w.Edges)-1].From), head) {
		return false
	}
	inside, after := 0, 0
	for _, e := range slices.Backward(w.Edges) {
		if e == c.At.Edge {
			break
		}
		switch {
		case e.Guard() == nil:
		case order.InLoop(int(e.From), head):
			inside++
		case !slices.ContainsFunc(e.Guard().Cond.Expr.Terms(), func(t linear.Term) bool { return slices.Contains(w.Involved, t.Var) }):
			after++
		}
	}
	return inside <= 1 || after > 0
}
