package contract

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"testing"

	"github.com/rangevet/rangevet/internal/model/cfa"
)

// haltingCalls has a call of each function that does not return.
var haltingCalls = map[string]func(*testing.T){
	"log.Fatal":              func(*testing.T) { log.Fatal() },
	"log.Fatalf":             func(*testing.T) { log.Fatalf("") },
	"log.Fatalln":            func(*testing.T) { log.Fatalln() },
	"log.Logger.Fatal":       func(*testing.T) { quietLogger.Fatal() },
	"log.Logger.Fatalf":      func(*testing.T) { quietLogger.Fatalf("") },
	"log.Logger.Fatalln":     func(*testing.T) { quietLogger.Fatalln() },
	"log.Logger.Panic":       func(*testing.T) { quietLogger.Panic() },
	"log.Logger.Panicf":      func(*testing.T) { quietLogger.Panicf("") },
	"log.Logger.Panicln":     func(*testing.T) { quietLogger.Panicln() },
	"log.Panic":              func(*testing.T) { log.Panic() },
	"log.Panicf":             func(*testing.T) { log.Panicf("") },
	"log.Panicln":            func(*testing.T) { log.Panicln() },
	"os.Exit":                func(*testing.T) { os.Exit(1) },
	"runtime.Goexit":         func(*testing.T) { runtime.Goexit() },
	"syscall.Exit":           func(*testing.T) { syscall.Exit(1) },
	"testing.common.FailNow": func(t *testing.T) { t.FailNow() },
	"testing.common.Fatal":   func(t *testing.T) { t.Fatal() },
	"testing.common.Fatalf":  func(t *testing.T) { t.Fatalf("") },
	"testing.common.Skip":    func(t *testing.T) { t.Skip() },
	"testing.common.SkipNow": func(t *testing.T) { t.SkipNow() },
	"testing.common.Skipf":   func(t *testing.T) { t.Skipf("") },
}

// quietLogger discards its output, for which a Logger has shortcuts.
var quietLogger = log.New(io.Discard, "", 0)

// TestHalts makes each call in a process of its own, which prints how far it gets.
func TestHalts(t *testing.T) {
	const variable = "CONTRACT_HALTING_CALL"
	if name := os.Getenv(variable); name != "" {
		defer func() {
			if recover() != nil {
				fmt.Print("<panicked>")
			}
		}()
		fmt.Print("<called>")
		haltingCalls[name](t)
		fmt.Print("<returned>")
		return
	}
	for name := range haltingCalls {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestHalts$")
		child.Env = append(os.Environ(), variable+"="+name)
		out, err := child.Output()
		if !bytes.Contains(out, []byte("<called>")) || bytes.Contains(out, []byte("<returned>")) {
			t.Errorf("a call of %s prints %q and ends with %v", name, out, err)
		}
		want := cfa.Exits
		if bytes.Contains(out, []byte("<panicked>")) {
			want = cfa.Panics
		}
		if c := Library(name); c == nil || !c.NoReturn || c.Halts != want {
			t.Errorf("%s halts in way %d, and has the contract %+v", name, want, c)
		}
	}
}
