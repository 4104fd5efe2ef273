package lsp

import (
	"errors"
	"path/filepath"

	"github.com/rangevet/rangevet/internal/finding"
)

// A document is a Go file that is open in the editor.
type document struct {
	uri      string // as the client spells it
	version  int
	text     []byte
	lastEdit int       // the server's count of edits at that time
	analysed *analysed // nil unless it describes the current text
	failure  string    // why the last analysis failed
	stale    bool      // the client awaits diagnostics
}

func (s *server) didOpen(p documentParams) error {
	path, ok := finding.FilePath(p.TextDocument.URI)
	if !ok || filepath.Ext(path) != ".go" {
		return nil
	}
	doc := &document{uri: p.TextDocument.URI, version: p.TextDocument.Version, text: []byte(p.TextDocument.Text)}
	s.documents[path] = doc
	s.touch(doc)
	return nil
}

func (s *server) didChange(p documentParams) error {
	_, doc := s.lookup(p.TextDocument.URI)
	if doc == nil || len(p.ContentChanges) == 0 {
		return nil
	}
	change := p.ContentChanges[len(p.ContentChanges)-1]
	if change.Range != nil {
		return errors.New("the server asked for the full text, not a range")
	}
	doc.version, doc.text, doc.analysed = p.TextDocument.Version, []byte(change.Text), nil
	s.touch(doc)
	return nil
}

// didSave analyses again even for a file that is not Go source, such as go.mod.
func (s *server) didSave(p documentParams) error {
	if _, doc := s.lookup(p.TextDocument.URI); doc != nil {
		s.touch(doc)
	} else {
		s.restart()
	}
	return nil
}

func (s *server) didClose(p documentParams) error {
	if path, doc := s.lookup(p.TextDocument.URI); doc != nil {
		delete(s.documents, path)
		notify(s, "textDocument/publishDiagnostics", publishParams{doc.uri, doc.version, []diagnostic{}})
		s.restart() // the others now see the file on disk
	}
	return nil
}

// lookup returns a nil document if uri is not open.
func (s *server) lookup(uri string) (path string, doc *document) {
	path, _ = finding.FilePath(uri)
	return path, s.documents[path]
}

func (s *server) touch(doc *document) {
	s.edits++
	doc.lastEdit, doc.stale = s.edits, true
	s.restart()
}

// restart abandons the analysis in progress and asks for another.
func (s *server) restart() {
	s.cancel()
	select {
	case s.wake <- struct{}{}:
	default:
	}
}
