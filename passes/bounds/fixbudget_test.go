package bounds_test

import (
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/rangevet/rangevet/passes/bounds"
)

func TestHugePackageGetsFindingsWithoutFixes(t *testing.T) {
	const bug = `
func Sum(s []int) (sum int) {
	for i := 0; i <= len(s); i++ {
		sum += s[i] // want "out of range"
	}
	return sum
}
`
	dir, cleanup, err := analysistest.WriteFiles(map[string]string{
		"small/p.go": "package small\n" + bug,
		"huge/p.go":  "package huge\n" + bug + strings.Repeat(" ", 3<<20) + "\n",
	})
	if err != nil {
		t.Fatal(err)
	}
	defer cleanup()
	for pkg, want := range map[string]int{"small": 1, "huge": 0} {
		finding := analysistest.Run(t, dir, bounds.Analyzer, pkg)[0].Diagnostics[0]
		if got := len(finding.SuggestedFixes); got != want {
			t.Errorf("%s: %d fixes, want %d", pkg, got, want)
		}
	}
}
