package htmlpage

import (
	"encoding/json"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
	"github.com/rangevet/rangevet/internal/show/report"
)

// hostile would leave the data block and run, if the page took it for markup.
const hostile = `</script><!--<img src=x onerror="document.title='taken'">{{data}}`

const (
	big    = "/private/a/big.go"
	branch = "/private/b/branch.go"
	caller = "/private/b/caller.go"
	hard   = "/private/b/hard.go"
	odd    = "/private/z/<b>&amp;.go"
)

var texts = map[string]string{
	odd:    "\uFEFF// " + hostile + "\r\n\"é😀\" + s[i] + s[j]\r\n" + strings.Repeat("\r\n", 9) + "s[k]\r\n",
	big:    "s[i]\n" + strings.Repeat("x++\n", 9_999),
	branch: "/* one\n\ntwo */ var é uint\nif \"😀\"; é < 0 {\n\tprint(1)\n\treturn\n}\nx = 2\n",
	caller: strings.Repeat("\n", 19) + "f()\n",
	hard:   "func Hard() {}\n",
}

func read(name string) ([]byte, error) {
	if text, ok := texts[name]; ok {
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

func at(file string, line, col, endLine, endCol int) finding.Place {
	return finding.Place{Source: finding.Range{File: file, Line: line, Col: col, EndLine: endLine, EndCol: endCol}}
}

func packageOf(path string, findings []finding.Finding) vetdriver.Package {
	return vetdriver.Package{ImportPath: path, Outcome: finding.Outcome{Findings: findings}}
}

// findingsOf returns the findings that do not stand for checks or their notes.
func findingsOf(packages []vetdriver.Package) (findings []finding.Finding) {
	for _, p := range packages {
		findings = append(findings, p.Findings...)
	}
	return slices.DeleteFunc(findings, func(f finding.Finding) bool { return f.Analyzer == report.Analyzer.Name || f.Analyzer == Analyzer.Name })
}

func page(t *testing.T, packages ...vetdriver.Package) []byte {
	t.Helper()
	data, err := Page(packages, findingsOf(packages), nil, read)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestPageHoldsNoDirectoryAndNoOtherFile(t *testing.T) {
	findings := check(t, big, 1, 2, "unknown", "")
	findings[0].Origin = finding.Range{File: odd, Line: 1}
	findings = append(findings, finding.Finding{
		Place:    finding.Place{Source: findings[0].Source, Origin: findings[0].Origin},
		Analyzer: "bounds",
		Related:  []finding.Note{{Place: at(odd, 1, 1, 1, 2), Message: "in another package"}},
	})
	got := string(page(t, packageOf("a", findings)))
	if strings.Contains(got, "/private") || strings.Contains(got, "taken") || !strings.Contains(got, "p.F was not analysed (budget)") {
		t.Errorf("the page is:\n%.9000s", got)
	}
}

func TestPageHoldsOnlyTheGivenFindings(t *testing.T) {
	kept := finding.Finding{Place: at(branch, 4, 1, 4, 3), Analyzer: "deadbranch", Message: "is kept"}
	dropped := finding.Finding{Place: at(hard, 1, 1, 1, 5), Analyzer: "uninit", Message: "is dropped"}
	data, err := Page([]vetdriver.Package{packageOf("b", []finding.Finding{kept, dropped})}, []finding.Finding{kept}, nil, read)
	if got := string(data); err != nil || !strings.Contains(got, "is kept") || strings.Contains(got, "is dropped") || strings.Contains(got, "hard.go") {
		t.Errorf("got %v, and the page:\n%s", err, got)
	}
}

func TestEachCheckAtOnePlaceHasItsOwnReason(t *testing.T) {
	findings := append(check(t, big, 1, 2, "unknown", "the load"), check(t, big, 1, 2, "safe", "the store")...)
	got := string(page(t, packageOf("a", findings)))
	for _, want := range []string{`"verdict":"unknown","reason":"the load"`, `"verdict":"safe","reason":"the store"`} {
		if !strings.Contains(got, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestMissingSourceIsAnError(t *testing.T) {
	gone := packageOf("a", check(t, "/private/a/gone.go", 1, 2, "safe", ""))
	if _, err := Page([]vetdriver.Package{gone}, nil, nil, read); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
