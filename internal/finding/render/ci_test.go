package render

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rangevet/rangevet/internal/finding"
)

// runOn returns a run with a finding on each of the given lines of a file that repeats one line.
func runOn(dir, name, message string, lines ...int) Run {
	run := Run{Dir: dir, Lines: finding.NewLines(func(string) ([]byte, error) { return bytes.Repeat([]byte("s[i]\n"), 9), nil })}
	for _, line := range lines {
		at := finding.Range{File: filepath.Join(dir, name), Line: line, Col: 1, EndLine: line + 1, EndCol: 2}
		run.Findings = append(run.Findings, finding.Finding{Place: finding.Place{Source: at}, Analyzer: "bounds", Level: finding.Possible, Message: message})
	}
	return run
}

func TestGitHubEscapes(t *testing.T) {
	var out bytes.Buffer
	if err := GitHub(&out, runOn(t.TempDir(), "a,b.go", "n % 2, s[1:]\n::stop", 3)); err != nil {
		t.Fatal(err)
	}
	if want := "::notice file=a%2Cb.go,line=3,endLine=4,title=rangevet (bounds)::n %25 2, s[1:]%0A::stop\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestGitLabFingerprints(t *testing.T) {
	fingerprints := func(message string, lines ...int) (all []string) {
		var out bytes.Buffer
		var issues []gitlabIssue
		if err := GitLab(&out, runOn(t.TempDir(), "a.go", message, lines...)); err != nil || json.Unmarshal(out.Bytes(), &issues) != nil {
			t.Fatalf("error %v, output %s", err, &out)
		}
		for _, issue := range issues {
			all = append(all, issue.Fingerprint)
		}
		return all
	}
	before, moved := fingerprints("at line 1", 1, 2), fingerprints("at line 5", 5, 6)
	if len(before) != 2 || before[0] == before[1] || !slices.Equal(before, moved) {
		t.Errorf("got %v, and %v for moved lines: want two that differ and stay", before, moved)
	}
}
