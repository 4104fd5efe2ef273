package htmlpage

import (
	"fmt"
	"path/filepath"

	"github.com/rangevet/rangevet/internal/finding"
)

// These types are a finding as page.js reads it.
type (
	card struct {
		At       span   `json:"at"`
		Analyzer string `json:"analyzer"`
		Level    string `json:"level,omitempty"`
		Message  string `json:"message"`
		Origin   string `json:"origin,omitempty"` // where a //line directive puts it
		Related  []link `json:"related,omitempty"`
	}

	link struct {
		At      span   `json:"at,omitzero"` // zero outside the analysed packages
		Label   string `json:"label"`
		Message string `json:"message"`
		Dead    bool   `json:"dead,omitempty"`
	}

	span struct {
		File      int `json:"file"`
		Line      int `json:"line"`
		Offset    int `json:"offset"`
		EndLine   int `json:"endLine"`
		EndOffset int `json:"endOffset"`
	}
)

// cards converts findings, in the order in which the command prints them, and loads the files that they point at.
func (s *sources) cards(findings []finding.Finding) ([]card, error) {
	cards := []card{}
	for _, f := range finding.ForAudit(findings) {
		at, err := s.span(f.Source)
		if err != nil {
			return nil, err
		}
		c := card{At: at, Analyzer: f.Analyzer, Level: f.Level, Message: f.Message}
		if f.Origin.File != "" {
			c.Origin = label(f.Origin)
		}
		for _, note := range f.Related {
			l := link{Label: label(note.Source), Message: note.Message, Dead: note.Message == finding.DeadCode}
			if s.covers(note.Source.File) {
				if l.At, err = s.span(note.Source); err != nil {
					return nil, err
				}
			}
			c.Related = append(c.Related, l)
		}
		cards = append(cards, c)
	}
	return cards, nil
}

func (s *sources) span(r finding.Range) (span, error) {
	f, err := s.load(r.File)
	if err != nil {
		return span{}, err
	}
	return span{f.index, r.Line, f.offset(r.Line, r.Col), r.EndLine, f.offset(r.EndLine, r.EndCol)}, nil
}

func label(r finding.Range) string { return fmt.Sprintf("%s:%d", filepath.Base(r.File), r.Line) }
