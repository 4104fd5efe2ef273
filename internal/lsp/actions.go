package lsp

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/fix"
	"github.com/rangevet/rangevet/internal/finding/suppress"
)

// codeActions answers for whole lines, since a cursor is seldom on the finding
// itself.
func (s *server) codeActions(p codeActionParams) ([]codeAction, error) {
	actions := []codeAction{}
	_, doc := s.lookup(p.TextDocument.URI)
	if doc == nil || doc.analysed == nil || len(p.Context.Only) > 0 && !slices.Contains(p.Context.Only, quickFix) {
		return actions, nil
	}
	for _, f := range doc.analysed.findings {
		if f.Source.EndLine-1 < p.Range.Start.Line || p.Range.End.Line < f.Source.Line-1 {
			continue
		}
		about := []diagnostic{s.diagnostic(f, doc.analysed)}
		for i, suggested := range f.Fixes {
			if edit, ok := s.fixEdit(suggested, doc.analysed); ok {
				actions = append(actions, codeAction{suggested.Message, quickFix, about, i == 0, edit})
			}
		}
		if edit, ok := ignoreEdit(f, doc); ok {
			actions = append(actions, codeAction{"Ignore this finding (" + f.Analyzer + ")", quickFix, about, false, edit})
		}
	}
	return actions, nil
}

// fixEdit fails if a file has changed on disk since the analysis.
func (s *server) fixEdit(suggested finding.Fix, a *analysed) (workspaceEdit, bool) {
	changes := make(map[string][]textEdit)
	for _, e := range suggested.Edits {
		text, err := a.read(e.File)
		if err != nil || len(text) != e.FileSize {
			return workspaceEdit{}, false
		}
		uri := s.uriOf(e.File)
		changes[uri] = append(changes[uri], textEdit{
			Range:   span{positionAt(text, e.Start), positionAt(text, e.End)},
			NewText: strings.ReplaceAll(e.New, "\n", fix.LineEnding(text)),
		})
	}
	return workspaceEdit{changes}, true
}

// ignoreEdit puts a directive on a line of its own above f.
func ignoreEdit(f finding.Finding, doc *document) (workspaceEdit, bool) {
	if f.Analyzer == finding.Directive || f.Analyzer == finding.Incomplete || startsInsideToken(doc.text, f.Source.Line) {
		return workspaceEdit{}, false
	}
	line := doc.analysed.lines.Text(f.Source.File, f.Source.Line)
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	comment := suppress.Format(append([]string{f.Analyzer}, f.Folded...), "TODO: say why this is safe")
	start := position{Line: f.Source.Line - 1}
	insertion := textEdit{span{start, start}, indent + comment + fix.LineEnding(doc.text)}
	return workspaceEdit{map[string][]textEdit{doc.uri: {insertion}}}, true
}

// startsInsideToken reports whether a line continues a raw string or a comment,
// which a line inserted above it would become part of.
func startsInsideToken(text []byte, line int) bool {
	file := token.NewFileSet().AddFile("", -1, len(text))
	var s scanner.Scanner
	s.Init(file, text, nil, scanner.ScanComments)
	for {
		pos, tok, literal := s.Scan()
		first := file.PositionFor(pos, false).Line
		if tok == token.EOF || first >= line {
			return false
		}
		if tok != token.SEMICOLON && first+strings.Count(literal, "\n") >= line {
			return true
		}
	}
}
