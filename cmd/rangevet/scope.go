package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/project"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

// A scope is the code that a command line asks about, in its project.
type scope struct {
	*project.Project
	args     []string
	patterns []string // the arguments, or the packages of the files that they name
	files    []string // those files, as [finding.RealPath] spells them
}

// newScope takes no argument for the current directory, as the go command does.
func newScope(ctx context.Context, flags *project.Flags, args []string) (*scope, error) {
	p, err := flags.Here(ctx)
	if err != nil {
		return nil, err
	}
	if len(args) == 0 {
		args = []string{"."}
	}
	s := &scope{Project: p, args: args, patterns: args}
	if !slices.ContainsFunc(args, func(arg string) bool { return filepath.Ext(arg) != ".go" }) {
		err = s.widenToPackages(ctx)
	}
	return s, err
}

// widenToPackages leaves the arguments alone unless each is a file of a package.
// A script under //go:build ignore is not.
func (s *scope) widenToPackages(ctx context.Context) error {
	var files, dirs []string
	for _, arg := range s.args {
		file, err := filepath.Abs(arg)
		if err != nil {
			return err
		}
		files, dirs = append(files, finding.RealPath(file)), append(dirs, filepath.Dir(file))
	}
	dirs = slices.Compact(slices.Sorted(slices.Values(dirs)))
	members, err := vetdriver.Files(ctx, s.Build, dirs)
	isMember := make(map[string]bool)
	for _, member := range members {
		isMember[finding.RealPath(member)] = true
	}
	if !slices.ContainsFunc(files, func(file string) bool { return !isMember[file] }) {
		s.patterns, s.files = dirs, files
	}
	return err
}

// shows reports whether the user wants to hear about a file.
func (s *scope) shows(file string) bool {
	return !s.Excludes(file) && (s.files == nil || slices.Contains(s.files, finding.RealPath(file)))
}

// overScope analyses the packages of s. Files whose package is broken may still make one of their
// own, as in a directory of several programs.
func overScope[R any](s *scope, analyse func(patterns []string) ([]R, error)) ([]R, error) {
	results, failure := analyse(s.patterns)
	if failure != nil && s.files != nil {
		if alone, err := analyse(s.args); err == nil {
			return alone, nil
		}
	}
	if len(results) == 0 && failure == nil && s.File != "" {
		fmt.Fprintf(os.Stderr, "rangevet: %s leaves nothing to analyse in these packages\n", s.File)
	}
	return results, failure
}

// drive is [vetdriver.Run] with a status line on a terminal.
func (s *scope) drive(ctx context.Context, analyzers []*analysis.Analyzer) ([]vetdriver.Package, error) {
	return overScope(s, func(patterns []string) ([]vetdriver.Package, error) {
		req := vetdriver.Request{Patterns: patterns, Build: s.Build, Analyzers: analyzers, Shown: s.shows}
		if render.IsTerminal(os.Stderr) {
			progress := render.StartProgress(os.Stderr, "analysed", "packages")
			defer progress.Stop()
			req.Progress = progress.Set
		}
		return vetdriver.Run(ctx, req)
	})
}
