package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/inprocess"
	"github.com/rangevet/rangevet/internal/host/project"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
	"github.com/rangevet/rangevet/internal/show/report"
	"github.com/rangevet/rangevet/internal/verify"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// A verification is the verify subcommand.
type verification struct {
	verify.Options
	*scope
	flags   *project.Flags
	format  *format
	solver  string
	genTest bool
}

func defineVerify(flags *flag.FlagSet) action {
	v := &verification{flags: project.RegisterBuild(flags, analyzer.All()), format: registerFormat(flags, "print every check as a line of JSON")}
	flags.Func("func", "verify only the functions whose name, such as p.(*T).F, matches this `regexp`", func(pattern string) (err error) {
		v.Func, err = regexp.Compile(pattern)
		return err
	})
	flags.BoolVar(&v.Panics, "panics", false, "also prove that no explicit call of panic is reached")
	flags.DurationVar(&v.Timeout, "timeout", 5*time.Second, "time limit for each check")
	flags.StringVar(&v.solver, "solver", "", "z3, cvc5 or the path of one (default z3, or else cvc5)")
	flags.BoolVar(&v.genTest, "gen-test", false, "print a Go test for each failing input")
	return v.run
}

func (v *verification) run(ctx context.Context, args []string) error {
	format, err := v.format.chosen()
	switch {
	case err != nil:
		return err
	case format == "json" && v.genTest:
		return errors.New("-json cannot be combined with -gen-test")
	case v.Timeout <= 0:
		return errors.New("-timeout must be positive")
	}
	if v.Solver, err = smt.Find(v.solver); err != nil {
		return err
	}
	if v.scope, err = newScope(ctx, v.flags, args); err != nil {
		return err
	}
	v.Shown = v.shows
	destination, err := v.hideEmptyTests(ctx)
	if err != nil {
		return err
	}
	packages, failure := overScope(v.scope, func(patterns []string) ([]*verify.Package, error) { return v.analyse(ctx, patterns) })
	if len(packages) == 0 {
		return failure
	}
	if v.Func != nil && !slices.ContainsFunc(packages, func(p *verify.Package) bool { return len(p.Functions) > 0 }) {
		return errors.Join(failure, fmt.Errorf("-func=%s matches no function", v.Func))
	}
	checks := slices.Collect(verify.Checks(packages...))
	switch {
	case format == "json":
		err = render.JSONLines(os.Stdout, checks)
	case v.genTest && destination != "" && !slices.ContainsFunc(checks, (*verify.Check).Fails):
		err = verify.NoTests(os.Stdout, packages, filepath.Dir(destination))
	case v.genTest:
		err = verify.Tests(os.Stdout, packages)
	default:
		dir, _ := os.Getwd() // Without it, file names are printed in full.
		err = verify.Text(os.Stdout, packages, dir)
	}
	if err = cmp.Or(err, errors.Join(failure, verify.Trouble(packages))); err == nil && slices.ContainsFunc(checks, (*verify.Check).Fails) {
		return exitFindings
	}
	return err
}

// hideEmptyTests keeps the file that a shell makes for -gen-test > FILE from breaking its package.
// It returns the name of that file, if it is one of them.
func (v *verification) hideEmptyTests(ctx context.Context) (destination string, err error) {
	if !v.genTest {
		return "", nil
	}
	overlay := make(settings.Overlay)
	maps.Copy(overlay, v.Build.Overlay)
	stdout, _ := os.Stdout.Stat() // If it fails, no file is the same.
	for _, patterns := range [][]string{{"."}, v.patterns} {
		files, err := vetdriver.Files(ctx, v.Build, patterns)
		if err != nil {
			return "", err
		}
		for _, file := range files {
			if info, err := os.Stat(file); err == nil && info.Size() == 0 && strings.HasSuffix(file, "_test.go") {
				if overlay[file] = ""; os.SameFile(info, stdout) {
					destination = file
				}
			}
		}
	}
	v.Build.Overlay = overlay
	return destination, nil
}

// analyse returns the packages that it could verify, even with an error for the others.
func (v *verification) analyse(ctx context.Context, patterns []string) ([]*verify.Package, error) {
	if render.IsTerminal(os.Stderr) {
		progress := render.StartProgress(os.Stderr, "tried", "open checks")
		defer progress.Stop()
		v.Progress = progress.Set
	}
	loader := inprocess.New(v.Build, []*analysis.Analyzer{report.Shared})
	loader.Shown = v.shows
	loaded, failure := loader.Packages(ctx, patterns...)
	analysed := make([]*engine.Package, len(loaded))
	for i, result := range loaded {
		analysed[i] = result.ResultOf[report.Shared].(*engine.Package)
	}
	packages, err := verify.Run(ctx, analysed, v.Options)
	// The loader forgets the files of a package that nothing holds.
	runtime.KeepAlive(loaded)
	if err != nil {
		return nil, errors.New("interrupted")
	}
	return packages, failure
}
