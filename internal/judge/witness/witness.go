// Package witness searches for runs that fail a check which the invariants leave open.
//
// The search goes backward from the check. It first follows the failing condition
// through assignments and guards until the code itself is seen to supply the bad
// value, then goes on to the entry and into the callers, chooses concrete values and replays them.
// Only a run that fails in the replay is returned. The search is incomplete.
// Which runs are worth finding is for a [Policy] to say.
package witness

import (
	"iter"
	"slices"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Witness is a run that fails a check.
type Witness struct {
	*cfa.Trace
	// Lead shows what supplies the bad value. It has no causes if nothing in the code does.
	Lead
	// Callers holds the runs that lead to this one, the nearest first.
	Callers []Frame

	goal goal
	// end is the place of the check.
	end cfa.Point
}

// A Policy steers a search, and has the last word on what it finds.
type Policy interface {
	// Stops reports whether runs are taken to end at a call.
	Stops(*cfa.Call) bool
	// FollowsBoundary reports whether l may go on, as the goal next, with v at the limit of the guard at a point.
	FollowsBoundary(l Lead, at cfa.Point, guard linear.Cond, v linear.Var, next linear.Cond) bool
	// FollowsOutcome reports whether l may go on with an edge result of a call.
	FollowsOutcome(l Lead, call *cfa.Call, outcome *cfa.Outcome) bool
	// FollowsPredicate reports whether a test of a call's result counts as a guard on its arguments.
	FollowsPredicate(*cfa.Call) bool
	// Chooses reports whether v, which the operation at a point sets, may have whatever value the goal of l needs.
	Chooses(l Lead, at cfa.Point, v linear.Var) bool
	// Pursues reports whether a lead whose goal holds is worth a search for a run.
	Pursues(Lead) bool
	// Believes reports whether a replayed run will do, as far as it goes.
	Believes(*Witness) bool
	// Callers returns the calls through one of which a run must be extended, or nil if it goes far enough.
	// Unless they are vital, the run also counts if the search gives up in them.
	Callers(*Witness) (calls iter.Seq[Call], vital bool)
}

// A Finder looks for runs of one automaton.
type Finder struct {
	Invariants *invariant.Result
	Policy     Policy
	Budget     *Budget
}

// HasLead reports whether there is a sign that something supplies a value with which the check at a point fails. It is cheap,
// and without a lead [Finder.Supplied] finds nothing. It leaves enough of the budget for the given number of checks.
func (f Finder) HasLead(at cfa.Point, checks int) bool {
	return slices.ContainsFunc(goals(f.Invariants, at), func(g goal) bool {
		s := f.newSearch(at, nil)
		s.allowed = max(leadSteps, min(s.allowed, f.Budget.left/checks))
		found := s.explain(at, g)
		s.settle(found)
		return found
	})
}

// Supplied returns a run that fails the check at a point with a value that the code or outside input supplies, or nil.
func (f Finder) Supplied(at cfa.Point) *Witness {
	return f.first(at, func(s *search, g goal) bool { return s.explain(at, g) })
}

// Any returns a run that fails the check at a point, or nil.
func (f Finder) Any(at cfa.Point) *Witness {
	return f.first(at, func(s *search, g goal) bool { return !g.byLen && s.complete(at) })
}

// Reaches reports whether a run gets to loc without taking an edge that avoid rejects.
// With fromCallers set, it must be one that the callers can start.
func (f Finder) Reaches(loc cfa.Loc, fromCallers bool, avoid func(*cfa.Edge) bool) bool {
	// An edge with no operations stands for the arrival.
	at := cfa.Point{Edge: &cfa.Edge{From: loc}}
	s := f.newSearch(at, newPath(f.Invariants.Automaton, f.Policy))
	s.avoid, s.crosses = avoid, fromCallers
	found := s.complete(at)
	s.settle(found)
	return found
}
