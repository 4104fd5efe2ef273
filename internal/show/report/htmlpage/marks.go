package htmlpage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
	"github.com/rangevet/rangevet/internal/show/report"
)

// A mark shows one check. It goes after the check's expression.
type mark struct {
	Line    int    `json:"line"`
	Offset  int    `json:"offset"`
	Verdict string `json:"verdict"`
	Reason  string `json:"reason"`
}

// markChecks loads the files that have checks, and marks those.
func (s *sources) markChecks(analysed []vetdriver.Package) error {
	packages, err := report.Decode(analysed)
	if err != nil {
		return err
	}
	for i, p := range analysed {
		notes, places := notesOf(p), report.Findings(p)
		for j, check := range packages[i].Checks {
			at := places[j].Source
			f, err := s.load(at.File)
			if err != nil {
				return err
			}
			f.add(check, at, notes[keyOf(at, check.Verdict)])
		}
	}
	for _, f := range s.files {
		slices.SortStableFunc(f.Marks, func(a, b mark) int { return cmp.Or(a.Line-b.Line, a.Offset-b.Offset) })
	}
	return nil
}

// A noteKey finds the note of a check. One place can have several checks, such as the preconditions of a call.
type noteKey struct {
	start   finding.Range
	verdict string
}

func keyOf(at finding.Range, verdict string) noteKey {
	return noteKey{finding.Range{File: at.File, Line: at.Line, Col: at.Col}, verdict}
}

func notesOf(p vetdriver.Package) map[noteKey]finding.Finding {
	notes := map[noteKey]finding.Finding{}
	for _, f := range p.Findings {
		if f.Analyzer == Analyzer.Name {
			verdict, reason, _ := strings.Cut(f.Message, " ")
			key := keyOf(f.Source, verdict)
			f.Message = strings.TrimPrefix(notes[key].Message+"\n"+reason, "\n")
			notes[key] = f
		}
	}
	return notes
}

// add marks a check. It has no note if its function could not be analysed.
func (f *file) add(check report.Check, at finding.Range, note finding.Finding) {
	m := mark{Line: at.Line, Verdict: check.Verdict, Reason: note.Message}
	if note.Message == "" {
		m.Reason = fmt.Sprintf("this %s check is %s: %s was not analysed (%s)", check.Kind, check.Verdict, check.Func, check.Reason)
	}
	end := at.Col + 1
	if note.Source.EndLine == at.Line {
		end = note.Source.EndCol
	}
	m.Offset = f.offset(at.Line, end)
	f.Marks = append(f.Marks, m)
}
