package verify

import (
	"context"
	"flag"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/rangevet/rangevet/internal/dev/smttest"
	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/generate"
	"github.com/rangevet/rangevet/internal/dev/soundness/trial"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/verify/refine"
)

var (
	randomCount  = flag.Int("random.n", 12, "number of random functions")
	randomSeed   = flag.Uint64("random.seed", 0, "seed of the first one")
	randomSolver = flag.String("random.solver", "z3", "solver for them")
)

// TestRandom runs random programs to contradict the solver's proofs, and runs the test of each counterexample.
func TestRandom(t *testing.T) {
	text := generate.Program(*randomSeed, *randomCount)
	verified, proofs := contest(t, text)
	panicked := reproduce(t, verified, map[string][]byte{"subject.go": text})
	t.Logf("%d functions: %d proofs by the solver, counterexamples run on %d lines", *randomCount, proofs, len(panicked))
	if proofs == 0 || len(panicked) == 0 {
		t.Error("that is too little to test both verdicts")
	}
}

// TestPitfalls tries the programs on which the invariants were once wrong, or easily could be.
func TestPitfalls(t *testing.T) {
	sources := sourcesIn(t, "../dev/soundness/trial/testdata")
	if len(sources) == 0 {
		t.Fatal("no files")
	}
	for name, text := range sources {
		t.Run(name, func(t *testing.T) { contest(t, text) })
	}
}

var sharedToolchain = sync.OnceValues(func() (*trial.Toolchain, error) { return trial.NewToolchain(context.Background()) })

// contest verifies a file that is a whole package, and runs it against the solver's proofs, which it counts.
func contest(t *testing.T, text []byte) (verified *Package, proofs int) {
	t.Helper()
	// The time limit decides only how much there is to contradict.
	options := Options{Solver: smttest.Program(t, *randomSolver), Timeout: time.Second}
	// With intervals alone, far more is left for the solver to prove.
	verified = run(t, analyse(t, module(t, map[string][]byte{"subject.go": text}), state.Intervals), options)

	proved := map[string]bool{}
	for c := range Checks(verified) {
		if c.Static != "" && !c.open() {
			proved[fmt.Sprint(c.Line, ":", c.Col, c.Kind)] = true
		}
		if c.Reason == refine.ErrReplay.Error() {
			t.Errorf("%s: %s", where(c), c.Reason)
		}
	}
	if len(proved) == 0 {
		return verified, 0
	}
	toolchain, err := sharedToolchain()
	if err != nil {
		t.Fatal(err)
	}
	result, err := toolchain.Run(t.Context(), text, trial.Options{Runs: 256, Judge: func(f *engine.Function, id int) claim.Ruling {
		check := f.Lowered.Checks[id]
		if at := f.SSA.Prog.Fset.Position(check.Pos); proved[fmt.Sprint(at.Line, ":", at.Column, check.Kind.String())] {
			return claim.Ruling{Verdict: invariant.Safe}
		}
		return claim.Ruling{Verdict: invariant.Unknown}
	}})
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range result.Violations {
		t.Error(v)
	}
	return verified, len(proved)
}
