package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/verify/refine"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// maxCallers limits how many calls above a private function the search for its real arguments goes.
const maxCallers = 4

// A job settles the open checks of one function.
type job struct {
	pkg      *engine.Package
	solver   *smt.Solver
	settings []*setting
}

// An outcome is what is known of a check in some setting. The zero value is a proof.
type outcome struct {
	example *example
	// reason says why it stays unknown.
	reason string
	// broken says that the reason is a fault of the solver or of this program.
	broken bool
}

func (o outcome) proved() bool { return o.example == nil && o.reason == "" }

// decisive reports whether nothing that other callers do can change the verdict.
func (o outcome) decisive() bool { return o.broken || o.example != nil && !o.example.private }

func (j *job) locked(step func()) {
	j.pkg.Lock()
	defer j.pkg.Unlock()
	step()
}

func (j *job) setting(chain []*ssa.Function, purpose purpose) *setting {
	if i := slices.IndexFunc(j.settings, func(s *setting) bool { return s.purpose == purpose && slices.Equal(s.chain, chain) }); i >= 0 {
		return j.settings[i]
	}
	j.locked(func() { j.settings = append(j.settings, newSetting(j.pkg, chain, purpose)) })
	return j.settings[len(j.settings)-1]
}

// settle decides c for the runs that come down a chain of calls. If the first function
// of the chain is private, its callers have the last word on what it can be given.
func (j *job) settle(ctx context.Context, c *Check, chain []*ssa.Function) outcome {
	here := j.settleIn(ctx, c, chain)
	root := j.pkg.Function(chain[0])
	if here.proved() || here.decisive() || !root.Private() || len(chain) > maxCallers {
		return here
	}
	callers := root.Callers()
	proved := len(callers) > 0
	for _, caller := range callers {
		if caller.Err != nil || slices.Contains(chain, caller.SSA) || ctx.Err() != nil {
			proved = false
			continue
		}
		above := j.settle(ctx, c, slices.Concat([]*ssa.Function{caller.SSA}, chain))
		if above.decisive() {
			return above
		}
		proved = proved && above.proved()
	}
	if proved {
		return outcome{}
	}
	return here
}

// settleIn looks for a proof, and if some run is in its way, for an input that is sure to get to the check.
func (j *job) settleIn(ctx context.Context, c *Check, chain []*ssa.Function) (o outcome) {
	notInlined := outcome{reason: "a call of it could not be followed"}
	s := j.setting(chain, proving)
	if len(s.copiesOf(c)) == 0 {
		return notInlined
	}
	result := s.solve(ctx, j.solver, c)
	if result.Counterexample != nil {
		s = j.setting(chain, refuting)
		if result = s.solve(ctx, j.solver, c); result.Proved() {
			return outcome{reason: "a run that fails it panics for another reason too, and Go may get to that first"}
		}
	}
	switch {
	case result.Proved() && !s.complete:
		return notInlined
	case result.Err != nil:
		_, o.broken = errors.AsType[*smt.Failure](result.Err)
		j.locked(func() { o.reason = s.explain(result.Err) })
	case result.Counterexample != nil && s.root.SSA.Parent() != nil:
		o.reason = "the failing run depends on how this function literal is called"
	case result.Counterexample != nil:
		j.locked(func() { o = newExample(j.pkg, s, result.Counterexample) })
	}
	return o
}

func (s *setting) solve(ctx context.Context, solver *smt.Solver, c *Check) refine.Result {
	return refine.Settle(ctx, solver, refine.Problem{
		Automaton: s.Automaton, Checks: s.copiesOf(c), Invariants: s.invariants, Inputs: s.arguments.inputs, Doubtful: s.doubtful,
	})
}

// decide returns the final outcome for c.
func (j *job) decide(ctx context.Context, c *Check, fn *ssa.Function) (o outcome) {
	if err := engine.Recover(func() { o = j.settle(ctx, c, []*ssa.Function{fn}) }); err != nil {
		o = outcome{reason: fmt.Sprint(err), broken: true}
	}
	return o
}
