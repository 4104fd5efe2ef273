// Package project joins a command line with the settings file, .rangevet.toml. Flags win.
//
// Only hosts read the file. go vet's cache would not see it, so analyzers get its settings as flags.
package project

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/toolchain"
)

// Flags are the flags of a command line that the settings file also sets.
type Flags struct {
	set       *flag.FlagSet
	all       []*analysis.Analyzer
	selection *settings.Selection
	build     *settings.Build
	baseline  string
}

// RegisterBuild defines the flags of the build only. The file alone then chooses among analyzers.
func RegisterBuild(set *flag.FlagSet, analyzers []*analysis.Analyzer) *Flags {
	return &Flags{set: set, all: analyzers, selection: settings.NewSelection(analyzers), build: settings.RegisterBuild(set)}
}

// RegisterAll also defines those that choose findings.
func RegisterAll(set *flag.FlagSet, analyzers []*analysis.Analyzer) *Flags {
	f := RegisterBuild(set, analyzers)
	f.selection.Register(set)
	set.StringVar(&f.baseline, "baseline", "", "hide the findings that this `file` records")
	return f
}

// Given reports whether the command line has a flag.
func (f *Flags) Given(name string) (given bool) {
	f.set.Visit(func(one *flag.Flag) { given = given || one.Name == name })
	return given
}

// AllOff reports whether the flags leave no analyzer.
func (f *Flags) AllOff() bool { return len(f.selection.EnabledBut(nil)) == 0 }

// A Project is what to analyse with.
type Project struct {
	File      string               // the settings file, or ""
	Analyzers []*analysis.Analyzer // those that are on, each at its level
	Build     settings.Build
	Baseline  string // a file name, or ""

	exclude []string
}

// Here returns the project of the working directory.
func (f *Flags) Here(ctx context.Context) (*Project, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	return f.With(ctx, Find(dir))
}

// With returns the project of a settings file, or for "" that of the flags alone.
func (f *Flags) With(ctx context.Context, name string) (*Project, error) {
	stored, err := readFile(name, settings.Names(f.all))
	if err != nil {
		return nil, err
	}
	p := &Project{File: name, Build: *f.build, Baseline: f.baseline, exclude: stored.exclude}
	for _, a := range f.selection.EnabledBut(stored.off) {
		if !f.Given("level") && !f.Given(a.Name+".level") {
			if a, err = settings.AtLevel(a, cmp.Or(stored.levels[a.Name], stored.level, finding.Likely)); err != nil {
				return nil, err
			}
		}
		p.Analyzers = append(p.Analyzers, a)
	}
	if !f.Given("tags") {
		p.Build.Tags = strings.Join(stored.tags, ",")
	}
	if !f.Given("tests") && stored.tests != nil {
		p.Build.Tests = *stored.tests
	}
	if !f.Given("baseline") && stored.baseline != "" {
		if p.Baseline = filepath.FromSlash(stored.baseline); !filepath.IsAbs(p.Baseline) {
			p.Baseline = filepath.Join(filepath.Dir(name), p.Baseline)
		}
	}
	if !f.Given("overlay") {
		p.Build.Overlay, err = ambientOverlay(ctx)
	}
	return p, err
}

// ambientOverlay returns the overlay in GOFLAGS. The go command obeys it, so all that reads a source file must.
func ambientOverlay(ctx context.Context) (settings.Overlay, error) {
	g, err := toolchain.In(ctx, "")
	if err != nil || g.Flag("overlay") == "" {
		return nil, err
	}
	overlay, err := settings.ReadOverlay(g.Flag("overlay"))
	if err != nil {
		return nil, fmt.Errorf("-overlay in GOFLAGS: %w", err)
	}
	return overlay, nil
}

// Excludes reports whether a pattern of the settings matches a file, or a directory around it.
func (p *Project) Excludes(file string) bool {
	if len(p.exclude) == 0 {
		return false
	}
	name, ok := finding.Below(filepath.Dir(finding.RealPath(p.File)), finding.RealPath(file))
	for ; ok && name != "."; name = path.Dir(name) {
		if slices.ContainsFunc(p.exclude, func(pattern string) bool { return doublestar.MatchUnvalidated(pattern, name) }) {
			return true
		}
	}
	return false
}
