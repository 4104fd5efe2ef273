package witness_test

import (
	"iter"
	"testing"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An open policy follows every lead. It stops at calls of stop, and believes a run unless it is sceptical.
type open struct{ sceptical bool }

func (open) Stops(call *cfa.Call) bool { return call.Name == "stop" }
func (open) FollowsBoundary(witness.Lead, cfa.Point, linear.Cond, linear.Var, linear.Cond) bool {
	return true
}
func (open) FollowsOutcome(witness.Lead, *cfa.Call, *cfa.Outcome) bool { return true }
func (open) FollowsPredicate(*cfa.Call) bool                           { return true }
func (open) Chooses(witness.Lead, cfa.Point, linear.Var) bool          { return false }
func (open) Callers(*witness.Witness) (iter.Seq[witness.Call], bool)   { return nil, false }
func (open) Pursues(l witness.Lead) bool                               { return len(l.Causes) > 0 }
func (p open) Believes(*witness.Witness) bool                          { return !p.sceptical }

// lastCheck returns a finder for a function with the given body, and the place of its last check.
func lastCheck(t *testing.T, body string, policy witness.Policy) (witness.Finder, cfa.Point) {
	t.Helper()
	p := lower.NewPackage(enginetest.Check(t, "amd64", "package p\nfunc F(s []int, i int, stop func()) {"+body+"}"))
	fn := p.Lower(p.Functions[0], lower.Options{Contents: true})
	inv, err := invariant.Solve(fn.Automaton, invariant.Defaults(fn.Automaton))
	if err != nil {
		t.Fatal(err)
	}
	return witness.Finder{Invariants: inv, Policy: policy, Budget: witness.NewBudget(fn.Automaton, 4)}, fn.CheckPoints()[len(fn.Checks)-1]
}

func TestSuppliedNamesTheCause(t *testing.T) {
	for body, want := range map[string]witness.CauseKind{
		"if i >= 0 && i <= len(s) { s[i] = 1 }":                  witness.Boundary,
		"if len(s) == 0 { s[0] = 1 }":                            witness.Forced,
		"n := 0; if i > 0 { n = i }; stop = nil; _ = len(s) / n": witness.Assigned,
		"if i >= 0 { s[min(i, len(s))] = 1 }":                    witness.Extreme,
	} {
		finder, at := lastCheck(t, body, open{})
		w := finder.Supplied(at)
		if w == nil || !w.Has(want) {
			t.Errorf("%s: got %+v, want a cause of kind %d", body, w, want)
		} else if w.Ending != cfa.Failed || w.Check != at.Op() || w.Check.Conds[w.Cond].Holds(w.Value) {
			t.Errorf("%s: the run does not fail the check", body)
		}
	}
}

func TestAnyNeedsNoCause(t *testing.T) {
	finder, at := lastCheck(t, "s[2] = 1", open{})
	if w := finder.Supplied(at); w != nil {
		t.Errorf("nothing supplies the value, but got %+v", w.Causes)
	}
	if w := finder.Any(at); w == nil || w.Check.Conds[1].Expr.Eval(w.Value) != num.Of(3) {
		t.Errorf("got %+v, want a run with an empty slice", w)
	}
}

func TestNoRun(t *testing.T) {
	for name, test := range map[string]struct {
		body   string
		policy open
	}{
		"one element cannot have two values": {"if len(s) > 0 && s[0] == 1 && i == 0 && s[i] == 2 { s[5] = 1 }", open{}},
		"the policy stops at the call":       {"if len(s) == 0 { stop() }; s[0] = 1", open{}},
		"the policy rejects the run":         {"s[0] = 1", open{sceptical: true}},
	} {
		if finder, at := lastCheck(t, test.body, test.policy); finder.Any(at) != nil {
			t.Errorf("%s, but there is a run", name)
		}
	}
}

func TestUnavoidable(t *testing.T) {
	for body, want := range map[string]bool{
		"for j := 0; j <= len(s); j++ { s[j] = 1 }":                      true,
		"for j := range s { s[j-1] = 1 }":                                true,
		"for j := 0; j <= len(s); j += 2 { s[j] = 1 }":                   false,
		"for j := 0; j <= len(s); j++ { s[j] = 1; if j == i { break } }": false,
	} {
		if finder, at := lastCheck(t, body, open{}); witness.Unavoidable(finder.Invariants, at) != want {
			t.Errorf("%s: want %t", body, want)
		}
	}
}
