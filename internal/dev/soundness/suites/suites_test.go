package suites_test

import (
	"slices"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/instrument"
	"github.com/rangevet/rangevet/internal/dev/soundness/suites"
)

var runner = suites.NewRunner()

func TestRewritingKeepsBehaviour(t *testing.T) {
	result, err := runner.Run(t.Context(), "./testdata/odd")
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range result.Violations {
		t.Error(v)
	}
	if result.Counts[claim.Range].Reached == 0 || result.Counts[claim.Safe].Reached == 0 {
		t.Errorf("too little was asserted:\n%v", result.Counts)
	}
}

func TestWrongClaimsAreCaught(t *testing.T) {
	result, err := runner.Run(t.Context(), "./testdata/lying")
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range []claim.Kind{claim.Range, claim.Safe} {
		if !slices.ContainsFunc(result.Violations, func(v instrument.Violation) bool { return v.Kind == kind && v.Pos.Line == 11 }) {
			t.Errorf("no violation of kind %v in %v", kind, result.Violations)
		}
	}
}
