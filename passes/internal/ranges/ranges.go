// Package ranges is the pass that all the analyzers share. It lowers and solves
// a package once, and exports the summaries of its functions as one fact.
package ranges

import (
	"bytes"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/lower"
)

// Analyzer yields an *engine.Package. Only the functions that importers can
// call are analysed at once, so a dependency pays for nothing else.
var Analyzer = &analysis.Analyzer{
	Name:       "ranges",
	Doc:        "compute the ranges of integers and lengths, for the rangevet analyzers",
	Run:        run,
	ResultType: reflect.TypeFor[*engine.Package](),
	FactTypes:  []analysis.Fact{new(summaries)},
}

// summaries holds what is known of a package's exported functions.
type summaries engine.Facts

func (*summaries) AFact()         {}
func (*summaries) String() string { return "summaries" }

func run(pass *analysis.Pass) (any, error) {
	// Some drivers offer the facts of direct imports only, so no others are used.
	imported := map[*types.Package]engine.Facts{}
	for _, pkg := range pass.Pkg.Imports() {
		if fact := new(summaries); pass.ImportPackageFact(pkg, fact) {
			imported[pkg] = engine.Facts(*fact)
		}
	}
	sizes := pass.TypesSizes
	if sizes == nil {
		sizes = types.SizesFor("gc", "amd64")
	}
	p := engine.New(engine.Config{
		Source: lower.Source{
			Fset: pass.Fset, Files: pass.Files, Types: pass.Pkg, Info: pass.TypesInfo, Sizes: sizes, Standard: isStandard(pass),
			Foreign: mentionedIn(pass, pass.OtherFiles, "·", ".s", ".S", ".h"), Excluded: mentionedIn(pass, pass.IgnoredFiles, "", ".go"),
		},
		Imported: imported,
	})
	if facts := p.Export(); len(facts.Summaries)+len(facts.Origins)+len(facts.Sentinels) > 0 {
		pass.ExportPackageFact(new(summaries(facts)))
	}
	return p, nil
}

// mentionedIn returns a test for whether those of some files that have one of the extensions may mention a name after a prefix.
func mentionedIn(pass *analysis.Pass, files []string, prefix string, extensions ...string) func(name string) bool {
	read := pass.ReadFile
	if read == nil {
		read = os.ReadFile
	}
	text := sync.OnceValues(func() (all []byte, err error) {
		for _, name := range files {
			if slices.Contains(extensions, filepath.Ext(name)) {
				data, err := read(name)
				if err != nil {
					return nil, err
				}
				all = append(all, data...)
			}
		}
		return all, nil
	})
	return func(name string) bool {
		all, err := text()
		return err != nil || bytes.Contains(all, []byte(prefix+name))
	}
}

// isStandard reports whether the package is in no module, and has a path like those of the standard library.
func isStandard(pass *analysis.Pass) bool {
	first, _, _ := strings.Cut(pass.Pkg.Path(), "/")
	return (pass.Module == nil || pass.Module.Path == "") && !strings.Contains(first, ".")
}
