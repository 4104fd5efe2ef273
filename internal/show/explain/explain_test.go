package explain

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
)

var update = flag.Bool("update", false, "rewrite the golden file")

func TestLines(t *testing.T) {
	const golden = "testdata/lines.golden"
	text := readFile(t, "testdata/lines.go")
	p := analyze(t, "lines.go", text)
	var got strings.Builder
	for i, line := range strings.Split(text, "\n") {
		if code, marked := strings.CutSuffix(line, " // explain"); marked {
			fmt.Fprintf(&got, "==== %d: %s\n", i+1, strings.TrimSpace(code))
			out, err := Line(p, Target{"lines.go", i + 1})
			if len(out) == 0 || err != nil {
				t.Errorf("line %d: %d sections, and the error %v", i+1, len(out), err)
			}
			// A summary changes with the engine's tuning, so only those of marked signatures are pinned.
			shown := out.String()
			if !strings.HasPrefix(code, "func ") {
				shown, _, _ = strings.Cut(shown, "\nSummary of ")
			}
			fmt.Fprintln(&got, shown)
		}
	}
	if *update {
		if err := os.WriteFile(golden, []byte(got.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if d := diff.Diff(golden, []byte(readFile(t, golden)), "got", []byte(got.String())); d != nil {
		t.Errorf("if this is right, run the test with -update:\n%s", d)
	}
}

func TestLoopBounds(t *testing.T) {
	text := readFile(t, "testdata/loops.go")
	p := analyze(t, "loops.go", text)
	for i, line := range strings.Split(text, "\n") {
		if _, want, ok := strings.Cut(line, "{ // "); ok {
			hint, err := Hover(p, Target{"loops.go", i + 1}, strings.Index(line, "for")+1)
			if err != nil || hint == nil || hint.Lines[0] != "the loop "+want {
				t.Errorf("line %d: got %v, %v; want %q", i+1, hint, err, want)
			}
		}
	}
}

func TestLinesWithNoCode(t *testing.T) {
	const text = `package p

// F has a comment.
func F(n int) int {
	// So has its body.

	return n
}

type T struct{ n int }
`
	p := analyze(t, "a.go", text)
	for line := 1; line <= 11; line++ {
		out, err := Line(p, Target{"a.go", line})
		if want := line == 4 || line == 7; err != nil || (len(out) > 0) != want {
			t.Errorf("line %d: the error is %v and the text %q", line, err, out)
		}
	}
}

func TestHover(t *testing.T) {
	const text = `package p

type T struct{ buf []byte }

func F(t *T, s string, small int8, ratio float64) (n int) {
	if len(t.buf) < 4 || len(s) > 9 {
		return
	}
	for i := 0; i < len(s); i += 2 {
		n = int(t.buf[0]) + i
	}
	each := func(k uint8) int { return int(k) }
	if len(s) > 20 {
		println(small)
	}
	return each(1) + int(ratio)
}
`
	p := analyze(t, "a.go", text)
	lines := strings.Split(text, "\n")
	for _, c := range []struct {
		line       int
		from, want string
	}{
		{5, "small", "small can be any int8"},
		{5, "s string", "len(s) can be any length"},
		{9, "s)", "len(s) <= 9"},
		{9, "for", "the loop runs at most min((len(s)+1)/2, 5) times"},
		{10, "buf", "len(t.buf) >= 4"},
		{10, "n =", "once assigned:; 0 <= n <= 263"},
		{10, "i\n", "0 <= i < len(s); i <= 8; i % 2 == 0"},
		{12, "k) }", "k can be any uint8"},
		{14, "small", "no run gets here"},
		{16, "ratio", ""},
		{16, "each", ""},
		{16, "return", ""},
		{3, "buf", ""},
	} {
		col := strings.Index(lines[c.line-1]+"\n", c.from) + 1
		hint, err := Hover(p, Target{"a.go", c.line}, col)
		switch {
		case err != nil || (hint == nil) != (c.want == ""):
			t.Errorf("line %d at %q: got %v, %v", c.line, c.from, hint, err)
		case hint != nil && (hint.Col != col || !strings.Contains(strings.Join(hint.Lines, "; "), c.want)):
			t.Errorf("line %d at %q: got %q at column %d, want %q", c.line, c.from, hint.Lines, hint.Col, c.want)
		}
	}
}

func TestHoverShowsInvariants(t *testing.T) {
	const text = `package p

type Cursor struct {
	text string
	pos  int
}

type Outer struct{ *Cursor }

var turn int

func (c *Cursor) Reset(text string) { *c = Cursor{text: text, pos: len(text)} }

func (o Outer) Rest() string {
	turn = (turn + 1) % 2
	return [2]string{o.text[o.pos:]}[turn]
}
`
	const ofCursor = "invariants of Cursor:; pos >= 0; pos == len(text)"
	p, lines := analyze(t, "a.go", text), strings.Split(text, "\n")
	for _, c := range []struct {
		line       int
		from, want string
	}{
		{3, "Cursor", ofCursor},
		{4, "text", "invariants of Cursor:; pos == len(text)"},
		{12, "pos", ofCursor},
		{16, "pos", ofCursor},
		{10, "turn", "invariants of the package's variables:; turn >= 0; turn <= 1"},
	} {
		hint, err := Hover(p, Target{"a.go", c.line}, strings.Index(lines[c.line-1], c.from)+1)
		if err != nil || hint == nil || !strings.HasSuffix(strings.Join(hint.Lines, "; "), c.want) {
			t.Errorf("%s at line %d: got %v, %v; want %q", c.from, c.line, hint, err, c.want)
		}
	}
	if hint, err := Hover(p, Target{"a.go", 8}, len("type O")); hint != nil || err != nil {
		t.Errorf("a type with no invariant got %v, %v", hint, err)
	}
}
