package render

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rangevet/rangevet/internal/finding"
)

func TestExcerpt(t *testing.T) {
	for _, test := range []struct {
		line                  string
		col, endLine, endCol  int
		wantText, wantMarking string
	}{
		{"\t\tx = s[i]", 7, 1, 11, "x = s[i]", "    ^~~~"},
		{"é世 s[i]", 7, 1, 11, "é世 s[i]", "    ^~~~"},
		{"a\t\x1bs[i +", 4, 2, 3, "a  s[i +", "   ^~~~~"},
		{"short", 40, 1, 44, "short", "     ^"},
	} {
		text, indent, marker := excerpt(test.line, finding.Range{Line: 1, Col: test.col, EndLine: test.endLine, EndCol: test.endCol})
		if text != test.wantText || indent+marker != test.wantMarking {
			t.Errorf("excerpt(%q) =\n%s\n%s%s\nwant\n%s\n%s", test.line, text, indent, marker, test.wantText, test.wantMarking)
		}
	}
}

func TestProgressShowsOnLongRunsOnly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		StartProgress(&screen, "analysed", "packages").Stop()
		if screen.Len() > 0 {
			t.Errorf("a short run printed %q", screen.String())
		}

		progress := StartProgress(&screen, "analysed", "packages")
		progress.Set(3, 7)
		time.Sleep(1500 * time.Millisecond)
		progress.Stop()
		const line = "rangevet: analysed 3 of 7 packages (1s)"
		if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; screen.String() != want {
			t.Errorf("a long run printed %q, want %q", screen.String(), want)
		}
	})
}
