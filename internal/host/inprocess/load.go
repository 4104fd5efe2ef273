// Package inprocess analyses packages inside this process, for the subcommands that
// need more than diagnostics and for the language server.
//
// The package graph comes from go/packages. Type checking and the passes run
// here and not in go/analysis/checker, which would recompute the facts of every
// dependency after each keystroke. A Loader keeps them until their files change.
package inprocess

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/settings"
)

// A Loader runs a fixed set of analyzers. Its methods must not run concurrently.
type Loader struct {
	// Shown, if not nil, chooses files. [Loader.Packages] leaves out a package that has none of them.
	Shown func(file string) bool

	build     settings.Build
	analyzers []*analysis.Analyzer
	fset      *token.FileSet
	units     map[unitKey]*unit
	listings  map[string]listing // by file
}

// New returns a Loader for analyzers, which may use package facts but not
// object facts.
func New(build settings.Build, analyzers []*analysis.Analyzer) *Loader {
	return &Loader{
		build:     build,
		analyzers: analyzers,
		fset:      token.NewFileSet(),
		units:     make(map[unitKey]*unit),
		listings:  make(map[string]listing),
	}
}

// Buffers holds the unsaved text of files, by absolute name.
type Buffers map[string][]byte

// A Result is one analysed package.
type Result struct {
	Package         *packages.Package          // with its syntax and types
	ResultOf        map[*analysis.Analyzer]any // of the analyzers and their prerequisites
	finding.Outcome                            // its findings are sorted, and not folded

	unit *unit // keeps the package's files in the FileSet
}

// A CompileError says that a package, or one that it imports, does not compile.
type CompileError struct{ error }

// ErrNoPackage says that a file is not part of the build.
var ErrNoPackage = errors.New("is in no package of this build; check its build constraints and -tags")

// Packages analyses the packages that patterns name, as go vet would: a package
// with its own tests, and its external tests apart. It returns the ones it could
// analyse even when it also returns an error for the others.
func (l *Loader) Packages(ctx context.Context, patterns ...string) ([]*Result, error) {
	roots, err := l.list(ctx, l.build.Dir, nil, patterns)
	if err != nil {
		return nil, err
	}
	if len(roots) == 0 {
		return nil, fmt.Errorf("%s matched no packages", strings.Join(patterns, " "))
	}
	roots = slices.DeleteFunc(roots, func(p *packages.Package) bool {
		return l.Shown != nil && len(p.GoFiles) > 0 && !slices.ContainsFunc(p.GoFiles, l.Shown)
	})
	var results []*Result
	var failures []error
	for _, u := range l.update(ctx, roots, nil) {
		if u.err == nil {
			results = append(results, u.result)
		} else if !slices.Contains(failures, u.err) {
			failures = append(failures, u.err)
		}
	}
	return results, errors.Join(failures...)
}

// File analyses the package that contains a file. While the caller holds a
// result and nothing it depends on changes, File returns that same result.
func (l *Loader) File(ctx context.Context, name string, buffers Buffers) (*Result, error) {
	name, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	pkg, err := l.packageOf(ctx, name, buffers)
	if err != nil {
		return nil, err
	}
	u := l.update(ctx, []*packages.Package{pkg}, buffers)[0]
	return u.result, u.err
}

// Stamp changes when something on disk might change the last result of [Loader.File] for an absolute name.
func (l *Loader) Stamp(name string) string { return l.graphStamp(name, l.listings[name].pkg, nil) }

// ReadFile returns the text of a file as the analysis sees it.
func (l *Loader) ReadFile(name string, buffers Buffers) ([]byte, error) {
	if text, ok := buffers[name]; ok {
		return text, nil
	}
	return l.build.Overlay.ReadFile(name)
}

func (l *Loader) diskStamp(name string) string { return DiskStamp(cmp.Or(l.build.Overlay[name], name)) }

// DiskStamp changes whenever a file or directory does.
func DiskStamp(name string) string {
	info, err := os.Stat(name)
	if err != nil {
		return name
	}
	return fmt.Sprint(name, " ", info.Size(), " ", info.ModTime().UnixNano())
}
