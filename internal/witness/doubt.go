package witness

import (
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/linear"
)

// convincing judges a lead by its causes alone.
func (s *search) convincing(l *lead) bool {
	has := func(kind CauseKind) bool {
		return slices.ContainsFunc(l.causes, func(c Cause) bool { return c.Kind == kind })
	}
	switch {
	case len(l.causes) == 0:
		return false
	case l.byLen:
		// Slicing past the length is the way to grow a slice, unless a guard tried to rule it out.
		return has(Boundary) || has(Returned)
	}
	return true
}

// A test is a guard that a run passed, with the operation that produced a value in it.
type test struct {
	guard  *cfa.Assume
	source cfa.Op
	v      linear.Var
}

// tests lists what the guards of a run depend on.
func (s *search) tests(w *Witness) (tests []test, calls []*cfa.Call) {
	// origin follows each variable back to the nearest operation that is no plain computation.
	origin := map[linear.Var][]test{}
	for _, e := range w.Edges {
		for _, op := range e.Ops {
			if cfa.CheckOf(op) == s.check && e == w.Edges[len(w.Edges)-1] {
				break
			}
			var used []test
			op.Uses(func(e *linear.Expr) {
				for _, t := range e.Terms() {
					used = append(used, origin[t.Var]...)
				}
			})
			switch op := op.(type) {
			case *cfa.Assume:
				for _, t := range used {
					if t.guard = op; op.Guard.IsValid() {
						tests = append(tests, t)
					}
				}
			case *cfa.Assign, *cfa.Test:
				op.Defs(func(v linear.Var) { origin[v] = used[:min(len(used), 4)] })
			case *cfa.Move:
				for _, p := range op.Pairs {
					if origin[p.Dst] = nil; p.Src.Len() == 1 {
						origin[p.Dst] = origin[p.Src.Terms()[0].Var]
					}
				}
			default:
				if call, ok := op.(*cfa.Call); ok {
					calls = append(calls, call)
				}
				op.Defs(func(v linear.Var) { origin[v] = []test{{source: op, v: v}} })
			}
		}
	}
	return tests, calls
}

// doubt returns a reason to think that the code rules out the run in a way that the automaton does not show, or "".
func (s *search) doubt(w *Witness) string {
	var subjects []int32
	var causes []cfa.Op
	for _, v := range s.proved.involved {
		subjects = append(subjects, s.a.Vars[v].Subject)
	}
	for _, c := range w.Causes {
		causes = append(causes, c.At.Op())
		if call, ok := c.At.Op().(*cfa.Call); ok && len(call.Subjects) > 0 {
			subjects = append(subjects, call.Subjects[0])
		}
	}
	concerns := func(call *cfa.Call) bool {
		return !slices.Contains(causes, cfa.Op(call)) && slices.ContainsFunc(call.Subjects, func(s int32) bool { return slices.Contains(subjects, s) })
	}
	tests, calls := s.tests(w)
	for _, t := range tests {
		if call, ok := t.source.(*cfa.Call); ok && !call.Library && concerns(call) {
			return "a guard asks a function about the same value"
		}
	}
	if slices.ContainsFunc(calls, func(call *cfa.Call) bool { return call.Asserts && concerns(call) }) {
		return "an assertion is given the same value"
	}
	for _, c := range w.Causes {
		if call, ok := c.At.Op().(*cfa.Call); ok && c.Kind == Returned && call.Library && len(call.Subjects) > 0 {
			if slices.ContainsFunc(tests, func(t test) bool { return t.source != call && s.showsContents(w, t, call) }) {
				return "a guard has looked into the text that is searched"
			}
		}
	}
	if slices.ContainsFunc(w.Causes, func(c Cause) bool { return s.skipsLoop(w, c) }) {
		return "a loop that sets the value runs over nothing"
	}
	return ""
}

// showsContents reports whether a test may have found what a library call then looks for.
func (s *search) showsContents(w *Witness, t test, call *cfa.Call) bool {
	subject := call.Subjects[0]
	related := func(text string) bool {
		return text == "" || call.Needle == "" || strings.Contains(text, call.Needle) || strings.ContainsAny(text, call.Needle)
	}
	switch source := t.source.(type) {
	case *cfa.Match:
		return s.a.Vars[t.v].Subject == subject && w.Value(t.v).Sign() > 0 && related(source.Text)
	case *cfa.Call:
		found := w.Value(t.v).Sign() > 0 || w.Value(t.v).Sign() == 0 && s.a.Vars[t.v].Type.Bits != 0 || s.a.Vars[t.v].Part == cfa.NonNil
		return slices.ContainsFunc(source.Subjects, func(other int32) bool { return slices.Contains(call.Subjects, other) }) && found && related(source.Needle)
	case *cfa.Read:
		return s.a.Vars[t.v].Subject == subject && source.Column == cfa.Value && w.Value(t.v).Sign() > 0 && related(string(rune(w.Value(t.v).Low())))
	}
	return false
}

// skipsLoop reports whether c is the start of a loop that the run leaves at once.
// Every loop admits an empty range, which is no more evidence than an unguarded s[0] has.
func (s *search) skipsLoop(w *Witness, c Cause) bool {
	head := int(c.At.Edge.To)
	if c.Kind != Assigned {
		return false
	}
	// A range over an integer tests for an empty one before it enters the loop.
	if assume, ok := c.At.Edge.Ops[0].(*cfa.Assume); ok && assume.Implicit && !s.inv.Order.IsHead(head) {
		return true
	}
	if !s.inv.Order.IsHead(head) || s.inv.Order.InLoop(int(c.At.Edge.From), head) || s.inv.Order.InLoop(int(w.Edges[len(w.Edges)-1].From), head) {
		return false
	}
	inside := 0
	for _, e := range slices.Backward(w.Edges) {
		if e == c.At.Edge {
			break
		}
		if len(e.Ops) > 0 && s.inv.Order.InLoop(int(e.From), head) {
			if assume, ok := e.Ops[0].(*cfa.Assume); ok && assume.Guard.IsValid() {
				inside++
			}
		}
	}
	return inside <= 1
}
