package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/inprocess"
	"github.com/rangevet/rangevet/internal/host/project"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/show/explain"
	"github.com/rangevet/rangevet/internal/show/report"
)

func defineExplain(flags *flag.FlagSet) action {
	choices := project.RegisterBuild(flags, analyzer.All())
	format := registerFormat(flags, "print the findings and the sections as one line of JSON")
	dot := flags.Bool("dot", false, "draw the function's automaton and invariants, for Graphviz")
	trace := flags.Bool("trace", false, "print the solver's steps in the function")
	var settings settings.Tuning
	settings.Register(flags)
	return func(ctx context.Context, args []string) error {
		chosen, err := format.chosen()
		switch {
		case err != nil:
			return err
		case chosen == "json" && (*dot || *trace):
			return errors.New("-json cannot be combined with -dot or -trace")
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
		p, err := choices.Here(ctx)
		if err != nil {
			return err
		}
		code, err := readLine(p.Build.Overlay, at)
		if err != nil {
			return err
		}
		// The analyzers have only the default settings, so their findings would contradict a variant.
		shared, analyzers := report.Shared, append(p.Analyzers, report.Shared)
		if !settings.IsDefault() {
			shared = report.SharedWith(settings.Tune)
			analyzers = []*analysis.Analyzer{shared}
		}
		result, err := inprocess.New(p.Build, analyzers).File(ctx, at.File, nil)
		if err != nil {
			return err
		}
		switch pkg := result.ResultOf[shared].(*engine.Package); {
		case *dot:
			return explain.Graph(os.Stdout, pkg, at)
		case *trace:
			return explain.Trace(os.Stdout, pkg, at)
		default:
			page, err := explain.Line(pkg, at)
			if err != nil {
				return err
			}
			findings := slices.DeleteFunc(finding.Fold(result.Findings, result.Suppressed...), func(f finding.Finding) bool {
				return f.Source.File != at.File || f.Source.Line != at.Line
			})
			if chosen == "json" {
				return render.JSONLines(os.Stdout, []explanation{{at.File, at.Line, code, render.Records(findings), append(explain.Page{}, page...)}})
			}
			return printLine(named, code, findings, page)
		}
	}
}

// An explanation is what explain -json prints.
type explanation struct {
	File     string          `json:"file"`
	Line     int             `json:"line"`
	Code     string          `json:"code"`
	Findings []render.Record `json:"findings"`
	Sections explain.Page    `json:"sections"`
}

// printLine explains a line, under the name that the user gave it.
func printLine(named explain.Target, code string, findings []finding.Finding, page explain.Page) error {
	if len(page) == 0 {
		_, err := fmt.Printf("%v has no code to explain: name a line with a statement or a function's signature\n", named)
		return err
	}
	first := explain.Section{Title: "Findings"}
	for _, f := range findings {
		first.Lines = append(first.Lines, fmt.Sprintf("%d:%d: %s (%s)", f.Source.Line, f.Source.Col, f.Message, f.Analyzer))
	}
	if len(findings) > 0 {
		page = slices.Insert(page, 0, first)
	}
	_, err := fmt.Printf("%v: %s\n%v", named, code, page)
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
