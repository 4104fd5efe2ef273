// Package testenv helps the tests that run other programs.
package testenv

import (
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// Program returns the absolute path of an executable. If there is none, it
// skips the test and says how to get it; with CI=true it fails instead.
func Program(t *testing.T, name, howToGet string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("%s is missing: %s", name, howToGet)
	} else if err != nil {
		t.Skipf("%s is missing: %s", name, howToGet)
	}
	return path
}

// GoSetup returns a function that lets a script run the go command, offline and
// with the build cache of the machine.
func GoSetup(t *testing.T) func(*testscript.Env) {
	t.Helper()
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	return func(env *testscript.Env) {
		env.Setenv("GOCACHE", strings.TrimSpace(string(cache)))
		env.Setenv("GOPATH", filepath.Join(env.WorkDir, ".gopath"))
		env.Setenv("GOFLAGS", "-modcacherw")
		env.Setenv("GOPROXY", "off")
		env.Setenv("GOTOOLCHAIN", "local")
	}
}

// CodeBlocks returns the language and the text of each fenced block of a Markdown page.
func CodeBlocks(t *testing.T, page string) iter.Seq2[string, string] {
	t.Helper()
	data, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	return func(yield func(language, text string) bool) {
		for i, part := range strings.Split(strings.ReplaceAll(string(data), "\r\n", "\n"), "```") {
			if language, text, _ := strings.Cut(part, "\n"); i%2 == 1 && !yield(language, text) {
				return
			}
		}
	}
}

// CodeBlock returns the fenced block of a Markdown page that starts with
// firstLine, so that a test can run what the page shows.
func CodeBlock(t *testing.T, page, firstLine string) []byte {
	t.Helper()
	for _, block := range CodeBlocks(t, page) {
		if strings.HasPrefix(block, firstLine+"\n") {
			return []byte(block)
		}
	}
	t.Fatalf("%s has no block that starts with %q", page, firstLine)
	return nil
}

// OffByOne returns a file of package pkg that imports nothing. Its line 5 is
// always out of range, and the fix is to turn its <= into <.
func OffByOne(pkg, function string) string {
	return "package " + pkg + "\n\nfunc " + function + `(s []int) (total int) {
	for i := 0; i <= len(s); i++ {
		total += s[i]
	}
	return total
}
`
}
