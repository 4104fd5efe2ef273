package trial_test

import (
	"testing"

	"github.com/rangevet/rangevet/internal/soundness/trial"
)

func TestRandom(t *testing.T) {
	toolchain, err := trial.NewToolchain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for result, err := range toolchain.Random(t.Context(), 0, 250, trial.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range result.Violations {
			t.Error(v)
		}
	}
}
