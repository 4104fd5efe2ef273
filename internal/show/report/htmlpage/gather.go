package htmlpage

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
	"github.com/rangevet/rangevet/internal/show/report"
)

// These types are the data that page.js reads.
type (
	pkg struct {
		Path  string  `json:"path"`
		Files []*file `json:"files"`
	}

	file struct {
		// Name has no directory, so that a page can be shared.
		Name  string `json:"name"`
		Text  string `json:"text"`
		Marks []mark `json:"marks"`

		lines *finding.Lines
	}

	// A mark shows one check. It goes after the check's expression.
	mark struct {
		Line    int    `json:"line"`
		Offset  int    `json:"offset"` // in the UTF-16 code units of JavaScript
		Verdict string `json:"verdict"`
		Reason  string `json:"reason"`
	}
)

// gather returns the packages and files that have checks.
func gather(analysed []vetdriver.Package, read func(string) ([]byte, error)) ([]pkg, error) {
	packages := []pkg{}
	for _, p := range analysed {
		notes := notesOf(p)
		p.Findings = report.Findings(p)
		decoded, err := report.Decode([]vetdriver.Package{p})
		if err != nil {
			return nil, err
		}
		shown, files := pkg{Path: p.ImportPath}, map[string]*file{}
		for i, check := range decoded[0].Checks {
			// A //line directive is not obeyed: it could name any file, and the page would then hold that.
			at := p.Findings[i].Source
			if files[at.File] == nil {
				if files[at.File], err = load(at.File, read); err != nil {
					return nil, err
				}
				shown.Files = append(shown.Files, files[at.File])
			}
			files[at.File].add(check, at, notes[keyOf(at, check.Verdict)])
		}
		for _, f := range shown.Files {
			slices.SortStableFunc(f.Marks, func(a, b mark) int { return cmp.Or(a.Line-b.Line, a.Offset-b.Offset) })
		}
		if shown.Files != nil {
			packages = append(packages, shown)
		}
	}
	return packages, nil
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

func load(name string, read func(string) ([]byte, error)) (*file, error) {
	data, err := read(name)
	if err != nil {
		return nil, err
	}
	return &file{
		Name:  filepath.Base(name),
		Text:  strings.ReplaceAll(strings.TrimPrefix(string(data), "\uFEFF"), "\r\n", "\n"),
		lines: finding.NewLines(func(string) ([]byte, error) { return data, nil }),
	}, nil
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
	m.Offset = finding.UTF16Offset(f.lines.Text(at.File, at.Line), end)
	f.Marks = append(f.Marks, m)
}
