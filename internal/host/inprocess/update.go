package inprocess

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"hash/maphash"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"weak"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"
)

// A unit is what importers need of an analysed package. It does not change once
// built.
type unit struct {
	stamp   string
	imports map[string]*unit // by import path
	types   *types.Package
	facts   []analysis.Fact
	result  weak.Pointer[Result] // only if it was asked for; syntax and SSA are large
}

// A unitKey tells apart two versions of a package, in different modules.
type unitKey struct{ id, dir string }

// An outcome is the state of one package in one update.
type outcome struct {
	ready  chan struct{}
	unit   *unit
	result *Result
	err    error
}

// update brings roots and their dependencies up to date, in parallel. Units
// that were finished before a cancellation are kept.
func (l *Loader) update(ctx context.Context, roots []*packages.Package, buffers Buffers) []*outcome {
	outcomes := make(map[*packages.Package]*outcome)
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	var running sync.WaitGroup
	for pkg := range packages.Postorder(roots) {
		o := &outcome{ready: make(chan struct{})}
		outcomes[pkg] = o
		old := l.units[unitKey{pkg.ID, pkg.Dir}]
		dependencies := make(map[string]*outcome)
		for path, imported := range pkg.Imports {
			dependencies[path] = outcomes[imported]
		}
		running.Go(func() {
			defer close(o.ready)
			u := &unit{stamp: l.contentStamp(pkg, buffers)}
			if u.imports, o.err = await(pkg, dependencies); o.err != nil {
				return
			}
			isRoot := slices.Contains(roots, pkg)
			if old != nil && old.stamp == u.stamp && maps.Equal(old.imports, u.imports) {
				if o.result = old.result.Value(); o.result != nil || !isRoot {
					o.unit = old
					return
				}
			}
			slots <- struct{}{}
			defer func() { <-slots }()
			if o.result, o.err = l.analyse(ctx, pkg, u, isRoot, buffers); o.err == nil {
				o.unit = u
			}
		})
	}
	running.Wait()

	for pkg, o := range outcomes {
		if o.unit != nil {
			l.units[unitKey{pkg.ID, pkg.Dir}] = o.unit
		}
	}
	ofRoots := make([]*outcome, len(roots))
	for i, root := range roots {
		ofRoots[i] = outcomes[root]
	}
	return ofRoots
}

// await returns the units that pkg imports, or the first reason why it cannot
// be analysed.
func await(pkg *packages.Package, dependencies map[string]*outcome) (map[string]*unit, error) {
	if len(pkg.Errors) > 0 {
		first := pkg.Errors[0]
		return nil, &CompileError{errors.New(strings.TrimPrefix(first.Pos+": "+first.Msg, ": "))}
	}
	units := make(map[string]*unit)
	for _, path := range slices.Sorted(maps.Keys(dependencies)) {
		o := dependencies[path]
		<-o.ready
		if o.err != nil {
			return nil, o.err
		}
		units[path] = o.unit
	}
	return units, nil
}

var bufferSeed = maphash.MakeSeed()

// contentStamp changes when the source of pkg does.
func (l *Loader) contentStamp(pkg *packages.Package, buffers Buffers) string {
	stamps := slices.Concat([]string{goVersion(pkg)}, pkg.OtherFiles, pkg.IgnoredFiles)
	for _, name := range pkg.CompiledGoFiles {
		if text, ok := buffers[name]; ok {
			stamps = append(stamps, fmt.Sprint(name, " ", maphash.Bytes(bufferSeed, text)))
		} else {
			stamps = append(stamps, l.diskStamp(name))
		}
	}
	return strings.Join(stamps, "\x00")
}
