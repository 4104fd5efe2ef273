package lower_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/tools/txtar"

	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/lower"
)

var update = flag.Bool("update", false, "rewrite the automata in testdata")

// TestAutomata lowers the Go file of each archive in testdata, and compares the result with the archive's second file.
func TestAutomata(t *testing.T) {
	names, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(names) == 0 {
		t.Fatal("no archives:", err)
	}
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			archive, err := txtar.ParseFile(name)
			if err != nil || len(archive.Files) != 2 {
				t.Fatal("want a Go file and its automata:", err)
			}
			got, want := automata(t, string(archive.Files[0].Data)), &archive.Files[1].Data
			if *update {
				*want = got
				if err := os.WriteFile(name, txtar.Format(archive), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if d := diff.Diff("want", *want, "got", got); d != nil {
				t.Errorf("%s\nIf the new automata are right, run with -update.", d)
			}
		})
	}
}

func automata(t *testing.T, source string) (text []byte) {
	p := lower.NewPackage(enginetest.Check(t, "amd64", source))
	for _, fn := range p.Functions {
		if fn.Syntax() != nil {
			text = fmt.Appendf(text, "func %s\n%v", fn.Name(), p.Lower(fn, lower.Options{}).Automaton)
		}
	}
	return text
}
