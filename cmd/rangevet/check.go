package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/baseline"
	"github.com/rangevet/rangevet/internal/finding/changes"
	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/project"
)

// A check is the command with no subcommand.
type check struct {
	flags         *project.Flags
	format        *format
	fix, diff     bool
	writeBaseline string
	revision      string
	listUnused    bool
	version       bool

	*scope
	print    func(io.Writer, render.Run) error
	accepted *baseline.Baseline
}

// A verdict is the outcome of one analysis of the packages.
type verdict struct {
	render.Run
	readOnly map[string]bool // files that are overlaid, or outside the main module and the workspace
}

// defineCheck gives no usage texts, since help.go lays them out for one screen.
func defineCheck(flags *flag.FlagSet) action {
	c := &check{flags: project.RegisterAll(flags, analyzer.All()), format: registerFormat(flags, "", "sarif", "github", "gitlab", "checkstyle")}
	flags.BoolVar(&c.fix, "fix", false, "")
	flags.BoolVar(&c.diff, "diff", false, "")
	flags.StringVar(&c.writeBaseline, "write-baseline", "", "")
	flags.StringVar(&c.revision, "new-from-rev", "", "")
	flags.BoolVar(&c.listUnused, "unused", false, "")
	flags.BoolVar(&c.version, "version", false, "")
	return c.run
}

func (c *check) run(ctx context.Context, args []string) error {
	if c.version {
		return printVersion()
	}
	if err := c.prepare(ctx, args); err != nil {
		return err
	}
	v, err := c.analyse(ctx)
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
			if v, err = c.analyse(ctx); err != nil {
				return err
			}
		}
	}
	return c.finish(v)
}

// prepare finds what is wrong with the flags before any time is spent.
func (c *check) prepare(ctx context.Context, args []string) error {
	format, err := c.format.chosen()
	c.print = render.Formats[format]
	switch {
	case err != nil:
		return err
	case c.diff && format != "text":
		return errors.New("-diff cannot be combined with -format")
	case c.revision == "" && c.flags.Given("new-from-rev"):
		return errors.New("-new-from-rev needs a revision")
	case c.writeBaseline != "" && (c.revision != "" || c.listUnused):
		return errors.New("-write-baseline cannot be combined with -new-from-rev or -unused")
	}
	if c.scope, err = newScope(ctx, c.flags, args); err != nil {
		return err
	}
	switch {
	case c.fix && !c.diff && c.flags.Given("overlay") && len(c.Build.Overlay) > 0:
		return errors.New("-fix cannot be combined with -overlay; use -diff")
	case c.writeBaseline != "" && (c.fix || c.diff || c.flags.Given("baseline") && c.Baseline != ""):
		return errors.New("-write-baseline cannot be combined with -fix, -diff or -baseline")
	case c.writeBaseline != "":
		c.accepted = new(baseline.Baseline)
		return baseline.CheckOverwrite(c.writeBaseline)
	}
	c.accepted, err = baseline.Read(c.Baseline)
	return err
}

// analyse returns the findings that the user has not accepted. Packages that
// could not be analysed are part of the verdict, not an error.
func (c *check) analyse(ctx context.Context) (verdict, error) {
	dir, err := os.Getwd()
	if err != nil {
		return verdict{}, err
	}
	var recent *changes.Changes
	if c.revision != "" {
		if recent, err = changes.Since(ctx, c.revision); err != nil {
			return verdict{}, fmt.Errorf("-new-from-rev: %w", err)
		}
	}
	v := verdict{readOnly: make(map[string]bool), Run: render.Run{
		Analyzers: c.Analyzers,
		Version:   version(),
		Dir:       dir,
		Lines:     finding.NewLines(c.Build.Overlay.ReadFile),
	}}
	packages, failure := c.drive(ctx, c.Analyzers)
	for _, p := range packages {
		for _, f := range p.Findings {
			v.readOnly[f.Source.File] = !p.Local || !c.diff && c.Build.Overlay[f.Source.File] != ""
		}
	}
	findings, unused := c.sift(packages, c.accepted, v.Lines)
	if recent != nil {
		findings = recent.Filter(findings, v.Lines)
	}
	if c.listUnused {
		findings = finding.Unique(append(findings, unused...))
	}
	v.Findings, v.Failure = findings, failure
	for _, f := range findings {
		if len(f.Fixes) > 0 && !v.readOnly[f.Source.File] {
			v.Fixable++
		}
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
	fmt.Fprintf(os.Stderr, "rangevet: wrote %s to %s\n", render.Count(len(accepted), "finding"), c.writeBaseline)
	v.Findings = slices.DeleteFunc(v.Findings, func(f finding.Finding) bool { return !isIncomplete(f) })
	return c.finish(v)
}

func (c *check) finish(v verdict) error {
	return cmp.Or(c.print(os.Stdout, v.Run), v.status())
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
