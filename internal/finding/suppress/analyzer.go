package suppress

import (
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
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
	s.mu.Lock()
	defer s.mu.Unlock()
	var kept []analysis.Diagnostic
	for _, d := range diagnostics {
		if s.suppresses(pass.Analyzer.Name, d.Pos) {
			s.suppressed = append(s.suppressed, finding.New(pass, d))
		} else {
			kept = append(kept, d)
		}
	}
	kept, s.problems = append(kept, s.problems...), nil
	s.applied = append(s.applied, pass.Analyzer.Name)
	return kept
}

// Outcome returns what the directives of a package suppressed, and those that suppressed
// nothing though all their analyzers ran. A host calls it once the analyzers are done.
func Outcome(pass *analysis.Pass) finding.Outcome {
	s, ok := pass.ResultOf[Analyzer].(*set)
	if !ok {
		return finding.Outcome{}
	}
	outcome := finding.Outcome{Suppressed: s.suppressed}
	for _, c := range s.scopes {
		if !c.needed && !slices.ContainsFunc(c.analyzers, func(name string) bool { return !slices.Contains(s.applied, name) }) {
			f := finding.New(pass, analysis.Diagnostic{Pos: c.comment.Pos(), End: c.comment.End(), Message: "this comment suppresses no finding of rangevet"})
			f.Analyzer, f.Level = finding.Unused, finding.Likely
			outcome.Unused = append(outcome.Unused, f)
		}
	}
	return outcome
}
