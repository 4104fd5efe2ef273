// Package corpus runs the analyzers on a tree of odd programs, like GOROOT/test, to find panics and hangs.
package corpus

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/dev/soundness/loose"
)

// Programs returns the Go files under root, grouped as the Go project's test runner takes them:
// each file alone, but those under a directory NAME.dir together.
func Programs(root string) (programs [][]string, err error) {
	lastGroup := ""
	err = filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(name) != ".go" {
			return err
		}
		group, _, grouped := strings.Cut(name, ".dir"+string(filepath.Separator))
		if !grouped || group != lastGroup {
			programs = append(programs, nil)
		}
		programs[len(programs)-1], lastGroup = append(programs[len(programs)-1], name), group
		return nil
	})
	return programs, err
}

// A Result says what became of the files of some programs.
type Result struct {
	// Analysed counts the files that type-check, and Rejected lists the first error of each other one.
	Analysed int
	Rejected []string
	// Incomplete lists the functions past the budget, and Panics what went wrong otherwise.
	Incomplete, Panics []string
}

// Analyze adds the outcome for one program to r.
func (r *Result) Analyze(files []string, std loose.Archives, analyzers []*analysis.Analyzer) {
	p := &program{fset: token.NewFileSet()}
	p.std = std.Importer(p.fset)
	for _, name := range files {
		if file, err := parser.ParseFile(p.fset, name, nil, parser.ParseComments|parser.SkipObjectResolution); err == nil {
			p.add(name, file)
		} else {
			r.Rejected = append(r.Rejected, err.Error())
		}
	}
	// The list grows as packages fall apart.
	for i := 0; i < len(p.units); i++ {
		switch u := p.units[i]; {
		case p.check(u) == nil:
			r.Analysed += len(u.files)
			r.analyze(u, analyzers)
		case len(u.files) == 1:
			r.Rejected = append(r.Rejected, u.err.Error())
		default:
			// The files may be for different builds, or be packages of their own with one name.
			for _, file := range u.files {
				p.units = append(p.units, &unit{dir: u.dir, files: []*ast.File{file}})
			}
		}
	}
}

func (r *Result) analyze(u *unit, analyzers []*analysis.Analyzer) {
	_, diagnostics, err := loose.Analyze(u.pkg, analyzers...)
	if err != nil {
		r.Panics = append(r.Panics, fmt.Sprintf("%s: %v", u.pkg.Fset.File(u.files[0].FileStart).Name(), err))
	}
	for _, d := range diagnostics {
		line := fmt.Sprintf("%v: %s", u.pkg.Fset.PositionFor(d.Pos, false), d.Message)
		if strings.Contains(d.Message, "internal error") {
			r.Panics = append(r.Panics, line)
		} else if d.Category == "incomplete" && !slices.Contains(r.Incomplete, line) {
			r.Incomplete = append(r.Incomplete, line)
		}
	}
}

// A program is a few packages that import each other by their file, directory or package names.
type program struct {
	fset  *token.FileSet
	std   types.Importer
	units []*unit
}

type unit struct {
	dir   string
	files []*ast.File
	pkg   *packages.Package
	err   error
}

func (p *program) add(name string, file *ast.File) {
	dir := filepath.Dir(name)
	if i := slices.IndexFunc(p.units, func(u *unit) bool { return u.dir == dir && u.files[0].Name.Name == file.Name.Name }); i >= 0 {
		p.units[i].files = append(p.units[i].files, file)
	} else {
		p.units = append(p.units, &unit{dir: dir, files: []*ast.File{file}})
	}
}

func (p *program) check(u *unit) error {
	if u.pkg == nil && u.err == nil {
		name := p.fset.File(u.files[0].FileStart).Name()
		u.err = fmt.Errorf("%s imports itself", name)
		u.pkg, u.err = loose.Check("test/"+strings.TrimSuffix(filepath.Base(name), ".go"), p.fset, u.files, p)
	}
	return u.err
}

// Import implements [types.Importer].
func (p *program) Import(importPath string) (*types.Package, error) {
	if pkg, err := p.std.Import(importPath); err == nil {
		return pkg, nil
	}
	for _, u := range p.units {
		names := []string{u.files[0].Name.Name, filepath.Base(u.dir), strings.TrimSuffix(filepath.Base(p.fset.File(u.files[0].FileStart).Name()), ".go")}
		if slices.Contains(names, path.Base(importPath)) && p.check(u) == nil {
			return u.pkg.Types, nil
		}
	}
	return nil, fmt.Errorf("no package %s", importPath)
}
