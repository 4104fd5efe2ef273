package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/inprocess"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/show/explain"
	"github.com/rangevet/rangevet/internal/show/report"
)

func defineExplain(flags *flag.FlagSet) action {
	build := settings.RegisterBuild(flags)
	dot := flags.Bool("dot", false, "draw the function's automaton and invariants, for Graphviz")
	trace := flags.Bool("trace", false, "print the solver's steps in the function")
	var settings settings.Tuning
	settings.Register(flags)
	return func(ctx context.Context, args []string) error {
		switch {
		case len(args) != 1:
			return errors.New("explain takes one FILE:LINE, as in main.go:12")
		case *dot && *trace:
			return errors.New("-dot and -trace cannot be combined")
		}
		named, err := explain.ParseTarget(args[0])
		if err != nil {
			return err
		}
		at := named
		if at.File, err = filepath.Abs(named.File); err != nil {
			return err
		}
		code, err := readLine(build.Overlay, at)
		if err != nil {
			return err
		}
		// The analyzers have only the default settings, so their findings would contradict a variant.
		shared, analyzers := report.Shared, analyzer.All()
		if !settings.IsDefault() {
			shared = report.SharedWith(settings.Tune)
			analyzers = []*analysis.Analyzer{shared}
		}
		result, err := inprocess.New(*build, analyzers).File(ctx, at.File, nil)
		if err != nil {
			return err
		}
		switch pkg := result.ResultOf[shared].(*engine.Package); {
		case *dot:
			return explain.Graph(os.Stdout, pkg, at)
		case *trace:
			return explain.Trace(os.Stdout, pkg, at)
		default:
			return printLine(pkg, at, named, code+"\n"+findingsAt(result.Findings, at))
		}
	}
}

// printLine explains a line, under the name that the user gave it and a heading.
func printLine(pkg *engine.Package, at, named explain.Target, heading string) error {
	var body strings.Builder
	switch found, err := explain.Line(&body, pkg, at); {
	case err != nil:
		return err
	case found:
		_, err = fmt.Printf("%v: %s%s", named, heading, &body)
		return err
	}
	_, err := fmt.Printf("%v has no code to explain: name a line with a statement or a function's signature\n", named)
	return err
}

// readLine finds a wrong file or line before any time goes into an analysis.
func readLine(overlay settings.Overlay, at explain.Target) (string, error) {
	text, err := overlay.ReadFile(at.File)
	if err != nil {
		return "", err
	}
	lines := strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
	if at.Line > len(lines) {
		return "", fmt.Errorf("%s has no line %d: its last is %d", at.File, at.Line, len(lines))
	}
	return naming.Printable(strings.ReplaceAll(strings.Trim(lines[at.Line-1], " \t\r\uFEFF"), "\t", " ")), nil
}

func findingsAt(findings []finding.Finding, at explain.Target) (section string) {
	for _, f := range finding.Fold(findings) {
		if f.Source.File == at.File && f.Source.Line == at.Line {
			section += fmt.Sprintf("  %d:%d: %s (%s)\n", f.Source.Line, f.Source.Col, f.Message, f.Analyzer)
		}
	}
	if section == "" {
		return ""
	}
	return "\nFindings\n" + section
}
