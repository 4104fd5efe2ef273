package inprocess

import (
	"context"
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"weak"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/suppress"
)

// analyse fills in u. For a dependency it runs only the passes that have facts,
// and returns no result.
func (l *Loader) analyse(ctx context.Context, listed *packages.Package, u *unit, isRoot bool, buffers Buffers) (_ *Result, err error) {
	if listed.PkgPath == "unsafe" {
		u.types = types.Unsafe
		return nil, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// One package must not bring down a language server.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: internal error: %v", listed.ID, cause)
		}
	}()
	pkg, err := l.typeCheck(listed, u, buffers)
	if err != nil {
		return nil, err
	}
	u.types = pkg.Types
	result := &Result{Package: pkg, ResultOf: make(map[*analysis.Analyzer]any), unit: u}
	for _, a := range schedule(l.analyzers, isRoot) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pass := newPass(a, result)
		pass.ReadFile = func(name string) ([]byte, error) { return l.ReadFile(name, buffers) }
		if result.ResultOf[a], err = a.Run(pass); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", pkg.ID, a.Name, err)
		}
	}
	if !isRoot {
		return nil, nil
	}
	result.Add(suppress.Outcome(newPass(suppress.Analyzer, result)))
	result.Findings = finding.Unique(result.Findings)
	u.result = weak.Make(result)
	return result, nil
}

// schedule returns the passes to run, each after those it requires.
func schedule(analyzers []*analysis.Analyzer, isRoot bool) []*analysis.Analyzer {
	var order []*analysis.Analyzer
	var visit func(a *analysis.Analyzer, needed bool)
	visit = func(a *analysis.Analyzer, needed bool) {
		needed = needed || len(a.FactTypes) > 0
		for _, required := range a.Requires {
			visit(required, needed)
		}
		if needed && !slices.Contains(order, a) {
			order = append(order, a)
		}
	}
	for _, a := range analyzers {
		visit(a, isRoot)
	}
	return order
}

func newPass(a *analysis.Analyzer, result *Result) *analysis.Pass {
	pkg, u := result.Package, result.unit
	pass := &analysis.Pass{
		Analyzer:     a,
		Fset:         pkg.Fset,
		Files:        pkg.Syntax,
		OtherFiles:   pkg.OtherFiles,
		IgnoredFiles: pkg.IgnoredFiles,
		Pkg:          pkg.Types,
		TypesInfo:    pkg.TypesInfo,
		TypesSizes:   pkg.TypesSizes,
		ResultOf:     result.ResultOf,

		ExportPackageFact: func(fact analysis.Fact) { u.facts = append(u.facts, fact) },
	}
	if m := pkg.Module; m != nil {
		pass.Module = &analysis.Module{Path: m.Path, Version: m.Version, GoVersion: m.GoVersion}
	}
	pass.Report = func(d analysis.Diagnostic) { result.Findings = append(result.Findings, finding.New(pass, d)) }
	if len(a.FactTypes) > 0 {
		visible := make(map[*types.Package]*unit)
		u.addClosure(visible)
		pass.ImportPackageFact = func(p *types.Package, into analysis.Fact) bool {
			return visible[p] != nil && visible[p].copyFact(into)
		}
	}
	return pass
}

// addClosure adds u and all that it imports, directly or not.
func (u *unit) addClosure(units map[*types.Package]*unit) {
	if units[u.types] == nil {
		units[u.types] = u
		for _, imported := range u.imports {
			imported.addClosure(units)
		}
	}
}

func (u *unit) copyFact(into analysis.Fact) bool {
	for _, fact := range slices.Backward(u.facts) {
		if reflect.TypeOf(fact) == reflect.TypeOf(into) {
			reflect.ValueOf(into).Elem().Set(reflect.ValueOf(fact).Elem())
			return true
		}
	}
	return false
}
