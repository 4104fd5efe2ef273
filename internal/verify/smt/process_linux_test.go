package smt_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/rangevet/rangevet/internal/verify/smt"
)

// fake returns a solver that runs a shell script, inside a scope.
func fake(t *testing.T, script string) *smt.Solver {
	t.Helper()
	path := filepath.Join(t.TempDir(), "z3")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	program, err := smt.Find(path)
	if err != nil {
		t.Fatal(err)
	}
	s := smt.New(program)
	t.Cleanup(s.Close)
	t.Cleanup(s.Scope())
	return s
}

func TestBadAnswersAreErrors(t *testing.T) {
	for script, want := range map[string]string{
		"exit 3":                       "stopped answering",
		"printf unsat":                 "stopped answering",
		"echo ')'; cat >/dev/null":     "stopped answering",
		"echo unknown; cat >/dev/null": `answered "unknown"`,
		`echo '(error "no :-) memory")'; echo unsat; cat >/dev/null`: "no :-) memory",
	} {
		if ok, err := fake(t, script).Satisfiable(t.Context()); ok || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v, want an error with %q", script, ok, err, want)
		}
	}
}

func TestHungSolverIsKilledWithItsChildren(t *testing.T) {
	// The script and its child hold a named pipe open, so its end shows that both are gone.
	alive := filepath.Join(t.TempDir(), "alive")
	if err := syscall.Mkfifo(alive, 0o600); err != nil {
		t.Fatal(err)
	}
	s := fake(t, "exec 3>'"+alive+"'; sleep 3600 & echo >&3; wait")
	ctx, cancel := context.WithCancel(t.Context())
	gone := make(chan error)
	go func() {
		pipe, err := os.Open(alive)
		if err == nil {
			defer pipe.Close()
			_, err = pipe.Read(make([]byte, 1))
		}
		if cancel(); err == nil {
			_, err = io.ReadAll(pipe)
		}
		gone <- err
	}()
	// This is more than a pipe holds, so it is the write that hangs.
	s.Assert(smt.Term(strings.Repeat(" ", 1<<20) + "true"))
	if _, err := s.Satisfiable(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
	if err := <-gone; err != nil {
		t.Error(err)
	}
}
