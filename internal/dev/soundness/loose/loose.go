// Package loose analyses files that belong to no module, without a run of the go command for each.
// Imports come from export data, so only the library's contracts are known of them.
package loose

import (
	"context"
	"errors"
	"go/ast"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"runtime"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/show/report"
)

// Archives holds the file with the compiled form of each package, by import path.
type Archives map[string]string

// Compile builds the packages that patterns name, and their dependencies.
func Compile(ctx context.Context, patterns ...string) (Archives, error) {
	roots, err := packages.Load(&packages.Config{
		Context: ctx,
		Mode:    packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedExportFile,
	}, patterns...)
	archives := Archives{}
	for pkg := range packages.Postorder(roots) {
		if len(pkg.Errors) > 0 {
			return nil, pkg.Errors[0]
		} else if pkg.ExportFile != "" {
			archives[pkg.PkgPath] = pkg.ExportFile
		}
	}
	return archives, err
}

// Importer returns an importer of the archives.
func (a Archives) Importer(fset *token.FileSet) types.Importer {
	return importer.ForCompiler(fset, "gc", func(path string) (io.ReadCloser, error) {
		if a[path] == "" {
			return nil, errors.New("it is not among the compiled packages")
		}
		return os.Open(a[path])
	})
}

// Check type-checks the files of one package.
func Check(path string, fset *token.FileSet, files []*ast.File, imports types.Importer) (*packages.Package, error) {
	pkg := &packages.Package{
		ID: path, PkgPath: path, Name: files[0].Name.Name, Fset: fset, Syntax: files, TypesSizes: types.SizesFor("gc", runtime.GOARCH),
		TypesInfo: &types.Info{
			Types:        map[ast.Expr]types.TypeAndValue{},
			Instances:    map[*ast.Ident]types.Instance{},
			Defs:         map[*ast.Ident]types.Object{},
			Uses:         map[*ast.Ident]types.Object{},
			Implicits:    map[ast.Node]types.Object{},
			Selections:   map[*ast.SelectorExpr]*types.Selection{},
			Scopes:       map[ast.Node]*types.Scope{},
			FileVersions: map[*ast.File]string{},
		},
	}
	config := types.Config{Importer: imports, Sizes: pkg.TypesSizes}
	var err error
	pkg.Types, err = config.Check(path, fset, files, pkg.TypesInfo)
	return pkg, err
}

// Analyze runs the analyzers on pkg, and returns the engine's result with their diagnostics. A panic is an error.
func Analyze(pkg *packages.Package, analyzers ...*analysis.Analyzer) (result *engine.Package, diagnostics []analysis.Diagnostic, err error) {
	var graph *checker.Graph
	if panicked := engine.Recover(func() {
		graph, err = checker.Analyze(append([]*analysis.Analyzer{report.Shared}, analyzers...), []*packages.Package{pkg}, &checker.Options{Sequential: true})
	}); panicked != nil || err != nil {
		return nil, nil, errors.Join(panicked, err)
	}
	for _, action := range graph.Roots {
		if action.Err != nil {
			return nil, nil, action.Err
		}
		diagnostics = append(diagnostics, action.Diagnostics...)
	}
	return graph.Roots[0].Result.(*engine.Package), diagnostics, nil
}
