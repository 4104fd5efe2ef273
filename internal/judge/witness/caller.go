package witness

import (
	"iter"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Call is a place in another automaton at which a function is started. The zero Call stands for one in a function that could not be analysed.
type Call struct {
	At         cfa.Point
	Invariants *invariant.Result
	// Stops is that of the policy for the caller.
	Stops func(*cfa.Call) bool
	// Inputs holds what is passed for variables of the callee, and Premises what else is true then.
	Inputs   map[linear.Var]linear.Expr
	Premises []linear.Clause
	// Waived lists the checks of the callee's preconditions, which stand just before the call.
	Waived []*cfa.Check
}

// A Frame is the part of a run in a caller, up to its call.
type Frame struct {
	*cfa.Trace
	At cfa.Point
}

// These limit the search in callers: how many calls it tries in all, and how many ways to each.
const (
	maxCalls      = 24
	replaysOfCall = 2
)

// extend reports whether the path, which has reached its entry, goes on through one of some calls to a witness.
func (s *search) extend(calls iter.Seq[Call]) bool {
	for call := range calls {
		if s.calls++; s.calls > maxCalls || s.steps() > s.allowed {
			s.gaveUp = true
			break
		}
		if call.Invariants == nil {
			s.gaveUp = true
			continue
		}
		// Each caller brings the steps to walk it.
		s.allowed = min(s.budget.left, s.allowed+stepsPerOperation*call.Invariants.Automaton.Size())
		if s.enter(call) {
			return true
		}
	}
	return false
}

func (s *search) enter(call Call) bool {
	callee, mark := s.frame, s.path.mark()
	p := &path{Solver: s.path.Solver, callee: s.path, call: &call, a: call.Invariants.Automaton, stops: call.Stops, edges: []*cfa.Edge{call.At.Edge}}
	p.current = make([]binding, len(p.a.Vars))
	s.frame = frame{a: p.a, inv: call.Invariants, path: p, overtaken: call.Waived, replaysLeft: replaysOfCall}
	limit := s.failures + 8*loopFailures
	found := p.passes(call) && s.completeWithin(call.At, limit)
	s.gaveUp = s.gaveUp || s.failures > limit || s.steps() > s.allowed
	s.frame = callee
	s.path.undo(mark)
	return found
}

// passes ties the inputs of the callee's path to what the call gives them.
func (p *path) passes(call Call) bool {
	for _, in := range p.callee.inputs {
		if passed, known := call.Inputs[in.variable]; known && in.bound && in.read == nil && in.match == nil && !p.equate(in.binding, passed) {
			return false
		}
	}
	for _, premise := range call.Premises {
		if !p.AssumeClause(premise.Map(p.use)) {
			return false
		}
	}
	return true
}
