package suppress

import (
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// Analyzer parses a package's directives once, for the analyzers that call [Apply].
var Analyzer = &analysis.Analyzer{
	Name:       "rangevetdirectives",
	Doc:        "read the comments that suppress rangevet's findings",
	ResultType: reflect.TypeFor[*set](),
	Run:        func(pass *analysis.Pass) (any, error) { return parse(pass.Fset, pass.Files), nil },
}

// Apply removes the suppressed diagnostics of an analyzer that requires
// [Analyzer]. The first analyzer to call it on a package also gets the malformed
// directives, so that they are reported once whichever analyzers are enabled.
func Apply(pass *analysis.Pass, diagnostics []analysis.Diagnostic) []analysis.Diagnostic {
	s := pass.ResultOf[Analyzer].(*set)
	diagnostics = slices.DeleteFunc(diagnostics, func(d analysis.Diagnostic) bool {
		return s.suppresses(pass.Analyzer.Name, d.Pos)
	})
	s.problemsTaken.Do(func() { diagnostics = append(diagnostics, s.problems...) })
	return diagnostics
}
