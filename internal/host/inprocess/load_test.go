package inprocess

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/txtar"

	"github.com/rangevet/rangevet/internal/host/settings"
)

const module = `
-- go.mod --
module m
go 1.26
-- leaf/leaf.go --
package leaf
-- leaf/extra.go --
//go:build extra
package leaf
var Extra int
-- top/top.go --
package top
import _ "m/leaf"
-- top/top_test.go --
package top
var Tested int
-- other/other.go --
package other
var Other int
`

// A census is the fact of the test's analyzer: the names declared in a package
// and below it.
type census struct{ Names []string }

func (*census) AFact() {}

type fixture struct {
	*testing.T
	*Loader
	dir string

	mu       sync.Mutex
	analysed []string
}

func newFixture(t *testing.T, build settings.Build) *fixture {
	f := &fixture{T: t, dir: t.TempDir()}
	files, err := txtar.FS(txtar.Parse([]byte(module)))
	if err == nil {
		err = os.CopyFS(f.dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	build.Dir = f.dir
	f.Loader = New(build, []*analysis.Analyzer{{Name: "census", FactTypes: []analysis.Fact{new(census)}, Run: f.takeCensus}})
	return f
}

func (f *fixture) takeCensus(pass *analysis.Pass) (any, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.analysed = append(f.analysed, pass.Pkg.Name())
	own := &census{pass.Pkg.Scope().Names()}
	if slices.Contains(own.Names, "Crash") {
		panic("crash")
	}
	for _, imported := range pass.Pkg.Imports() {
		var below census
		pass.ImportPackageFact(imported, &below)
		own.Names = append(own.Names, below.Names...)
	}
	pass.ExportPackageFact(own)
	pass.Reportf(pass.Files[0].Package, "%v", own.Names)
	return nil, nil
}

func (f *fixture) path(name string) string { return filepath.Join(f.dir, name) }

func (f *fixture) write(name, text string) {
	if err := os.WriteFile(f.path(name), []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
}

// expect checks the census of top, and which packages it took to get it.
func (f *fixture) expect(buffers Buffers, names string, analysed ...string) *Result {
	f.Helper()
	f.analysed = nil
	result, err := f.File(f.Context(), f.path("top/top.go"), buffers)
	if err != nil {
		f.Fatal(err)
	}
	if got := result.Findings[0].Message; got != names || !slices.Equal(f.analysed, analysed) {
		f.Errorf("got %s from analysing %v, want %s from %v", got, f.analysed, names, analysed)
	}
	return result
}

func TestFileRedoesOnlyWhatChanged(t *testing.T) {
	f := newFixture(t, settings.Build{})
	top, leaf := f.path("top/top.go"), f.path("leaf/leaf.go")
	first := f.expect(nil, "[]", "leaf", "top")
	f.expect(nil, "[]")
	runtime.KeepAlive(first)

	f.expect(Buffers{top: []byte(`package top; import _ "m/leaf"; var A int`)}, "[A]", "top")
	f.expect(Buffers{top: []byte(`package top; import _ "m/other"`)}, "[Other]", "other", "top")
	f.expect(Buffers{leaf: []byte(`package leaf; var B int`)}, "[B]", "leaf", "top")
	f.expect(Buffers{f.path("top/unsaved.go"): []byte(`package top; var C int`)}, "[C]", "leaf", "top")
	f.expect(nil, "[]", "top")
	f.write("leaf/new.go", `package leaf; var D int`)
	f.expect(nil, "[D]", "leaf", "top")
}

func TestBuildOptions(t *testing.T) {
	f := newFixture(t, settings.Build{Tags: "extra"})
	f.expect(nil, "[Extra]", "leaf", "top")

	f.write("replacement", `package leaf; var Replaced int`)
	f.build.Overlay = settings.Overlay{f.path("leaf/leaf.go"): f.path("replacement"), f.path("leaf/extra.go"): ""}
	f.expect(nil, "[Replaced]", "leaf", "top")

	newFixture(t, settings.Build{Tests: true}).expect(nil, "[Tested]", "leaf", "top")
}

func TestFileFailures(t *testing.T) {
	f := newFixture(t, settings.Build{})
	top := f.path("top/top.go")
	for _, text := range []string{"", "package top; func (", "package top; var _ = missing", `package top; import "m/absent"`} {
		_, err := f.File(t.Context(), top, Buffers{top: []byte(text)})
		if _, ok := errors.AsType[*CompileError](err); !ok {
			t.Errorf("%q: error %v, want a CompileError", text, err)
		}
	}
	if _, err := f.File(t.Context(), top, Buffers{top: []byte("package top; var Crash int")}); !strings.Contains(fmt.Sprint(err), "internal error") {
		t.Errorf("after a panic: error %v", err)
	}
	if _, err := f.File(t.Context(), f.path("leaf/extra.go"), nil); !errors.Is(err, ErrNoPackage) {
		t.Errorf("for an excluded file: error %v", err)
	}
	f.expect(nil, "[]", "leaf", "top")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	f.write("top/top.go", "package top")
	if _, err := f.File(cancelled, top, nil); err == nil {
		t.Error("a cancelled call succeeded")
	}
}

func TestPackagesKeepsWhatLoads(t *testing.T) {
	f := newFixture(t, settings.Build{Tests: true})
	f.write("other/other.go", "package other; var _ = missing")
	results, err := f.Packages(t.Context(), "./...")
	var ids []string
	for _, r := range results {
		ids = append(ids, r.Package.ID)
	}
	if !slices.Equal(ids, []string{"m/leaf", "m/top [m/top.test]"}) || !strings.Contains(fmt.Sprint(err), "undefined: missing") {
		t.Errorf("Packages = %q, %v", ids, err)
	}
}
