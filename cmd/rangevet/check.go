package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/baseline"
	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

// A check is the command with no subcommand.
type check struct {
	selection     *settings.Selection
	build         *settings.Build
	format        string
	fix, diff     bool
	baselineFile  string
	writeBaseline string
	version       bool

	accepted *baseline.Baseline // nil without -baseline
}

// A verdict is the outcome of one analysis of the packages.
type verdict struct {
	render.Run
	foreign map[string]bool // files outside the main module and the workspace
}

var formats = map[string]func(io.Writer, render.Run) error{"text": render.Text, "json": render.JSON, "sarif": render.SARIF}

// defineCheck gives no usage texts, since help.go lays them out for one screen.
func defineCheck(flags *flag.FlagSet) action {
	c := &check{selection: settings.RegisterAnalyzers(flags, analyzer.All()), build: settings.RegisterBuild(flags)}
	flags.StringVar(&c.format, "format", "text", "")
	flags.BoolVar(&c.fix, "fix", false, "")
	flags.BoolVar(&c.diff, "diff", false, "")
	flags.StringVar(&c.baselineFile, "baseline", "", "")
	flags.StringVar(&c.writeBaseline, "write-baseline", "", "")
	flags.BoolVar(&c.version, "version", false, "")
	return c.run
}

func (c *check) run(ctx context.Context, patterns []string) error {
	if c.version {
		_, err := fmt.Println("rangevet", version(), runtime.Version())
		return err
	}
	if err := c.prepare(); err != nil {
		return err
	}
	v, err := c.analyse(ctx, patterns)
	if err != nil {
		return err
	}
	switch {
	case c.writeBaseline != "":
		return c.record(v)
	case c.diff:
		return c.printDiff(v)
	case c.fix:
		changed, err := c.applyFixes(v)
		if err != nil {
			return err
		}
		if changed { // what remains has moved, and a fix may uncover more
			if v, err = c.analyse(ctx, patterns); err != nil {
				return err
			}
		}
	}
	return c.finish(v)
}

// prepare finds what is wrong with the flags before any time is spent.
func (c *check) prepare() (err error) {
	switch {
	case formats[c.format] == nil:
		return fmt.Errorf("unknown format %q: want text, json or sarif", c.format)
	case c.diff && c.format != "text":
		return errors.New("-diff cannot be combined with -format")
	case c.fix && !c.diff && len(c.build.Overlay) > 0:
		return errors.New("-fix cannot be combined with -overlay; use -diff")
	case c.writeBaseline != "" && (c.fix || c.diff || c.baselineFile != ""):
		return errors.New("-write-baseline cannot be combined with -fix, -diff or -baseline")
	case c.writeBaseline != "":
		return baseline.CheckOverwrite(c.writeBaseline)
	case c.baselineFile != "":
		c.accepted, err = baseline.Read(c.baselineFile)
	}
	return err
}

// analyse returns the findings that the user has not accepted. Packages that
// could not be analysed are part of the verdict, not an error.
func (c *check) analyse(ctx context.Context, patterns []string) (verdict, error) {
	dir, err := os.Getwd()
	if err != nil {
		return verdict{}, err
	}
	v := verdict{foreign: make(map[string]bool), Run: render.Run{
		Analyzers: c.selection.Enabled(),
		Version:   version(),
		Dir:       dir,
		Lines:     finding.NewLines(c.build.Overlay.ReadFile),
	}}
	var packages []vetdriver.Package
	packages, v.Failure = drive(ctx, vetdriver.Request{Patterns: patterns, Build: *c.build, Analyzers: v.Analyzers})
	for _, p := range packages {
		v.Findings = append(v.Findings, p.Findings...)
		for _, f := range p.Findings {
			v.foreign[f.Source.File] = !p.Local
		}
	}
	v.Findings = finding.Fold(v.Findings)
	if c.accepted != nil {
		v.Findings = c.accepted.Filter(v.Findings, v.Lines)
	}
	return v, nil
}

// record writes the baseline, and prints what a baseline cannot hold.
func (c *check) record(v verdict) error {
	if v.Failure != nil {
		return fmt.Errorf("%s not written: %w", c.writeBaseline, v.Failure)
	}
	accepted := slices.DeleteFunc(slices.Clone(v.Findings), isIncomplete)
	if err := baseline.Write(c.writeBaseline, accepted, v.Lines); err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "rangevet: wrote %s to %s\n", count(len(accepted), "finding"), c.writeBaseline)
	v.Findings = slices.DeleteFunc(v.Findings, func(f finding.Finding) bool { return !isIncomplete(f) })
	return c.finish(v)
}

func (c *check) finish(v verdict) error {
	return cmp.Or(formats[c.format](os.Stdout, v.Run), v.status())
}

func (v verdict) status() error {
	switch {
	case v.Failure != nil:
		return v.Failure
	case slices.ContainsFunc(v.Findings, isIncomplete):
		return exitFailure
	case len(v.Findings) > 0:
		return exitFindings
	}
	return nil
}

func isIncomplete(f finding.Finding) bool { return f.Analyzer == finding.Incomplete }

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
