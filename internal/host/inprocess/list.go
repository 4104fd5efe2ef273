package inprocess

import (
	"context"
	"errors"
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
)

// A listing remembers which package holds a file, to spare most edits a run of
// the go command.
type listing struct {
	pkg   *packages.Package
	stamp string
}

func (l *Loader) packageOf(ctx context.Context, name string, buffers Buffers) (*packages.Package, error) {
	if old, ok := l.listings[name]; ok && old.stamp == l.graphStamp(old.pkg, buffers) {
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
	if !hasErrors {
		l.listings[name] = listing{roots[at], l.graphStamp(roots[at], buffers)}
	}
	return roots[at], nil
}

// list returns the graph of the packages that patterns name, without syntax or types.
func (l *Loader) list(ctx context.Context, dir string, buffers Buffers, patterns []string) ([]*packages.Package, error) {
	config := &packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedCompiledGoFiles | packages.NeedImports |
			packages.NeedDeps | packages.NeedModule | packages.NeedTypesSizes | packages.NeedForTest,
		Context:    ctx,
		Dir:        dir,
		BuildFlags: l.build.Flags(),
		Tests:      l.build.Tests,
		Overlay:    buffers,
	}
	if len(l.build.Overlay) > 0 {
		if len(buffers) > 0 {
			return nil, errors.New("-overlay cannot be combined with unsaved files")
		}
		// Config.Overlay has no way to hide a file.
		file, err := l.build.Overlay.WriteTemp()
		if err != nil {
			return nil, err
		}
		defer os.Remove(file)
		config.BuildFlags = append(config.BuildFlags, "-overlay="+file)
	}
	roots, err := packages.Load(config, patterns...)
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

// graphStamp changes when the go command might list root differently.
func (l *Loader) graphStamp(root *packages.Package, buffers Buffers) string {
	var stamps []string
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
