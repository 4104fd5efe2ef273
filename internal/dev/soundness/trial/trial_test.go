package trial_test

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/trial"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/level"
)

var functions = flag.Int("functions", 250, "number of random functions to try")

var sharedToolchain = sync.OnceValues(func() (*trial.Toolchain, error) { return trial.NewToolchain(context.Background()) })

func toolchain(t *testing.T) *trial.Toolchain {
	t.Helper()
	t.Parallel()
	toolchain, err := sharedToolchain()
	if err != nil {
		t.Fatal(err)
	}
	return toolchain
}

func TestRandom(t *testing.T) {
	var total trial.Result
	for result, err := range toolchain(t).Random(t.Context(), 0, *functions, trial.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		total.Add(result)
	}
	for _, v := range total.Violations {
		t.Error(v)
	}
	for _, kind := range []claim.Kind{claim.Range, claim.Safe, claim.Fails, claim.Zero, claim.Dead, claim.Laps, claim.Fixed} {
		if total.Counts[kind].Reached == 0 {
			t.Errorf("no run reached a claim of kind %v", kind)
		}
	}
	if total.Counts[claim.Unrun].Asserted == 0 {
		t.Error("no dead code was asserted")
	}
	if total.Witnesses == 0 {
		t.Error("no witness was replayed")
	}
}

// Each file holds programs on which the engine was once wrong, or easily could be.
func TestRegressions(t *testing.T) {
	names, err := filepath.Glob("testdata/*.go")
	if err != nil || len(names) == 0 {
		t.Fatal("no files: ", err)
	}
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			text, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			result, err := toolchain(t).Run(t.Context(), text, trial.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, v := range result.Violations {
				t.Error(v)
			}
		})
	}
}

func TestFalseRulingsAreCaught(t *testing.T) {
	const text = `package p
func SafeIndex(s []int, i int) int       { return s[i] }
func SafeStore(s []int, i int)           { s[i]++ }
func SafeSlice(s string, i int) string   { return s[i:] }
func SafeConvert(s []int) [2]int         { return [2]int(s) }
func SafeMake(n int8) []int              { return make([]int, n) }
func SafeShift(n int) int                { return 1 << n }
func SafeDivide(x, y int) int            { x %= y; return x }
func SafeRecovered(s []int, i int)       { defer func() { recover() }(); _ = s[i] }
func UnreachableIndex(s []int)           { if len(s) > 0 { _ = s[0] } }
func FailsIndex(s []int, i int) int      { return s[i] }
func FailsStore(s []int, i int)          { s[i] = 1 }
func DoomedIndex(s []int)                { for i := range s { _ = s[i] } }
func WitnessIndex(i uint8) int           { return [4]int{}[i] }
`
	lie := func(f *engine.Function, id int) claim.Ruling {
		switch name := f.SSA.Name(); {
		case strings.HasPrefix(name, "Safe"):
			return claim.Ruling{Verdict: invariant.Safe}
		case strings.HasPrefix(name, "Unreachable"):
			return claim.Ruling{Verdict: invariant.Unreachable}
		case strings.HasPrefix(name, "Fails"):
			return claim.Ruling{Verdict: invariant.Fails}
		case strings.HasPrefix(name, "Doomed"):
			return claim.Ruling{Verdict: invariant.Unknown, Doomed: true}
		}
		ruling := claim.UpTo(level.Possible)(f, id)
		for v := range ruling.Trace.Values {
			ruling.Trace.Values[v] = num.Of(3)
		}
		return ruling
	}
	result, err := toolchain(t).Run(t.Context(), []byte(text), trial.Options{Judge: lie})
	if err != nil {
		t.Fatal(err)
	}
	var lines []int
	for _, v := range result.Violations {
		lines = append(lines, v.Pos.Line)
	}
	for i, line := range strings.Split(text, "\n") {
		if strings.HasPrefix(line, "func") && !slices.Contains(lines, i+1) {
			t.Errorf("no violation in %s", line)
		}
	}
}
