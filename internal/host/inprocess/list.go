package inprocess

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/toolchain"
)

// A listing remembers which package holds a file, to spare most edits a run of
// the go command.
type listing struct {
	pkg   *packages.Package
	stamp string // "" if it must be listed again
}

func (l *Loader) packageOf(ctx context.Context, name string, buffers Buffers) (*packages.Package, error) {
	if old, ok := l.listings[name]; ok && old.stamp == l.graphStamp(name, old.pkg, buffers) {
		return old.pkg, nil
	}
	delete(l.listings, name)
	if _, err := l.ReadFile(name, buffers); err != nil {
		return nil, err
	}
	roots, err := l.list(ctx, filepath.Dir(name), buffers, []string{"file=" + name})
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(roots, func(p *packages.Package) bool { return slices.Contains(p.GoFiles, name) })
	if at < 0 {
		return nil, fmt.Errorf("%s %w", name, ErrNoPackage)
	}
	// An error may have a cure that no stamp shows, such as a download.
	hasErrors := false
	for pkg := range packages.Postorder(roots[at : at+1]) {
		hasErrors = hasErrors || len(pkg.Errors) > 0
	}
	fresh := listing{pkg: roots[at]}
	if !hasErrors {
		fresh.stamp = l.graphStamp(name, fresh.pkg, buffers)
	}
	l.listings[name] = fresh
	return roots[at], nil
}

// list returns the graph of the packages that patterns name, without syntax or types.
func (l *Loader) list(ctx context.Context, dir string, buffers Buffers, patterns []string) ([]*packages.Package, error) {
	g, err := toolchain.In(ctx, dir)
	if err != nil {
		return nil, err
	}
	if err := g.Version.CheckReadable(); err != nil {
		return nil, err
	}
	// Config.Overlay has no way to hide a file.
	overlay, remove, err := l.writeOverlay(buffers)
	if err != nil {
		return nil, err
	}
	defer remove()
	roots, err := packages.Load(&packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedCompiledGoFiles | packages.NeedImports |
			packages.NeedDeps | packages.NeedModule | packages.NeedTypesSizes | packages.NeedForTest,
		Context: ctx,
		Dir:     dir,
		// Not every run of the go command gets the build flags, and in dir a relative name would be wrong.
		Env: append(os.Environ(), "GOFLAGS="+g.Flags+" -overlay="),
		// With -cover in GOFLAGS, the compiled files would be instrumented copies.
		BuildFlags: append(l.build.Flags(), "-cover=false", "-overlay="+overlay),
		Tests:      l.build.Tests,
	}, patterns...)
	if err != nil {
		return nil, err
	}
	superseded := map[string]bool{"unsafe": true}
	for _, p := range roots {
		if p.ForTest != "" {
			superseded[p.PkgPath] = true
			superseded[p.ForTest+".test"] = true // the generated main package
		}
	}
	roots = slices.DeleteFunc(roots, func(p *packages.Package) bool {
		return superseded[p.ID] || len(p.GoFiles) == 0 && len(p.Errors) == 0
	})
	slices.SortFunc(roots, func(a, b *packages.Package) int { return strings.Compare(a.ID, b.ID) })
	return roots, nil
}

// writeOverlay writes a file for -overlay, with the buffers on top of the build's own overlay.
func (l *Loader) writeOverlay(buffers Buffers) (name string, remove func(), err error) {
	dir, err := os.MkdirTemp("", "rangevet-buffers-")
	if err != nil {
		return "", nil, err
	}
	remove = func() { os.RemoveAll(dir) } // A leftover temporary file is harmless.
	overlay := make(settings.Overlay)
	maps.Copy(overlay, l.build.Overlay)
	for i, source := range slices.Sorted(maps.Keys(buffers)) {
		overlay[source] = filepath.Join(dir, fmt.Sprint(i, ".go"))
		err = cmp.Or(err, os.WriteFile(overlay[source], buffers[source], 0o600))
	}
	if err == nil {
		name, err = overlay.WriteTemp(dir)
	}
	if err != nil {
		remove()
	}
	return name, remove, err
}

// graphStamp changes when the go command might list the package of a file differently. The last time, it gave root or nil.
func (l *Loader) graphStamp(file string, root *packages.Package, buffers Buffers) string {
	stamps := []string{l.diskStamp(os.Getenv("GOWORK"))}
	for dir := file; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		for _, name := range [...]string{"go.mod", "go.sum", "go.work", "go.work.sum", "vendor/modules.txt"} {
			stamps = append(stamps, l.diskStamp(filepath.Join(dir, name)))
		}
	}
	if root == nil {
		return strings.Join(stamps, "\x00")
	}
	for _, name := range slices.Sorted(maps.Keys(buffers)) {
		stamps = append(stamps, name, string(header(buffers[name])))
	}
	for pkg := range packages.Postorder([]*packages.Package{root}) {
		if pkg != root && !editable(pkg) {
			continue
		}
		watched := slices.Concat([]string{pkg.Dir}, pkg.GoFiles, pkg.IgnoredFiles, pkg.OtherFiles)
		if pkg.Module != nil {
			watched = append(watched, pkg.Module.GoMod)
		}
		for _, name := range watched {
			if _, open := buffers[name]; !open {
				stamps = append(stamps, l.diskStamp(name))
			}
		}
	}
	return strings.Join(stamps, "\x00")
}

// editable reports whether pkg lies outside GOROOT and the module cache.
func editable(pkg *packages.Package) bool {
	m := pkg.Module
	return m != nil && (m.Version == "" || m.Replace != nil && m.Replace.Version == "")
}

// header returns the part of a file that the go command acts on: up to the last
// import, or everything if cgo has to translate it.
func header(text []byte) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", text, parser.ImportsOnly|parser.SkipObjectResolution)
	if err != nil || slices.ContainsFunc(file.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == `"C"` }) {
		return text
	}
	return text[:fset.File(file.FileStart).Offset(file.End())]
}
