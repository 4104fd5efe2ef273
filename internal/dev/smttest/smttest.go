// Package smttest finds the solvers for tests.
package smttest

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/testenv"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// Program returns the named solver. If it is missing the test is skipped, or with CI=true it fails.
func Program(t *testing.T, name string) smt.Program {
	t.Helper()
	program, err := smt.Find(testenv.Program(t, name, "apt-get install "+name))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// Each runs a subtest with each solver.
func Each(t *testing.T, test func(*testing.T, *smt.Solver)) {
	for _, name := range [...]string{"z3", "cvc5"} {
		t.Run(name, func(t *testing.T) {
			solver := smt.New(Program(t, name))
			defer solver.Close()
			test(t, solver)
		})
	}
}
