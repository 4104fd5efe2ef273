package inprocess

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"runtime"

	"golang.org/x/tools/go/packages"
)

// typeCheck returns a copy of listed with its syntax and types.
func (l *Loader) typeCheck(listed *packages.Package, u *unit, buffers Buffers) (*packages.Package, error) {
	pkg := *listed
	pkg.Fset = l.fset
	for _, name := range pkg.CompiledGoFiles {
		text, err := l.ReadFile(name, buffers)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(l.fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
		// Otherwise the FileSet of a language server would grow with every edit.
		runtime.AddCleanup(u, l.fset.RemoveFile, l.fset.File(file.FileStart))
		if err != nil {
			return nil, &CompileError{err}
		}
		pkg.Syntax = append(pkg.Syntax, file)
	}
	pkg.TypesInfo = &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue),
		Instances:    make(map[*ast.Ident]types.Instance),
		Defs:         make(map[*ast.Ident]types.Object),
		Uses:         make(map[*ast.Ident]types.Object),
		Implicits:    make(map[ast.Node]types.Object),
		Selections:   make(map[*ast.SelectorExpr]*types.Selection),
		Scopes:       make(map[ast.Node]*types.Scope),
		FileVersions: make(map[*ast.File]string),
	}
	config := types.Config{Importer: u, Sizes: pkg.TypesSizes, GoVersion: goVersion(listed)}
	var err error
	if pkg.Types, err = config.Check(pkg.PkgPath, l.fset, pkg.Syntax, pkg.TypesInfo); err != nil {
		return nil, &CompileError{err}
	}
	return &pkg, nil
}

// Import implements [types.Importer].
func (u *unit) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil // cgo imports it behind the go command's back
	}
	if imported := u.imports[path]; imported != nil {
		return imported.types, nil
	}
	return nil, fmt.Errorf("no package %s", path)
}

func goVersion(pkg *packages.Package) string {
	if pkg.Module == nil || pkg.Module.GoVersion == "" {
		return ""
	}
	return "go" + pkg.Module.GoVersion
}
