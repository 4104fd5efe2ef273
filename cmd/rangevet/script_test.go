package main

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/testenv"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vettool"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"rangevet": observedMain, "cacheprog": cacheProgMain})
}

// observedMain lets scripts watch the vet tool. It appends the name of each
// package's directory to $ANALYSED, and hangs for as long as $STALL exists.
func observedMain() {
	if args := os.Args[1:]; len(args) > 1 && vettool.Invoked(args) {
		dir, _ := os.Getwd()
		if log, err := os.OpenFile(os.Getenv("ANALYSED"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666); err == nil {
			log.WriteString(filepath.Base(dir) + "\n")
			log.Close()
		}
		for exists(os.Getenv("STALL")) {
			time.Sleep(10 * time.Millisecond)
		}
		for _, a := range analyzer.All() {
			a.Run = withFaults(a.Run)
		}
	}
	main()
}

// withFaults makes an analyzer go wrong, in each of the ways it might, on
// packages named for them.
func withFaults(run func(*analysis.Pass) (any, error)) func(*analysis.Pass) (any, error) {
	return func(pass *analysis.Pass) (any, error) {
		switch pass.Pkg.Name() {
		case "givesup":
			pass.Report(analysis.Diagnostic{Pos: pass.Files[0].Package, Category: finding.Incomplete, Message: "gave up"})
		case "returnserror":
			return nil, errors.New("went wrong")
		case "panics":
			panic("went very wrong")
		}
		return run(pass)
	}
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

func TestScripts(t *testing.T) {
	runScripts(t, "testdata/script", nil)
}

func TestTerminal(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the script command takes other arguments here")
	}
	testenv.Program(t, "script", "install util-linux")
	runScripts(t, "testdata/terminal", nil)
}

func TestNeovim(t *testing.T) {
	testenv.Program(t, "nvim", "install Neovim")
	runScripts(t, "testdata/neovim", map[string][]byte{
		"init.lua": testenv.CodeBlock(t, "../../docs/editors.md", "-- init.lua"),
	})
}

func runScripts(t *testing.T, dir string, files map[string][]byte) {
	t.Parallel()
	setupGo := testenv.GoSetup(t)
	cgo, err := exec.Command("go", "env", "CGO_ENABLED").Output()
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 dir,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			setupGo(env)
			env.Setenv("RANGEVET", testenv.Program(t, "rangevet", "TestMain provides it"))
			for name, data := range files {
				if err := os.WriteFile(filepath.Join(env.WorkDir, name), data, 0o666); err != nil {
					return err
				}
			}
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "cgo" {
				return false, errors.New("unknown condition")
			}
			return bytes.HasPrefix(cgo, []byte("1")), nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status":     positive(status),
			"bug":        positive(writeBug),
			"replace":    positive(replace),
			"await":      positive(await),
			"loseoutput": positive(loseOutput),
			"closedpipe": positive(closedPipe),
		},
	})
}

func positive(command func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated {
			ts.Fatalf("this command cannot be negated")
		}
		command(ts, args)
	}
}

// status N PROGRAM ARGS... runs a program that must exit with status N.
func status(ts *testscript.TestScript, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	got := 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// bug FILE PACKAGE FUNC writes a file with a bounds finding on line 5.
func writeBug(ts *testscript.TestScript, args []string) {
	name := ts.MkAbs(args[0])
	ts.Check(os.MkdirAll(filepath.Dir(name), 0o777))
	ts.Check(os.WriteFile(name, []byte(testenv.OffByOne(args[1], args[2])), 0o666))
}

// replace FILE OLD NEW edits a file. OLD and NEW may hold Go's string escapes.
func replace(ts *testscript.TestScript, args []string) {
	unescape := func(s string) string {
		text, err := strconv.Unquote(`"` + strings.ReplaceAll(s, `"`, `\"`) + `"`)
		ts.Check(err)
		return text
	}
	text, old := ts.ReadFile(args[0]), unescape(args[1])
	if !strings.Contains(text, old) {
		ts.Fatalf("%s does not contain %q", args[0], old)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, old, unescape(args[2]))), 0o666))
}

// await FILE waits until a file exists.
func await(ts *testscript.TestScript, args []string) {
	for !exists(ts.MkAbs(args[0])) {
		time.Sleep(10 * time.Millisecond)
	}
}

// loseoutput leaves $GOCACHE as go vet does when it is killed between storing a
// package's facts and its output.
func loseOutput(ts *testscript.TestScript, _ []string) {
	lost := 0
	ts.Check(filepath.WalkDir(ts.Getenv("GOCACHE"), func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.Contains(ts.ReadFile(name), strconv.Quote(vettool.ReceiptAnalyzer)) {
			lost++
			return os.Remove(name)
		}
		return err
	}))
	if lost == 0 {
		ts.Fatalf("the cache holds no output")
	}
}

// closedpipe ARGS... runs rangevet with an output that nobody reads, which must fail.
func closedPipe(ts *testscript.TestScript, args []string) {
	reader, writer, err := os.Pipe()
	ts.Check(err)
	defer writer.Close()
	ts.Check(reader.Close())
	cmd := exec.Command(ts.Getenv("RANGEVET"), args...)
	cmd.Dir, cmd.Stdout = ts.MkAbs("."), writer
	for _, name := range []string{"PATH", "HOME", "TMPDIR", "GOCACHE", "GOPATH", "GOFLAGS", "GOPROXY", "GOTOOLCHAIN", "ANALYSED"} {
		cmd.Env = append(cmd.Env, name+"="+ts.Getenv(name))
	}
	if _, failed := errors.AsType[*exec.ExitError](cmd.Run()); !failed {
		ts.Fatalf("rangevet did not fail on a closed pipe")
	}
}
