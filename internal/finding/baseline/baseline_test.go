package baseline

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/finding"
)

// findingsOn returns a finding for each line of source.
func findingsOn(dir, analyzer, source string) ([]finding.Finding, *finding.Lines) {
	var findings []finding.Finding
	for i := range strings.Count(source, "\n") {
		place := finding.Place{Source: finding.Range{File: filepath.Join(dir, "a.go"), Line: i + 1}}
		findings = append(findings, finding.Finding{Place: place, Analyzer: analyzer, Func: "F"})
	}
	return findings, finding.NewLines(func(string) ([]byte, error) { return []byte(source), nil })
}

func TestFilter(t *testing.T) {
	for _, test := range []struct {
		name, analyzer, before, after string
		fresh                         int
	}{
		{"reordered", "bounds", "s[i]\ns[j]\n", "s[j]\ns[i]\n", 0},
		{"reformatted", "bounds", "a: s[i],\n", "\t\ta:    s[i], // note\r\n", 0},
		{"one more copy", "bounds", "s[i]\ns[i]\n", "s[i]\ns[i]\ns[i]\n", 1},
		{"changed", "bounds", "s[i]\n", "s[i+1]\n", 1},
		{"changed after slashes in a string", "bounds", "f(\"//\", s[i])\n", "f(\"//\", s[j])\n", 1},
		{"never accepted", finding.Incomplete, "func F() {\n", "func F() {\n", 1},
	} {
		t.Run(test.name, func(t *testing.T) {
			dir := t.TempDir()
			name := filepath.Join(dir, "baseline.json")
			findings, lines := findingsOn(dir, test.analyzer, test.before)
			if err := Write(name, findings, lines); err != nil {
				t.Fatal(err)
			}
			b, err := Read(name)
			if err != nil {
				t.Fatal(err)
			}
			if fresh, _ := b.Filter(findingsOn(dir, test.analyzer, test.after)); len(fresh) != test.fresh {
				t.Errorf("new findings: %v, want %d", fresh, test.fresh)
			}
		})
	}
}

const (
	opening = `{"format":"rangevet-baseline","version":1`
	sample  = opening + `,"findings":[{"file":"a.go","func":"F","analyzer":"bounds","code":"s[i]","count":2}]}`
)

func TestDecodeRejects(t *testing.T) {
	for data, want := range map[string]string{
		"":                                   "damaged (line 1",
		sample[:len(sample)-2]:               "damaged (line 1",
		sample + "\n\n" + sample:             "damaged (line 3",
		"[]":                                 "unexpected array",
		"{}":                                 "not a rangevet baseline",
		"\xff\xfe{\x00":                      "save it as UTF-8",
		opening + "}":                        "no list of findings",
		opening + `0,"findings":7}`:          "format version 10",
		opening + `,"findings":[{}]}`:        "entry 1 needs",
		strings.Replace(sample, "2", "0", 1): "positive count",
	} {
		if _, err := decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("decode(%q): error %v, want %q", data, err, want)
		}
	}
}

func TestDecodeSkipsByteOrderMark(t *testing.T) {
	b, err := decode([]byte("\uFEFF" + sample))
	if err != nil || b.counts[key{"a.go", "F", "bounds", "s[i]"}] != 2 {
		t.Errorf("decode = %v, %v", b, err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(opening + `,"findings":[]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		b, err := decode(data)
		if err != nil {
			return
		}
		encoded, err := encode(b.counts)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := decode(encoded); err != nil || !maps.Equal(again.counts, b.counts) {
			t.Errorf("%v came back as %v, %v", b, again, err)
		}
	})
}
