package lsp

import (
	"strings"
	"unicode/utf16"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/show/explain"
	"github.com/rangevet/rangevet/internal/show/report"
)

type hoverParams struct {
	TextDocument textDocument `json:"textDocument"`
	Position     position     `json:"position"`
}

type hover struct {
	Contents markupContent `json:"contents"`
	Range    span          `json:"range"`
}

type markupContent struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

// hover answers null until the current text has been analysed: an older range could be wrong.
func (s *server) hover(p hoverParams) (*hover, error) {
	path, doc := s.lookup(p.TextDocument.URI)
	if doc == nil || doc.analysed == nil {
		return nil, nil
	}
	pkg, ok := doc.analysed.result.ResultOf[report.Shared].(*engine.Package)
	if !ok {
		return nil, nil
	}
	line, lines := p.Position.Line+1, doc.analysed.lines
	hint, err := explain.Hover(pkg, explain.Target{File: path, Line: line}, byteColumn(lines.Text(path, line), p.Position.Character))
	if err != nil {
		notify(s, "window/logMessage", messageParams{severityWarning, "rangevet: no hover: " + err.Error()})
	}
	if hint == nil {
		return nil, nil
	}
	return &hover{
		// Every client has plain text, in which the * and < of a name need no escape.
		Contents: markupContent{"plaintext", strings.Join(hint.Lines, "\n")},
		Range:    spanOf(finding.Range{File: path, Line: line, Col: hint.Col, EndLine: line, EndCol: hint.EndCol}, lines),
	}, nil
}

// byteColumn is the inverse of [finding.UTF16Offset].
func byteColumn(line string, units int) int {
	for offset, r := range line {
		if offset > 0 || r != '\uFEFF' {
			units -= utf16.RuneLen(r)
		}
		if units < 0 {
			return offset + 1
		}
	}
	return len(line) + 1
}
