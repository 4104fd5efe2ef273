package lsp

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/rangevet/rangevet/internal/host/project"
)

// For a client that reports no changes on disk, the server looks for itself.
const (
	pollInterval = 2 * time.Second
	pollShare    = 50 // it takes at most one part in so many of the time
)

// A baseline may have any name, but is JSON.
var watched = []watcher{{"**/*.{go,mod,sum,work,json}"}, {"**/" + project.FileName}, {"**/vendor/modules.txt"}}

func (s *server) initialized(json.RawMessage) error {
	if !s.canWatch {
		return nil
	}
	// The answer cannot arrive while a handler runs.
	go func() {
		const method = "workspace/didChangeWatchedFiles"
		params := registrationParams{[]registration{{method, method, watchOptions{watched}}}}
		err := s.conn.Call(context.Background(), "client/registerCapability", params, nil)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.watching = err == nil
	}()
	return nil
}

// didChangeOnDisk leaves it to the stamps to tell what the changes affect.
func (s *server) didChangeOnDisk(json.RawMessage) error {
	s.restart()
	return nil
}

// diskStamp covers all that the open documents depend on, unless the client watches that.
func (s *server) diskStamp() string {
	s.mu.Lock()
	paths, watching := slices.Sorted(maps.Keys(s.documents)), s.watching
	s.mu.Unlock()
	if watching {
		return ""
	}
	var stamps strings.Builder
	for _, path := range paths {
		stamps.WriteString(s.workspaces.stamp(path))
	}
	return stamps.String()
}
