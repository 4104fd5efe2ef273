// Package passtest runs an analyzer on the fixtures in its testdata.
package passtest

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"
)

// Run checks the package "a" at the default level, and "certain" and "possible" at those levels.
// It compares the fixes in the package "fix", if there is one, with their golden files.
func Run(t *testing.T, a *analysis.Analyzer) {
	dir := analysistest.TestData()
	for _, fixture := range [...]struct{ pkg, level string }{{"certain", "certain"}, {"possible", "possible"}, {"a", "likely"}} {
		if err := a.Flags.Set("level", fixture.level); err != nil {
			t.Fatal(err)
		}
		analysistest.Run(t, dir, a, fixture.pkg)
	}
	if _, err := os.Stat(filepath.Join(dir, "src", "fix")); err == nil {
		analysistest.RunWithSuggestedFixes(t, dir, a, "fix")
	}
}
