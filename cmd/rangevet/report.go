package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
	"github.com/rangevet/rangevet/internal/show/report"
	"github.com/rangevet/rangevet/internal/show/report/htmlpage"
)

const wantPageName = "want a file name, as in -html=report.html ./..."

func defineReport(flags *flag.FlagSet) action {
	build := settings.RegisterBuild(flags)
	asJSON := flags.Bool("json", false, "print every check as a line of JSON")
	var page string
	flags.Func("html", "also write a page with the findings and the marked source to `FILE`", func(name string) error {
		// With no name, the flag takes the first package argument for one.
		if err := htmlpage.CheckName(name); err != nil {
			return fmt.Errorf("%w; %s", err, wantPageName)
		}
		page = name
		return nil
	})
	report.Analyzer.Flags.VisitAll(func(f *flag.Flag) {
		flags.Func(f.Name, f.Usage, func(value string) error {
			return cmp.Or(f.Value.Set(value), htmlpage.Analyzer.Flags.Set(f.Name, value))
		})
	})
	return func(ctx context.Context, patterns []string) error {
		if len(patterns) == 0 && hasBareFlag("html") && htmlpage.ReadsAsPackage(ctx, page) {
			return fmt.Errorf("-html %s looks like a package; %s", page, wantPageName)
		}
		analyzers := []*analysis.Analyzer{report.Analyzer}
		if page != "" && *asJSON {
			return errors.New("-json and -html cannot be combined")
		} else if page != "" {
			analyzers = append(analyzer.All(), report.Analyzer, htmlpage.Analyzer)
		}
		analysed, failure := drive(ctx, vetdriver.Request{Patterns: patterns, Build: *build, Analyzers: analyzers})
		if len(analysed) == 0 && failure != nil {
			return failure
		}
		if page != "" {
			findings := finding.Fold(htmlpage.Findings(analysed))
			if err := writePage(page, analysed, findings, failure, build.Overlay); err != nil {
				return err
			}
		}
		packages, err := report.Decode(analysed)
		if err != nil {
			return err
		}
		if !*asJSON {
			return cmp.Or(report.Table(os.Stdout, packages), failure)
		}
		for _, p := range packages {
			if err := render.JSONLines(os.Stdout, p.Checks); err != nil {
				return err
			}
		}
		return failure
	}
}

// hasBareFlag tells -NAME VALUE from -NAME=VALUE, which package flag does not. Only the first can swallow a package.
func hasBareFlag(name string) bool {
	return slices.Contains(os.Args, "-"+name) || slices.Contains(os.Args, "--"+name)
}

func writePage(name string, analysed []vetdriver.Package, findings []finding.Finding, failure error, overlay settings.Overlay) error {
	page, err := htmlpage.Page(analysed, findings, failure, overlay.ReadFile)
	if err != nil {
		return err
	}
	return os.WriteFile(name, page, 0o666)
}
