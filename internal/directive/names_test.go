package directive_test

import (
	"slices"
	"testing"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/directive"
	"github.com/rangevet/rangevet/internal/suite"
)

func TestNamesMatchTheSuite(t *testing.T) {
	want := slices.Sorted(slices.Values(suite.Names(analyzer.All())))
	if !slices.Equal(directive.AnalyzerNames, want) {
		t.Errorf("directives know %v, but the analyzers are %v", directive.AnalyzerNames, want)
	}
}
