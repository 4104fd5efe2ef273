package repeat_test

import (
	"errors"
	"runtime"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/soundness/repeat"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/show/report"
)

// These have much arithmetic and few dependencies.
var packages = []string{"image/color", "math", "unicode", "unicode/utf16"}

func TestAnalysisIsDeterministic(t *testing.T) {
	lines, err := repeat.Compare(t.Context(), settings.Build{}, packages, append(analyzer.All(), report.Analyzer), 1, 2, 8)
	if err != nil || lines < 50 {
		t.Errorf("%d lines agree: %v", lines, err)
	}
}

func TestDifferenceIsCaught(t *testing.T) {
	fickle := &analysis.Analyzer{Name: "fickle", Doc: "reports GOMAXPROCS", Requires: []*analysis.Analyzer{report.Shared}, Run: func(pass *analysis.Pass) (any, error) {
		pass.Reportf(pass.Files[0].Package, "%d", runtime.GOMAXPROCS(0))
		return nil, nil
	}}
	_, err := repeat.Compare(t.Context(), settings.Build{}, []string{"unicode/utf16"}, []*analysis.Analyzer{fickle}, 1, 2)
	if _, ok := errors.AsType[*repeat.Difference](err); !ok {
		t.Errorf("got %v, want a difference", err)
	}
}
