package lsp

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/rangevet/rangevet/internal/dev/testenv"
)

var (
	buggy = testenv.OffByOne("m", "Sum")
	sound = strings.Replace(buggy, "<=", "<", 1)
)

func TestDiagnosticsFollowTheBuffer(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.write("a.go", sound)
	c.tell("didOpen", "a.go", buggy)
	if d := c.published("a.go", 1).Diagnostics[0]; d.Code != "bounds" || d.Source != "rangevet" || d.Range.Start.Line != 4 {
		t.Errorf("got %+v", d)
	}
	for _, broken := range []string{"", "package m\nfunc (", buggy + "var _ = missing"} {
		c.tell("didChange", "a.go", broken)
		c.published("a.go", 0)
	}
	c.tell("didChange", "a.go", buggy)
	if p := c.published("a.go", 1); p.Version != c.version {
		t.Errorf("published version %d, want %d", p.Version, c.version)
	}
	c.tell("didSave", "a.go", "")
	c.published("a.go", 1)
	c.tell("didClose", "a.go", "")
	c.published("a.go", 0)
}

func TestEditReachesImporters(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.write("lib/lib.go", "package lib")
	c.tell("didOpen", "a.go", "package m\nimport \"m/lib\"\nvar _ = lib.X"+strings.TrimPrefix(buggy, "package m"))
	c.published("a.go", 0)
	c.tell("didOpen", "lib/lib.go", "package lib\nvar X int")
	c.published("a.go", 1)
	c.tell("didClose", "lib/lib.go", "")
	c.published("a.go", 0)
}

func TestColumnsAndActions(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.tell("didOpen", "a.go", strings.NewReplacer("for", "/*é😀*/for", "total +=", "/*é😀*/total +=", "\n", "\r\n").Replace(buggy))
	if got, want := c.published("a.go", 1).Diagnostics[0].Range.End, (position{4, 22}); got != want {
		t.Errorf("the finding ends at %v, want %v", got, want)
	}
	if actions := c.actions("a.go", 0); len(actions) > 0 {
		t.Errorf("away from the finding: %+v", actions)
	}
	actions := c.actions("a.go", 4)
	if len(actions) < 2 {
		t.Fatalf("got %+v, want a fix and an ignore", actions)
	}
	if got, want := actions[0].Edit.Changes[c.uri("a.go")][0], (textEdit{span{position{3, 22}, position{3, 24}}, "<"}); got != want {
		t.Errorf("the fix is %+v, want %+v", got, want)
	}
	ignore := actions[len(actions)-1].Edit.Changes[c.uri("a.go")][0]
	if ignore.Range.End != (position{4, 0}) || !strings.HasPrefix(ignore.NewText, "\t\t//rangevet:ignore bounds ") || !strings.HasSuffix(ignore.NewText, "\r\n") {
		t.Errorf("the ignore is %+v", ignore)
	}
}

func TestDeadCodeIsGreyedOut(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.tell("didOpen", "a.go", "package m\n\nfunc F(work func()) {\n\tn := 0\n\tif n > 0 {\n\t\twork()\n\t\twork()\n\t}\n}\n")
	got := c.published("a.go", 2).Diagnostics
	dead := span{position{5, 2}, position{6, 8}}
	if warning := got[0]; len(warning.Tags) > 0 || warning.Related[len(warning.Related)-1].Location.Range != dead {
		t.Errorf("the finding is %+v", warning)
	}
	if hint := got[1]; hint.Range != dead || hint.Severity != severityHint || len(hint.Tags) != 1 || hint.Tags[0] != tagUnnecessary {
		t.Errorf("the hint is %+v", hint)
	}
}

func TestStartsInsideToken(t *testing.T) {
	const text = "a\n`b\nc` + s[i] /*\n*/ d\ne"
	for line, want := range map[int]bool{1: false, 2: false, 3: true, 4: true, 5: false} {
		if got := startsInsideToken([]byte(text), line); got != want {
			t.Errorf("line %d: got %v", line, got)
		}
	}
}

