package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/diag"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/explain"
	"github.com/rangevet/rangevet/internal/gobuild"
	"github.com/rangevet/rangevet/internal/load"
	"github.com/rangevet/rangevet/internal/report"
)

func defineExplain(flags *flag.FlagSet) action {
	build := gobuild.Register(flags)
	dot := flags.Bool("dot", false, "draw the function's automaton and invariants, for Graphviz")
	return func(ctx context.Context, args []string) error {
		if len(args) != 1 {
			return errors.New("explain takes one FILE:LINE, as in main.go:12")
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
		result, err := load.New(*build, analyzer.All()).File(ctx, at.File, nil)
		if err != nil {
			return err
		}
		pkg := result.ResultOf[report.Shared].(*engine.Package)
		if *dot {
			return explain.Graph(os.Stdout, pkg, at)
		}
		var body bytes.Buffer
		if found, err := explain.Line(&body, pkg, at); err != nil {
			return err
		} else if !found {
			_, err := fmt.Printf("%v has no code to explain: name a line with a statement or a function's signature\n", named)
			return err
		}
		_, err = fmt.Printf("%v: %s\n%s%s", named, code, findingsAt(result.Findings, at), &body)
		return err
	}
}

// readLine finds a wrong file or line before any time goes into an analysis.
func readLine(overlay gobuild.Overlay, at explain.Target) (string, error) {
	text, err := overlay.ReadFile(at.File)
	if err != nil {
		return "", err
	}
	lines := strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
	if at.Line > len(lines) {
		return "", fmt.Errorf("%s has no line %d: its last is %d", at.File, at.Line, len(lines))
	}
	return strings.TrimSpace(lines[at.Line-1]), nil
}

func findingsAt(findings []diag.Finding, at explain.Target) (section string) {
	for _, f := range diag.Fold(findings) {
		if f.Source.File == at.File && f.Source.Line == at.Line {
			section += fmt.Sprintf("  %d:%d: %s (%s)\n", f.Source.Line, f.Source.Col, f.Message, f.Analyzer)
		}
	}
	if section == "" {
		return ""
	}
	return "\nFindings\n" + section
}
