// Package vetdriver analyses packages by running go vet with this binary as its
// tool, so that Go's build cache makes every run incremental.
//
// It trusts neither go vet's silence nor its exit status. Each package must
// come back with a receipt; one that does not is analysed again or reported as
// a failure.
package vetdriver

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/toolchain"
	"github.com/rangevet/rangevet/internal/host/vettool"
)

// A Request says what to analyse.
type Request struct {
	Patterns []string
	Build    settings.Build

	// Analyzers must be among those that the binary gives to [vettool.Run]. The
	// current values of their flags are passed on, so a subcommand sets an
	// option with Analyzer.Flags.Set.
	Analyzers []*analysis.Analyzer

	// Shown, if not nil, chooses files. Findings in the others are dropped, and a
	// package with no other files is analysed only as a dependency.
	Shown func(file string) bool

	// Progress, if not nil, is told how many of the units have been analysed.
	Progress func(done, total int)
}

// A Package is the result for one package, its tests included.
type Package struct {
	ImportPath      string
	Local           bool     // in the main module or the workspace
	Files           []string // the Go files that were analysed and are shown
	finding.Outcome          // its findings are sorted, without repeats
}

// maxAttempts bounds how many cache keys are tried for a lost receipt.
const maxAttempts = 8

// Run analyses the packages that req names. It returns those it could analyse,
// sorted by path, even when it also returns an error for the others.
func Run(ctx context.Context, req Request) ([]Package, error) {
	if len(req.Analyzers) == 0 {
		return nil, errors.New("every analyzer is switched off")
	}
	g, err := toolchain.In(ctx, req.Build.Dir)
	if err != nil {
		return nil, err
	}
	if err := g.Version.CheckVet(); err != nil {
		return nil, err
	}
	r, err := newRun(req)
	if err != nil {
		return nil, err
	}
	defer r.removeOverlay()
	targets, err := r.listTargets(ctx)
	if err != nil {
		return nil, err
	}
	if !req.Build.Tests {
		if err := r.hideTests(targets); err != nil {
			return nil, err
		}
	}
	// go vet objects to a package whose only files were tests, now hidden.
	listed := len(targets)
	targets = slices.DeleteFunc(targets, func(t *target) bool { return len(t.units()) == 0 })
	r.patternsOK = len(r.problems) == 0 && len(targets) == listed && !r.skippedSome
	if err := r.analyse(ctx, targets); err != nil {
		return nil, err
	}
	return r.results(targets), r.failure(targets)
}

// A run is the state of one call to Run.
type run struct {
	Request
	overlayFile string
	patternsOK  bool                     // the patterns match the targets and nothing else
	wanted      map[vettool.Unit]*target // go vet also reports on dependencies
	skippedSome bool                     // the patterns match a package that is not shown
	receipts    map[vettool.Unit]finding.Outcome
	problems    []string
}

func newRun(req Request) (*run, error) {
	r := &run{Request: req, receipts: make(map[vettool.Unit]finding.Outcome)}
	return r, r.setOverlay(req.Build.Overlay)
}

func (r *run) shows(file string) bool { return r.Shown == nil || r.Shown(file) }

// analyse runs go vet until each target has its receipts or a reason to lack them.
func (r *run) analyse(ctx context.Context, targets []*target) error {
	r.wanted = make(map[vettool.Unit]*target)
	for _, t := range targets {
		for _, unit := range t.units() {
			r.wanted[unit] = t
		}
	}
	job := vettool.Job{
		Analyzers:  settings.Names(r.Analyzers),
		Everywhere: slices.ContainsFunc(targets, func(t *target) bool { return !t.local() && !t.adHoc() }),
	}
	for pending := slices.Clone(targets); len(pending) > 0; {
		if job.Attempt == maxAttempts {
			r.addProblem("go vet printed no result; run go clean -cache and try again")
			break
		}
		failed, err := r.vet(ctx, slices.Concat(job.Flags(), changedFlags(r.Analyzers)), r.arguments(pending, targets))
		if err != nil {
			return err
		}
		pending = slices.DeleteFunc(pending, r.finished)
		if len(pending) == 0 {
			break
		}
		if failed == nil {
			// go vet caches facts before output, so a run that was killed in between
			// leaves an entry that replays as silence. Another key gets past it.
			job.Attempt++
		} else if pending, err = r.dropBroken(ctx, pending, failed); err != nil {
			return err
		}
	}
	return nil
}

