// Package enginetest analyses Go source that tests and benchmarks hold in strings.
package enginetest

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/lower"
)

// Check type-checks a package of one file for the given architecture. Its imports have no summaries.
func Check(tb testing.TB, arch, text string) lower.Source {
	tb.Helper()
	src := lower.Source{Fset: token.NewFileSet(), Sizes: types.SizesFor("gc", arch), Info: lower.NewInfo()}
	file, err := parser.ParseFile(src.Fset, "p.go", text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		tb.Fatal(err)
	}
	src.Files = []*ast.File{file}
	config := types.Config{Importer: importer.ForCompiler(src.Fset, "gc", nil), Sizes: src.Sizes}
	if src.Types, err = config.Check("p", src.Fset, src.Files, src.Info); err != nil {
		tb.Fatal(err)
	}
	return src
}

// Analyze returns the analysis of a package of one file, for a 64-bit target.
func Analyze(tb testing.TB, text string) *engine.Package {
	tb.Helper()
	return engine.New(engine.Config{Source: Check(tb, "amd64", text)})
}

// Function returns the analysis of the function of p that has the given name.
func Function(tb testing.TB, p *engine.Package, name string) *engine.Function {
	tb.Helper()
	for _, f := range p.Analyzed() {
		if f.SSA.Name() == name {
			return f
		}
	}
	tb.Fatalf("no function %s", name)
	return nil
}

// Run applies analyzers to p, which stands in for the result of the shared pass, and returns their diagnostics.
func Run(tb testing.TB, p *engine.Package, analyzers ...*analysis.Analyzer) (found []analysis.Diagnostic) {
	tb.Helper()
	results := map[*analysis.Analyzer]any{}
	var run func(a *analysis.Analyzer)
	run = func(a *analysis.Analyzer) {
		if _, done := results[a]; done {
			return
		}
		if a.ResultType == reflect.TypeOf(p) {
			results[a] = p
			return
		}
		for _, required := range a.Requires {
			run(required)
		}
		var err error
		results[a], err = a.Run(&analysis.Pass{
			Analyzer: a, Fset: p.Fset, Files: p.Files, Pkg: p.Types, TypesInfo: p.Info, TypesSizes: p.Sizes, ResultOf: results,
			Report: func(d analysis.Diagnostic) { found = append(found, d) },
		})
		if err != nil {
			tb.Fatal(err)
		}
	}
	for _, a := range analyzers {
		run(a)
	}
	return found
}
