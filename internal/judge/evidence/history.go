package evidence

import (
	"go/token"
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A source is an operation that takes a value from outside the automaton.
type source struct {
	op cfa.Op
	v  linear.Var
}

// A history tells what the values and the guards of one function's part of a run depend on.
type history struct {
	*judge
	*cfa.Trace
	// sources holds those of each variable at the end.
	sources map[linear.Var][]source
	guards  []guard
	calls   []*cfa.Call
	// supplies holds the sources of the value that goes wrong.
	supplies []source
}

// A guard is a test of the user's that a run passes.
type guard struct {
	pos     token.Pos
	sources []source
}

// maxSources limits the sources that are remembered for one value.
const maxSources = 6

// history follows a trace up to the last operation, which is on its last edge.
func (j *judge) history(trace *cfa.Trace, isLast func(cfa.Op) bool) *history {
	h := &history{judge: j, Trace: trace, sources: map[linear.Var][]source{}}
	for n, e := range trace.Edges {
		for _, op := range e.Ops {
			if n == len(trace.Edges)-1 && isLast(op) {
				break
			}
			h.pass(op)
		}
	}
	return h
}

func (h *history) pass(op cfa.Op) {
	var used []source
	op.Uses(func(e *linear.Expr) { used = append(used, h.sourcesOf(*e)...) })
	switch op := op.(type) {
	case *cfa.Assume:
		if op.Guard.IsValid() {
			h.guards = append(h.guards, guard{op.Guard, used})
		}
	case *cfa.Assign, *cfa.Test:
		op.Defs(func(v linear.Var) { h.sources[v] = used[:min(len(used), maxSources)] })
	case *cfa.Move:
		moved := make([][]source, len(op.Pairs))
		for i, p := range op.Pairs {
			moved[i] = h.sourcesOf(p.Src)
		}
		for i, p := range op.Pairs {
			h.sources[p.Dst] = moved[i][:min(len(moved[i]), maxSources)]
		}
	default:
		if call, ok := op.(*cfa.Call); ok {
			h.calls = append(h.calls, call)
		}
		op.Defs(func(v linear.Var) { h.sources[v] = []source{{op, v}} })
	}
}

func (h *history) sourcesOf(e linear.Expr) (found []source) {
	for _, t := range e.Terms() {
		for _, from := range h.sources[t.Var] {
			if !slices.Contains(found, from) {
				found = append(found, from)
			}
		}
	}
	return found
}

// tests reports whether a guard depends on a source that matches.
func (h *history) tests(match func(source) bool) bool {
	return slices.ContainsFunc(h.guards, func(g guard) bool { return slices.ContainsFunc(g.sources, match) })
}

// isSameValue reports whether two sources are parts of one value, such as its length and its capacity.
func (h *history) isSameValue(a, b source) bool {
	x, y := h.fn.Referent(a.v), h.fn.Referent(b.v)
	return a.v == b.v || x.Value != nil && x.Value == y.Value
}
