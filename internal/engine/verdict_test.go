package engine_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
)

// TestVerdicts compares the worst verdict on each marked line of testdata with its mark.
// "unknown" is a requirement of soundness: the check can fail. "missed" is a safe check
// that is not proved yet, so a gain shows. A mark such as "safe/unknown" is for 64 and 32 bits.
func TestVerdicts(t *testing.T) {
	files, err := filepath.Glob("testdata/*.go")
	if err != nil || len(files) == 0 {
		t.Fatal("no testdata", err)
	}
	mark := regexp.MustCompile(`// (safe|unknown|missed|fails|unreachable)(?:/(\w+))?$`)
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, arch := range []string{"amd64", "386"} {
			got := verdicts(t, engine.New(engine.Config{Source: enginetest.Check(t, arch, string(text))}))
			for i, line := range strings.Split(string(text), "\n") {
				match := mark.FindStringSubmatch(strings.TrimSpace(line))
				if match == nil {
					continue
				}
				want := match[1]
				if arch == "386" && match[2] != "" {
					want = match[2]
				}
				if verdict, ok := got[i+1]; !ok || verdict.String() != strings.Replace(want, "missed", "unknown", 1) {
					t.Errorf("%s:%d on %s: got %v (has a check: %t), want %s", file, i+1, arch, verdict, ok, want)
				}
			}
		}
	}
}

func verdicts(t *testing.T, p *engine.Package) map[int]invariant.Verdict {
	worst := map[int]invariant.Verdict{}
	for _, f := range p.Analyzed() {
		if f.Err != nil {
			t.Fatalf("%v: %v", f.SSA, f.Err)
		}
		for _, c := range f.Lowered.Checks {
			if line := p.Fset.Position(c.Pos).Line; c.Kind.IsRange() {
				worst[line] = max(worst[line], f.Invariants.Checks[c.ID].Verdict)
			}
		}
	}
	return worst
}
