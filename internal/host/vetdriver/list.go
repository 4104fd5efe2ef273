package vetdriver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/vettool"
)

// A target is a package that was asked for, as go list describes it.
type target struct {
	ImportPath, Dir           string
	Standard                  bool
	Module                    *struct{ Path, Version string }
	GoFiles, CgoFiles         []string
	TestGoFiles, XTestGoFiles []string
	InvalidGoFiles            []string
	Error                     *struct{ Pos, Err string }
}

const targetFields = "ImportPath,Dir,Standard,Module,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles,InvalidGoFiles,Error"

func (t *target) local() bool { return !t.adHoc() && t.Module != nil && t.Module.Version == "" }

// adHoc reports whether the package is a list of files on the command line.
func (t *target) adHoc() bool { return t.ImportPath == "command-line-arguments" }

// files returns the absolute names of the Go files of t in this build.
func (t *target) files() []string {
	files := slices.Concat(t.GoFiles, t.CgoFiles, t.TestGoFiles, t.XTestGoFiles, t.InvalidGoFiles)
	for i, name := range files {
		files[i] = filepath.Join(t.Dir, name)
	}
	return files
}

// units returns what go vet analyses when it is asked for t.
func (t *target) units() []vettool.Unit {
	var units []vettool.Unit
	if len(t.GoFiles)+len(t.CgoFiles)+len(t.TestGoFiles) > 0 {
		units = append(units, vettool.Unit{ImportPath: t.ImportPath, Tests: len(t.TestGoFiles) > 0})
	}
	if len(t.XTestGoFiles) > 0 {
		units = append(units, vettool.Unit{ImportPath: t.ImportPath + "_test", Tests: true})
	}
	return units
}

func importPaths(targets []*target) []string {
	paths := make([]string, len(targets))
	for i, t := range targets {
		paths[i] = t.ImportPath
	}
	return paths
}

// Files returns the Go files of the packages that patterns name, those that do not parse included.
// It leaves errors in the patterns to the analysis that follows.
func Files(ctx context.Context, build settings.Build, patterns []string) (files []string, err error) {
	r, err := newRun(Request{Build: build})
	if err != nil {
		return nil, err
	}
	defer r.removeOverlay()
	_, err = streamGo(ctx, r, "list", listFlags, patterns, func(t *target) error {
		files = append(files, t.files()...)
		return nil
	})
	return files, err
}

var listFlags = []string{"-e", "-find", "-json=" + targetFields}

// listTargets expands the patterns. It does not load dependencies, which go vet
// is about to do anyway.
func (r *run) listTargets(ctx context.Context) ([]*target, error) {
	var targets []*target
	matched := false
	outcome, err := streamGo(ctx, r, "list", listFlags, r.Patterns, func(t *target) error {
		matched = true
		if files := t.files(); len(files) > 0 && !slices.ContainsFunc(files, r.shows) {
			r.skippedSome = true
		} else if t.Error != nil {
			r.addProblem(strings.TrimPrefix(t.Error.Pos+": "+t.Error.Err, ": "))
		} else if t.ImportPath != "unsafe" { // go vet passes over it in silence
			targets = append(targets, t)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if outcome.failed {
		return nil, errors.New(strings.Join(messages(outcome.stderr), "\n\t"))
	}
	// A pattern that matches nothing is only a warning to go list, but in CI it
	// would pass for a clean run.
	for _, message := range messages(outcome.stderr) {
		if strings.HasSuffix(message, "matched no packages") {
			r.addProblem(strings.TrimPrefix(message, "warning: "))
		}
	}
	if !matched && len(r.problems) == 0 {
		return nil, fmt.Errorf("%s matched no packages", strings.Join(r.Patterns, " "))
	}
	slices.SortFunc(targets, func(a, b *target) int { return strings.Compare(a.ImportPath, b.ImportPath) })
	return targets, nil
}

// dropBroken returns the pending targets that are worth another run of go vet,
// after one that failed and blamed the given packages.
func (r *run) dropBroken(ctx context.Context, pending []*target, blamed map[string]bool) ([]*target, error) {
	type variant struct {
		ImportPath, ForTest string
		Incomplete          bool
		Deps                []string
	}
	isBlamed := func(id string) bool { return blamed[plainPath(id)] }
	unloadable, broken := make(map[string]bool), make(map[string]bool)
	for _, packages := range r.arguments(pending, nil) {
		flags := []string{"-e", "-test", "-json=ImportPath,ForTest,Incomplete,Deps,Error,DepsErrors"}
		_, err := streamGo(ctx, r, "list", flags, packages, func(v variant) error {
			unloadable[v.ImportPath] = v.Incomplete
			if v.Incomplete || isBlamed(v.ImportPath) || slices.ContainsFunc(v.Deps, isBlamed) {
				broken[cmp.Or(v.ForTest, v.ImportPath)] = true
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	// One package that does not load stops go vet before it looks at anything
	// else, so the other broken ones have yet to show their errors.
	for _, drop := range []map[string]bool{unloadable, broken} {
		rest := slices.DeleteFunc(slices.Clone(pending), func(t *target) bool { return drop[t.ImportPath] })
		if len(rest) < len(pending) {
			return rest, nil
		}
	}
	return nil, nil // the failure is no package's fault, so it would recur
}

// plainPath turns the name of a test variant, "p [q.test]", into "p".
func plainPath(id string) string {
	path, _, _ := strings.Cut(id, " ")
	return path
}
