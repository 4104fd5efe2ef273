package verify

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/lower"
)

// patient is a limit that no test should come near.
const patient = time.Minute

// analyse leaves out the summaries of imports, which would take longer than the rest of the test.
func analyse(t *testing.T, dir string, domain state.Domain) *engine.Package {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax, Dir: dir}, ".")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("cannot load", dir, err)
	}
	p := loaded[0]
	return engine.New(engine.Config{
		Source: lower.Source{Fset: p.Fset, Files: p.Syntax, Types: p.Types, Info: p.TypesInfo, Sizes: p.TypesSizes},
		Tune:   func(o *invariant.Options) { o.Domain = domain },
	})
}

func run(t *testing.T, p *engine.Package, options Options) *Package {
	t.Helper()
	verified, err := Run(t.Context(), []*engine.Package{p}, options)
	if err == nil {
		err = Trouble(verified)
	}
	if err != nil {
		t.Fatal(err)
	}
	return verified[0]
}

// sourcesIn returns the Go files of a directory, by their base names, without the tests.
func sourcesIn(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	sources := map[string][]byte{}
	names, err := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, name := range names {
		if !strings.HasSuffix(name, "_test.go") && err == nil {
			sources[filepath.Base(name)], err = os.ReadFile(name)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return sources
}

// module writes sources to a new module, and returns its directory.
func module(t *testing.T, sources map[string][]byte) string {
	t.Helper()
	dir := t.TempDir()
	sources["go.mod"] = []byte("module subject\ngo 1.26\n")
	for name, text := range sources {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func where(c *Check) string { return fmt.Sprintf("%s:%d", filepath.Base(c.File), c.Line) }

// reproduce compiles the generated tests beside the sources, runs each, and returns the lines on which they panicked as they should.
func reproduce(t *testing.T, p *Package, sources map[string][]byte) map[string]bool {
	t.Helper()
	var tests bytes.Buffer
	if err := Tests(&tests, []*Package{p}); err != nil {
		t.Fatal(err)
	}
	sources["generated_test.go"] = tests.Bytes()
	dir := module(t, sources)
	binary := filepath.Join(dir, "generated.exe")
	build := exec.CommandContext(t.Context(), "go", "test", "-c", "-vet=off", "-gcflags=-N -l", "-ldflags=-s -w", "-o", binary)
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("the generated tests do not compile: %s\n%s", out, &tests)
	}
	panicked := map[string]bool{}
	for _, m := range regexp.MustCompile(`// (\S+:\d+):\d+: (.*)\nfunc (\w+)`).FindAllStringSubmatch(tests.String(), -1) {
		line, claim, name := m[1], m[2], m[3]
		out, _ := exec.CommandContext(t.Context(), binary, "-test.run=^"+name+"$", "-test.timeout=20s").CombinedOutput()
		first := string(regexp.MustCompile(`(?m)^(panic|fatal error): .*`).Find(out))
		if strings.Contains(first, "timed out") || strings.Contains(first, "stack overflow") {
			// Nothing is claimed of termination, and a deferred call can hold up a panic.
			t.Logf("%s: %s\nbut the test does not end", line, claim)
			continue
		}
		onStack := regexp.MustCompile(`/` + regexp.QuoteMeta(line) + `\b`).Match(out)
		if m := regexp.MustCompile(`\npanic\(.*\n.*\n([\w/]+)\.`).FindSubmatch(out); !onStack && m != nil && string(m[1]) != "subject" && string(m[1]) != "runtime" {
			t.Logf("%s: %s\nbut a call of package %s, which is taken to return, panics first", line, claim, m[1])
			continue
		}
		if panicked[line] = onStack && first != "" && !strings.Contains(first, "nil pointer"); !panicked[line] {
			t.Errorf("%s: %s\nbut the test gives:\n%s", line, claim, out)
		}
	}
	return panicked
}
