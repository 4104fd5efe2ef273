package main

import (
	"cmp"
	"context"
	"flag"
	"os"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/driver"
	"github.com/rangevet/rangevet/internal/gobuild"
	"github.com/rangevet/rangevet/internal/output"
	"github.com/rangevet/rangevet/internal/report"
	"github.com/rangevet/rangevet/internal/tally"
)

func defineReport(flags *flag.FlagSet) action {
	build := gobuild.Register(flags)
	asJSON := flags.Bool("json", false, "print every check as a line of JSON")
	return func(ctx context.Context, patterns []string) error {
		analysed, failure := drive(ctx, driver.Request{
			Patterns: patterns, Build: *build, Analyzers: []*analysis.Analyzer{report.Analyzer},
		})
		if len(analysed) == 0 && failure != nil {
			return failure
		}
		packages, err := tally.Decode(analysed)
		if err != nil {
			return err
		}
		if !*asJSON {
			return cmp.Or(tally.Table(os.Stdout, packages), failure)
		}
		for _, p := range packages {
			if err := output.JSONLines(os.Stdout, p.Checks); err != nil {
				return err
			}
		}
		return failure
	}
}
