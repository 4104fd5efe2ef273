package suppress_test

import (
	"slices"
	"testing"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/finding/suppress"
	"github.com/rangevet/rangevet/internal/host/settings"
)

func TestNamesMatchTheSuite(t *testing.T) {
	want := slices.Sorted(slices.Values(settings.Names(analyzer.All())))
	if !slices.Equal(suppress.AnalyzerNames, want) {
		t.Errorf("directives know %v, but the analyzers are %v", suppress.AnalyzerNames, want)
	}
}