// arguments returns the package arguments of one or more runs of go vet.
func (r *run) arguments(pending, all []*target) [][]string {
	if r.patternsOK && len(pending) == len(all) || pending[0].adHoc() {
		return [][]string{r.Patterns}
	}
	// Each run loads the dependencies anew, so take as many as a command line holds.
	perCommand := 5000
	if runtime.GOOS == "windows" {
		perCommand = 200
	}
	return slices.Collect(slices.Chunk(importPaths(pending), perCommand))
}

func (r *run) finished(t *target) bool {
	return !slices.ContainsFunc(t.units(), func(u vettool.Unit) bool {
		_, ok := r.receipts[u]
		return !ok
	})
}

func (r *run) results(targets []*target) []Package {
	var packages []Package
	for _, t := range targets {
		p := Package{ImportPath: t.ImportPath, Local: t.local() || t.adHoc()}
		analysed := false
		for _, unit := range t.units() {
			outcome, ok := r.receipts[unit]
			p.Add(outcome)
			analysed = analysed || ok
		}
		shown := func(file string) bool {
			return r.shows(file) && (r.Build.Tests || !strings.HasSuffix(file, "_test.go"))
		}
		if r.finished(t) {
			p.Files = slices.DeleteFunc(t.files(), func(file string) bool { return !shown(file) })
		}
		if analysed {
			p.Findings, p.Unused = finding.Unique(finding.Within(p.Findings, shown)), finding.Within(p.Unused, shown)
			packages = append(packages, p)
		}
	}
	return packages
}

func (r *run) addProblem(problem string) {
	if !slices.Contains(r.problems, problem) {
		r.problems = append(r.problems, problem)
	}
}

// failure returns one error for everything that went wrong, or nil.
func (r *run) failure(targets []*target) error {
	missing := importPaths(slices.DeleteFunc(slices.Clone(targets), r.finished))
	if len(missing) == 0 && len(r.problems) == 0 {
		return nil
	}
	slices.Sort(r.problems)
	details := strings.ReplaceAll(strings.Join(r.problems, "\n"), "\n", "\n\t")
	if len(missing) == 0 {
		return errors.New(details)
	}
	const named = 3
	if rest := len(missing) - named; rest > 1 {
		missing = append(missing[:named], fmt.Sprintf("and %d more packages", rest))
	}
	return fmt.Errorf("could not analyse %s:\n\t%s", strings.Join(missing, ", "), details)
}

// changedFlags leaves out defaults, so that spelling one out does not cost a
// second set of cache entries.
func changedFlags(analyzers []*analysis.Analyzer) []string {
	var flags []string
	for _, a := range analyzers {
		a.Flags.VisitAll(func(f *flag.Flag) {
			if value := f.Value.String(); value != f.DefValue {
				flags = append(flags, fmt.Sprintf("-%s.%s=%s", a.Name, f.Name, value))
			}
		})
	}
	return flags
}

// hideTests overlays the test files away, since go vet has no flag to skip them.
func (r *run) hideTests(targets []*target) error {
	overlay := make(settings.Overlay)
	maps.Copy(overlay, r.Build.Overlay)
	for _, t := range targets {
		// The go command refuses to overlay a file it was given by name, or one in
		// the module cache, where a downloaded toolchain also lies. Findings in
		// such tests are dropped afterwards.
		if t.local() || t.Standard && !strings.Contains(t.Dir, "toolchain@") {
			for _, name := range slices.Concat(t.TestGoFiles, t.XTestGoFiles) {
				overlay[filepath.Join(t.Dir, name)] = ""
			}
			t.TestGoFiles, t.XTestGoFiles = nil, nil
		}
	}
	return r.setOverlay(overlay)
}

func (r *run) setOverlay(overlay settings.Overlay) (err error) {
	r.removeOverlay()
	if len(overlay) > 0 {
		r.overlayFile, err = overlay.WriteTemp("")
	}
	return err
}

func (r *run) removeOverlay() {
	if r.overlayFile != "" {
		os.Remove(r.overlayFile) // a leftover temporary file is harmless
		r.overlayFile = ""
	}
}
