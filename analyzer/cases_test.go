package analyzer_test

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/labels"
)

func TestLabelledCases(t *testing.T) {
	dir, err := filepath.Abs("../testdata/cases")
	if err != nil {
		t.Fatal(err)
	}
	marks, err := labels.Read(os.DirFS(dir))
	if err != nil || len(marks.Wanted) == 0 {
		t.Fatal("no marks", err)
	}
	pkgs, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.LoadAllSyntax}, "./...")
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		t.Fatal("the cases do not load", err)
	}
	graph, err := checker.Analyze(analyzer.All(), pkgs, nil)
	if err != nil {
		t.Fatal(err)
	}
	var found []labels.Mark
	for _, root := range graph.Roots {
		for _, d := range root.Diagnostics {
			position := root.Package.Fset.Position(d.Pos)
			file, _ := filepath.Rel(dir, position.Filename)
			found = append(found, labels.Mark{File: filepath.ToSlash(file), Line: position.Line, Analyzer: root.Analyzer.Name})
		}
	}
	if missed, falseAlarms := marks.Compare(found); len(missed)+len(falseAlarms) > 0 {
		t.Errorf("missed %v; false alarms %v", missed, falseAlarms)
	}
}
