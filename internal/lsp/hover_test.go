package lsp

import (
	"strings"
	"testing"
)

func TestHoverFollowsTheBuffer(t *testing.T) {
	t.Parallel()
	const text = "package m\n\nfunc F(n uint8) int {\n\t/* é😀 */ size := int(n % 8)\n\treturn size\n}\n"
	c := start(t)
	at := func(line, character int) *hover {
		return call[*hover](c, "textDocument/hover", hoverParams{textDocument{URI: c.uri("a.go")}, position{line, character}})
	}
	if h := at(4, 8); h != nil {
		t.Errorf("a closed file has the hover %+v", h)
	}
	c.tell("didOpen", "a.go", text)
	c.published("a.go", 0)
	if h := at(3, 14); h == nil || !strings.Contains(h.Contents.Value, "0 <= size") || h.Range != (span{position{3, 11}, position{3, 15}}) {
		t.Errorf("got %+v", h)
	}
	for _, nothing := range []position{{3, 15}, {3, 10}, {3, 999}, {999, 0}, {-1, -1}} {
		if h := at(nothing.Line, nothing.Character); h != nil {
			t.Errorf("at %v: got %+v", nothing, h)
		}
	}
	c.tell("didChange", "a.go", strings.Replace(text, "% 8", "% 3", 1))
	c.published("a.go", 0)
	if h := at(4, 8); h == nil || !strings.Contains(h.Contents.Value, "size <= 2") {
		t.Errorf("after an edit: got %+v", h)
	}
	c.tell("didChange", "a.go", text+"func (")
	c.published("a.go", 0)
	if h := at(4, 8); h != nil {
		t.Errorf("a file that does not compile has the hover %+v", h)
	}
}
