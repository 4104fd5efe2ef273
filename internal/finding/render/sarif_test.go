package render

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"
	"github.com/xeipuuv/gojsonschema"
	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
)

// sarifSchema returns the 2.1.0 schema that go-sarif embeds. Its own Validate
// checks a copy of the log that has been through its structs, not our bytes.
func sarifSchema(t *testing.T) *gojsonschema.Schema {
	dir, err := exec.Command("go", "list", "-f", "{{.Dir}}", reflect.TypeFor[sarif.Report]().PkgPath()).Output()
	if err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(dir)), "schema.go"))
	if err != nil {
		t.Fatal(err)
	}
	_, literal, _ := bytes.Cut(source, []byte("`"))
	literal, _, _ = bytes.Cut(literal, []byte("`"))
	schema, err := gojsonschema.NewSchema(gojsonschema.NewBytesLoader(literal))
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func TestSARIFDoublesBraces(t *testing.T) {
	var out bytes.Buffer
	f := finding.Finding{Analyzer: "bounds", Message: "[]int{0}[1]", Related: []finding.Note{{Message: "T{}"}}}
	if err := SARIF(&out, Run{Findings: []finding.Finding{f}, Failure: errors.New("missing }"), Lines: finding.NewLines(os.ReadFile)}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`"[]int{{0}}[1]"`, `"T{{}}"`, `"missing }}"`} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the log lacks %s", want)
		}
	}
}

func TestSARIFIsValid(t *testing.T) {
	schema := sarifSchema(t)
	dir := t.TempDir()
	inside := finding.Place{Source: finding.Range{File: filepath.Join(dir, "a b.go"), Line: 1, Col: 1, EndLine: 1, EndCol: 2}}
	outside := finding.Place{Source: finding.Range{File: filepath.Join(dir, "..", "é.go"), Line: 1, Col: 1, EndLine: 2, EndCol: 1}}
	findings := []finding.Finding{
		{Place: inside, Analyzer: "bounds", Level: finding.Likely, Message: "m", Related: []finding.Note{{Place: outside}, {Place: outside}}},
		{Place: outside, Analyzer: finding.Directive, Level: finding.Certain, Message: "m"},
		{Place: inside, Analyzer: finding.Unused, Level: finding.Likely, Message: "m"},
	}
	for name, test := range map[string]struct {
		run        Run
		results    int
		successful bool
	}{
		"clean":      {Run{}, 0, true},
		"findings":   {Run{Findings: findings}, 3, true},
		"failure":    {Run{Findings: findings, Failure: errors.New("no")}, 3, false},
		"incomplete": {Run{Findings: []finding.Finding{{Place: inside, Analyzer: finding.Incomplete, Message: "m"}}}, 0, true},
	} {
		t.Run(name, func(t *testing.T) {
			run := test.run
			run.Dir, run.Lines = dir, finding.NewLines(os.ReadFile)
			run.Analyzers = []*analysis.Analyzer{{Name: "bounds", Doc: "summary\n\nDetails.", URL: "https://example.com/bounds"}}
			var out bytes.Buffer
			if err := SARIF(&out, run); err != nil {
				t.Fatal(err)
			}
			validation, err := schema.Validate(gojsonschema.NewBytesLoader(out.Bytes()))
			if err != nil {
				t.Fatal(err)
			}
			if !validation.Valid() {
				t.Errorf("invalid log: %v\n%s", validation.Errors(), &out)
			}
			log, err := sarif.FromBytes(out.Bytes())
			if err != nil {
				t.Fatal(err)
			}
			if got := len(log.Runs[0].Results); got != test.results {
				t.Errorf("%d results, want %d", got, test.results)
			}
			if got := *log.Runs[0].Invocations[0].ExecutionSuccessful; got != test.successful {
				t.Errorf("executionSuccessful = %v, want %v", got, test.successful)
			}
		})
	}
}
