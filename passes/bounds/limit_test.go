package bounds_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/passes/bounds"
)

func TestCrowdedFunctionSaysWhatIsLeftOut(t *testing.T) {
	for lines, wanted := range map[int]string{
		evidence.MaxRuns: fmt.Sprintf("s[%d] is out of range", evidence.MaxRuns),
		400:              "the search in F stopped at 50 failing checks, and left out this check and 349 more",
	} {
		text := "package p\nfunc F(s []int, n int) (t int) {\n"
		for k := 1; k <= lines; k++ {
			text += fmt.Sprintf("if n > %d && len(s) >= %[1]d { t += s[%[1]d] }\n", k)
		}
		found := enginetest.Run(t, enginetest.Analyze(t, text+"return }"), bounds.Analyzer)
		if want := min(lines, evidence.MaxRuns+1); len(found) != want {
			t.Fatalf("%d lines: %d findings, want %d", lines, len(found), want)
		}
		if !slices.ContainsFunc(found, func(d analysis.Diagnostic) bool { return strings.HasPrefix(d.Message, wanted) }) {
			t.Errorf("%d lines: no finding says %q", lines, wanted)
		}
	}
}
