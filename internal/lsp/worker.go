package lsp

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/baseline"
	"github.com/rangevet/rangevet/internal/host/inprocess"
)

// debounce is how long typing must pause before an analysis starts.
const debounce = 100 * time.Millisecond

// An analysed is what the server knows about one version of a document.
type analysed struct {
	workspace *workspace
	accepted  *baseline.Baseline
	result    *inprocess.Result
	findings  []finding.Finding // those to show in the document, folded
	read      func(name string) ([]byte, error)
	lines     *finding.Lines
}

func (s *server) work(ctx context.Context) {
	var paused <-chan time.Time
	var disk string
	for poll := time.After(pollInterval); ; {
		select {
		case <-ctx.Done():
			return
		case <-s.wake:
			paused = time.After(debounce)
		case <-paused:
			s.analyseDocuments(ctx)
		case <-poll:
			start := time.Now()
			if now := s.diskStamp(); now != disk {
				disk, paused = now, time.After(debounce)
			}
			poll = time.After(max(pollInterval, pollShare*time.Since(start)))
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

	// The go command refuses an overlay in the module cache, where go-to-definition leads.
	maps.DeleteFunc(buffers, func(path string, _ []byte) bool { return s.workspaces.isDependency(ctx, path) })
	for _, path := range paths {
		var a *analysed
		var err error
		if _, own := buffers[path]; own {
			a, err = s.analyse(ctx, path, buffers)
		}
		if !s.deliver(ctx, path, a, err) {
			return
		}
	}
}

// analyse returns nil for a file that the settings exclude.
func (s *server) analyse(ctx context.Context, path string, buffers inprocess.Buffers) (*analysed, error) {
	w, err := s.workspaces.of(ctx, path)
	if err != nil || w.Excludes(path) {
		return nil, err
	}
	result, err := w.loader.File(ctx, path, buffers)
	if err != nil {
		return nil, err
	}
	read := func(name string) ([]byte, error) { return w.loader.ReadFile(name, buffers) }
	return &analysed{workspace: w, accepted: w.accepted, result: result, read: read, lines: finding.NewLines(read)}, nil
}

// deliver publishes the outcome for a document, and reports whether it was
// still wanted. Edits cancel under the same lock, so it never publishes
// positions in a text that has been replaced.
func (s *server) deliver(ctx context.Context, path string, a *analysed, err error) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() != nil {
		return false
	}
	doc := s.documents[path]
	var failure string
	if err != nil {
		failure = err.Error()
	}
	if !doc.stale && a.same(doc.analysed) && failure == doc.failure {
		return true
	}
	doc.stale, doc.analysed, doc.failure = false, a, failure
	diagnostics := []diagnostic{}
	if err != nil {
		s.explainFailure(err)
	} else if a != nil {
		fresh, _ := a.accepted.Filter(finding.Fold(a.result.Findings, a.result.Suppressed...), a.lines)
		a.findings = finding.Within(fresh, func(file string) bool { return file == path })
		for _, f := range a.findings {
			diagnostics = append(diagnostics, s.diagnostic(f, a))
			diagnostics = append(diagnostics, greyedOut(f, a.lines)...)
		}
	}
	notify(s, "textDocument/publishDiagnostics", publishParams{doc.uri, doc.version, diagnostics})
	return true
}

func (a *analysed) same(b *analysed) bool {
	return a == b || a != nil && b != nil && a.result == b.result && a.accepted == b.accepted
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
