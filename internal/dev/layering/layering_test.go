package layering

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const (
	module = "github.com/rangevet/rangevet/"
	root   = "../../.."
)

// layers lists the folders from the top down. A package imports only from its own folder and from those below.
var layers = []string{
	"cmd", "internal/dev", "analyzer", "internal/lsp", "internal/verify", "internal/show", "internal/host", "passes",
	"internal/finding", "internal/engine", "internal/judge", "internal/infer", "internal/lower", "internal/model",
	"domains", "internal/fixpoint", "internal/pmap",
}

// layerOf returns the index in layers of a package of the module, or -1.
func layerOf(path string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return strings.HasPrefix(path+"/", module+layer+"/") })
}

func load(t *testing.T, patterns ...string) []*packages.Package {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: packages.NeedName | packages.NeedImports | packages.NeedDeps}, patterns...)
	if err != nil || len(loaded) < len(patterns) || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load %s: %v", patterns, err)
	}
	return loaded
}

func TestImportsPointDown(t *testing.T) {
	for _, p := range load(t, "./...") {
		own := layerOf(p.PkgPath)
		if own < 0 {
			t.Errorf("%s is in no layer", p.PkgPath)
		}
		for path := range p.Imports {
			if layer := layerOf(path); 0 <= layer && layer < own {
				t.Errorf("%s imports %s, from a layer above it", p.PkgPath, path)
			}
		}
	}
}

func TestMathematicsKnowsNothingOfGo(t *testing.T) {
	for p := range packages.Postorder(load(t, "./domains/...", "./internal/fixpoint", "./internal/pmap")) {
		if strings.HasPrefix(p.PkgPath, "go/") || strings.HasPrefix(p.PkgPath, "golang.org/x/tools/go/") {
			t.Errorf("the domains or the generic packages depend on %s", p.PkgPath)
		}
	}
}

func TestProductLinksNoDevelopmentCode(t *testing.T) {
	for p := range packages.Postorder(load(t, "./cmd/rangevet", "./analyzer/golangci")) {
		if strings.HasPrefix(p.PkgPath, module+"internal/dev/") {
			t.Errorf("the binary or the plugin links %s", p.PkgPath)
		}
	}
}

func TestDocsNameOnlyPathsThatExist(t *testing.T) {
	mention := regexp.MustCompile("[`/ ]((?:internal|passes|analyzer|domains|cmd/rangevet|testdata)/[a-z][a-z_/.-]*[a-z])")
	var pages []string
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md", "internal/*/README.md"} {
		found, _ := filepath.Glob(filepath.Join(root, pattern)) // The patterns are well formed.
		pages = append(pages, found...)
	}
	if len(pages) == 0 {
		t.Fatal("no pages")
	}
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range mention.FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(root, match[1])); err != nil {
				t.Errorf("%s names %s, which does not exist", page, match[1])
			}
		}
	}
}
