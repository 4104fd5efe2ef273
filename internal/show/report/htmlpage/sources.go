package htmlpage

import (
	"path/filepath"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

// A file is a source file as page.js reads it.
type file struct {
	// Package and Name stand in for the directory, so that a page can be shared.
	Package string `json:"package"`
	Name    string `json:"name"`
	Text    string `json:"text"`
	Colours string `json:"colours"`
	Marks   []mark `json:"marks"`

	index int // in sources.files
	lines *finding.Lines
}

// offset converts a byte column to the UTF-16 code units of JavaScript.
func (f *file) offset(line, col int) int {
	return finding.UTF16Offset(f.lines.Text(f.Name, line), col)
}

// sources holds the files that the page shows. It is asked for the Source of a place, never for its
// Origin: a //line directive could name any file, and the page would then hold that.
type sources struct {
	read        func(name string) ([]byte, error)
	importPaths map[string]string // by directory
	byName      map[string]*file
	files       []*file
}

func newSources(analysed []vetdriver.Package, read func(string) ([]byte, error)) *sources {
	s := &sources{read: read, importPaths: map[string]string{}, byName: map[string]*file{}, files: []*file{}}
	for _, p := range analysed {
		for _, f := range p.Findings {
			s.importPaths[filepath.Dir(f.Source.File)] = p.ImportPath
		}
	}
	return s
}

// covers reports whether a file belongs to one of the analysed packages.
func (s *sources) covers(name string) bool { return s.importPaths[filepath.Dir(name)] != "" }

// load puts a file on the page, if it is not there yet.
func (s *sources) load(name string) (*file, error) {
	if f := s.byName[name]; f != nil {
		return f, nil
	}
	data, err := s.read(name)
	if err != nil {
		return nil, err
	}
	text := strings.ReplaceAll(strings.TrimPrefix(string(data), "\uFEFF"), "\r\n", "\n")
	f := &file{
		Package: s.importPaths[filepath.Dir(name)],
		Name:    filepath.Base(name),
		Text:    text,
		Colours: colours(text),
		Marks:   []mark{},
		index:   len(s.files),
		lines:   finding.NewLines(func(string) ([]byte, error) { return data, nil }),
	}
	s.byName[name], s.files = f, append(s.files, f)
	return f, nil
}
