package lsp

import (
	"bytes"
	"cmp"

	"github.com/rangevet/rangevet/internal/finding"
)

var severities = map[string]int{finding.Certain: severityError, finding.Likely: severityWarning}

func (s *server) diagnostic(f finding.Finding, of *analysed) diagnostic {
	lines := of.lines
	d := diagnostic{
		Range:    spanOf(f.Source, lines),
		Severity: cmp.Or(severities[f.Level], severityInformation),
		Code:     f.Analyzer,
		Source:   "rangevet",
		Message:  f.Message,
	}
	for _, a := range of.workspace.Analyzers {
		if a.Name == f.Analyzer {
			d.CodeDescription.Href = a.URL
		}
	}
	for _, note := range f.Related {
		d.Related = append(d.Related, related{location{s.uriOf(note.Source.File), spanOf(note.Source, lines)}, note.Message})
	}
	return d
}

// greyedOut returns a hint for the code that f says never runs. The condition itself keeps its colours.
func greyedOut(f finding.Finding, lines *finding.Lines) (hints []diagnostic) {
	for _, note := range f.Related {
		if note.Message == finding.DeadCode {
			hints = append(hints, diagnostic{
				Range: spanOf(note.Source, lines), Severity: severityHint, Code: f.Analyzer, Source: "rangevet", Message: note.Message, Tags: []int{tagUnnecessary},
			})
		}
	}
	return hints
}

func (s *server) uriOf(path string) string {
	if doc := s.documents[path]; doc != nil {
		return doc.uri
	}
	return finding.FileURI(path)
}

func spanOf(r finding.Range, lines *finding.Lines) span {
	at := func(line, col int) position {
		return position{max(line-1, 0), finding.UTF16Offset(lines.Text(r.File, line), col)}
	}
	return span{at(r.Line, r.Col), at(r.EndLine, r.EndCol)}
}

// positionAt converts a byte offset in text.
func positionAt(text []byte, offset int) position {
	before := text[:offset]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return position{bytes.Count(before, []byte("\n")), finding.UTF16Offset(string(line), len(line)+1)}
}
