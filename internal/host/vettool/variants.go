package vettool

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// One run of go vet may hold a package several times, and asks for only one of
// them. The others can never be asked for, so their silence loses nothing.

// hasTestVariant reports whether this is a package without its own test files.
// go vet asks for the variant that has them.
func (c *config) hasTestVariant() bool {
	if slices.ContainsFunc(c.GoFiles, isTestFile) {
		return false
	}
	entries, _ := os.ReadDir(c.Dir) // If in doubt, a finding is printed twice.
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		name := filepath.Join(c.Dir, entry.Name())
		if !isTestFile(name) || strings.IndexAny(entry.Name(), "._") == 0 || slices.Contains(c.IgnoredFiles, name) {
			return false
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.PackageClauseOnly)
		return err == nil && !strings.HasSuffix(file.Name.Name, "_test")
	})
}

func isTestFile(name string) bool { return strings.HasSuffix(name, "_test.go") }

// A testBuild marks a package that has test files, or was built against one that has.
type testBuild struct{ Marked bool }

func (*testBuild) AFact() {}

// testBuilds finds the copy of a package that go vet makes for another package's external tests.
var testBuilds = &analysis.Analyzer{
	Name:       "rangevettestbuilds",
	Doc:        "mark the packages that are built for a test",
	FactTypes:  []analysis.Fact{new(testBuild)},
	ResultType: reflect.TypeFor[bool](),
	Run: func(pass *analysis.Pass) (any, error) {
		marked := slices.ContainsFunc(pass.Files, func(f *ast.File) bool { return isTestFile(pass.Fset.File(f.FileStart).Name()) }) ||
			slices.ContainsFunc(pass.Pkg.Imports(), func(p *types.Package) bool { return pass.ImportPackageFact(p, new(testBuild)) })
		if marked {
			pass.ExportPackageFact(&testBuild{true})
		}
		return marked, nil
	},
}

// silenceInTestBuilds changes analyzers, which must be copies.
func silenceInTestBuilds(analyzers []*analysis.Analyzer) {
	for _, a := range analyzers {
		run := a.Run
		a.Requires = append(slices.Clip(a.Requires), testBuilds)
		a.Run = func(pass *analysis.Pass) (any, error) {
			if pass.ResultOf[testBuilds].(bool) {
				return nil, nil
			}
			return run(pass)
		}
	}
}
