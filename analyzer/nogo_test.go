package analyzer_test

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/analyzer"
)

// A host drives analyzers with as little as nogo gives them, and holds them to
// what gopls demands.
type host struct {
	*testing.T
	facts    map[string][]byte // by package path; none for the standard library
	findings map[string][]string
}

func TestRestrictedHost(t *testing.T) {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax},
		"./testdata/lib", "./testdata/user", "../testdata/demo")
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		t.Fatal("loading failed: ", err)
	}
	first := runHost(t, pkgs)
	for _, a := range analyzer.All() {
		if len(first.findings["demo "+a.Name]) == 0 {
			t.Errorf("%s finds nothing in the demo", a.Name)
		}
	}
	if got := first.findings["user bounds"]; len(got) != 2 {
		t.Errorf("got %q, want one finding from a library contract and one from a fact", got)
	}
	for range 3 {
		again := runHost(t, pkgs)
		if !maps.EqualFunc(first.facts, again.facts, bytes.Equal) {
			t.Error("facts differ between runs")
		}
		if !maps.EqualFunc(first.findings, again.findings, slices.Equal) {
			t.Errorf("findings differ between runs:\n%q\n%q", first.findings, again.findings)
		}
	}
}

func runHost(t *testing.T, pkgs []*packages.Package) *host {
	h := &host{t, make(map[string][]byte), make(map[string][]string)}
	for pkg := range packages.Postorder(pkgs) {
		if slices.Contains(pkgs, pkg) {
			results := make(map[*analysis.Analyzer]any)
			for _, a := range analyzer.All() {
				h.run(a, pkg, results)
			}
		}
	}
	return h
}

func (h *host) run(a *analysis.Analyzer, pkg *packages.Package, results map[*analysis.Analyzer]any) {
	if _, done := results[a]; done {
		return
	}
	for _, required := range a.Requires {
		h.run(required, pkg, results)
	}
	result, err := a.Run(&analysis.Pass{
		Analyzer: a, Fset: pkg.Fset, Files: pkg.Syntax, ResultOf: results,
		Pkg: pkg.Types, TypesInfo: pkg.TypesInfo, TypesSizes: pkg.TypesSizes,
		Report: func(d analysis.Diagnostic) { h.report(a, pkg, d) },
		ExportPackageFact: func(fact analysis.Fact) {
			var data bytes.Buffer
			if err := gob.NewEncoder(&data).Encode(fact); err != nil {
				h.Fatal(err)
			}
			h.facts[pkg.PkgPath] = data.Bytes()
		},
		ImportPackageFact: func(p *types.Package, fact analysis.Fact) bool {
			return gob.NewDecoder(bytes.NewReader(h.facts[p.Path()])).Decode(fact) == nil
		},
	})
	if err != nil {
		h.Fatal(err)
	}
	results[a] = result
}

func (h *host) report(a *analysis.Analyzer, pkg *packages.Package, d analysis.Diagnostic) {
	text := fmt.Sprint(pkg.Fset.Position(d.Pos), ": ", d.Message)
	key := path.Base(pkg.PkgPath) + " " + a.Name
	h.findings[key] = append(h.findings[key], text)

	checkInside := func(pos, end token.Pos) {
		if !slices.ContainsFunc(pkg.Syntax, func(f *ast.File) bool { return f.FileStart <= pos && pos <= end && end <= f.FileEnd }) {
			h.Errorf("%s: a range has no end, or lies outside the package", text)
		}
	}
	checkInside(d.Pos, d.End)
	for _, related := range d.Related {
		checkInside(related.Pos, max(related.Pos, related.End))
	}
	for _, fix := range d.SuggestedFixes {
		for _, edit := range fix.TextEdits {
			checkInside(edit.Pos, max(edit.Pos, edit.End))
		}
	}
}
