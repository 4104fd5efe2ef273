package fix

import (
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/finding"
)

const source = "package p\r\n\r\nvar a, b = 10, 20\r\n"

func readSource(string) ([]byte, error) { return []byte(source), nil }

// replacing returns a finding whose fix makes the given replacements, in pairs.
func replacing(pairs ...string) finding.Finding {
	var fix finding.Fix
	for ; len(pairs) >= 2; pairs = pairs[2:] {
		start := strings.Index(source, pairs[0])
		fix.Edits = append(fix.Edits, finding.Edit{File: "p.go", Start: start, End: start + len(pairs[0]), New: pairs[1], FileSize: len(source)})
	}
	return finding.Finding{Fixes: []finding.Fix{fix}}
}

func TestPlan(t *testing.T) {
	for name, test := range map[string]struct {
		findings []finding.Finding
		want     string
		unfixed  int
	}{
		"any order":         {[]finding.Finding{replacing("20", "2"), replacing("10", "1"), {}}, "1, 2", 1},
		"shared edit":       {[]finding.Finding{replacing("10", "1"), replacing("10", "1")}, "1, 20", 0},
		"clash drops whole": {[]finding.Finding{replacing("10", "1"), replacing("20", "2", "0,", "5,")}, "1, 20", 1},
		"line ending":       {[]finding.Finding{replacing(" 20", "\n20")}, "10,\r\n20", 0},
	} {
		changes, unfixed, err := Plan(test.findings, readSource)
		want := strings.Replace(source, "10, 20", test.want, 1)
		if err != nil || len(changes) != 1 || string(changes[0].New) != want || len(unfixed) != test.unfixed {
			t.Errorf("%s: Plan = %q, %d unfixed, %v; want %q, %d unfixed", name, changes, len(unfixed), err, want, test.unfixed)
		}
	}
}

func TestPlanRefuses(t *testing.T) {
	stale := replacing("10", "1")
	stale.Fixes[0].Edits[0].FileSize++
	for want, broken := range map[string]finding.Finding{
		"it changed":      stale,
		"would not parse": replacing("10", "("),
		"overlap":         replacing("10", "1", "0,", "5,"),
	} {
		if changes, _, err := Plan([]finding.Finding{broken}, readSource); changes != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Plan = %q, %v, want the error %q", changes, err, want)
		}
	}
}
