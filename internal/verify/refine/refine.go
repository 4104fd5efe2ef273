// Package refine decides whether a check of an automaton can fail, by
// counterexample-guided refinement of a predicate abstraction.
//
// States are abstracted only at cuts, which are the entry and the heads of
// loops. All the paths from one cut to the next form a block, which goes to the
// solver as one exact formula. A tree of abstract states grows from the entry
// until it is closed or reaches the check. A spurious run then gives new
// predicates, and a feasible one is turned into an input and replayed.
package refine

import (
	"context"
	"errors"
	"time"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// A Problem asks whether any of Checks can fail.
type Problem struct {
	Automaton *cfa.Automaton
	Checks    []*cfa.Check
	// Invariants strengthen every abstract state. They may be nil.
	Invariants *invariant.Result
	// Inputs lists what the caller chooses, on the edge that leaves Entry. Any other open value is made up.
	Inputs []Input
	// Doubtful marks the calls that may not return, so that no counterexample can pass them.
	Doubtful map[*cfa.Call]bool

	// Cuts lists more locations at which to abstract, and Predicates what to track at each cut from the start.
	Cuts       []cfa.Loc
	Predicates []linear.Cond
}

// An Input is one value of the caller's, or one table as it is on entry.
type Input struct {
	Parts map[cfa.Part]linear.Var
	// Behind lists the NonNil variables of the pointers that lead to the value.
	Behind []linear.Var
}

// A Value is what a failing run needs of an input. What it leaves out does not matter.
type Value struct {
	Parts    map[cfa.Part]num.Int
	Elements map[int64]*Value
}

// A Counterexample is a run that fails a check whatever the made-up values are.
type Counterexample struct {
	Check *cfa.Check
	// Values has an entry for each of the problem's Inputs.
	Values []*Value
	// Calls lists the calls on the way, which are taken to return.
	Calls []*cfa.Call
}

// A Refinement records the removal of one spurious run.
type Refinement struct {
	// Added holds the new predicates of each cut.
	Added map[cfa.Loc][]linear.Cond
	// Pivot is where exploration resumed, and Kept the number of explored states that stayed as they were.
	Pivot cfa.Loc
	Kept  int
	// Boolean says that the abstraction is no longer Cartesian.
	Boolean bool
}

// A Result is the answer to a Problem. With no Counterexample and no Err, the checks are proved.
type Result struct {
	Counterexample *Counterexample
	// Err says why nothing is settled: a *MadeUp, one of this package's errors, the solver's or the context's.
	Err         error
	Refinements []Refinement
}

// Proved reports whether no run fails a check.
func (r Result) Proved() bool { return r.Counterexample == nil && r.Err == nil }

// MadeUp says that the failing runs found depend on a value that is no input.
type MadeUp struct {
	// Op sets Var. If it is a call that may not return, Var is negative.
	Op  cfa.Op
	Var linear.Var
}

func (*MadeUp) Error() string { return "the failing run depends on a made-up value" }

// The other reasons why a problem stays open.
var (
	ErrNoProgress = errors.New("no loop invariant was found that proves it, and no short run fails it")
	ErrHuge       = errors.New("the failing run needs more than a million elements")
	ErrOverlap    = errors.New("the failing run needs strings or slices that share memory")
	ErrReplay     = errors.New("the solver's run did not replay")
)

// Settle proves the checks or finds a counterexample, before ctx ends.
func Settle(ctx context.Context, solver *smt.Solver, p Problem) Result {
	t := newTask(solver, p)
	if t.hashes() {
		if found, err := t.guess(ctx); found != nil || isBroken(err) {
			return Result{Counterexample: found, Err: err}
		}
	}
	proof := newTree(t)
	limited, cancel := share(ctx, 2)
	defer cancel()
	path, err := proof.explore(limited)
	result := Result{Refinements: proof.refinements}
	if isBroken(err) || path == nil && err == nil {
		result.Err = err
		return result
	}
	// The abstraction has done what it can, but some other run may still be a real one.
	s := search{task: t, reason: err, avoid: map[*cfa.Edge]bool{}}
	result.Counterexample, result.Err = s.run(ctx, path)
	return result
}

// share returns a context with one part in n of the time that ctx has left.
func share(ctx context.Context, n time.Duration) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/n)
	}
	return context.WithCancel(ctx)
}
