package report

import (
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	var out strings.Builder
	err := Table(&out, []Package{
		{"empty", nil},
		{"p", []Check{{Verdict: "safe"}, {Verdict: "unreachable"}, {Verdict: "fails"}}},
		{"q", []Check{
			{Func: "F", Verdict: "unknown", Reason: "budget"},
			{Func: "F", Verdict: "unknown", Reason: "budget"},
			{Func: "G", Verdict: "unknown", Reason: "internal error"},
		}},
	})
	const want = ` checks    safe failing unknown  proved past budget  package
      3       2       1       0   66.6%           0  p
      3       0       0       3    0.0%           1  q
      6       2       1       3   33.3%           1  total

functions past their budget: 1
functions with an internal error: 1
`
	if err != nil || out.String() != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, &out, want)
	}
}
