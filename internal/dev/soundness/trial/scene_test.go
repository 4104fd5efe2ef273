package trial_test

import (
	"flag"
	"regexp"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/generate"
	"github.com/rangevet/rangevet/internal/dev/soundness/instrument"
	"github.com/rangevet/rangevet/internal/dev/soundness/trial"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
)

var sceneSeed = flag.Uint64("scenes.seed", 0, "first of the seeds whose scenes are checked")

var sceneHeader = regexp.MustCompile(`^// F\d+ is (right|flawed): `)

// A judge that trusts every check must be contradicted by the flawed scenes, and by no others.
func TestScenesFailOnlyByTheirFlaws(t *testing.T) {
	toolchain := toolchain(t)
	// The free-form units would only cost time.
	prelude := generate.Program(0, 0)
	text := string(prelude)
	for seed := *sceneSeed | 1; seed < *sceneSeed+uint64(*functions); seed += 2 {
		text += string(generate.Program(seed, 1)[len(prelude):])
	}
	lines := strings.Split(text, "\n")
	violations := failures(t, toolchain, text)
	failed := map[string]bool{}
	for _, v := range violations {
		header := v.Pos.Line - 1
		for header > 0 && !sceneHeader.MatchString(lines[header]) {
			header--
		}
		if failed[lines[header]] = true; !strings.Contains(lines[header], "flawed") {
			t.Errorf("%s\n%v", lines[header], v)
		}
	}
	flawed, missed := 0, 0
	for _, line := range lines {
		if match := sceneHeader.FindStringSubmatch(line); match != nil && match[1] == "flawed" {
			if flawed++; !failed[line] {
				missed++
				t.Log("no run failed: ", line)
			}
		}
	}
	// A few flaws need a rare input, or are harmless beside the pieces that were drawn.
	if flawed == 0 || missed*10 > flawed {
		t.Errorf("%d of %d flawed scenes never failed", missed, flawed)
	}
}

// failures returns the checks that panic in some run, other than those on a line that says "may fail".
func failures(t *testing.T, toolchain *trial.Toolchain, text string) []instrument.Violation {
	t.Helper()
	lines := strings.Split(text, "\n")
	trusting := func(f *engine.Function, id int) claim.Ruling {
		at := f.SSA.Prog.Fset.Position(f.Lowered.Checks[id].Pos)
		if !at.IsValid() || strings.Contains(lines[at.Line-1], "may fail") {
			return claim.Ruling{Verdict: invariant.Unknown}
		}
		return claim.Ruling{Verdict: invariant.Safe}
	}
	result, err := toolchain.Run(t.Context(), []byte(text), trial.Options{Judge: trusting})
	if err != nil {
		t.Fatal(err)
	}
	return result.Violations
}