func TestFailureToLoadIsShown(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.write("go.mod", "nonsense")
	c.tell("didOpen", "a.go", buggy)
	if m := c.next("window/showMessage"); !strings.Contains(string(m.Params), "go.mod") {
		t.Errorf("the user saw %s", m.Params)
	}
	c.published("a.go", 0)
	c.write("go.mod", "module m")
	c.tell("didSave", "go.mod", "")
	c.published("a.go", 1)
}

func TestMalformedMessages(t *testing.T) {
	t.Parallel()
	c := start(t)
	for raw, code := range map[string]int64{
		frame(""):                              jsonrpc2.CodeParseError,
		frame(`{"id":`):                        jsonrpc2.CodeParseError,
		frame("null"):                          jsonrpc2.CodeInvalidRequest,
		frame("[]"):                            jsonrpc2.CodeInvalidRequest,
		frame("{}"):                            jsonrpc2.CodeInvalidRequest,
		frame(`{"id":{},"method":"shutdown"}`): jsonrpc2.CodeInvalidRequest,
		frame(`{"id":1,"method":"nonesuch"}`):  jsonrpc2.CodeMethodNotFound,
		"Content-Length: x\r\n\r\njunk\n" + frame("{"):                  jsonrpc2.CodeParseError,
		"Content-Length: 2\r\n\r\n" + `{"too":"short"}`:                 jsonrpc2.CodeParseError,
		frame(`{"id":1,"method":"textDocument/codeAction","params":7}`): jsonrpc2.CodeInvalidParams,
	} {
		c.sendRaw(raw)
		if got := c.next("").Error; got == nil || got.Code != code {
			t.Errorf("%q: error %v, want code %d", raw, got, code)
		}
	}
	send(c, "", "textDocument/didOpen", "text")
	send(c, "", "textDocument/didOpen", documentParams{TextDocument: textDocument{URI: "untitled:1"}})
	c.tell("didChange", "unopened.go", buggy)
	c.tell("didOpen", "a.go", buggy)
	c.published("a.go", 1)
}

func TestLifecycle(t *testing.T) {
	c := connect(t)
	c.sendRaw(frame(`{"id":1,"method":"shutdown"}`))
	if got := c.next("").Error; got == nil || got.Code != codeServerNotInitialized {
		t.Errorf("before initialize: error %v", got)
	}
	c.sendRaw(frame(`{"method":"exit"}`))
	if <-c.exited == nil {
		t.Error("exit without shutdown succeeded")
	}

	c = start(t)
	call[json.RawMessage](c, "shutdown", json.RawMessage("null"))
	c.sendRaw(frame(`{"method":"exit"}`))
	c.check(<-c.exited)
}

// BenchmarkWarmEdit measures from a change to its diagnostics, the debounce
// included, in a package of over 5,000 lines that imports the standard library.
func BenchmarkWarmEdit(b *testing.B) {
	const function = `
func Parse%[1]d(line string, widths []int) (string, error) {
	key, value, ok := strings.Cut(line, "=")
	if !ok || len(key) < 2 {
		return "", fmt.Errorf("bad line %%q", line)
	}
	total := %[1]d
	for i := 1; i < len(widths); i++ {
		for j := 0; j < len(value) && j < widths[i]; j++ {
			if value[j] == key[1] {
				total += widths[i-1]
			}
		}
	}
	if at := strings.IndexByte(value, ';'); at >= 0 {
		value = value[at+1:]
	}
	return fmt.Sprint(value, total/len(key)), nil
}
`
	var text strings.Builder
	text.WriteString("package m\n\nimport (\n\t\"fmt\"\n\t\"strings\"\n)\n")
	for i := range 5000/strings.Count(function, "\n") + 1 {
		fmt.Fprintf(&text, function, i)
	}
	text.WriteString(strings.TrimPrefix(buggy, "package m"))
	c := start(b)
	c.tell("didOpen", "a.go", text.String())
	c.published("a.go", 1)
	for b.Loop() {
		fmt.Fprintf(&text, "var _ = %d\n", c.version)
		c.tell("didChange", "a.go", text.String())
		c.published("a.go", 1)
	}
}
