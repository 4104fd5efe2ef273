package evidence

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A source is an operation that takes a value from outside the automaton.
type source struct {
	op cfa.Op
	v  linear.Var
}

// A history tells what a run's guards and its bad value depend on.
type history struct {
	*witness.Witness
	// tested holds the sources of all the guards, and testedSince those of the guards after the earliest cause.
	tested, testedSince []source
	// supplies holds the sources of the variables that the lead went through.
	supplies []source
	calls    []*cfa.Call
}

// maxSources limits the sources that are remembered for one value.
const maxSources = 6

func (j *judge) history(w *witness.Witness) *history {
	h := &history{Witness: w}
	origin := map[linear.Var][]source{}
	for n, e := range w.Edges {
		for _, op := range e.Ops {
			if cfa.CheckOf(op) == w.Check && n == len(w.Edges)-1 {
				break
			}
			var used []source
			op.Uses(func(e *linear.Expr) {
				for _, t := range e.Terms() {
					used = append(used, origin[t.Var]...)
				}
			})
			switch op := op.(type) {
			case *cfa.Assume:
				if op.Guard.IsValid() {
					if h.tested = append(h.tested, used...); n >= len(w.Edges)-h.Length {
						h.testedSince = append(h.testedSince, used...)
					}
				}
			case *cfa.Assign, *cfa.Test:
				op.Defs(func(v linear.Var) { origin[v] = used[:min(len(used), maxSources)] })
			case *cfa.Move:
				for _, p := range op.Pairs {
					var from []source
					if p.Src.Len() > 0 {
						from = origin[p.Src.Terms()[0].Var]
					}
					origin[p.Dst] = from
				}
			default:
				if call, ok := op.(*cfa.Call); ok {
					h.calls = append(h.calls, call)
				}
				op.Defs(func(v linear.Var) { origin[v] = []source{{op, v}} })
			}
		}
	}
	for _, v := range h.Involved {
		h.supplies = append(h.supplies, origin[v]...)
	}
	return h
}

// Believes accepts a run with causes if it is believable, and one without unless a guard has seen the text that it misses.
func (j *judge) Believes(w *witness.Witness) bool {
	if len(w.Causes) > 0 {
		return j.believable(w)
	}
	return w.Check == nil || !j.missesKnownText(w)
}

// believable reports whether nothing suggests that the code rules out a run in a way that its automaton does not show.
func (j *judge) believable(w *witness.Witness) bool {
	h := j.history(w)
	return !j.askedElsewhere(h) && !j.guessesResult(h) &&
		!slices.ContainsFunc(w.Causes, func(c witness.Cause) bool { return j.isExcludedResult(h, c) || j.skipsLoop(w, c) }) &&
		(j.isPlain(&h.Lead) || j.isPublic(h))
}

func (h *history) isCause(op cfa.Op) bool {
	return slices.ContainsFunc(h.Causes, func(c witness.Cause) bool { return c.At.Op() == op })
}

// isPublic reports whether any caller of the package can bring about the run from its earliest
// cause on. Private values are often tied together by rules that no one function shows.
func (j *judge) isPublic(h *history) bool {
	return j.public && !slices.ContainsFunc(slices.Concat(h.supplies, h.testedSince), func(from source) bool {
		call, ok := from.op.(*cfa.Call)
		return !j.isPublicVar(from.v) && !(ok && (call.Library || h.isCause(call)))
	})
}

// guessesResult reports whether a guard's boundary is applied to the result of a search. Which results that really has is for its outcomes to say.
func (j *judge) guessesResult(h *history) bool {
	return h.Has(witness.Boundary) && slices.ContainsFunc(h.supplies, func(from source) bool {
		call, ok := from.op.(*cfa.Call)
		return ok && call.Library && slices.ContainsFunc(call.Outcomes, func(o cfa.Outcome) bool { return j.occurs(call, &o) }) && j.fn.Vars[from.v].Part == cfa.Value
	})
}

// askedElsewhere reports whether a guard or an assertion hands the same values to a function that may have checked them.
func (j *judge) askedElsewhere(h *history) bool {
	var subjects []ssa.Value
	for _, v := range h.Involved {
		subjects = append(subjects, j.subjectOf(v))
	}
	for _, c := range h.Causes {
		if call, ok := c.At.Op().(*cfa.Call); ok && len(j.subjects(call)) > 0 {
			subjects = append(subjects, j.subjects(call)[0])
		}
	}
	concerns := func(call *cfa.Call) bool {
		return !call.Library && !h.isCause(call) && overlap(j.subjects(call), subjects)
	}
	return slices.ContainsFunc(h.calls, func(call *cfa.Call) bool { return Asserts(j.fn, call) && concerns(call) }) ||
		slices.ContainsFunc(h.tested, func(from source) bool {
			call, ok := from.op.(*cfa.Call)
			// A guard on the very value that goes wrong is the evidence.
			return ok && concerns(call) && !slices.Contains(h.supplies, from)
		})
}

func overlap(a, b []ssa.Value) bool {
	return slices.ContainsFunc(a, func(subject ssa.Value) bool { return slices.Contains(b, subject) })
}

// missesKnownText reports whether a search on the run fails to find a constant text that a guard may have seen.
func (j *judge) missesKnownText(w *witness.Witness) bool {
	h := j.history(w)
	return slices.ContainsFunc(h.calls, func(call *cfa.Call) bool {
		return j.needle(call) != "" && slices.ContainsFunc(call.Outcomes, func(o cfa.Outcome) bool {
			return o.Absent && j.occurs(call, &o) && !slices.ContainsFunc(o.Conds, func(c linear.Cond) bool { return !c.Holds(w.Value) }) && j.contentsKnown(h, call, &o)
		})
	})
}

func (j *judge) isExcludedResult(h *history, c witness.Cause) bool {
	call, ok := c.At.Op().(*cfa.Call)
	return ok && c.Kind == witness.Returned && j.contentsKnown(h, call, c.Outcome)
}

// contentsKnown reports whether a guard has found something in the text of a search that may exclude one of its outcomes.
func (j *judge) contentsKnown(h *history, call *cfa.Call, outcome *cfa.Outcome) bool {
	// That a needle is missing needs no more than that it was not seen. Where it stands depends on everything that was.
	related := func(text string) bool {
		return text == "" || j.needle(call) == "" || !outcome.Absent || strings.ContainsAny(text, j.needle(call))
	}
	return slices.ContainsFunc(h.tested, func(from source) bool {
		v, value := &j.fn.Vars[from.v], h.Value(from.v)
		switch op := from.op.(type) {
		case *cfa.Match:
			return slices.Contains(j.subjects(call), j.subjectOf(from.v)) && value.Sign() > 0 && related(op.Text)
		case *cfa.Read:
			return slices.Contains(j.subjects(call), j.subjectOf(from.v)) && op.Column == cfa.Value && value.Sign() > 0 && related(string(rune(value.Low())))
		case *cfa.Call:
			found := value.Sign() > 0 || value.Sign() == 0 && v.Part != cfa.Len && (v.Type.Bits != 0 || v.Part == cfa.NonNil)
			// Finding one needle does not say on which side of it another stands.
			independent := j.needle(op) != "" && j.needle(call) != "" && !strings.ContainsAny(j.needle(op), j.needle(call)) && v.Type.Bits != 0
			return op != call && op.Library && overlap(j.subjects(op), j.subjects(call)) && found && related(j.needle(op)) && !independent
		}
		return false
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
