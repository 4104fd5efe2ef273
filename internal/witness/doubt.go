package witness

import (
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/linear"
)

// A source is an operation that takes a value from outside the automaton.
type source struct {
	op cfa.Op
	v  linear.Var
}

// A history tells what a run's guards and its bad value depend on.
type history struct {
	*Witness
	// tested holds the sources of all the guards, and testedSince those of the guards after the earliest cause.
	tested, testedSince []source
	// supplies holds the sources of the variables that the lead went through.
	supplies []source
	calls    []*cfa.Call
}

// maxSources limits the sources that are remembered for one value.
const maxSources = 6

func (s *search) history(w *Witness) *history {
	h := &history{Witness: w}
	origin := map[linear.Var][]source{}
	for n, e := range w.Edges {
		for _, op := range e.Ops {
			if cfa.CheckOf(op) == s.check && n == len(w.Edges)-1 {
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
					if h.tested = append(h.tested, used...); n >= len(w.Edges)-s.proved.length {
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
	for _, v := range s.proved.involved {
		h.supplies = append(h.supplies, origin[v]...)
	}
	return h
}

// believable reports whether nothing suggests that the code rules out a run in a way that its automaton does not show.
func (s *search) believable(w *Witness) bool {
	h := s.history(w)
	return !s.askedElsewhere(h) && !s.guessesResult(h) &&
		!slices.ContainsFunc(w.Causes, func(c Cause) bool { return s.isExcludedResult(h, c) || s.skipsLoop(w, c) }) &&
		(s.isPlain(&s.proved) || s.isPublic(h))
}

func (h *history) isCause(op cfa.Op) bool {
	return slices.ContainsFunc(h.Causes, func(c Cause) bool { return c.At.Op() == op })
}

// isPublic reports whether any caller of the package can bring about the run from its earliest
// cause on. Private values are often tied together by rules that no one function shows.
func (s *search) isPublic(h *history) bool {
	return s.a.Public && !slices.ContainsFunc(slices.Concat(h.supplies, h.testedSince), func(from source) bool {
		call, ok := from.op.(*cfa.Call)
		return !s.a.Vars[from.v].Public && !(ok && (call.Library || h.isCause(call)))
	})
}

// guessesResult reports whether a guard's boundary is applied to the result of a search. Which results that really has is for its outcomes to say.
func (s *search) guessesResult(h *history) bool {
	return s.proved.has(Boundary) && slices.ContainsFunc(h.supplies, func(from source) bool {
		call, ok := from.op.(*cfa.Call)
		return ok && call.Library && len(call.Outcomes) > 0 && s.a.Vars[from.v].Part == cfa.Value
	})
}

// askedElsewhere reports whether a guard or an assertion hands the same values to a function that may have checked them.
func (s *search) askedElsewhere(h *history) bool {
	var subjects []int32
	for _, v := range s.proved.involved {
		subjects = append(subjects, s.a.Vars[v].Subject)
	}
	for _, c := range h.Causes {
		if call, ok := c.At.Op().(*cfa.Call); ok && len(call.Subjects) > 0 {
			subjects = append(subjects, call.Subjects[0])
		}
	}
	concerns := func(call *cfa.Call) bool {
		return !call.Library && !h.isCause(call) && overlap(call.Subjects, subjects)
	}
	return slices.ContainsFunc(h.calls, func(call *cfa.Call) bool { return call.Asserts && concerns(call) }) ||
		slices.ContainsFunc(h.tested, func(from source) bool {
			call, ok := from.op.(*cfa.Call)
			// A guard on the very value that goes wrong is the evidence.
			return ok && concerns(call) && !slices.Contains(h.supplies, from)
		})
}

func overlap(a, b []int32) bool {
	return slices.ContainsFunc(a, func(subject int32) bool { return slices.Contains(b, subject) })
}

// missesKnownText reports whether a search on the run fails to find a constant text that a guard may have seen.
func (s *search) missesKnownText(w *Witness) bool {
	h := s.history(w)
	return slices.ContainsFunc(h.calls, func(call *cfa.Call) bool {
		return call.Needle != "" && slices.ContainsFunc(call.Outcomes, func(o cfa.Outcome) bool {
			return o.Absent && !slices.ContainsFunc(o.Conds, func(c linear.Cond) bool { return !c.Holds(w.Value) }) && s.contentsKnown(h, call, &o)
		})
	})
}

func (s *search) isExcludedResult(h *history, c Cause) bool {
	call, ok := c.At.Op().(*cfa.Call)
	return ok && c.Kind == Returned && s.contentsKnown(h, call, c.Outcome)
}

// contentsKnown reports whether a guard has found something in the text of a search that may exclude one of its outcomes.
func (s *search) contentsKnown(h *history, call *cfa.Call, outcome *cfa.Outcome) bool {
	// That a needle is missing needs no more than that it was not seen. Where it stands depends on everything that was.
	related := func(text string) bool {
		return text == "" || call.Needle == "" || !outcome.Absent || strings.ContainsAny(text, call.Needle)
	}
	return slices.ContainsFunc(h.tested, func(from source) bool {
		v, value := &s.a.Vars[from.v], h.Value(from.v)
		switch op := from.op.(type) {
		case *cfa.Match:
			return slices.Contains(call.Subjects, v.Subject) && value.Sign() > 0 && related(op.Text)
		case *cfa.Read:
			return slices.Contains(call.Subjects, v.Subject) && op.Column == cfa.Value && value.Sign() > 0 && related(string(rune(value.Low())))
		case *cfa.Call:
			found := value.Sign() > 0 || value.Sign() == 0 && v.Part != cfa.Len && (v.Type.Bits != 0 || v.Part == cfa.NonNil)
			// Finding one needle does not say on which side of it another stands.
			independent := op.Needle != "" && call.Needle != "" && !strings.ContainsAny(op.Needle, call.Needle) && v.Type.Bits != 0
			return op != call && op.Library && overlap(op.Subjects, call.Subjects) && found && related(op.Needle) && !independent
		}
		return false
	})
}

// skipsLoop reports whether c is the start of a loop whose work is not to blame. Either the run leaves it
// at once, which is no more evidence than an unguarded s[0] has; or other tests come between the loop
// and the check, and they may well tell what the loop has found.
func (s *search) skipsLoop(w *Witness, c Cause) bool {
	order, head := s.inv.Order, int(c.At.Edge.To)
	if c.Kind != Assigned {
		return false
	}
	if !order.IsHead(head) {
		// A range over an integer tests for an empty one before it enters the loop.
		guard := guardOn(c.At.Edge)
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
		case guardOn(e) == nil:
		case order.InLoop(int(e.From), head):
			inside++
		case !slices.ContainsFunc(guardOn(e).Cond.Expr.Terms(), func(t linear.Term) bool { return slices.Contains(s.proved.involved, t.Var) }):
			after++
		}
	}
	return inside <= 1 || after > 0
}

// guardOn returns the user's condition under which e is taken, or nil.
func guardOn(e *cfa.Edge) *cfa.Assume {
	if len(e.Ops) > 0 {
		if assume, ok := e.Ops[0].(*cfa.Assume); ok && assume.Guard.IsValid() {
			return assume
		}
	}
	return nil
}
