package bounds_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/passes/bounds"
)

func TestFindingShowsTheWayFromAnEntryPoint(t *testing.T) {
	p := enginetest.Analyze(t, `package p
func Parse(frame []byte) (byte, error) { return body(frame, len(frame) > 1), nil }
func body(rest []byte, long bool) byte { return last(rest, long) }
func last(b []byte, long bool) byte {
	if long { return b[7] }
	return 0
}`)
	var lines []string
	for _, d := range enginetest.Run(t, p, bounds.Analyzer) {
		for _, related := range d.Related {
			lines = append(lines, fmt.Sprint(p.Fset.Position(related.Pos).Line, ": ", related.Message))
		}
	}
	want := []string{
		"4: b comes from the input frame of Parse", "3: body calls last here", "2: Parse calls body here", "2: outside input: the input frame of Parse",
	}
	if !slices.Equal(lines, want) {
		t.Errorf("got %q, want %q", lines, want)
	}
}
