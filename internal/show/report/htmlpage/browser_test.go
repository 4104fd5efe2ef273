package htmlpage

import (
	"bytes"
	"errors"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/rangevet/rangevet/internal/dev/testenv"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

func checksPage(t *testing.T) []byte {
	return page(t,
		packageOf("a", check(t, big, 1, 2, "safe", "so does this")),
		vetdriver.Package{ImportPath: "empty"},
		packageOf("z", slices.Concat(
			check(t, odd, 2, 13, "safe", "it holds"), check(t, odd, 2, 20, "unknown", ""), check(t, odd, 12, 2, "fails", hostile),
		)),
	)
}

// findingsPage has a finding in a file with no check, after an unknown check and before a failing one.
func findingsPage(t *testing.T) []byte {
	dead := finding.Finding{Place: at(branch, 4, 12, 4, 18), Analyzer: "deadbranch", Level: finding.Likely, Message: hostile, Related: []finding.Note{
		{Place: at(branch, 5, 2, 6, 8), Message: finding.DeadCode},
		{Place: at(caller, 20, 1, 20, 4), Message: "<b>called</b> here"},
		{Place: at("/elsewhere/lib.go", 3, 1, 3, 2), Message: "not on the page"},
	}}
	dead.Origin = finding.Range{File: "/private/b/branch.y", Line: 70}
	packages := []vetdriver.Package{
		packageOf("a", check(t, big, 1, 2, "unknown", "who knows")),
		packageOf("b", []finding.Finding{dead, {Place: at(hard, 1, 6, 1, 7), Analyzer: finding.Incomplete, Message: "Hard was not analysed"}}),
		packageOf("z", check(t, odd, 12, 2, "fails", "it fails")),
	}
	data, err := Page(packages, findingsOf(packages), errors.New("another package is broken"), read)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// unknownPage has nothing that fails, and its first unknown check lies far down a file that is not the least proved.
func unknownPage(t *testing.T) []byte {
	return page(t,
		packageOf("a", slices.Concat(
			check(t, big, 1, 2, "safe", "it holds"), check(t, big, 9000, 2, "unknown", "the first"), check(t, big, 9500, 2, "unknown", "the second"),
		)),
		packageOf("z", check(t, odd, 2, 13, "unknown", "the third")),
	)
}

// visit returns what testdata/visitor.html notes about the pages.
func visit(t *testing.T, pages map[string][]byte) string {
	chromium := testenv.Program(t, "chromium", "install Chromium")
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	for name, data := range pages {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}

	browser := exec.CommandContext(t.Context(), chromium, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--user-data-dir="+filepath.Join(dir, "profile"),
		"--allow-file-access-from-files", "--dump-dom", finding.FileURI(filepath.Join(dir, "visitor.html")))
	if os.Geteuid() == 0 {
		browser.Args = append(browser.Args, "--no-sandbox") // Its sandbox refuses root.
	}
	var complaints bytes.Buffer
	browser.Stderr = &complaints
	dom, err := browser.Output()
	if err != nil {
		t.Fatalf("chromium: %v\n%s", err, &complaints)
	}
	_, log, _ := strings.Cut(string(dom), `<pre id="log">`)
	log, _, _ = strings.Cut(log, "</pre>")
	return html.UnescapeString(log)
}

func TestInBrowser(t *testing.T) {
	got := visit(t, map[string][]byte{"checks.html": checksPage(t), "findings.html": findingsPage(t), "unknown.html": unknownPage(t)})
	const want = `opens at: z/<b>&amp;.go | 12 | in view | ` + hostile + `
totals: 2 of 4 checks proved (50.0%) | findings 0 | failing 1 | unknown 1 | safe 2 | unreachable 0
signs: "!" | "✗" | "?" | "✓" | "–"
first list: z | <b>&amp;.go | a | big.go
first file: z/<b>&amp;.go | 12 lines | safe | unknown | fails
before the first sign: "é😀" + s[i]
source: // ` + hostile + `
hover: it holds
failing list: z | <b>&amp;.go
failing file: z/<b>&amp;.go | 3 lines | fails
after filtering: hidden
focus: ` + hostile + `
none list: 
none file: z/<b>&amp;.go | 0 lines
safe list: z | <b>&amp;.go | a | big.go
safe file: z/<b>&amp;.go | 4 lines | safe
next: a/big.go | so does this
search list: a | big.go
search file: a/big.go | 10000 lines | safe
foreign elements: 0 | rangevet report
opens at: b/branch.go | 4 | in view | hidden
totals: 0 of 2 checks proved (0.0%), 1 finding, 1 not analysed | findings 1 | not analysed 1 | failing 1 | unknown 1 | safe 0 | unreachable 0
warning: shown
listed: likely b/branch.go:4` + hostile + ` (deadbranch)
listed: not analysed b/hard.go:1Hard was not analysed (incomplete)
files: big.go0.0% | branch.gono checks finding | hard.gono checks incomplete | <b>&amp;.go0.0% fails
card: likely ` + hostile + ` (deadbranch) | generated from branch.y:70 | branch.go:5 this code never runs | caller.go:20 <b>called</b> here | lib.go:3 not on the page
links: branch.go:5 | caller.go:20
underlined: é < 0 | wavy
greyed: print(1)return | 1 colour
keyword: var | if
predeclared: uint
quoted: "😀"
number: 0 | 2
comment: /* one | two */
colours: 6
foreign elements: 0 | rangevet report
related line: b/caller.go | 20 | in view | hidden
without findings: Findings, 1 shown | b/hard.go:1 | a/big.go
listed line: b/hard.go | 1 | in view | hidden
unknown.html: a/big.go | 9000 | in view | the first
findings.html#a%2Fbig.go: a/big.go | no line
findings.html#a/big.go:5000: a/big.go | 5000 | in view | hidden
findings.html#nonesuch%: b/branch.go | 4 | in view | hidden
`
	if d := diff.Diff("want", []byte(want), "got", []byte(got)); d != nil {
		t.Errorf("%s", d)
	}
}
