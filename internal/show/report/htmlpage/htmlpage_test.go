package htmlpage

import (
	"bytes"
	"encoding/json"
	"errors"
	"html"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/rangevet/rangevet/internal/dev/testenv"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
	"github.com/rangevet/rangevet/internal/show/report"
)

// hostile would leave the data block and run, if the page took it for markup.
const hostile = `</script><!--<img src=x onerror="document.title='taken'">{{data}}`

var sources = map[string]string{
	"/private/<b>&amp;.go": "\uFEFF// " + hostile + "\r\n\"é😀\" + s[i] + s[j]\r\n" + strings.Repeat("\r\n", 9) + "s[k]\r\n",
	"/private/big.go":      "s[i]\n" + strings.Repeat("x++\n", 9_999),
}

func read(name string) ([]byte, error) {
	if text, ok := sources[name]; ok {
		return []byte(text), nil
	}
	return nil, fs.ErrNotExist
}

// check returns what the two analyzers emit for an index expression such as s[i].
func check(t *testing.T, file string, line, col int, verdict, reason string) []finding.Finding {
	t.Helper()
	message, err := json.Marshal(report.Check{Kind: "index", Func: "p.F", Verdict: verdict, Reason: "budget"})
	if err != nil {
		t.Fatal(err)
	}
	at := finding.Range{File: file, Line: line, Col: col, EndLine: line, EndCol: col}
	findings := []finding.Finding{{Place: finding.Place{Source: at}, Analyzer: report.Analyzer.Name, Message: string(message)}}
	if at.EndCol += len("[i]"); reason != "" {
		findings = append(findings, finding.Finding{Place: finding.Place{Source: at}, Analyzer: Analyzer.Name, Message: verdict + " " + reason})
	}
	return findings
}

func page(t *testing.T, packages ...vetdriver.Package) []byte {
	t.Helper()
	data, err := Page(packages, read)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestInBrowser(t *testing.T) {
	chromium := testenv.Program(t, "chromium", "install Chromium")
	const odd = "/private/<b>&amp;.go"
	findings := append(check(t, odd, 2, 13, "safe", "it holds"), check(t, odd, 2, 20, "unknown", "")...)
	findings = append(findings, check(t, odd, 12, 2, "fails", hostile)...)
	dir := t.TempDir()
	visitor, err := os.ReadFile("testdata/visitor.html")
	if err := errors.Join(err,
		os.WriteFile(filepath.Join(dir, "visitor.html"), visitor, 0o666),
		os.WriteFile(filepath.Join(dir, "report.html"), page(t,
			vetdriver.Package{ImportPath: "a", Findings: check(t, "/private/big.go", 1, 2, "safe", "so does this")},
			vetdriver.Package{ImportPath: "empty"},
			vetdriver.Package{ImportPath: "z", Findings: findings},
		), 0o666),
	); err != nil {
		t.Fatal(err)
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

	const want = `totals: 2 of 4 checks proved (50.0%) | failing 1 | unknown 1 | safe 2 | unreachable 0
signs: "✗" | "?" | "✓" | "–"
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
`
	if d := diff.Diff("want", []byte(want), "got", []byte(html.UnescapeString(log))); d != nil {
		t.Errorf("%s", d)
	}
}

func TestPageHoldsNoDirectoryAndNoOtherFile(t *testing.T) {
	findings := check(t, "/private/big.go", 1, 2, "unknown", "")
	findings[0].Origin = finding.Range{File: "/private/<b>&amp;.go", Line: 1}
	got := string(page(t, vetdriver.Package{ImportPath: "a", Findings: findings}))
	if strings.Contains(got, "/private") || strings.Contains(got, "taken") || !strings.Contains(got, "p.F was not analysed (budget)") {
		t.Errorf("the page is:\n%.9000s", got)
	}
}

func TestEachCheckAtOnePlaceHasItsOwnReason(t *testing.T) {
	findings := append(check(t, "/private/big.go", 1, 2, "unknown", "the load"), check(t, "/private/big.go", 1, 2, "safe", "the store")...)
	got := string(page(t, vetdriver.Package{ImportPath: "a", Findings: findings}))
	for _, want := range []string{`"verdict":"unknown","reason":"the load"`, `"verdict":"safe","reason":"the store"`} {
		if !strings.Contains(got, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestMissingSourceIsAnError(t *testing.T) {
	gone := vetdriver.Package{ImportPath: "a", Findings: check(t, "/private/gone.go", 1, 2, "safe", "")}
	if _, err := Page([]vetdriver.Package{gone}, read); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
