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

func (j *job) setting(chain []*ssa.Function) *setting {
	if i := slices.IndexFunc(j.settings, func(s *setting) bool { return slices.Equal(s.chain, chain) }); i >= 0 {
		return j.settings[i]
	}
	j.locked(func() { j.settings = append(j.settings, newSetting(j.pkg, chain)) })
	return j.settings[len(j.settings)-1]
}

// settle decides c for the runs that come down a chain of calls. If the first function
// of the chain is private, its callers have the last word on what it can be given.
func (j *job) settle(ctx context.Context, c *Check, chain []*ssa.Function) outcome {
	here := j.settleIn(ctx, c, j.setting(chain))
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

func (j *job) settleIn(ctx context.Context, c *Check, s *setting) (o outcome) {
	checks := s.copiesOf(c)
	notInlined := outcome{reason: "a call of it could not be followed"}
	if len(checks) == 0 {
		return notInlined
	}
	result := refine.Settle(ctx, j.solver, refine.Problem{Automaton: s.Automaton, Checks: checks, Invariants: s.invariants, Inputs: s.arguments.inputs, Doubtful: s.doubtful})
	switch {
	case result.Proved() && !s.complete:
		return notInlined
	case result.Err != nil:
		_, o.broken = errors.AsType[*smt.Failure](result.Err)
		j.locked(func() { o.reason = s.explain(result.Err) })
	case result.Counterexample != nil && s.root.SSA.Parent() != nil:
		o.reason = "the failing run depends on how this function literal is called"
	case result.Counterexample != nil:
		j.locked(func() { o.example = newExample(s, result.Counterexample) })
	}
	return o
}

// decide gives c its final verdict.
func (j *job) decide(ctx context.Context, c *Check, fn *ssa.Function) {
	var o outcome
	if err := engine.Recover(func() { o = j.settle(ctx, c, []*ssa.Function{fn}) }); err != nil {
		o = outcome{reason: fmt.Sprint(err), broken: true}
	}
	c.record(o)
}
