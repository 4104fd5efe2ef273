package evidence_test

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
)

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// verdicts returns, for each line that has a failing run, the rule by which it counts or else "possible".
func verdicts(t *testing.T, p *engine.Package) map[int]string {
	t.Helper()
	found := map[int]string{}
	for _, f := range p.Analyzed() {
		if f.Err != nil {
			t.Fatal(f.Err)
		}
		for id, check := range f.Lowered.Checks {
			line, site := p.Fset.Position(check.Pos).Line, f.Lowered.Sites[id]
			failure := f.Examine(id, level.Possible)
			switch {
			case failure == nil || !check.Kind.IsRange() || site.Requirement != nil && site.Requirement.Private:
			case failure.Level < level.Possible && (found[line] == "" || found[line] == "possible"):
				found[line] = failure.Rule
			case found[line] == "":
				found[line] = "possible"
			}
		}
	}
	return found
}

var mark = regexp.MustCompile(`// is:(\S+)$`)

// In the fixtures, a line is marked with the rule that reports it, with "possible" if it has
// a run that is no evidence, or with "runless" if it has none. No other line may be reported.
func TestFixtures(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.go")
	untested := evidence.RuleNames()
	for _, file := range files {
		text := read(t, file)
		found := verdicts(t, enginetest.Analyze(t, text))
		for i, line := range strings.Split(text, "\n") {
			got := found[i+1]
			if m := mark.FindStringSubmatch(line); m != nil {
				if delete(untested, m[1]); got != strings.TrimPrefix(m[1], "runless") {
					t.Errorf("%s:%d: got %q, want %s", file, i+1, got, m[1])
				}
			} else if got != "" && got != "possible" {
				t.Errorf("%s:%d: reported by %s", file, i+1, got)
			}
		}
	}
	if maps.DeleteFunc(untested, func(_ string, reports bool) bool { return !reports }); len(untested) > 0 {
		t.Errorf("no fixture for %v", untested)
	}
}

func TestEachRuleIsDocumented(t *testing.T) {
	for _, page := range []string{"levels.md", "results.md"} {
		text := read(t, "../../../docs/"+page)
		for name := range evidence.RuleNames() {
			if !strings.Contains(text, "| `"+name+"` |") {
				t.Errorf("docs/%s has no row for %s", page, name)
			}
		}
	}
}
