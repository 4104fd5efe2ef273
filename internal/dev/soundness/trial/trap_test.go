package trial_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/soundness/instrument"
)

// A trap that no run springs would catch no wrong proof.
func TestMarkedLinesPanic(t *testing.T) {
	const mark = "// panics"
	names, err := filepath.Glob("testdata/*.go")
	if err != nil || len(names) == 0 {
		t.Fatal("no files: ", err)
	}
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(string(text), mark) {
			continue
		}
		t.Run(filepath.Base(name), func(t *testing.T) {
			violations := failures(t, toolchain(t), string(text))
			for i, line := range strings.Split(string(text), "\n") {
				here := func(v instrument.Violation) bool { return v.Pos.Line == i+1 }
				if strings.HasSuffix(line, mark) && !slices.ContainsFunc(violations, here) {
					t.Errorf("line %d never panics: %s", i+1, line)
				}
			}
		})
	}
}
