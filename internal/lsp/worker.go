package lsp

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/inprocess"
)

// debounce is how long typing must pause before an analysis starts.
const debounce = 100 * time.Millisecond

// An analysed is what the server knows about one version of a document.
type analysed struct {
	result   *inprocess.Result
	findings []finding.Finding // those in the document, folded
	read     func(name string) ([]byte, error)
	lines    *finding.Lines
}

func (s *server) work(ctx context.Context) {
	var paused <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.wake:
			paused = time.After(debounce)
		case <-paused:
			s.analyseDocuments(ctx)
		}
	}
}

// analyseDocuments visits every open document, since an edit may affect any of
// them, the last edited first. An unaffected one costs little.
func (s *server) analyseDocuments(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	s.mu.Lock()
	s.cancel = cancel
	buffers := make(inprocess.Buffers)
	for path, doc := range s.documents {
		buffers[path] = doc.text
	}
	paths := slices.SortedFunc(maps.Keys(s.documents), func(a, b string) int {
		return cmp.Compare(s.documents[b].lastEdit, s.documents[a].lastEdit)
	})
	s.mu.Unlock()

	for _, path := range paths {
		result, err := s.loader.File(ctx, path, buffers)
		if !s.deliver(ctx, path, buffers, result, err) {
			return
		}
	}
}

// deliver publishes the outcome for a document, and reports whether it was
// still wanted. Edits cancel under the same lock, so it never publishes
// positions in a text that has been replaced.
func (s *server) deliver(ctx context.Context, path string, buffers inprocess.Buffers, result *inprocess.Result, err error) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() != nil {
		return false
	}
	doc := s.documents[path]
	var previous *inprocess.Result
	if doc.analysed != nil {
		previous = doc.analysed.result
	}
	if !doc.stale && result == previous {
		return true
	}
	doc.stale, doc.analysed = false, nil
	diagnostics := []diagnostic{}
	if err != nil {
		s.explainFailure(err)
	} else {
		read := func(name string) ([]byte, error) { return s.loader.ReadFile(name, buffers) }
		doc.analysed = &analysed{result: result, read: read, lines: finding.NewLines(read)}
		for _, f := range finding.Fold(result.Findings) {
			if f.Source.File == path {
				doc.analysed.findings = append(doc.analysed.findings, f)
				diagnostics = append(diagnostics, s.diagnostic(f, doc.analysed.lines))
				diagnostics = append(diagnostics, greyedOut(f, doc.analysed.lines)...)
			}
		}
	}
	notify(s, "textDocument/publishDiagnostics", publishParams{doc.uri, doc.version, diagnostics})
	return true
}

// explainFailure interrupts the user only for what gopls would not show, and
// only once.
func (s *server) explainFailure(err error) {
	message := "rangevet: not analysed: " + err.Error()
	_, doesNotCompile := errors.AsType[*inprocess.CompileError](err)
	if doesNotCompile || errors.Is(err, inprocess.ErrNoPackage) || s.shown[message] {
		notify(s, "window/logMessage", messageParams{severityInformation, message})
		return
	}
	s.shown[message] = true
	notify(s, "window/showMessage", messageParams{severityWarning, message})
}
