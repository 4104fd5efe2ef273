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
	"github.com/rangevet/rangevet/internal/finding/baseline"
	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/project"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
	"github.com/rangevet/rangevet/internal/show/report"
	"github.com/rangevet/rangevet/internal/show/report/htmlpage"
)

const wantPageName = "want a file name, as in -html=report.html ./..."

func defineReport(flags *flag.FlagSet) action {
	choices := project.RegisterBuild(flags, analyzer.All())
	format := registerFormat(flags, "print every check as a line of JSON")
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
		chosen, err := format.chosen()
		if err != nil {
			return err
		} else if page != "" && chosen == "json" {
			return errors.New("-json and -html cannot be combined")
		}
		s, err := newScope(ctx, choices, patterns)
		if err != nil {
			return err
		}
		analyzers := []*analysis.Analyzer{report.Analyzer}
		var accepted *baseline.Baseline
		if page != "" {
			analyzers = slices.Concat(s.Analyzers, analyzers, []*analysis.Analyzer{htmlpage.Analyzer})
			if accepted, err = baseline.Read(s.Baseline); err != nil {
				return err
			}
		}
		analysed, failure := s.drive(ctx, analyzers)
		if len(analysed) == 0 && failure != nil {
			return failure
		}
		if page != "" {
			findings, _ := s.sift(analysed, accepted, finding.NewLines(s.Build.Overlay.ReadFile))
			if err := writePage(page, analysed, findings, failure, s.Build.Overlay); err != nil {
				return err
			}
		}
		packages, err := report.Decode(analysed)
		if err != nil {
			return err
		}
		if chosen == "text" {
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
